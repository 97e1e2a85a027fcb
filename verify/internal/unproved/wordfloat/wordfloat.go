// Package wordfloat is mp.Big's arithmetic on a few machine words, without allocation. Each
// result is the number that mp.Big gives, so it may stand for a precision under study.
// What the words do not hold, and every function past the four operations, goes to mp.Big.
package wordfloat

import (
	"encoding/binary"
	"math"
	"math/big"

	"mpwalsh/mp"
)

// Prec is the arithmetic at that many bits. See [mp.Arithmetic] for its methods.
type Prec int

var _ mp.Arithmetic[Float] = Prec(0)

// Serves reports whether a precision runs on words. Any other is faster in mp.Big itself.
func Serves(bits int) bool { return bits <= maxBits }

func (p Prec) big() mp.Big { return mp.Big(p) }
func (p Prec) bits() uint  { return uint(p.Prec()) }

func (p Prec) takes(x, y *Float) bool { return p <= maxBits && x.fits() && y.fits() }

// of returns x exactly.
func of(x *big.Float) Float {
	if x == nil || x.IsInf() {
		return Float{long: true}
	}
	exp, n := x.MantExp(nil), int(x.MinPrec()+63)/64
	if n > maxWords || exp <= -maxExp || exp >= maxExp {
		return Float{long: true, wide: x}
	}
	z := Float{exp: int32(exp), n: uint8(n), neg: x.Sign() < 0}
	var raw [8 * maxWords]byte
	integer, _ := new(big.Float).SetMantExp(x, 64*n-exp).Int(nil)
	integer.FillBytes(raw[:8*n])
	for i := range n {
		z.m[i] = binary.BigEndian.Uint64(raw[8*i:])
	}
	return z
}

// big returns z exactly.
func (z *Float) big() *big.Float {
	if z.long {
		return z.wide
	}
	var raw [8 * maxWords]byte
	n := int(z.n)
	for i := range n {
		binary.BigEndian.PutUint64(raw[8*i:], z.m[i])
	}
	f := new(big.Float).SetInt(new(big.Int).SetBytes(raw[:8*n]))
	if z.neg {
		f.Neg(f)
	}
	return f.SetMantExp(f, int(z.exp)-64*n)
}

func (p Prec) Prec() int                            { return p.big().Prec() }
func (Prec) WithPrec(bits int) mp.Arithmetic[Float] { return Prec(bits) }
func (p Prec) Float(x float64) Float                { return of(p.big().Float(x)) }
func (p Prec) Rat(x *big.Rat) Float                 { return of(p.big().Rat(x)) }
func (p Prec) FromBig(x *big.Float) Float           { return of(p.big().FromBig(x)) }
func (p Prec) Pi() Float                            { return of(p.big().Pi()) }
func (Prec) NaN() Float                             { return Float{long: true} }
func (Prec) ToBig(x Float) *big.Float               { return x.big() }
func (Prec) Mid(x Float) Float                      { return x }
func (Prec) Finite(x Float) bool                    { return !x.long || x.wide != nil }
func (Prec) IsZero(x Float) bool                    { return !x.long && x.n == 0 }
func (p Prec) Sqrt(x Float) Float                   { return of(p.big().Sqrt(x.big())) }
func (p Prec) Hypot(x, y Float) Float               { return p.Sqrt(p.Add(p.Mul(x, x), p.Mul(y, y))) }
func (p Prec) Log(x Float) Float                    { return of(p.big().Log(x.big())) }
func (p Prec) Exp(x Float) Float                    { return of(p.big().Exp(x.big())) }
func (p Prec) Pow(x, y Float) Float                 { return of(p.big().Pow(x.big(), y.big())) }
func (p Prec) Atan2(y, x Float) Float               { return of(p.big().Atan2(y.big(), x.big())) }

func (p Prec) SinCos(x Float) (sin, cos Float) {
	s, c := p.big().SinCos(x.big())
	return of(s), of(c)
}

func (p Prec) Int(x int) (z Float) {
	if x != 0 {
		m := [1]uint64{uint64(max(int64(x), -int64(x)))}
		if int64(x) == math.MinInt64 {
			m[0] = 1 << 63
		}
		z.round(m[:], 64-normalize(m[:]), x < 0, p.bits())
	}
	return z
}

func (p Prec) Frexp(x Float) (float64, int) {
	switch {
	case x.long:
		return p.big().Frexp(x.wide)
	case x.n == 0:
		return 0, 0
	}
	top := x.m[0] | min(uint64(x.n-1), 1) // the last word in use is never 0
	return float64(p.Sign(x)) * float64(top) * 0x1p-64, int(x.exp)
}

func (p Prec) Sign(x Float) int {
	switch {
	case x.long:
		return p.big().Sign(x.wide)
	case x.neg:
		return -1
	}
	return min(int(x.n), 1)
}

func (p Prec) Less(x, y Float) bool {
	switch {
	case x.long || y.long:
		return p.big().Less(x.big(), y.big())
	case x.n == 0 || y.n == 0 || x.neg != y.neg:
		return p.Sign(x) < p.Sign(y)
	case x.neg:
		return y.smaller(&x)
	}
	return x.smaller(&y)
}

func (p Prec) Neg(x Float) (z Float) {
	if !p.takes(&x, &x) {
		return of(p.big().Neg(x.big()))
	}
	z.set(&x, !x.neg, p.bits())
	return z
}

func (p Prec) Abs(x Float) (z Float) {
	if !p.takes(&x, &x) {
		return of(p.big().Abs(x.big()))
	}
	z.set(&x, false, p.bits())
	return z
}

func (p Prec) Add(x, y Float) (z Float) {
	if !p.takes(&x, &y) {
		return of(p.big().Add(x.big(), y.big()))
	}
	z.add(&x, &y, false, p.bits())
	return z
}

func (p Prec) Sub(x, y Float) (z Float) {
	if !p.takes(&x, &y) {
		return of(p.big().Sub(x.big(), y.big()))
	}
	z.add(&x, &y, true, p.bits())
	return z
}

func (p Prec) Mul(x, y Float) (z Float) {
	if !p.takes(&x, &y) {
		return of(p.big().Mul(x.big(), y.big()))
	}
	z.mul(&x, &y, p.bits())
	return z
}

func (p Prec) Quo(x, y Float) (z Float) {
	if !p.takes(&x, &y) || y.n == 0 {
		return of(p.big().Quo(x.big(), y.big()))
	}
	z.quo(&x, &y, p.bits())
	return z
}

func (p Prec) Ldexp(x Float, exp int) Float {
	if !x.fits() || exp <= -maxExp || exp >= maxExp {
		return of(p.big().Ldexp(x.big(), exp))
	}
	if x.n != 0 {
		x.exp += int32(exp)
	}
	return x
}

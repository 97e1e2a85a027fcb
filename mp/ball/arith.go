package ball

import (
	"math"
	"math/big"

	"mpwalsh/mp"
)

// Prec computes with balls, and rounds each midpoint to that many bits, at
// least 2. Beyond 2^30 bits, or 2^28 where an int has 32, it computes only undefined
// balls. See [mp.Arithmetic] for the methods that have no comment here.
type Prec int

var _ mp.Arithmetic[Ball] = Prec(0)

func (p Prec) Prec() int                           { return min(max(int(p), 2), maxPrec+1) }
func (Prec) WithPrec(bits int) mp.Arithmetic[Ball] { return Prec(bits) }
func (Prec) NaN() Ball                             { return undefined }
func (Prec) ToBig(x Ball) *big.Float               { return x.Big() }
func (Prec) Frexp(x Ball) (float64, int)           { return x.Frexp() }
func (Prec) Mid(x Ball) Ball                       { return x.Mid() }
func (Prec) Finite(x Ball) bool                    { return x.Finite() }
func (Prec) IsZero(x Ball) bool                    { return x.IsZero() }
func (Prec) Sign(x Ball) int                       { return x.Sign() }
func (Prec) Less(x, y Ball) bool                   { return x.Less(y) }
func (Prec) Neg(x Ball) Ball                       { return x.Neg() }
func (Prec) Abs(x Ball) Ball                       { return x.Abs() }
func (Prec) Ldexp(x Ball, exp int) Ball            { return x.Ldexp(exp) }

// Widen is [Ball.Widen]. Generic code looks for it to add its error bounds.
func (Prec) Widen(x, by Ball) Ball { return x.Widen(by) }

// Complex returns the complex arithmetic at this precision.
func (p Prec) Complex() mp.Plane[Ball] { return mp.Over[Ball](p) }

// Int returns x exactly.
func (Prec) Int(x int) Ball {
	var z Ball
	z.man.SetInt64(int64(x))
	return z
}

// Float returns x exactly.
func (p Prec) Float(x float64) Ball {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return undefined
	}
	frac, exp := math.Frexp(x)
	z := Ball{exp: exp - 53}
	z.man.SetInt64(int64(frac * (1 << 53)))
	return z
}

// FromBig returns x exactly.
func (Prec) FromBig(x *big.Float) Ball {
	if x == nil || x.IsInf() {
		return undefined
	}
	exp := int64(x.MantExp(nil)) - int64(x.MinPrec())
	if x.MinPrec() > maxExp || exp < -maxExp || exp > maxExp {
		return undefined
	}
	z := Ball{exp: int(exp)}
	new(big.Float).SetMantExp(x, -z.exp).Int(&z.man)
	return z
}

func (p Prec) Rat(x *big.Rat) Ball {
	if x == nil || tooLong(x.Num()) || tooLong(x.Denom()) {
		return undefined
	}
	return p.Quo(Ball{man: *x.Num()}, Ball{man: *x.Denom()})
}

// Round shortens the midpoint of x to the precision.
func (p Prec) Round(x Ball) Ball {
	excess := x.man.BitLen() - p.Prec()
	if excess <= 0 {
		return x
	}
	z := Ball{exp: x.exp + excess, rad: x.rad}
	if z.exp > maxExp {
		return undefined
	}
	if x.man.TrailingZeroBits() < uint(excess) {
		z.rad = z.rad.add(pow2(z.exp))
	}
	z.man.Rsh(&x.man, uint(excess))
	return z
}

// finish is Round, in place, for a result whose mantissa nothing shares yet.
func (p Prec) finish(z *Ball) Ball {
	if excess := z.man.BitLen() - p.Prec(); excess > 0 {
		z.exp += excess
		if z.man.TrailingZeroBits() < uint(excess) {
			z.rad = z.rad.add(pow2(z.exp))
		}
		z.man.Rsh(&z.man, uint(excess))
	}
	if z.man.Sign() == 0 {
		z.exp = 0
	}
	if !z.Finite() || z.exp < -maxExp || z.exp > maxExp {
		return undefined
	}
	return *z
}

func (p Prec) Sub(x, y Ball) Ball { return p.Add(x, y.Neg()) }

func (p Prec) Add(x, y Ball) Ball {
	if p > maxPrec {
		return undefined
	}
	if x.man.Sign() == 0 || y.man.Sign() != 0 && x.top() < y.top() {
		x, y = y, x
	}
	if y.man.Sign() == 0 || y.top() < x.top()-p.Prec()-2 {
		return p.Round(x.widen(y.upper())) // y is below the last bit
	}
	if x.exp < y.exp {
		x, y = y, x
	}
	z := Ball{exp: y.exp, rad: x.rad.add(y.rad)}
	z.man.Lsh(&x.man, uint(x.exp-y.exp))
	z.man.Add(&z.man, &y.man)
	return p.finish(&z)
}

// trim drops bits of an operand that cannot matter to a product or quotient.
func (p Prec) trim(x Ball) Ball {
	if x.man.BitLen() > p.Prec()+256 {
		return Prec(p.Prec() + 32).Round(x)
	}
	return x
}

func (p Prec) Mul(x, y Ball) Ball {
	if p > maxPrec {
		return undefined
	}
	x, y = p.trim(x), p.trim(y)
	z := Ball{exp: x.exp + y.exp}
	if !x.rad.isZero() || !y.rad.isZero() {
		// |xy - x̃ỹ| ≤ |x̃|·ry + rx·(|ỹ|+ry)
		z.rad = magOf(&x.man, x.exp, up).mul(y.rad).add(x.rad.mul(y.upper()))
	}
	z.man.Mul(&x.man, &y.man)
	return p.finish(&z)
}

func (p Prec) Quo(x, y Ball) Ball {
	x, y = p.trim(x), p.trim(y)
	least := y.lower()
	if least.isZero() || p > maxPrec {
		return undefined
	}
	shift := max(0, p.Prec()+1+y.man.BitLen()-x.man.BitLen())
	z := Ball{exp: x.exp - y.exp - shift}
	var scaled, remainder big.Int
	z.man.QuoRem(scaled.Lsh(&x.man, uint(shift)), &y.man, &remainder)
	if remainder.Sign() != 0 {
		z.rad = pow2(z.exp)
	}
	// |x/y - x̃/ỹ| ≤ (rx + |x̃/ỹ|·ry) / inf|y|, and z contains x̃/ỹ.
	z.rad = z.rad.add(x.rad.add(z.upper().mul(y.rad)).quo(least))
	return p.finish(&z)
}

// Floor returns the greatest integer that is at most the midpoint of x, which
// must be below 2^(2^30) in size; otherwise it returns nil.
func (x Ball) Floor() *big.Int {
	switch {
	case !x.Finite() || x.man.Sign() != 0 && x.exp > 1<<30:
		return nil
	case x.man.Sign() == 0:
		return new(big.Int)
	case x.exp >= 0:
		return new(big.Int).Lsh(&x.man, uint(x.exp))
	}
	return new(big.Int).Rsh(&x.man, uint(-x.exp))
}

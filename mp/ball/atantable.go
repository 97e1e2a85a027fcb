package ball

import (
	"math"
	"math/big"
	"sync"
)

const atanLevels, atanDigit = 3, 7 // tables, and the bits of an angle that each removes

// atanTables holds atan(j/2^(7·(level+1))) for 0 ≤ j ≤ 2^9, within 2 units. Each is made when it is first needed.
var atanTables [512/logTableStep + 1][atanLevels][4<<atanDigit + 1]struct {
	once  sync.Once
	angle *big.Int
}

// atanEntry returns nil unless the entry is proved to be within 2 units.
func atanEntry(index, level, j int) *big.Int {
	slot, prec := &atanTables[index][level][j], index*logTableStep
	slot.once.Do(func() {
		if angle := Prec(prec + 8).atanBySeries(New(big.NewInt(int64(j)), -atanDigit*(level+1))); angle.rad.less(pow2(-prec)) {
			slot.angle = angle.Ldexp(prec).Floor()
		}
	})
	return slot.angle
}

type atanSpace struct{ x, y, a, b, small, angle big.Int }

var atanSpaces = sync.Pool{New: func() any { return new(atanSpace) }}

// atanByTable takes an exact t below 4 in size. It reports false where it does not serve.
//
// It turns 1+it by three exact numbers 2^k-ij, for guessed j, which leaves a slope s with |s| < 2^-20. In units of
// 2^-prec, t and s are each cut by less than 1, and the three entries add 6. Horner's rule adds 3, and its tail 1.
func (p Prec) atanByTable(t Ball) (angle Ball, ok bool) {
	index := (p.Prec() + 28 + logTableStep - 1) / logTableStep
	prec := index * logTableStep
	if index >= len(atanTables) || t.Log2() < -20 { // a small angle needs its relative accuracy
		return angle, false
	}
	s := atanSpaces.Get().(*atanSpace)
	defer atanSpaces.Put(s)
	s.x.Lsh(s.small.SetInt64(1), uint(prec))
	s.y.Set(t.Ldexp(prec).Floor())
	s.angle.SetInt64(0)
	slope := math.Ldexp(t.Frexp())
	for level := range atanLevels {
		shift := atanDigit * (level + 1)
		j := int(min(max(math.Round(math.Ldexp(slope, shift)), -4<<atanDigit), 4<<atanDigit))
		entry, step := atanEntry(index, level, max(j, -j)), math.Ldexp(float64(j), -shift)
		switch {
		case entry == nil:
			return angle, false
		case j < 0:
			s.angle.Sub(&s.angle, entry)
		default:
			s.angle.Add(&s.angle, entry)
		}
		s.a.Mul(&s.y, s.small.SetInt64(int64(j)))
		s.b.Mul(&s.x, &s.small)
		s.x.Add(s.x.Lsh(&s.x, uint(shift)), &s.a)
		s.y.Sub(s.y.Lsh(&s.y, uint(shift)), &s.b)
		slope = (slope - step) / (1 + slope*step)
	}
	// The whole turn is below π, so a positive real part leaves the principal angle.
	if s.x.Sign() <= 0 || s.y.BitLen() > s.x.BitLen()-21 {
		return angle, false
	}
	s.y.QuoRem(s.a.Lsh(&s.y, uint(prec)), &s.x, &s.b)
	s.x.Rsh(s.a.Mul(&s.y, &s.y), uint(prec))
	reciprocals := logTableFor(Prec(prec)).reciprocals // which have one more step of bits
	s.b.SetInt64(0)
	for n := prec / 40; n >= 0; n-- { // atan s = s·Σ (-s²)^n/(2n+1)
		s.b.Sub(s.small.Rsh(reciprocals[2*n], logTableStep), s.a.Rsh(s.a.Mul(&s.b, &s.x), uint(prec)))
	}
	s.angle.Add(&s.angle, s.a.Rsh(s.a.Mul(&s.b, &s.y), uint(prec)))
	return p.Round(New(&s.angle, -prec).widen(newMag(12, -prec, up))), true
}

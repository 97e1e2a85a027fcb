package ball

import (
	"math"
	"math/big"
	"sync"
)

const (
	logLevels, logDigit = 4, 6 // tables, and the bits of a logarithm that each removes
	logBits             = logLevels * logDigit
	logTableStep        = 64 // precisions this far apart share a table
)

// logTable writes a number as y·2^e with ½ ≤ y < 1, and multiplies y by exp(j/2^24) from
// the tables, for a guessed j. What is left is 1+t with |t| < 2^-22, or it gives up.
//
// In units of 2^-prec, y is cut by less than 1. A table entry is within 2, and is below 2.72 in
// the first table and 1.02 in the others. No partial product exceeds the last, so each adds
// 2.01 + 1, and 1+t is within 16. Horner's rule adds 3, and its tail 1. With log 2 within 2, a
// logarithm is thus within 32 + 2|e|.
type logTable struct {
	prec        int
	powers      [logLevels][1 << logDigit]*big.Int
	reciprocals []*big.Int // 1/1, 1/2, …
	log2        *big.Int
}

var logTables [1024/logTableStep + 2]struct {
	once  sync.Once
	table *logTable
}

// logTableFor returns one with at least 40 bits to spare, or nil beyond about 1,024 bits.
func logTableFor(p Prec) *logTable {
	index := (p.Prec() + 40 + logTableStep - 1) / logTableStep
	if index >= len(logTables) {
		return nil
	}
	slot := &logTables[index]
	slot.once.Do(func() { slot.table = newLogTable(index * logTableStep) })
	return slot.table
}

// newLogTable returns nil unless every entry is proved to be within 2 units.
func newLogTable(prec int) *logTable {
	t, ok := &logTable{prec: prec}, true
	fixed := func(x Ball) *big.Int {
		ok = ok && x.rad.less(pow2(-prec))
		return x.Ldexp(prec).Floor()
	}
	work := Prec(prec + 48)
	step := work.Exp(Pow2(-logBits))
	for level := logLevels - 1; level >= 0; level-- {
		power := Pow2(0)
		for digit := range t.powers[level] {
			t.powers[level][digit], power = fixed(power), work.Mul(power, step)
		}
		step = power
	}
	for n := 1; n <= prec/(logBits-2)+1; n++ {
		t.reciprocals = append(t.reciprocals, fixed(work.Quo(Pow2(0), work.Int(n))))
	}
	if t.log2 = fixed(work.logBySeries(Pow2(1))); !ok {
		return nil
	}
	return t
}

type logSpace struct{ y, series, product, small big.Int }

var logSpaces = sync.Pool{New: func() any { return new(logSpace) }}

// log returns that of man·2^exp in units, and e. It is nil if it gives up, and lives in the space.
func (t *logTable) log(s *logSpace, man *big.Int, exp int) (log *big.Int, e int) {
	if excess := man.BitLen() - t.prec; excess > 0 {
		s.y.Rsh(man, uint(excess))
	} else {
		s.y.Lsh(man, uint(-excess))
	}
	e = man.BitLen() + exp
	head, _ := leadingBits(&s.y, 53)
	frac, _ := math.Frexp(float64(head))
	j := int(min(max(-math.Log(frac)*(1<<logBits), 0), 1<<logBits-1))
	for level := range t.powers {
		digit := j >> (logBits - logDigit*(level+1)) % (1 << logDigit)
		s.y.Rsh(s.product.Mul(&s.y, t.powers[level][digit]), uint(t.prec))
	}
	if s.y.Sub(t.powers[0][0], &s.y).BitLen() > t.prec-logBits+2 { // now y = -t, and -log(1+t) = Σ y^n/n
		return nil, e
	}
	s.series.SetInt64(0)
	for n := len(t.reciprocals) - 1; n >= 0; n-- {
		s.series.Rsh(s.product.Mul(s.series.Add(&s.series, t.reciprocals[n]), &s.y), uint(t.prec))
	}
	s.series.Add(&s.series, s.product.Lsh(s.small.SetInt64(int64(j)), uint(t.prec-logBits)))
	return s.series.Sub(s.product.Mul(t.log2, s.small.SetInt64(int64(e))), &s.series), e
}

func (t *logTable) errorAt(e int) mag { return newMag(uint64(32+2*max(e, -e)), -t.prec, up) }

// logOf takes the midpoint of a positive x. It is not finite if it gives up.
func (t *logTable) logOf(x Ball) Ball {
	space := logSpaces.Get().(*logSpace)
	defer logSpaces.Put(space)
	log, e := t.log(space, &x.man, x.exp)
	return New(log, -t.prec).widen(t.errorAt(e))
}

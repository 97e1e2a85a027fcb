package ball

import (
	"math"
	"math/big"

	"mpwalsh/mp"
)

// LogSums prepares [mp.LogSum] for many x. Up to 1,024 bits it works in fixed point, with
// tables and without allocating for each term.
func (p Prec) LogSums(points, weights []Ball) func(x Ball) Ball {
	kernel := newLogSums(p, points, weights)
	return func(x Ball) Ball {
		if sum, ok := kernel.at(x); ok {
			return p.Round(sum)
		}
		return mp.LogSum(p, x, points, weights)
	}
}

const (
	logLevels, logDigit = 4, 6 // tables, and the bits of a logarithm that each removes
	logBits             = logLevels * logDigit
)

// logSums writes each distance as y·2^e with ½ ≤ y < 1, and multiplies y by exp(j/2^24) from
// the tables, for a guessed j. What is left is 1+t with |t| < 2^-22, or it gives up.
//
// In units of 2^-prec, y is cut by less than 1. A table entry is within 2, and is below 2.72 in
// the first table and 1.02 in the others. No partial product exceeds the last, so each adds
// 2.01 + 1, and 1+t is within 16. Horner's rule adds 3, and its tail 1. With log 2 within 2, a
// logarithm is thus within 32 + 2|e|.
type logSums struct {
	prec, grid      int // the points are in steps of 2^grid
	points, weights []*big.Int
	weightExp       int
	// blur bounds the error of each point, mass the sum of the weights' sizes, and doubt that
	// of their errors.
	blur, mass, doubt mag

	powers      [logLevels][1 << logDigit]*big.Int
	reciprocals []*big.Int // 1/1, 1/2, …
	log2        *big.Int
}

// newLogSums returns nil for data that the kernel does not serve.
func newLogSums(p Prec, points, weights []Ball) *logSums {
	if p > 1024 || len(points) < 4 || len(points) != len(weights) {
		return nil
	}
	s := &logSums{prec: p.Prec() + 2*logBits}
	top, heaviest := -maxExp, -maxExp
	for k := range points {
		top, heaviest = max(top, points[k].Log2()), max(heaviest, weights[k].Log2())
	}
	if max(top, -top, heaviest, -heaviest) > 1<<20 {
		return nil
	}
	s.grid, s.weightExp = top-2*s.prec, heaviest-s.prec
	for k, weight := range weights {
		s.points, s.weights = append(s.points, points[k].Ldexp(-s.grid).Floor()), append(s.weights, weight.Ldexp(-s.weightExp).Floor())
		if s.points[k] == nil || s.weights[k] == nil {
			return nil
		}
		if s.blur.less(points[k].rad) {
			s.blur = points[k].rad
		}
		s.mass, s.doubt = s.mass.add(weight.upper()), s.doubt.add(weight.rad).add(pow2(s.weightExp))
	}
	if !s.tabulate() {
		return nil
	}
	return s
}

// tabulate reports whether every entry is proved to be within 2 units.
func (s *logSums) tabulate() (ok bool) {
	ok = true
	fixed := func(x Ball) *big.Int {
		ok = ok && x.rad.less(pow2(-s.prec))
		return x.Ldexp(s.prec).Floor()
	}
	work := Prec(s.prec + 48)
	step := work.Exp(Pow2(-logBits))
	for level := logLevels - 1; level >= 0; level-- {
		power := Pow2(0)
		for digit := range s.powers[level] {
			s.powers[level][digit], power = fixed(power), work.Mul(power, step)
		}
		step = power
	}
	for n := 1; n <= s.prec/(logBits-2)+1; n++ {
		s.reciprocals = append(s.reciprocals, fixed(work.Quo(Pow2(0), work.Int(n))))
	}
	s.log2 = fixed(work.Log(Pow2(1)))
	return ok
}

func (s *logSums) at(x Ball) (sum Ball, ok bool) {
	if s == nil || x.Log2() > s.grid+3*s.prec {
		return sum, false
	}
	here, one := x.Ldexp(-s.grid).Floor(), s.powers[0][0]
	var d, y, series, product, small, total big.Int
	shortest, farthest := math.MaxInt, 0 // the least length of a distance, and the largest |e|
	for k := 0; here != nil && k < len(s.points); k++ {
		length := d.Abs(d.Sub(here, s.points[k])).BitLen()
		if length < s.prec {
			return sum, false
		}
		exp := length + s.grid
		shortest, farthest = min(shortest, length), max(farthest, exp, -exp)
		head, _ := leadingBits(y.Rsh(&d, uint(length-s.prec)), 53)
		frac, _ := math.Frexp(float64(head))
		j := min(max(int(-math.Log(frac)*(1<<logBits)), 0), 1<<logBits-1)
		for level := range s.powers {
			digit := j >> (logBits - logDigit*(level+1)) % (1 << logDigit)
			y.Rsh(product.Mul(&y, s.powers[level][digit]), uint(s.prec))
		}
		if y.Sub(one, &y).BitLen() > s.prec-logBits+2 { // now y = -t, and -log(1+t) = Σ y^n/n
			return sum, false
		}
		series.SetInt64(0)
		for n := len(s.reciprocals) - 1; n >= 0; n-- {
			series.Rsh(product.Mul(series.Add(&series, s.reciprocals[n]), &y), uint(s.prec))
		}
		series.Add(&series, product.Lsh(small.SetInt64(int64(j)), uint(s.prec-logBits)))
		series.Sub(product.Mul(s.log2, small.SetInt64(int64(exp))), &series)
		total.Add(&total, product.Mul(&series, s.weights[k]))
	}
	// A distance within the relative error r ≤ ½ has its logarithm within 2r.
	relative := x.rad.add(s.blur).add(pow2(s.grid + 1)).quo(pow2(shortest - 1 + s.grid))
	if here == nil || !relative.less(pow2(-1)) {
		return sum, false
	}
	each := relative.add(relative).add(newMag(uint64(32+2*farthest), -s.prec, up))
	return Ball{total, s.weightExp - s.prec, s.mass.mul(each).add(s.doubt.mul(newMag(uint64(farthest+2), 0, up)))}, true
}

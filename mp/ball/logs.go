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

// logSums holds its points on a grid, and its weights in fixed point.
type logSums struct {
	*logTable
	grid            int // the points are in steps of 2^grid
	points, weights []*big.Int
	weightExp       int
	// blur bounds the error of each point, mass the sum of the weights' sizes, and doubt that
	// of their errors.
	blur, mass, doubt mag
}

// newLogSums returns nil for data that the kernel does not serve.
func newLogSums(p Prec, points, weights []Ball) *logSums {
	if len(points) < 4 || len(points) != len(weights) {
		return nil
	}
	s := &logSums{logTable: logTableFor(p)}
	top, heaviest := -maxExp, -maxExp
	for k := range points {
		top, heaviest = max(top, points[k].Log2()), max(heaviest, weights[k].Log2())
	}
	if s.logTable == nil || max(top, -top, heaviest, -heaviest) > 1<<20 {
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
	return s
}

func (s *logSums) at(x Ball) (sum Ball, ok bool) {
	if s == nil || x.Log2() > s.grid+3*s.prec {
		return sum, false
	}
	here, space := x.Ldexp(-s.grid).Floor(), logSpaces.Get().(*logSpace)
	defer logSpaces.Put(space)
	var d, product, total big.Int
	shortest, farthest := math.MaxInt, 0 // the least length of a distance, and the largest |e|
	for k := 0; here != nil && k < len(s.points); k++ {
		length := d.Abs(d.Sub(here, s.points[k])).BitLen()
		log, exp := s.log(space, &d, s.grid)
		if length < s.prec || log == nil {
			return sum, false
		}
		shortest, farthest = min(shortest, length), max(farthest, exp, -exp)
		total.Add(&total, product.Mul(log, s.weights[k]))
	}
	// A distance within the relative error r ≤ ½ has its logarithm within 2r.
	relative := x.rad.add(s.blur).add(pow2(s.grid + 1)).quo(pow2(shortest - 1 + s.grid))
	if here == nil || !relative.less(pow2(-1)) {
		return sum, false
	}
	each := relative.add(relative).add(s.errorAt(farthest))
	return Ball{total, s.weightExp - s.prec, s.mass.mul(each).add(s.doubt.mul(newMag(uint64(farthest+2), 0, up)))}, true
}

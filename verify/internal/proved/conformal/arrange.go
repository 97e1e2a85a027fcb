package conformal

import (
	"math/big"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/plane/ray"
)

const rough = ball.Prec(64)

// arrangement is a finite set of distinct points that the symmetries of a set permute.
type arrangement struct {
	points []Point
	// above and beside hold the index of each point's mirror image in the horizontal and
	// in the vertical axis. They are nil if that is no symmetry.
	above, beside []int
}

var errCrowded = loop.More(0, "two points are too close to be matched or ordered")

// arrange marks the coordinates that a symmetry fixes. If the image of a ball meets only
// one ball, the symmetry takes the one point to the other.
func arrange(symmetry analysis.Symmetry, roots []ray.Root) (a arrangement, err error) {
	for _, root := range roots {
		a.points = append(a.points, Point{Complex: root.At})
	}
	plane := rough.Complex()
	if symmetry.Horizontal {
		if a.above, err = a.images(plane.Conj); err != nil {
			return a, err
		}
	}
	if symmetry.Vertical {
		if a.beside, err = a.images(func(z ball.Complex) ball.Complex { return plane.Neg(plane.Conj(z)) }); err != nil {
			return a, err
		}
	}
	for k, point := range a.points {
		central := symmetry.Turn && point.Re.Sign() == 0 && point.Im.Sign() == 0
		for i := 0; central && i < len(a.points); i++ { // a turn keeps the distance from 0
			if i != k && !plane.Abs(point.Complex).Less(plane.Abs(a.points[i].Complex)) {
				return a, errCrowded
			}
		}
		a.fix(k, central || a.beside != nil && a.beside[k] == k, central || a.above != nil && a.above[k] == k)
	}
	return a, nil
}

func (a arrangement) fix(k int, re, im bool) {
	if re {
		a.points[k].Re, a.points[k].FixedRe = ball.Ball{}, true
	}
	if im {
		a.points[k].Im, a.points[k].FixedIm = ball.Ball{}, true
	}
}

func (a arrangement) images(reflect func(ball.Complex) ball.Complex) ([]int, error) {
	shadows, images := make([]ball64.Complex, len(a.points)), make([]int, len(a.points))
	for k, point := range a.points {
		shadows[k] = ball64.Of(point.Complex).Narrow()
	}
	for k, point := range a.points {
		image, met := reflect(point.Complex), 0
		shadow := ball64.Of(image).Narrow()
		for i, other := range a.points {
			if shadow.Sub(shadows[i]).Lower() == 0 && image.Re.Overlaps(other.Re) && image.Im.Overlaps(other.Im) {
				images[k], met = i, met+1
			}
		}
		if met != 1 {
			return nil, errCrowded
		}
	}
	return images, nil
}

// useMean is for centers, whose mean is 0. If all share a coordinate, it is 0.
func (a arrangement) useMean() {
	share := func(images []int) bool { return len(a.points) == 1 || slices.Equal(images, []int{1, 0}) }
	for k := range a.points {
		a.fix(k, share(a.above), share(a.beside))
	}
}

// agreeDigits is the number of digits to which coordinates agree that count as equal.
const agreeDigits = 100

// order sorts by the real and then the imaginary parts. Real parts that agree to
// agreeDigits of the capacity count as equal. Among those, imaginary parts that agree
// to as many digits of the difference in the real parts count as equal too, and the true
// real parts decide. So the order does not depend on the precision.
func (a arrangement) order(capacity ball.Ball) ([]int, error) {
	// The threshold is no decimal, so that no typed number lies on it.
	threshold := rough.Quo(rough.Decimal(ball.NewDecimal(big.NewInt(1020), -agreeDigits)), rough.Int(1021))
	re, im := func(p Point) ball.Ball { return p.Re }, func(p Point) ball.Ball { return p.Im }
	return a.sorted(indices(len(a.points)), []sortKey{
		{re, a.above, func(_, _ Point) ball.Ball { return rough.Mul(threshold, capacity) }},
		{im, a.beside, func(p, q Point) ball.Ball { return rough.Mul(threshold, rough.Sub(p.Re, q.Re).Abs()) }},
		{re, nil, func(_, _ Point) ball.Ball { return ball.Ball{} }},
	})
}

func indices(n int) []int {
	all := make([]int, n)
	for k := range all {
		all[k] = k
	}
	return all
}

// sortKey is a coordinate, the mirror images that share it, and the difference below
// which two points count as equal in it.
type sortKey struct {
	of        func(Point) ball.Ball
	twins     []int
	tolerance func(p, q Point) ball.Ball
}

// sorted splits the points into runs that count as equal in the first key, and sorts
// each run by the other keys.
func (a arrangement) sorted(members []int, keys []sortKey) (order []int, err error) {
	if len(members) < 2 {
		return members, nil
	}
	if len(keys) == 0 {
		return nil, errCrowded
	}
	key := keys[0]
	slices.SortFunc(members, func(i, k int) int { return rough.Sub(key.of(a.points[i]).Mid(), key.of(a.points[k]).Mid()).Sign() })
	var widest ball.Ball // with one radius for all, a step between neighbours separates all
	for _, k := range members {
		if radius := key.of(a.points[k]).Rad(); widest.Less(radius) {
			widest = radius
		}
	}
	start := 0
	for end := 1; end <= len(members); end++ {
		if end < len(members) {
			p, q := a.points[members[end-1]], a.points[members[end]]
			step, tolerance := rough.Sub(key.of(q), key.of(p)), key.tolerance(p, q)
			if step.IsZero() || key.twins != nil && key.twins[members[end]] == members[end-1] || step.Abs().Less(tolerance) {
				continue
			}
			if !tolerance.Less(step.Widen(widest.Ldexp(1))) {
				return nil, errCrowded
			}
		}
		run, err := a.sorted(members[start:end], keys[1:])
		if err != nil {
			return nil, err
		}
		order, start = append(order, run...), end
	}
	return order, nil
}

package set

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"mpwalsh/mp/poly"
)

// MaxIntervals is the most intervals that a set may be given by.
const MaxIntervals = 1024

var errTooMany = fmt.Errorf("%w: there may be at most 1,024 intervals", poly.ErrLimit)

// Interval is the closed interval [Left, Right]. The numbers in the intervals that
// a [Set] returns must not be changed.
type Interval struct{ Left, Right *big.Rat }

// String writes the interval exactly, as in "[-1, 1/3]".
func (v Interval) String() string {
	return fmt.Sprintf("[%v, %v]", poly.NewNumber(v.Left, nil), poly.NewNumber(v.Right, nil))
}

// Union returns the union of intervals of positive length. They may come in any
// order, and may touch or overlap.
func Union(intervals ...Interval) (Set, error) {
	switch {
	case len(intervals) == 0:
		return Set{}, errors.New("there are no intervals")
	case len(intervals) > MaxIntervals:
		return Set{}, errTooMany
	}
	sorted := make([]Interval, len(intervals))
	for k, v := range intervals {
		if v.Left == nil || v.Right == nil || v.Left.Cmp(v.Right) >= 0 {
			return Set{}, fmt.Errorf("interval %d, %.80s, has zero or negative length", k+1, v)
		}
		sorted[k] = Interval{new(big.Rat).Set(v.Left), new(big.Rat).Set(v.Right)}
	}
	slices.SortFunc(sorted, func(a, b Interval) int { return cmp.Or(a.Left.Cmp(b.Left), a.Right.Cmp(b.Right)) })
	return Set{intervals: sorted}, nil
}

// Given returns the intervals that the set was given by, sorted but not merged.
// Like the next two methods, it returns nil if the set [Set.HasConstants].
func (s Set) Given() []Interval { return slices.Clone(s.intervals) }

// Intervals returns the components of a set that was given by intervals.
func (s Set) Intervals() []Interval {
	var merged []Interval
	for _, v := range s.intervals {
		switch last := len(merged) - 1; {
		case last < 0 || merged[last].Right.Cmp(v.Left) < 0:
			merged = append(merged, v)
		case merged[last].Right.Cmp(v.Right) < 0:
			merged[last].Right = v.Right
		}
	}
	return merged
}

// Endpoints returns the ends of [Set.Intervals] in increasing order.
func (s Set) Endpoints() []*big.Rat { return endpoints(s.Intervals()) }

func endpoints(intervals []Interval) []*big.Rat {
	var ends []*big.Rat
	for _, v := range intervals {
		ends = append(ends, v.Left, v.Right)
	}
	return ends
}

// Recognize applies Theorem 2.5 of Schiefermayr and Sète to a set given by
// intervals. If their endpoints, with the points where they touch or else without
// those, satisfy its equations exactly, it returns the P with a positive leading
// coefficient for which the set is P⁻¹([-1,1]). Otherwise it returns false.
func (s Set) Recognize(ctx context.Context) (poly.Poly, bool, error) {
	for _, ends := range [][]*big.Rat{endpoints(s.intervals), s.Endpoints()} {
		if len(ends) == 0 || !slices.IsSortedFunc(ends, (*big.Rat).Cmp) {
			continue
		}
		if p, found, err := polynomialThrough(ctx, ends); found || err != nil {
			return p, found, err
		}
	}
	return poly.Poly{}, false, nil
}

// polynomialThrough looks for a P that is 1 at the last end, -1 at the two before,
// 1 at the two before those, and so on. The theorem's power sums say that the
// monic polynomials with these two sets of roots differ by a constant.
func polynomialThrough(ctx context.Context, ends []*big.Rat) (poly.Poly, bool, error) {
	side := func(i int) int { return (len(ends) - i) / 2 % 2 }
	var sums [2][2]poly.Number // the first two power sums reject nearly every set at once
	for i, end := range ends {
		x := poly.NewNumber(end, nil)
		sums[0][side(i)], sums[1][side(i)] = sums[0][side(i)].Add(x), sums[1][side(i)].Add(x.Mul(x))
	}
	for k, sum := range sums {
		if k+1 < len(ends)/2 && !sum[0].Equal(sum[1]) {
			return poly.Poly{}, false, nil
		}
	}
	products := [2]poly.Poly{poly.Constant(poly.Int(1)), poly.Constant(poly.Int(1))}
	for i, end := range ends {
		var err error
		if products[side(i)], err = products[side(i)].Mul(ctx, poly.Z().Sub(poly.Constant(poly.NewNumber(end, nil)))); err != nil {
			return poly.Poly{}, false, err
		}
	}
	difference := products[1].Sub(products[0])
	return products[0].Add(products[1]).Scale(difference.Lead().Inv()), difference.Degree() == 0, nil
}

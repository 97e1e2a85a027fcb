package set

import (
	"context"
	"fmt"
	"slices"

	"mpwalsh/mp/exact"
)

// UnionOf is [Union] for endpoints that may be constants such as sqrt(2)/2. If all are
// rational, it gives the same set. Two endpoints that must be compared, and can be neither
// told apart nor shown equal, give an error that wraps loop.ErrPrecision.
func UnionOf(ctx context.Context, intervals ...[2]exact.Real) (Set, error) {
	if rational, ok := rationalIntervals(intervals); ok {
		return Union(rational...)
	}
	if len(intervals) > MaxIntervals {
		return Set{}, errTooMany
	}
	var err error // the first
	compare := func(x, y exact.Real) (order int) {
		if err == nil {
			order, err = x.Cmp(ctx, y)
		}
		return order
	}
	for k, v := range intervals {
		if order := compare(v[0], v[1]); err != nil {
			return Set{}, fmt.Errorf("interval %d: %w", k+1, err)
		} else if order >= 0 {
			return Set{}, fmt.Errorf("interval %d, [%.40s, %.40s], has zero or negative length", k+1, v[0], v[1])
		}
	}
	s := Set{given: slices.Clone(intervals)}
	slices.SortStableFunc(s.given, func(a, b [2]exact.Real) int { return slices.CompareFunc(a[:], b[:], compare) })
	for _, v := range s.given {
		switch last := len(s.merged) - 1; {
		case last < 0 || compare(s.merged[last][1], v[0]) < 0:
			s.merged = append(s.merged, v)
		case compare(s.merged[last][1], v[1]) < 0:
			s.merged[last][1] = v[1]
		}
	}
	if err != nil {
		return Set{}, err
	}
	return s, nil
}

// HasConstants reports whether the set was given with an endpoint that is not rational in
// its form. Then [Set.Given], [Set.Intervals] and [Set.Endpoints] return nil, and
// [Set.Recognize] finds nothing. It is false for shapes, which have no intervals.
func (s Set) HasConstants() bool { return s.given != nil }

// ExactGiven is [Set.Given] for every set of intervals, with or without constants.
func (s Set) ExactGiven() [][2]exact.Real {
	if s.HasConstants() {
		return slices.Clone(s.given)
	}
	return exactIntervals(s.intervals)
}

// ExactIntervals is [Set.Intervals] for every set of intervals, with or without constants.
func (s Set) ExactIntervals() [][2]exact.Real {
	if s.HasConstants() {
		return slices.Clone(s.merged)
	}
	return exactIntervals(s.Intervals())
}

func exactIntervals(intervals []Interval) (pairs [][2]exact.Real) {
	for _, v := range intervals {
		pairs = append(pairs, [2]exact.Real{exact.Rat(v.Left), exact.Rat(v.Right)})
	}
	return pairs
}

func rationalIntervals(pairs [][2]exact.Real) (intervals []Interval, ok bool) {
	for _, v := range pairs {
		left, isRational := v[0].Rat()
		right, both := v[1].Rat()
		if !isRational || !both {
			return nil, false
		}
		intervals = append(intervals, Interval{left, right})
	}
	return intervals, true
}

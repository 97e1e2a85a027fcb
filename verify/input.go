package verify

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

func ratText(x *big.Rat) string { return poly.NewNumber(x, nil).String() }

// Set returns the set that the coefficients, the intervals or the shapes describe.
func (in Input) Set(ctx context.Context) (set.Set, error) {
	switch {
	case len(in.Shapes) > 0 && in.Coefficients == nil && in.Intervals == nil:
		return readShapes(ctx, in.Shapes)
	case in.Shapes != nil || (len(in.Coefficients) == 0) == (len(in.Intervals) == 0):
		return set.Set{}, fmt.Errorf("%w: input needs either coefficients or intervals or shapes", ErrFormat)
	case len(in.Coefficients) > 0:
		p, err := readPolynomial(ctx, "input.coefficients", in.Coefficients)
		if err != nil {
			return set.Set{}, err
		}
		return set.Preimage(p)
	case len(in.Intervals) > set.MaxIntervals:
		return set.Union(make([]set.Interval, len(in.Intervals))...) // for the error that names the limit
	}
	intervals, err := in.intervals(ctx)
	if err != nil {
		return set.Set{}, err
	}
	return set.UnionOf(ctx, intervals...)
}

// intervals reads the pairs, in their stored order.
func (in Input) intervals(ctx context.Context) ([][2]exact.Real, error) {
	intervals := make([][2]exact.Real, len(in.Intervals))
	for k, pair := range in.Intervals {
		field := fmt.Sprintf("input.intervals[%d]", k)
		if len(pair) != 2 {
			return nil, fmt.Errorf("%w: %s is not a pair", ErrFormat, field)
		}
		for side, text := range pair {
			z, err := readPoint(ctx, field, text)
			if err = cmp.Or(ctx.Err(), err); err != nil {
				return nil, err
			} else if !z.Im.IsZero() {
				return nil, fmt.Errorf("%w: %s is not real", ErrFormat, field)
			}
			intervals[k][side] = z.Re
		}
	}
	return intervals, nil
}

func readNumber(field, text string) (poly.Number, error) {
	x, err := poly.ReadNumber(text)
	if err != nil {
		return x, fmt.Errorf("%w: %s: %w", ErrFormat, field, err)
	}
	return x, nil
}

func readReal(field, text string) (*big.Rat, error) {
	x, err := readNumber(field, text)
	if err == nil && !x.IsReal() {
		err = fmt.Errorf("%w: %s is not real", ErrFormat, field)
	}
	return x.Re(), err
}

// readPolynomial reads coefficients that come highest degree first.
func readPolynomial(ctx context.Context, field string, texts []string) (poly.Poly, error) {
	if len(texts) > poly.MaxDegree+1 {
		return poly.Poly{}, fmt.Errorf("%s: %w: the degree may be at most 5,000", field, ErrLimit)
	}
	coefficients := make([]poly.Number, len(texts))
	for k, text := range texts {
		c, err := readNumber(fmt.Sprintf("%s[%d]", field, k), text)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return poly.Poly{}, err
		}
		coefficients[len(texts)-1-k] = c
	}
	return poly.New(coefficients...)
}

package shape

import (
	"context"
	"errors"
	"math/bits"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/proof"
)

// ZeroGuesser proposes the zeros of R for one set, given its endpoints in normal form.
// They should have that accuracy, for which the function gives the precision to work at.
type ZeroGuesser func(ctx context.Context, ends []ball.Ball, accuracy int, precision func(accuracy int) int) ([]ball.Ball, error)

// intervals is the source for a union of intervals.
type intervals struct {
	shape *Shape
	// endpoints encloses them in normal form, within [-1,1], to 2^-bits.
	endpoints func(ctx context.Context, bits int) ([]ball.Ball, error)
	closeBits int // about -log2 of the shortest interval or gap

	guess ZeroGuesser

	measured green.Intervals[ball.Ball]
	levels   []ball.Ball
	bits     int // of those
}

// ByEndpoints analyses again a pre-image that is a union of intervals, using
// nothing of it but its endpoints.
func (s *Shape) ByEndpoints(ctx context.Context, guess ZeroGuesser) (*Shape, error) {
	const shrink = 3 // the normal form of a pre-image lies within [-8,8]
	again := &Shape{Components: s.Components, Origin: s.Origin, Scale: s.Scale + shrink, Bits: s.Bits}
	source := &intervals{shape: again, guess: guess, endpoints: func(ctx context.Context, bits int) ([]ball.Ball, error) {
		ends, err := s.Line.Endpoints(ctx, bits)
		for i := range ends {
			if ends[i] = ends[i].Ldexp(-shrink); !ends[i].Abs().Less(ball.Pow2(0)) {
				return nil, errors.New("the set is larger than its normal form allows")
			}
		}
		return ends, err
	}}
	again.source, again.Line = source, source
	return again, loop.Refine(ctx, 64, s.PrecisionLimit(64), func(bits int) error {
		ends, err := source.endpoints(ctx, bits)
		if err == nil && !mp.Increasing(ball.Prec(bits), ends) {
			return loop.More(0, "two endpoints cannot be told apart")
		}
		for i := 1; i < len(ends); i++ {
			source.closeBits = max(source.closeBits, -ball.Prec(32).Sub(ends[i], ends[i-1]).AbsLower().Log2())
		}
		return err
	})
}

// precision allows for the closest endpoints, and for the node nearest to infinity.
func (e *intervals) precision(accuracy int) int {
	return accuracy + e.closeBits + 16 + 2*bits.Len(uint(accuracy))
}

func (e *intervals) measure(ctx context.Context, bits int) error {
	if bits <= e.bits {
		return nil
	}
	loop.Report(ctx, loop.Progress{Stage: "integrating over the gaps"})
	// Errors in the gap integrals reach the zeros, and from those every integral.
	accuracy := bits + 16
	p := ball.Prec(e.precision(accuracy) + e.shape.Components)
	ends, err := e.endpoints(ctx, int(p))
	if err != nil {
		return err
	}
	set := green.Intervals[ball.Ball]{Endpoints: ends}
	if set.Zeros, err = e.guess(ctx, ends, accuracy, e.precision); err != nil {
		return err
	}
	if set.Rule, err = green.NewRule(ctx, p, accuracy+8); err != nil {
		return err
	}
	if set.Zeros, err = proof.GapZeros(ctx, p, set); err != nil {
		return err
	}
	loop.Report(ctx, loop.Progress{Stage: "integrating over the intervals"})
	measured, levels, err := set.Measure(ctx)
	if err == nil {
		e.measured, e.levels, e.bits = measured, levels, bits
	}
	return err
}

func (e *intervals) System(ctx context.Context, bits int) (System, error) {
	if err := e.measure(ctx, bits); err != nil {
		return System{}, err
	}
	p, set := ball.Prec(e.precision(bits)), e.measured
	var mean ball.Ball // ½·Σ b_i - Σ z_j
	for _, end := range set.Endpoints {
		mean = p.Add(mean, end.Ldexp(-1))
	}
	for _, zero := range set.Zeros {
		mean = p.Sub(mean, zero)
	}
	problem := proof.Problem{Exponents: set.Exponents, Levels: e.levels, Mean: mean}
	return System{problem, p.Exp(set.LogCapacity), set.Zeros}, nil
}

func (e *intervals) Critical(ctx context.Context, bits int) ([]ball.Ball, error) {
	err := e.measure(ctx, bits)
	return e.measured.Zeros, err
}

func (e *intervals) Endpoints(ctx context.Context, bits int) ([]ball.Ball, error) {
	return e.endpoints(ctx, e.precision(bits))
}

func (e *intervals) Potential(ctx context.Context, bits int) (green.Potential[ball.Ball], error) {
	err := e.measure(ctx, bits)
	return e.measured, err
}

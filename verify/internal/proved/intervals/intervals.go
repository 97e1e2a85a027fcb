// Package intervals encloses the data of a union of real intervals. Its sub-packages hold the
// theorems of docs/proof-intervals.md: taylor bounds the integrals, and equilibrium what follows from them.
package intervals

import (
	"context"
	"errors"
	"math/bits"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/intervals/equilibrium"
	"mpwalsh/verify/proof"
)

// ZeroGuesser proposes the zeros of R for one set, given its endpoints in normal form.
// Those are at least 2^-closeBits apart. The zeros should have that many bits of their gaps.
type ZeroGuesser func(ctx context.Context, ends []ball.Ball, closeBits, accuracy int) ([]ball.Ball, error)

// Set is a union of intervals.
type Set struct {
	analysis.Facts
	// Ends are the endpoints, if the set was given by them.
	Ends []exact.Real

	// endpoints encloses them in normal form, within [-1,1], to 2^-bits.
	endpoints func(ctx context.Context, bits int) ([]ball.Ball, error)
	closeBits int // about -log2 of the shortest interval or gap

	guess ZeroGuesser

	measured equilibrium.Measure
	bits     int // of that
	// These belong to the measure, and are made when they are first needed.
	critical []ball.Ball
	rule     *green.Rule[ball.Ball]
}

// ByEndpoints analyses again a pre-image that is a union of intervals, using
// nothing of it but its endpoints.
func ByEndpoints(ctx context.Context, line analysis.LineSet, guess ZeroGuesser) (*Set, error) {
	s := line.Common()
	const shrink = 3 // the normal form of a pre-image lies within [-8,8]
	facts := analysis.Facts{Components: s.Components, Origin: s.Origin, Scale: s.Scale + shrink, Bits: s.Bits}
	again := &Set{Facts: facts, guess: guess, endpoints: func(ctx context.Context, bits int) ([]ball.Ball, error) {
		ends, err := line.Endpoints(ctx, bits)
		for i := range ends {
			if ends[i] = ends[i].Ldexp(-shrink); !ends[i].Abs().Less(ball.Pow2(0)) {
				return nil, errors.New("the set is larger than its normal form allows")
			}
		}
		return ends, err
	}}
	return again, loop.Refine(ctx, 64, s.PrecisionLimit(64), func(bits int) error {
		ends, err := again.endpoints(ctx, bits)
		if err == nil && !mp.Increasing(ball.Prec(bits), ends) {
			return loop.More(0, "two endpoints cannot be told apart")
		}
		for i := 1; i < len(ends); i++ {
			again.closeBits = max(again.closeBits, -ball.Prec(32).Sub(ends[i], ends[i-1]).AbsLower().Log2())
		}
		return err
	})
}

// precision allows for the closest endpoints, and for the node nearest to infinity.
func (e *Set) precision(accuracy int) int {
	return accuracy + e.closeBits + 16 + 2*bits.Len(uint(accuracy))
}

func (e *Set) measure(ctx context.Context, bits int) error {
	if bits <= e.bits {
		return nil
	}
	// The errors of ℓ gaps reach each exponent, and those of ℓ exponents each equation.
	accuracy := bits + ball.Prec(0).Int(e.Components).Log2()
	grid := 2*(accuracy+e.closeBits) + 32
	ends, err := e.endpoints(ctx, grid)
	if err != nil {
		return err
	}
	loop.Report(ctx, loop.Progress{Stage: "finding the critical points"})
	zeros, err := e.guess(ctx, ends, e.closeBits, accuracy)
	if err != nil {
		return err
	}
	loop.Report(ctx, loop.Progress{Stage: "integrating over the gaps and the intervals"})
	measured, err := equilibrium.Enclose(ctx, ends, zeros, grid, accuracy)
	if err == nil {
		e.measured, e.bits, e.critical, e.rule = measured, bits, nil, nil
	}
	return err
}

func (e *Set) System(ctx context.Context, bits int) (analysis.System, error) {
	if err := e.measure(ctx, bits); err != nil {
		return analysis.System{}, err
	}
	m := e.measured
	problem := proof.Problem{Exponents: m.Exponents, Levels: m.Levels, Mean: m.Mean}
	return analysis.System{Problem: problem, Capacity: ball.Prec(bits + 16).Exp(m.LogCapacity), Critical: m.Nearby.Zeros}, nil
}

func (e *Set) Critical(ctx context.Context, bits int) ([]ball.Ball, error) {
	if err := e.measure(ctx, bits); err != nil || e.critical != nil {
		return e.critical, err
	}
	critical, err := e.measured.Nearby.Critical(ctx, ball.Prec(e.precision(e.bits)))
	if err == nil {
		e.critical = critical
	}
	return e.critical, err
}

func (e *Set) Endpoints(ctx context.Context, bits int) ([]ball.Ball, error) {
	return e.endpoints(ctx, e.precision(bits))
}

func (e *Set) Potential(ctx context.Context, bits int) (green.Potential[ball.Ball], error) {
	critical, err := e.Critical(ctx, bits)
	// A product of ℓ complex rectangles loses up to ℓ bits.
	p := ball.Prec(e.precision(e.bits+16) + e.Components)
	if err == nil && e.rule == nil {
		e.rule, err = green.NewRule(ctx, p, e.bits+8)
	}
	if err != nil {
		return nil, err
	}
	ends, err := e.endpoints(ctx, int(p))
	return green.Intervals[ball.Ball]{Rule: e.rule, Endpoints: ends, Zeros: critical, Exponents: e.measured.Exponents, LogCapacity: e.measured.LogCapacity}, err
}

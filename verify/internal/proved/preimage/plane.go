package preimage

import (
	"context"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/plane"
)

// normalLead contains the leading coefficient of P in normal form.
func (e *Set) normalLead(p ball.Prec) ball.Complex {
	return p.Complex().Ldexp(e.p.Lead().Ball(p), e.Scale*e.p.Degree())
}

func (e *Set) Levels(ctx context.Context, bits int) ([]plane.Level, ball.Ball, error) {
	loop.Report(ctx, loop.Progress{Stage: "enclosing the critical values"})
	if err := e.sharpen(ctx, bits+e.closeBits+8); err != nil {
		return nil, ball.Ball{}, err
	}
	p, levels := ball.Prec(bits+e.closeBits+16), make([]plane.Level, len(e.gaps))
	lead := e.normalLead(p)
	return levels, e.capacity(p), loop.Each(ctx, len(levels), func(j int) error {
		if levels[j] = plane.LevelOf(p, e.values[e.gaps[j]], lead); !p.Complex().Finite(levels[j].Damping) {
			return loop.More(0, "a critical value cannot be told from [-1,1]")
		}
		return nil
	})
}

func (e *Set) Field(ctx context.Context, bits int) (f analysis.Field, err error) {
	if e.roots == nil { // all lie in the set, and were not needed so far
		if err := e.find(ctx); err != nil {
			return f, err
		}
	}
	if f.Levels, _, err = e.Levels(ctx, bits); err != nil {
		return f, err
	}
	order := slices.Clone(e.gaps)
	for i := range e.roots {
		if _, isGap := slices.BinarySearch(e.gaps, i); !isGap {
			order = append(order, i)
		}
	}
	roots := make([]*poly.Root, len(order))
	for j, i := range order {
		roots[j], f.Values = &e.roots[i].Root, append(f.Values, e.values[i])
	}
	if f.Critical, err = e.counted(ctx, roots, bits); err != nil {
		return f, err
	}
	f.Lead = e.normalLead(ball.Prec(bits + 16))
	f.Zeros, err = e.zeros(ctx, bits)
	return f, err
}

package endtoend

import (
	"context"
	"math"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/conformal"
)

// Reference holds proved centers to measure others against.
type Reference struct {
	Solver     *conformal.Solver
	Lemniscate *conformal.Lemniscate
	Centers    []ball.Complex
	// Size is max(capacity, largest |center|), which errors are relative to.
	Size ball.Ball

	kind     kind
	accuracy int
}

// NewReference encloses the centers to 2^-accuracy of their size, and every gap
// between them to that many bits.
func NewReference(ctx context.Context, solver *conformal.Solver, accuracy int) (*Reference, error) {
	l, err := solver.SolveTo(ctx, accuracy+8)
	if err != nil {
		return nil, err
	}
	r := &Reference{Solver: solver, Lemniscate: l, Size: l.Capacity.Ldexp(solver.Scale), accuracy: accuracy}
	for _, center := range l.Centers {
		actual := solver.Actual(l.Prec, center.Complex)
		r.Centers, r.Size = append(r.Centers, actual), mp.MaxAbs(rough, r.Size, rough.Complex().Abs(actual))
	}
	r.kind = kindOf(r)
	err = loop.Refine(ctx, int(l.Prec), solver.PrecisionLimit(int(l.Prec)), func(bits int) error { return r.kind.load(ctx, bits) })
	return r, err
}

const rough = ball.Prec(64)

// Error bounds from above the largest distance from points to the centers, over
// Size. It is not finite if a point is not.
func (r *Reference) Error(points []ball.Complex) ball.Ball {
	if len(points) != len(r.Centers) {
		return rough.NaN()
	}
	errs := make([]ball.Ball, len(points))
	for k, point := range points {
		errs[k] = Distance(point, r.Centers[k], r.Size)
	}
	return mp.MaxAbs(rough, errs...)
}

// Distance bounds |a-b|/size from above.
func Distance(a, b ball.Complex, size ball.Ball) ball.Ball {
	return rough.Quo(rough.Complex().Abs(rough.Complex().Sub(a, b)), size).AbsUpper()
}

// Digits returns -log10 of an error, cut to one decimal, between 0 and most.
func Digits(relative ball.Ball, most float64) float64 {
	frac, exp := relative.Frexp()
	if !relative.Finite() {
		return 0
	}
	return math.Floor(10*max(0, min(most, -(math.Log2(frac)+float64(exp))*math.Log10(2)))) / 10
}

// Capacity returns the set's own.
func (r *Reference) Capacity() ball.Ball { return r.Lemniscate.Capacity.Ldexp(r.Solver.Scale) }

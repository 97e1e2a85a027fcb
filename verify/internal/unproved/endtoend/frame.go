package endtoend

import (
	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// frame is the coordinate (z-origin)/2^Scale in one arithmetic.
type frame[T any] struct {
	reference *Reference
	origin    mp.Complex[T]
}

func frameOf[T any](ar mp.Arithmetic[T], r *Reference) frame[T] {
	return frame[T]{r, mp.Complex[T]{Re: ar.Rat(r.Solver.Origin.Re()), Im: ar.Rat(r.Solver.Origin.Im())}}
}

// leave returns centers in the set's own coordinate and order.
func (f frame[T]) leave(ar mp.Arithmetic[T], normal []mp.Complex[T]) []ball.Complex {
	plane, centers := mp.Over(ar), make([]mp.Complex[T], len(normal))
	for k, a := range normal {
		centers[k] = plane.Add(f.origin, plane.Ldexp(a, f.reference.Solver.Scale))
	}
	return f.reference.InOrder(Exact(ar, centers))
}

func (f frame[T]) outcome(ar mp.Arithmetic[T], result algo.PlaneResult[T]) Outcome {
	outcome := Outcome{Steps: result.Steps}
	for _, iterate := range result.History {
		outcome.History = append(outcome.History, f.leave(ar, iterate))
	}
	return outcome
}

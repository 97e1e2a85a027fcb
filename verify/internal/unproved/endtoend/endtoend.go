// Package endtoend runs the unproved methods on a set from end to end in one
// arithmetic, as another program would, and measures them against proved centers.
package endtoend

import (
	"context"
	"errors"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/unproved/guess"
)

// Method is an iteration for the centers.
type Method int

// The iterations. Paper is Kammerer's as the paper ran it, without a normal form.
const (
	Paper Method = iota
	Kammerer
	Newton
)

// Start is a set as one arithmetic holds it, ready for the methods that apply.
type Start[T any] interface {
	Run(ctx context.Context, ar mp.Arithmetic[T], method Method) (Outcome, error)
}

// Outcome is the result of a run.
type Outcome struct {
	Steps int
	// History holds the centers at the start and after each update.
	History [][]ball.Complex
	// Capacity and Exponents come only from the series for shapes, in the order of the shapes.
	Capacity  ball.Ball
	Exponents []ball.Ball
}

// Centers returns the last iterate.
func (o Outcome) Centers() []ball.Complex { return o.History[len(o.History)-1] }

// Exact returns computed points as balls.
func Exact[T any](ar mp.Arithmetic[T], points []mp.Complex[T]) []ball.Complex {
	return guess.PointsIn(ar, ball.Prec(0), points)
}

// IsBreakdown tells the failure of a method, which is a result, from an error that
// should stop the caller.
func IsBreakdown(err error) bool {
	return errors.Is(err, algo.ErrDiverged) || errors.Is(err, algo.ErrOverflow) || errors.Is(err, algo.ErrComponents)
}

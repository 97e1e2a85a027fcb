package shape

import (
	"context"
	"math/big"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

// What the callers of the unproved solvers share. No proof depends on it.

// Tuned returns mp.Big with the faster Cauchy sums of package ball. Those may keep
// more bits than were asked for, so it must not stand for a precision under study.
func Tuned(bits int) mp.Arithmetic[*big.Float] { return tuned{mp.Big(bits)} }

type tuned struct{ mp.Big }

func (tuned) WithPrec(bits int) mp.Arithmetic[*big.Float] { return Tuned(bits) }

func (t tuned) Cauchy(points, weights []*big.Float) func(*big.Float) (sum, squares *big.Float) {
	p := ball.Prec(t.Prec())
	sums := p.Cauchy(mp.Convert(t, p, points), mp.Convert(t, p, weights))
	return func(x *big.Float) (*big.Float, *big.Float) {
		sum, squares := sums(p.FromBig(x))
		return sum.Big(), squares.Big()
	}
}

// Doubling returns the accuracies that Newton steps reach on the way from one to
// another.
func Doubling(from, to int) []int {
	const loss = 6 // bits that a step falls short of doubling
	var goals []int
	for ; to > max(from, 4*loss); to = (to + loss + 1) / 2 {
		goals = append(goals, to)
	}
	slices.Reverse(goals)
	return goals
}

// Retry turns the failure of an unproved solver into a request for more precision.
func Retry(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return loop.More(0, err.Error())
}

// Package plane proves the centers and the map of a set whose centers
// lie anywhere in the plane. It takes no approximation on trust, and its refusals come
// from [loop.More]. docs/proof-plane.md proves its theorems.
package plane

import (
	"context"
	"errors"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/arith/product"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// bound is the arithmetic of error bounds.
const bound = ball.Prec(40)

// Lemniscate holds the centers, which are the zeros of Q, and its distinct saddles.
type Lemniscate struct {
	Centers, Saddles []ray.Root
	// Bearings choose the branches at each saddle, for real exponents.
	Bearings []ray.Bearings
}

func split(roots []ray.Root) (points []ball.Complex, counts []int, total int) {
	for _, root := range roots {
		points, counts, total = append(points, root.At), append(counts, root.Multiplicity), total+root.Multiplicity
	}
	return points, counts, total
}

// mapped returns l with each point changed.
func (l Lemniscate) mapped(change func(ball.Complex) ball.Complex) Lemniscate {
	l = Lemniscate{slices.Clone(l.Centers), slices.Clone(l.Saddles), l.Bearings}
	for _, roots := range [][]ray.Root{l.Centers, l.Saddles} {
		for k := range roots {
			roots[k].At = change(roots[k].At)
		}
	}
	return l
}

// Enclose proves that Q(w_j) = heights[j] and Σ n_k·a_k = 0 have a solution near a guess,
// with the guess's multiplicities. It ignores the guess's radii, and takes O(ℓ²) operations.
//
// The guess solves such a system exactly, for the weights ν_k that are the residues of
// Λ′ = n·∏(w-w_j)^p_j/∏(w-a_k). Move the data from there to the true ones, and let
// Δ = Σ|n_k-ν_k| and f_j = Log(Q(w_j)/heights[j]). Within r of the guess, no point moves faster than
//
//	(|Σ n_k·a_k| + Δ·r)/n + Σ_j (|f_j|+Δ)/inf|Λ′|,
//
// with the infimum on a circle about w_j. If that is less than r, the path reaches its end.
func Enclose(ctx context.Context, prec ball.Prec, heights []ball.Complex, guess Lemniscate) (Lemniscate, error) {
	plane := prec.Complex()
	guess = guess.mapped(plane.Mid)
	centers, counts, n := split(guess.Centers)
	if len(heights) != len(guess.Saddles) || len(counts) == 0 || slices.Min(counts) < 1 {
		return guess, errors.New("each saddle needs a height, and each center a positive count")
	}
	q, weights := product.New(prec, centers, counts), make([]ball.Ball, len(counts))
	for k, count := range counts {
		weights[k] = prec.Int(count)
	}
	return system{weights, n, ball.Complex{}, func(j int, w ball.Complex) ball.Ball {
		// |Log(1+t)| ≤ 2|t| for |t| ≤ ½.
		return bound.Complex().Abs(plane.Sub(plane.Quo(q.At(w, product.All), heights[j]), plane.Real(prec.Int(1)))).Ldexp(1)
	}}.enclose(ctx, prec, guess)
}

// system is the equations for centers with weights n_k whose sum is n.
type system struct {
	weights []ball.Ball
	n       int
	moment  ball.Complex // Σ n_k·a_k
	// miss bounds |f_j| at an exact saddle, if that bound is below 1.
	miss func(j int, w ball.Complex) ball.Ball
}

// enclose needs an exact guess.
func (s system) enclose(ctx context.Context, prec ball.Prec, guess Lemniscate) (Lemniscate, error) {
	plane, n := prec.Complex(), s.n
	centers, _, _ := split(guess.Centers)
	saddles, orders, order := split(guess.Saddles)
	if order != len(centers)-1 || slices.ContainsFunc(orders, func(p int) bool { return p < 1 }) {
		return guess, errors.New("ℓ centers need saddles of the total multiplicity ℓ-1")
	}
	slopeTop := product.New(prec, saddles, orders)
	slopeBottom := product.New(prec, centers, slices.Repeat([]int{1}, len(centers)))
	around := newNeighbours(slices.Concat(guess.Saddles, guess.Centers), len(saddles))
	// For a saddle, errors holds |f_j|, and for a center |n_k-ν_k|.
	errs, rooms, gains := make([]ball.Ball, len(around.points)), make([]ball.Ball, len(around.points)), make([]ball.Ball, len(saddles))
	err := loop.Each(ctx, len(errs), func(i int) error {
		near := around.of(i)
		if k := i - len(saddles); k >= 0 {
			residue := plane.Quo(slopeTop.At(centers[k], product.All), slopeBottom.At(centers[k], k))
			errs[i] = bound.Complex().Abs(plane.Sub(plane.Scale(residue, prec.Int(n)), plane.Real(s.weights[k])))
			rooms[i] = near.distance.Ldexp(-3)
			return nil
		}
		if errs[i] = s.miss(i, saddles[i]); !errs[i].Less(ball.Pow2(0)) {
			return errResidual
		}
		rooms[i], gains[i] = near.circle(orders[i], n)
		return nil
	})
	if err != nil {
		return guess, err
	}
	var defect ball.Ball // Δ
	moment := plane.Neg(s.moment)
	for k, center := range centers {
		defect, moment = bound.Add(defect, errs[len(saddles)+k].AbsUpper()), plane.Add(moment, plane.Scale(center, s.weights[k]))
	}
	speed := bound.Quo(bound.Complex().Abs(moment), bound.Int(n))
	for j, gain := range gains {
		speed = bound.Add(speed, bound.Mul(bound.Add(errs[j], defect), gain))
	}
	// With r twice this speed and Δ < n/2, the term Δ·r/n is less than the speed.
	radius := speed.AbsUpper().Ldexp(1)
	if !radius.Finite() || !defect.Less(bound.Int(n).Ldexp(-1)) || slices.ContainsFunc(rooms, func(room ball.Ball) bool { return !radius.Less(room) }) {
		return guess, errResidual
	}
	return guess.mapped(func(z ball.Complex) ball.Complex { return bounds.Widen(z, radius) }), nil
}

var errResidual = loop.More(0, "the residual is too large for the distances between the centers")

// Contains reports whether every ball of inner lies in that of l, with the same multiplicity.
func (l Lemniscate) Contains(inner Lemniscate) bool {
	within := func(outer, inner ball.Ball) bool {
		return outer.Rad().IsZero() && bound.Sub(inner, outer).IsZero() || bound.Sub(inner, outer.Mid()).Abs().Less(outer.Rad())
	}
	same := func(outer, inner ray.Root) bool {
		return outer.Multiplicity == inner.Multiplicity && within(outer.At.Re, inner.At.Re) && within(outer.At.Im, inner.At.Im)
	}
	return slices.EqualFunc(l.Centers, inner.Centers, same) && slices.EqualFunc(l.Saddles, inner.Saddles, same)
}

// Field returns Q, with the saddles as its first critical points.
func (l Lemniscate) Field(prec ball.Prec) (*ray.Field, error) {
	critical := slices.Clone(l.Saddles)
	for _, center := range l.Centers {
		if center.Multiplicity > 1 {
			critical = append(critical, ray.Root{At: center.At, Multiplicity: center.Multiplicity - 1})
		}
	}
	return ray.NewField(prec, l.Centers, critical)
}

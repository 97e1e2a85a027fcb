package plane

import (
	"context"
	"errors"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/bounds"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// Map encloses values of Walsh's map and of its inverse. It is safe for concurrent use.
type Map struct {
	Prec       ball.Prec
	Set        Preimage
	Lemniscate Lemniscate

	set, lemniscate *ray.Field
}

// NewMap takes a pre-image and its lemniscate.
func NewMap(prec ball.Prec, set Preimage, l Lemniscate) (m *Map, err error) {
	_, _, setDegree := split(set.Zeros)
	_, _, degree := split(l.Centers)
	if setDegree != degree || len(set.Levels) != len(l.Saddles) || len(set.Critical) < len(l.Saddles) {
		return nil, errors.New("a lemniscate needs the degree of P, and a saddle for each critical point outside the set")
	}
	for j, saddle := range l.Saddles {
		if saddle.Multiplicity != set.Critical[j].Multiplicity {
			return nil, ErrNotWalsh
		}
	}
	m = &Map{Prec: prec, Set: set, Lemniscate: l}
	if m.set, err = ray.NewField(prec, set.Zeros, set.Critical); err != nil {
		return nil, err
	}
	m.lemniscate, err = l.Field(prec)
	return m, err
}

// Point is an argument of Φ, or of Φ⁻¹, that is proved to lie in its domain.
type Point struct {
	// Green contains g there and at the image.
	Green ball.Ball

	m       *Map
	at      ball.Complex
	inverse bool
	level   Level
}

var (
	errBoundary = loop.More(0, "the point cannot be told from the boundary")
	errNoImage  = loop.More(0, "no disc about the approximate image is proved to hold it")
)

// At prepares Φ(x), or Φ⁻¹(x).
func (m *Map) At(x ball.Complex, inverse bool) (Point, error) {
	p, plane := m.Prec, m.Prec.Complex()
	point := Point{m: m, at: x, inverse: inverse}
	if inverse {
		height := m.lemniscate.Value(x)
		small := plane.Inv(plane.Ldexp(plane.Mul(height, m.Set.Lead), 1))
		point.level = Level{height, plane.Mul(small, small)}
	} else {
		point.level = LevelOf(p, plane.Mul(m.set.Value(x), m.Set.Lead), m.Set.Lead)
	}
	_, _, n := split(m.Set.Zeros)
	if point.Green = p.Quo(p.Log(plane.Abs(point.level.Damping)), p.Int(-2*n)); point.Green.Sign() <= 0 {
		return point, errBoundary
	}
	return point, nil
}

// Image encloses the image, given a guess whose radius it ignores.
//
// Walsh's map takes a ray to the ray with the same values of W. So the image is the one
// solution of Q(w) = F(z)/(2p_n) whose ray has the label of the point's.
func (x Point) Image(ctx context.Context, guess ball.Complex) (ball.Complex, error) {
	plane, from, to, target := x.m.Prec.Complex(), x.m.set, x.m.lemniscate, x.level.Height
	fromCourse, toCourse := x.level.courses(tiltFor(x.m.Prec), x.level.phase())
	if x.inverse {
		from, to, fromCourse, toCourse = to, from, toCourse, fromCourse
		target = plane.Add(target, plane.Mul(target, x.level.Damping))
	}
	image := to.Solve(target, guess)
	if !plane.Finite(image) {
		return guess, errNoImage
	}
	want, err := label(ctx, from, x.at, fromCourse)
	if err != nil {
		return guess, err
	}
	got, err := label(ctx, to, image, toCourse)
	if err == nil && got != want {
		err = errNoImage
	}
	return image, err
}

func label(ctx context.Context, f *ray.Field, point ball.Complex, course ray.Course) (int, error) {
	label, err := f.Label(ctx, ray.Float64, point, course)
	if loop.WantsMore(err) {
		return f.Label(ctx, ray.Balls, point, course)
	}
	return label, err
}

// NearSaddle encloses the image of a point within 2^exp of a critical point, to about
// that distance. It reports false for any other point.
//
// Both sides are stationary there. On the segment from the critical point to this one,
// the values of P and Q hardly move. That confines the segment's image.
func (x Point) NearSaddle(exp int) (image ball.Complex, ok bool) {
	m := x.m
	for j, level := range m.Set.Levels {
		from, to, start, end := m.set, m.lemniscate, m.Set.Critical[j].At, m.Lemniscate.Saddles[j].At
		carry := m.toLemniscate
		if x.inverse {
			from, to, start, end, carry = to, from, end, start, toSet
		}
		if distance := bound.Complex().Abs(bound.Complex().Sub(x.at, start)); distance.Log2() <= exp {
			radius := to.Saddle(j).Confine(carry(level, from.Saddle(j).Swing(bound.Add(distance, ball.Pow2(exp-64)))))
			return bounds.Widen(end, radius), radius.Finite()
		}
	}
	return image, false
}

// toLemniscate bounds the relative change in F for one in P, and is not finite if P may
// reach [-1,1]. With R = √(1-P⁻²), F = P·(1+R) has the derivative (1+R)/R.
func (m *Map) toLemniscate(at Level, swing ball.Ball) ball.Ball {
	p, plane := m.Prec, m.Prec.Complex()
	one := plane.Real(p.Int(1))
	value := plane.Mul(plane.Mul(at.Height, m.Set.Lead), plane.Add(one, at.Damping))
	root := rootOf(p, plane.Mul(value, bounds.Widen(one, swing)))
	slope := plane.Quo(plane.Add(one, root), plane.Mul(root, plane.Add(one, rootOf(p, value))))
	return bound.Mul(swing, plane.Abs(slope))
}

// toSet bounds the relative change in P for a relative change e in F, and is not finite
// if F may reach the unit circle. That change is e·(1-q/(1+e))/(1+q), with |q| < |1+e|.
func toSet(at Level, swing ball.Ball) ball.Ball {
	p := ball.Prec(max(64, 8-swing.Log2()))
	plane, least := p.Complex(), p.Sub(p.Int(1), swing)
	if least.Sign() <= 0 || !plane.Abs(at.Damping).Less(p.Mul(least, least)) {
		return bound.NaN()
	}
	return bound.Quo(swing.Ldexp(1), plane.Abs(plane.Add(plane.Real(p.Int(1)), at.Damping)))
}

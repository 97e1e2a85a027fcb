package geometry

import (
	"context"
	"errors"
	"slices"
	"sync"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
)

// Symmetry is what has been proved to keep a union of shapes. There may be more.
type Symmetry struct {
	// Center is the mean of the centers of the discs, segments and ellipses, and the ends and corners of
	// the paths. If that is too long a constant, it is the first of them, and no symmetry is claimed.
	Center exact.Complex
	// Horizontal and Vertical are the reflections in those lines through Center.
	Horizontal, Vertical bool
	// Order is the highest of a rotation about Center: 1 if there is none, and 2 for one disc.
	Order int
}

// SymmetryOf finds the symmetries of disjoint shapes. What cannot be decided counts as none.
func SymmetryOf(ctx context.Context, shapes []Shape) (Symmetry, error) {
	if len(shapes) == 0 {
		return Symmetry{}, errors.New("there are no shapes")
	}
	r, u := reals(ctx), union{skeleton: skeletonOf(ctx, shapes)}
	n := len(u.nodes)
	var sum [2]exact.Real
	for _, f := range u.nodes {
		if err := ctx.Err(); err != nil {
			return Symmetry{}, err
		}
		sum = [2]exact.Real{sum[0].Add(f.Center.Re), sum[1].Add(f.Center.Im)}
	}
	for k, x := range sum {
		if sum[k] = x.Mul(fraction(1, n)); sum[k].Err() != nil {
			return Symmetry{Center: u.nodes[0].Center, Order: 1}, nil //nolint:nilerr // no symmetry is an answer
		} else if not(r.nonzero(x)).holds {
			sum[k] = exact.Real{}
		}
	}
	s := Symmetry{Center: exact.Complex{Re: sum[0], Im: sum[1]}, Order: 1}
	// The center may be a long sum, so it is enclosed only once.
	rough, near := balls(filterBits), u.nodes[0].Center
	rest := rough.vector(minus(s.Center, near))
	for _, f := range u.nodes {
		if err := ctx.Err(); err != nil {
			return Symmetry{}, err
		}
		m := rough.moments(f, near)
		m[0], m[1] = rough.sub(m[0], rest[0]), rough.sub(m[1], rest[1])
		u.roughly = append(u.roughly, m)
		u.exactly = append(u.exactly, sync.OnceValue(func() moments[exact.Real] { return r.moments(f, s.Center) }))
	}
	s.Horizontal = u.isKept(ctx, motion{exact.Complex{Re: fraction(1, 1)}, true})
	s.Vertical = u.isKept(ctx, motion{exact.Complex{Re: fraction(-1, 1)}, true})
	for order := max(n, 2); order > s.Order; order-- {
		if n%order > 1 { // the orbits are full, but for one node in the middle
			continue
		}
		angle := exact.Pi().Mul(fraction(2, order))
		cos, _ := angle.Cos(ctx) // an undefined number proves nothing
		sin, _ := angle.Sin(ctx)
		if u.isKept(ctx, motion{exact.Complex{Re: cos, Im: sin}, false}) {
			s.Order = order
		}
	}
	return s, ctx.Err()
}

// moments determine a node as a set: the two parts of its center, the two of the square of
// the vector to a focus, and the sum of the squared semi-axes.
type moments[T any] [5]T

func (r ring[T]) moments(f Shape, origin exact.Complex) moments[T] {
	c, a := r.vector(minus(f.Center, origin)), r.vector(f.Axis)
	focal, flatness := r.product(a, a), r.sub(r.of(fraction(1, 1)), r.roundness(f))
	return moments[T]{c[0], c[1], r.mul(flatness, focal[0]), r.mul(flatness, focal[1]), r.add(r.dot(a, a), r.square(r.of(f.Minor)))}
}

// motion is z ↦ turn·z, or turn·z̄ if it mirrors.
type motion struct {
	turn    exact.Complex
	mirrors bool
}

func (r ring[T]) mover(by motion) func(moments[T]) moments[T] {
	turn := r.vector(by.turn)
	twice := r.product(turn, turn)
	return func(m moments[T]) moments[T] {
		if by.mirrors {
			m[1], m[3] = r.times(-1, m[1]), r.times(-1, m[3])
		}
		c, focal := r.product(turn, [2]T(m[:2])), r.product(twice, [2]T(m[2:4]))
		return moments[T]{c[0], c[1], focal[0], focal[1], m[4]}
	}
}

type union struct {
	skeleton
	exactly []func() moments[exact.Real]
	roughly []moments[ball.Ball]
}

// isKept reports whether the image of each node and link is proved to be one.
func (u union) isKept(ctx context.Context, by motion) bool {
	candidates, roughly := make([][]int, len(u.roughly)), balls(filterBits).mover(by)
	for i, m := range u.roughly {
		image := roughly(m)
		for j, other := range u.roughly {
			if all(func(k int) bool { return image[k].Overlaps(other[k]) }) {
				candidates[i] = append(candidates[i], j)
			}
		}
		if candidates[i] == nil || ctx.Err() != nil {
			return false
		}
	}
	images, exactly := make([]int, len(u.exactly)), reals(ctx).mover(by)
	for i, m := range u.exactly {
		image := exactly(m())
		at := slices.IndexFunc(candidates[i], func(j int) bool {
			return ctx.Err() == nil && all(func(k int) bool {
				order, err := image[k].Cmp(ctx, u.exactly[j]()[k])
				return err == nil && order == 0
			})
		})
		if at < 0 {
			return false
		}
		images[i] = candidates[i][at]
	}
	return u.keepsLinks(ctx, images, by.mirrors)
}

// all reports whether something holds for the index of each of the moments.
func all(holds func(k int) bool) bool {
	return holds(0) && holds(1) && holds(2) && holds(3) && holds(4)
}

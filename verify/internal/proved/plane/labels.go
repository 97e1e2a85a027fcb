package plane

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/plane/ray"
)

// Level is what a value v of P, outside [-1,1], says about a point and its image. With
// F = v+√(v²-1), the root of the larger size:
type Level struct {
	Height  ball.Complex // F/(2p_n), which is Q at the image
	Damping ball.Complex // F⁻²
}

// LevelOf takes v and p_n. Its result is finite only if v is proved outside [-1,1].
func LevelOf(prec ball.Prec, value, lead ball.Complex) Level {
	plane := prec.Complex()
	f := plane.Mul(value, plane.Add(plane.Real(prec.Int(1)), rootOf(prec, value)))
	inverse := plane.Inv(f)
	return Level{plane.Ldexp(plane.Quo(f, lead), -1), plane.Mul(inverse, inverse)}
}

// rootOf contains the principal √(1-v⁻²), whose cut is exactly the segment [-1,1].
func rootOf(prec ball.Prec, value ball.Complex) ball.Complex {
	plane := prec.Complex()
	one, inverse := plane.Real(prec.Int(1)), plane.Inv(value)
	root := plane.Sqrt(plane.Mul(plane.Sub(one, inverse), plane.Add(one, inverse)))
	if !plane.Finite(root) || root.Re.Sign() <= 0 {
		return plane.NaN()
	}
	return root
}

// phase guesses the imaginary part of n·W, modulo 2π.
func (l Level) phase() float64 { return cmplx.Phase(ball64.Of(l.Height).Frac.Mid) }

// courses returns those of a point of the set's side, and of its image.
func (l Level) courses(tilt, phase float64) (set, lemniscate ray.Course) {
	return ray.Course{Tilt: tilt, Damping: l.Damping, Phase: phase}, ray.Course{Tilt: tilt, Phase: phase}
}

// tiltFor changes κ with the precision, so that a ray which grazed a critical point
// misses it in the next attempt.
func tiltFor(prec ball.Prec) float64 {
	_, frac := math.Modf(float64(prec) * math.Phi)
	return 0.125 + frac/4
}

// Preimage encloses the data of a pre-image in normal form.
type Preimage struct {
	Lead ball.Complex // p_n
	// Zeros and Critical are the distinct zeros of P and of P′. The critical points
	// outside the set come first, and have Levels.
	Zeros, Critical []ray.Root
	Levels          []Level
}

// ErrNotWalsh refuses a solution of the equations that is proved not to be Walsh's.
var ErrNotWalsh = loop.More(0, "the solution that was found is not Walsh's")

// implied returns a saddle of a high order whose labels follow from those of the others, or -1.
//
// Each saddle permutes its labels in a cycle. If all centers are simple, the product of these cycles
// is the turn about infinity, on both sides. So all but one of them fix the last.
func (l Lemniscate) implied() int {
	const worthwhile = 4
	_, orders, _ := split(l.Saddles)
	if _, _, n := split(l.Centers); n != len(l.Centers) || len(orders) < 2 || slices.Max(orders) < worthwhile {
		return -1
	}
	return slices.Index(orders, slices.Max(orders))
}

// Identify proves that a solution from [Enclose] is Walsh's lemniscate: the rays from
// each saddle have the labels of those from its critical point.
//
// It follows the rays in float64 first. Those that are left take balls, at rising
// precisions up to prec. The function set encloses the pre-image to that many bits.
func Identify(ctx context.Context, prec ball.Prec, set func(bits int) (Preimage, error), l Lemniscate) error {
	const roughBits = 44
	tilt, count := tiltFor(prec), len(l.Saddles)
	labels := make([][]int, 2*count) // of the set, and then of the lemniscate
	if j := l.implied(); j >= 0 {
		labels[j], labels[count+j] = []int{}, []int{}
	}
	var phases []float64 // fixed once: labels from different phases do not compare
	pending := func(labels []int) bool { return labels == nil }
	for bits, in := roughBits, ray.Float64; slices.ContainsFunc(labels, pending); bits, in = min(2*bits+40, prec.Prec()), ray.Balls {
		data, err := set(bits)
		if err != nil {
			return err
		}
		m, err := NewMap(ball.Prec(max(bits, 64)), data, l)
		if err != nil {
			return err
		}
		for _, level := range data.Levels[len(phases):] {
			phases = append(phases, level.phase())
		}
		last := in == ray.Balls && bits == prec.Prec()
		round, stop := context.WithCancelCause(ctx) // so that one lost ray ends the others
		_ = loop.Each(round, len(labels), func(i int) (err error) {
			setCourse, course := data.Levels[i%count].courses(tilt, phases[i%count])
			switch {
			case !pending(labels[i]):
			case i < count:
				labels[i], err = m.set.Labels(round, in, i, setCourse)
			default:
				labels[i], err = m.lemniscate.Labels(round, in, i-count, course)
			}
			if err != nil && (last || !loop.WantsMore(err)) {
				stop(err)
			}
			return nil
		})
		err = context.Cause(round)
		if stop(nil); err != nil {
			return err
		}
	}
	if !slices.EqualFunc(labels[:count], labels[count:], slices.Equal) {
		return ErrNotWalsh
	}
	return nil
}

package plane_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/guess"
)

const prec = ball.Prec(128)

var arithmetic = prec.Complex()

func exactly(z complex128) ball.Complex {
	return ball.Complex{Re: prec.Float(real(z)), Im: prec.Float(imag(z))}
}

func overlap(x, y ball.Complex) bool {
	return arithmetic.Finite(x) && x.Re.Overlaps(y.Re) && x.Im.Overlaps(y.Im)
}

func analyse(t *testing.T, text string) (*preimage.Set, plane.Preimage) {
	parsed, err := poly.Parse(t.Context(), text)
	require.NoError(t, err)
	s, err := preimage.Analyse(t.Context(), parsed.Poly)
	require.NoError(t, err)
	field, err := s.Field(t.Context(), prec.Prec())
	require.NoError(t, err)
	return s, field.Preimage
}

// solutionAt proves a solution for z⁴+z+2 at those centers, and tries to identify it.
func solutionAt(t *testing.T, centers []complex128) error {
	s, set := analyse(t, "z^4+z+2")
	scale, ar := complex(math.Ldexp(1, -s.Scale), 0), mp.Float64{}
	problem := algo.PlaneProblem[float64]{Counts: []int{1, 1, 1, 1}, Multiplicities: []int{1, 1, 1}}
	var start algo.PlaneIterate[float64]
	for _, a := range centers {
		start.Centers = append(start.Centers, mp.Complex[float64]{Re: real(a * scale), Im: imag(a * scale)})
	}
	var heights []ball.Complex
	for _, level := range set.Levels {
		heights, problem.Heights = append(heights, level.Height), append(problem.Heights, guess.ScaledIn(ar, level.Height))
		height := guess.PointIn(prec, ar, level.Height)
		w := saddleOf(t, centers, complex(height.Re, height.Im)/(scale*scale*scale*scale)) * scale
		start.Saddles = append(start.Saddles, mp.Complex[float64]{Re: real(w), Im: imag(w)})
	}
	result, err := algo.PlaneNewton(t.Context(), ar, problem, start, 0)
	require.NoError(t, err)
	simple := func(points []mp.Complex[float64]) (roots []ray.Root) {
		for _, point := range points {
			roots = append(roots, ray.Root{At: guess.PointIn(ar, prec, point), Multiplicity: 1})
		}
		return roots
	}
	l, err := plane.Enclose(t.Context(), prec, heights, plane.Lemniscate{Centers: simple(result.Centers), Saddles: simple(result.Saddles)})
	require.NoError(t, err)
	for k, a := range centers {
		require.Less(t, arithmetic.Abs(arithmetic.Sub(l.Centers[k].At, exactly(a*scale))).Log2(), -30)
	}
	return plane.Identify(t.Context(), prec, func(int) (plane.Preimage, error) { return set, nil }, l)
}

// saddleOf finds the saddle of that height by Newton's method from points on a spiral.
func saddleOf(t *testing.T, centers []complex128, height complex128) complex128 {
	for start := range 40 {
		w := cmplx.Rect(0.3+float64(start)/50, float64(start))
		var q complex128
		for range 40 {
			var slope, bend complex128
			q = 1
			for _, a := range centers {
				q, slope, bend = q*(w-a), slope*(w-a)+q, bend*(w-a)+2*slope
			}
			w -= slope / bend
		}
		if cmplx.Abs(q-height) < 1e-8 {
			return w
		}
	}
	require.FailNow(t, "no saddle has that height")
	return 0
}

func TestOnlyWalshsSolutionIsIdentified(t *testing.T) {
	centers := []complex128{-0.840884947718 - 0.615314092151i, -0.840884947718 + 0.615314092151i, 0.840884947718 - 1.004239945325i, 0.840884947718 + 1.004239945325i}
	require.NoError(t, solutionAt(t, centers))
	for range 3 {
		for k := range centers {
			centers[k] *= 1i
		}
		assert.Same(t, plane.ErrNotWalsh, solutionAt(t, centers))
	}
	// One ray of each of these saddles has the right label.
	assert.Same(t, plane.ErrNotWalsh, solutionAt(t, []complex128{
		-1.146018387802 - 1.037094900881i, -0.472609800863 + 0.472609800863i, 0.581533287784 - 0.581533287784i, 1.037094900881 + 1.146018387802i}))
}

// cubic is the map of z³+2, with Q = w³+c for c = (2+√3)/2. So 2(Φ³+c) = P+√(P²-1).
func cubic(t *testing.T) (m *plane.Map, normal func(ball.Complex) ball.Complex) {
	s, set := analyse(t, "z^3+2")
	normal = func(z ball.Complex) ball.Complex { return arithmetic.Ldexp(z, -s.Scale) }
	size := prec.Root(prec.Add(prec.Int(2), prec.Sqrt(prec.Int(3))).Ldexp(-1), 3)
	l := plane.Lemniscate{Saddles: []ray.Root{{Multiplicity: 2}}}
	for k := range 3 {
		l.Centers = append(l.Centers, ray.Root{At: normal(arithmetic.Scale(turn(2*k+1), size)), Multiplicity: 1})
	}
	m, err := plane.NewMap(prec, set, l)
	require.NoError(t, err)
	return m, normal
}

// turn returns exp(k·πi/3).
func turn(k int) ball.Complex {
	return arithmetic.Cis(prec.Quo(prec.Mul(prec.Pi(), prec.Int(k)), prec.Int(3)))
}

// cubicImage is Φ at a positive x.
func cubicImage(x ball.Ball) ball.Complex {
	const p = ball.Prec(600)
	f := func(v ball.Ball) ball.Ball { return p.Add(v, p.Sqrt(p.Sub(p.Mul(v, v), p.Int(1)))) }
	return arithmetic.Real(p.Root(p.Sub(f(p.Add(p.Mul(x, p.Mul(x, x)), p.Int(2))), f(p.Int(2))).Ldexp(-1), 3))
}

func TestImageRefusesAWrongBranch(t *testing.T) {
	m, normal := cubic(t)
	for _, x := range []float64{1e-5, 0.5, 40} {
		from, to := normal(exactly(complex(x, 0))), normal(cubicImage(prec.Float(x)))
		for _, inverse := range []bool{false, true} {
			point, err := m.At(from, inverse)
			require.NoError(t, err)
			assert.InDelta(t, math.Acosh(x*x*x+2)/3, guess.PointIn(prec, mp.Float64{}, arithmetic.Real(point.Green)).Re, 1e-12)
			image, err := point.Image(t.Context(), to)
			require.NoError(t, err)
			assert.True(t, overlap(image, to) && image.Re.Accuracy() > 40, "%v", image)
			for _, wrong := range []ball.Complex{arithmetic.Mul(to, turn(2)), arithmetic.Mul(to, turn(4)), arithmetic.Neg(to), arithmetic.NaN()} {
				_, err = point.Image(t.Context(), wrong)
				assert.True(t, loop.WantsMore(err), "%v for %v", wrong, x)
			}
			from, to = to, from
		}
	}
}

func TestNearSaddleHoldsTheImage(t *testing.T) {
	m, normal := cubic(t)
	from, to := normal(exactly(0x1p-80)), normal(cubicImage(ball.Pow2(-80)))
	for _, inverse := range []bool{false, true} {
		point, err := m.At(from, inverse)
		require.NoError(t, err)
		image, ok := point.NearSaddle(-70)
		assert.True(t, ok && overlap(image, to) && image.Re.Log2() < -70, "%v", image)
		_, ok = point.NearSaddle(-90)
		assert.False(t, ok)
		point, err = m.At(normal(exactly(3)), inverse)
		require.NoError(t, err)
		_, ok = point.NearSaddle(9)
		assert.False(t, ok)
		from, to = to, from
	}
}

func TestPointsOutsideTheDomainAreRefused(t *testing.T) {
	m, normal := cubic(t)
	for _, inverse := range []bool{false, true} {
		_, err := m.At(normal(exactly(-1.2)), inverse)
		assert.True(t, loop.WantsMore(err))
	}
}

func TestNewMapComparesTheMultiplicities(t *testing.T) {
	m, _ := cubic(t)
	_, err := plane.NewMap(prec, m.Set, plane.Lemniscate{Centers: m.Lemniscate.Centers[:2], Saddles: m.Lemniscate.Saddles})
	assert.Error(t, err)
	two := []ray.Root{{At: exactly(1), Multiplicity: 1}, {At: exactly(-0.5), Multiplicity: 2}}
	_, err = plane.NewMap(prec, m.Set, plane.Lemniscate{Centers: two, Saddles: []ray.Root{{At: exactly(0.5), Multiplicity: 1}}})
	assert.Same(t, plane.ErrNotWalsh, err)
}

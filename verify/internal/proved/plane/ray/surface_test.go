package ray

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

var (
	poles  = []ball.Complex{exactly(1), exactly(-1)}
	halves = []ball.Ball{ball.Pow2(-1), ball.Pow2(-1)}
)

// bernoulli is W = ½·log(z²-1), whose saddle is 0.
func bernoulli(t *testing.T, saddle ball.Complex) *Surface {
	s, err := NewLemniscate(fine, poles, halves, []Root{{saddle, 1}})
	require.NoError(t, err)
	return s
}

// ovals is the rest of that potential as the Green's function of |z²-1| ≤ ¼.
type ovals struct{}

func (ovals) Rough(z ball64.Complex) (rest, slope ball64.Complex, clearance float64) {
	right, left := z.Sub(ball64.Real(1)), z.Add(ball64.Real(1))
	return ball64.Complex{}, z.Quo(right.Mul(left)), min(right.Lower(), left.Lower()) - 0.14
}

func (o ovals) At(z ball.Complex, prec ball.Prec) (rest, slope ball.Complex, clearance ball.Ball) {
	_, rough, room := o.Rough(ball64.Of(z).Narrow())
	return rest, ball64.Wide{Frac: rough}.Ball(), prec.Float(room)
}

func (ovals) LogCapacity() ball.Ball { return fine.Log(ball.Pow2(-1)) }

// saddleOf has W-W(s) = factor·u^order·(1+η) within a radius.
func saddleOf(order int, factor ball.Complex, radius ball.Ball) Saddle {
	return Saddle{order, ball64.Of(factor).Log(), realWide(radius).Log()}
}

func withRest(t *testing.T, rest Rest) *Surface {
	s, _, err := Domain{Centers: poles, Exponents: halves, Rest: rest, Reach: 1.2, Peaks: []Peak{{Root: Root{Multiplicity: 1}}}}.Surface(t.Context(), fine, 0)
	require.NoError(t, err)
	return s
}

func cassini(t *testing.T, saddle Saddle) *Surface {
	s := withRest(t, ovals{})
	s.saddles[0] = saddle
	return s
}

func box(z complex128, radius float64) ball.Complex {
	mid := exactly(z)
	return ball.Complex{Re: mid.Re.Widen(fine.Float(radius)), Im: mid.Im.Widen(fine.Float(radius))}
}

func TestASurfaceNeedsAllItsData(t *testing.T) {
	for _, critical := range [][]Root{nil, {{Multiplicity: 2}}} {
		_, err := newSurface(fine, poles, halves, critical, 0, 1)
		require.Error(t, err)
	}
	_, err := newSurface(fine, poles, append(halves[:2:2], ball.Ball{}), []Root{{Multiplicity: 1}}, 0, 1)
	require.Error(t, err)
	_, _, err = Domain{Centers: poles, Exponents: halves, Rest: ovals{}, Peaks: []Peak{{Root: Root{Multiplicity: 1}}}, Necks: make([]Neck, 1)}.Surface(t.Context(), fine, 0)
	require.ErrorContains(t, err, "ℓ-1")
}

func TestBearingsContinueTheLogarithms(t *testing.T) {
	s := bernoulli(t, ball.Complex{})
	for _, step := range []float64{1.39, -1.39} { // nearly 80°
		var b Bearings
		for k := range 12 {
			log := complex(-1, 0.1+step*float64(k))
			z := exactly(1 + cmplx.Exp(log))
			b = s.Bear(z, b)
			require.InDelta(t, imag(log), b.turn(0), 0.85)
			for _, value := range []ball.Complex{s.Value(z, b), s.read(z, b, 0).value} {
				require.Less(t, cmplx.Abs(nearest(value)-(log+cmplx.Log(2+cmplx.Exp(log)))/2), 1e-12)
			}
		}
	}
}

func TestBearingsNeedASharpDirection(t *testing.T) {
	s := bernoulli(t, ball.Complex{})
	for radius, sharp := range map[float64]bool{0.058: true, 0.06: false} { // about 1/17
		require.Equal(t, sharp, s.Bear(ball.Complex{Re: fine.Int(2), Im: ball.Ball{}.Widen(fine.Float(radius))}, nil) != nil)
	}
	require.Nil(t, s.Bear(exactly(2), Bearings{0}))
	require.False(t, plane.Finite(s.Value(exactly(2), nil)))
}

func TestALevelAllowsForTheRadiusOfItsSaddle(t *testing.T) {
	const miss = 0x1p-14
	truth := ball.Complex{Im: fine.Pi().Ldexp(-1)}
	for _, saddle := range []ball.Complex{{Re: fine.Float(miss).Widen(fine.Float(miss))}, {Im: fine.Float(miss).Widen(fine.Float(miss))}, box(miss+miss*1i, miss)} {
		level := bernoulli(t, saddle).Level(0, Bearings{1, 0})
		require.True(t, plane.Finite(level) && level.Re.Overlaps(truth.Re) && level.Im.Overlaps(truth.Im), "%v", level)
	}
	level := bernoulli(t, ball.Complex{Im: ball.Ball{}.Widen(fine.Float(miss))}).Level(0, Bearings{1, 0})
	require.True(t, level.Re.Overlaps(fine.Float(miss*miss/2)))
}

// W = ¼·log(z⁴-a⁴) has C = -1/(4a⁴). Its survey has no bend and the spread 4/a², so ρ = a/8.
func TestTheSaddleOfALemniscate(t *testing.T) {
	const a = 0.125
	quarter := ball.Pow2(-2)
	s, err := NewLemniscate(fine, []ball.Complex{exactly(a), exactly(a * 1i), exactly(-a), exactly(-a * 1i)},
		[]ball.Ball{quarter, quarter, quarter, quarter}, []Root{{Multiplicity: 3}})
	require.NoError(t, err)
	saddle := s.Saddle(0)
	require.Equal(t, 4, saddle.order)
	require.Less(t, cmplx.Abs(cmplx.Exp(saddle.logFactor.Mid)*4*a*a*a*a+1), 1e-9)
	require.InDelta(t, 0.99, math.Exp(real(saddle.logRadius.Mid))/(a/8), 0.01)
}

// With C = 1, the root for a change of 1 lies wherever (1+η)^(-1/order) does.
func TestASaddleAllowsForItsWobble(t *testing.T) {
	for _, order := range []int{2, 9} {
		s, power := saddleOf(order, exactly(1), fine.Int(2)), float64(order)
		requireHolds(t, s.root(ball64.Complex{}, 0), exactly(complex(math.Pow(1-wobble, -1/power), 0)))
		require.True(t, fine.Float(1+wobble).Less(s.Swing(fine.Int(1))))
		for blur, confined := range map[float64]bool{0.84: true, 0.86: false} { // of the margin 1
			s.logFactor.Rad = blur
			require.Equal(t, confined, s.Confine(ball.Pow2(-4)).Finite())
		}
	}
	require.Greater(t, wobble, math.Expm1(0.125))
}

// raised adds 3 to the rest, and knows the clearance only roughly.
type raised struct{ ovals }

func (raised) Rough(ball64.Complex) (rest, slope ball64.Complex, clearance float64) {
	return ball64.Real(3), ball64.Real(5), 1
}

func (raised) At(ball.Complex, ball.Prec) (rest, slope ball.Complex, clearance ball.Ball) {
	return exactly(3), exactly(5), fine.Int(2).Widen(fine.Int(1))
}

func TestAReadingHasTheRest(t *testing.T) {
	s := withRest(t, raised{})
	for _, prec := range []ball.Prec{0, fine} {
		r := s.read(exactly(3), BearingsNear([]float64{0.1, 0.1}), prec)
		require.InDelta(t, 3+math.Log(8)/2, real(nearest(r.value)), 1e-12)
		require.InDelta(t, 5, real(r.slope.Narrow().Mid), 1e-12)
		require.InDelta(t, 1, real(r.clearance.Narrow().Mid), 1e-8)
		require.Greater(t, r.value.Re.Accuracy(), int(prec)-10)
	}
	require.Equal(t, Bearings{-1, 1, 4}, BearingsNear([]float64{-0.1, 3, 7}))
}

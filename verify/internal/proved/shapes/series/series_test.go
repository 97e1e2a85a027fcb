package series

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

const fine = ball.Prec(480)

var plane = fine.Complex()

func exactly(z complex128) ball.Complex {
	return ball.Complex{Re: fine.Float(real(z)), Im: fine.Float(imag(z))}
}

func float(x ball.Ball) float64 { return math.Ldexp(x.Frexp()) }

func outline(center, a, b complex128) Outline {
	return Outline{Center: exactly(center), A: exactly(a), B: exactly(b)}
}

var unitDisc, unitSegment = outline(0, 1, 0), outline(0, 0.5, 0.5)

// termsOf takes the poles in turn.
func termsOf(poles []complex128, coefficients ...complex128) Terms {
	t := Terms{Poles: poles}
	for n, c := range coefficients {
		t.Picks, t.Coefficients = append(t.Picks, n%len(poles)), append(t.Coefficients, exactly(c))
	}
	return t
}

func powers(coefficients ...complex128) Terms { return termsOf([]complex128{0}, coefficients...) }

func alone(o Outline, exponent, logCapacity float64, t Terms) Series {
	return Series{[]Outline{o}, []ball.Ball{fine.Float(exponent)}, []Terms{t}, fine.Float(logCapacity)}
}

// arbitrary gives the shapes terms that fit nothing.
func arbitrary(outlines ...Outline) Series {
	s := Series{Outlines: outlines, LogCapacity: fine.Float(0.25)}
	for k := range outlines {
		coefficients := make([]complex128, 7)
		for n := range coefficients {
			coefficients[n] = cmplx.Rect(math.Pow(0.6, float64(n+1)), float64(n*n+k))
		}
		s.Exponents = append(s.Exponents, fine.Float(0.5/float64(k+1)))
		s.Terms = append(s.Terms, termsOf([]complex128{cmplx.Rect(0.7, float64(k)), 0, -0.3i}, coefficients...))
	}
	return s
}

func mixed() Series {
	return arbitrary(unitSegment, outline(0.5+2i, 0.75, 0), outline(3-1i, 0.6+0.3i, 0.2-0.1i))
}

// plainInverse returns A·u, as the larger root of x² - ζ·x + A·B.
func plainInverse(o Outline, zeta ball.Complex) ball.Complex {
	square := plane.Sub(plane.Mul(zeta, zeta), plane.Ldexp(plane.Mul(o.A, o.B), 2))
	root := plane.Sqrt(square)
	if square.Re.Sign() < 0 {
		root = plane.Mul(exactly(1i), plane.Sqrt(plane.Neg(square)))
	}
	if plane.Mul(root, plane.Conj(zeta)).Re.Sign() < 0 {
		root = plane.Neg(root)
	}
	return plane.Ldexp(plane.Add(zeta, root), -1)
}

func plainSum(t Terms, v ball.Complex) (sum ball.Complex) {
	product, origin := exactly(1), exactly(1)
	for n, pick := range t.Picks {
		b := exactly(t.Poles[pick])
		product = plane.Mul(product, plane.Quo(plane.Sub(v, plane.Conj(b)), plane.Sub(exactly(1), plane.Mul(b, v))))
		origin = plane.Mul(origin, plane.Neg(plane.Conj(b)))
		sum = plane.Add(sum, plane.Mul(t.Coefficients[n], plane.Sub(product, origin)))
	}
	return sum
}

func plainRest(s Series, z ball.Complex) (rest ball.Complex) {
	for k, o := range s.Outlines {
		zeta := plane.Sub(z, o.Center)
		if o.Map != nil {
			rest = plane.Add(rest, plainArcRest(o, s.Terms[k].Nodes, s.Exponents[k], zeta))
			continue
		}
		au := plainInverse(o, zeta)
		rest = plane.Add(rest, plane.Add(plainSum(s.Terms[k], plane.Quo(o.A, au)), plane.Scale(plane.Log(plane.Quo(au, zeta)), s.Exponents[k])))
	}
	return rest
}

// plainSlope is a central difference, for a step far below the scale 2^exp.
func plainSlope(s Series, z ball.Complex, exp int) ball.Complex {
	step := plane.Real(ball.Pow2(exp - 230))
	slope := plane.Ldexp(plane.Sub(plainRest(s, plane.Add(z, step)), plainRest(s, plane.Sub(z, step))), 229-exp)
	for k, o := range s.Outlines {
		slope = plane.Add(slope, plane.Quo(plane.Real(s.Exponents[k]), plane.Sub(z, o.Center)))
	}
	return slope
}

func plainGreen(s Series, z ball.Complex) ball.Ball {
	green := fine.Sub(plainRest(s, z).Re, s.LogCapacity)
	for k, o := range s.Outlines {
		green = fine.Add(green, fine.Mul(s.Exponents[k], fine.Log(plane.Abs(plane.Sub(z, o.Center)))))
	}
	return green
}

// requireNear wants a radius below 2^exp, and a far better reference.
func requireNear(t *testing.T, got, want ball.Ball, exp int) {
	t.Helper()
	require.True(t, got.Overlaps(want) && got.Rad().Log2() < exp && want.Rad().Log2() < exp-20, "%v, not %v", got, want)
}

func requireBothNear(t *testing.T, got, want ball.Complex, exp int) {
	t.Helper()
	requireNear(t, got.Re, want.Re, exp)
	requireNear(t, got.Im, want.Im, exp)
}

func requireInDisc(t *testing.T, got ball64.Complex, want ball.Complex) {
	t.Helper()
	miss := plane.Sub(want, exactly(got.Mid))
	require.True(t, got.Finite() && plane.Finite(want) && math.Hypot(float(miss.Re), float(miss.Im)) <= got.Rad, "%v, not %v", got, want)
}

var outside = []complex128{1.5, -1.001, 0.3 + 0.001i, 0.3 - 0.001i, 0.5 + 1.2i, 3 + 0.5i, -40 + 7i, 1e20i}

func TestAtHoldsThePlainSeries(t *testing.T) {
	s := mixed()
	require.NoError(t, s.Validate())
	for _, exp := range []int{0, -1000, 1000} {
		scaled := s
		scaled.Outlines = nil
		for _, o := range s.Outlines {
			scaled.Outlines = append(scaled.Outlines, Outline{Center: plane.Ldexp(o.Center, exp), A: plane.Ldexp(o.A, exp), B: plane.Ldexp(o.B, exp)})
		}
		e := scaled.In(100)
		for _, point := range outside {
			got := e.At(plane.Ldexp(exactly(point), exp))
			requireBothNear(t, got.Rest, plainRest(s, exactly(point)), -90)
			requireBothNear(t, plane.Ldexp(got.Slope, exp), plainSlope(s, exactly(point), 0), -85)
			distance := cmplx.Abs(point-(0.5+2i)) - 0.75
			assert.InDelta(t, 0.995, float(got.Clearances[1].Ldexp(-exp))/distance, 0.005)
		}
	}
}

func TestAtNearATipOrASide(t *testing.T) {
	s := mixed()
	e := s.In(300)
	for _, c := range [][2]complex128{{1, 1e-30}, {-1, 1e-30i}, {0.3, 1e-30i}, {0.3, -1e-30i}, {0.5 + 1.25i, -1e-30i}} {
		z := plane.Add(exactly(c[0]), exactly(c[1]))
		got := e.At(z)
		requireBothNear(t, got.Rest, plainRest(s, z), -200)
		requireBothNear(t, got.Slope, plainSlope(s, z, -50), -100)
		least := slices.MinFunc(got.Clearances, func(x, y ball.Ball) int { return fine.Sub(x, y).Sign() })
		assert.True(t, fine.Float(0.4e-30).Less(least) && !fine.Float(1e-30).Less(least), "%v at %v", least, c)
	}
}

func TestAtNearATinyShape(t *testing.T) {
	s := arbitrary(outline(0, 1e-300, 1e-300i), outline(3, 1, 0))
	for z, exp := range map[complex128]int{3e-300 - 1e-300i: -995, 1i: 0} {
		got := s.In(100).At(exactly(z))
		requireBothNear(t, got.Rest, plainRest(s, exactly(z)), -90)
		requireBothNear(t, got.Slope, plainSlope(s, exactly(z), exp), -85-exp)
	}
}

func TestNoClearanceInside(t *testing.T) {
	s := mixed()
	e, rough := s.In(60), s.Rough()
	for z, k := range map[complex128]int{0: 0, 0.3: 0, 1: 0, 0.5 + 2i: 1, 0.5 + 1.25i: 1, 0.6 + 2.6i: 1, 3 - 1i: 2, 3.7 - 0.8i: 2, 3 - 0.7i: 2, cmplx.NaN(): 0} {
		assert.LessOrEqual(t, e.At(exactly(z)).Clearances[k].Sign(), 0, z)
		rest, slope, clearance := rough.At(ball64.Exact(z))
		assert.False(t, rest.Finite() || slope.Finite() || clearance != 0, z)
	}
	rest, _, _ := alone(unitDisc, 1, 0, Terms{}).Rough().At(ball64.Real(0.5))
	assert.False(t, rest.Finite())
}

func TestMeanIsTheFirstMoment(t *testing.T) {
	s := mixed()
	want := plane.Ldexp(plainRest(s, exactly(0x1p200)), 200)
	for k, o := range s.Outlines {
		want = plane.Sub(want, plane.Scale(o.Center, s.Exponents[k]))
	}
	requireBothNear(t, s.In(100).Mean(), plane.Neg(want), -95)
}

func TestValidate(t *testing.T) {
	for name, spoil := range map[string]func(*Series){
		"no shape":      func(s *Series) { *s = Series{} },
		"an exponent":   func(s *Series) { s.Exponents = s.Exponents[1:] },
		"a list":        func(s *Series) { s.Terms = s.Terms[1:] },
		"a coefficient": func(s *Series) { s.Terms[1].Coefficients = nil },
		"a low pick":    func(s *Series) { s.Terms[1].Picks[2] = -1 },
		"a high pick":   func(s *Series) { s.Terms[1].Picks[2] = 3 },
		"on the circle": func(s *Series) { s.Terms[2].Poles[1] = -1i },
		"no pole":       func(s *Series) { s.Terms[2].Poles[1] = cmplx.NaN() },
	} {
		s := mixed()
		spoil(&s)
		assert.Error(t, s.Validate(), name)
	}
}

func TestValidateLimitsTheTerms(t *testing.T) {
	if testing.Short() {
		t.Skip("it reserves 500 MB")
	}
	assert.Error(t, alone(unitDisc, 1, 0, Terms{Poles: []complex128{0}, Picks: make([]int, maxTerms+1), Coefficients: make([]ball.Complex, maxTerms+1)}).Validate())
}

func TestRoughHoldsThePlainSeries(t *testing.T) {
	for _, s := range []Series{mixed(), arbitrary(outline(0, 1e-300, 1e-300i), outline(5, 1, 0))} {
		rough := s.Rough()
		for _, z := range outside {
			for _, rad := range []float64{0, 1e-7} {
				rest, slope, clearance := rough.At(ball64.Complex{Mid: z, Rad: rad})
				point := plane.Add(exactly(z), exactly(complex(0, rad)))
				requireInDisc(t, rest, plainRest(s, point))
				requireInDisc(t, slope, plainSlope(s, point, 0))
				assert.Positive(t, clearance)
				assert.Less(t, rest.Rad, 1e-10+1e4*rad)
			}
		}
	}
	_, _, clearance := mixed().Rough().At(ball64.Complex{Mid: 0.25i, Rad: 0.01})
	assert.InDelta(t, 0.235, clearance, 0.005)
}

func TestRoughAddsEachError(t *testing.T) {
	nested := func(terms Terms, v ball64.Complex) (sum, slope ball64.Complex) {
		return alone(unitDisc, 1, 0, terms).Rough().shapes[0].nested(v)
	}
	last := powers(append(make([]complex128, 19), 1)...)
	sum, slope := nested(last, ball64.Complex{Mid: 1.02, Rad: 1e-6})
	requireInDisc(t, sum, exactly(cmplx.Pow(1.020001, 20)))
	requireInDisc(t, slope, exactly(20*cmplx.Pow(1.020001, 19)))

	sum, slope = nested(termsOf([]complex128{0.5}, 1e-30), ball64.Real(0))
	requireInDisc(t, sum, exactly(-0.5e-30))
	requireInDisc(t, slope, exactly(0.749e-30))
	_, slope = nested(powers(0, 1e-17), ball64.Real(0x1p-20))
	requireInDisc(t, slope, exactly(2e-17*0x1p-20))

	// The roundings are far below their bound in any example, so the radius is held to its formula.
	sum, slope = nested(powers(1), ball64.Real(0.5))
	assert.GreaterOrEqual(t, sum.Rad, 1.01*0x1p-47)
	assert.GreaterOrEqual(t, slope.Rad, 1.01*0x1p-46)
	sum, slope = nested(powers(1e-20), ball64.Real(0.5))
	assert.GreaterOrEqual(t, sum.Rad, 2e-20)
	assert.GreaterOrEqual(t, slope.Rad, 128e-20)
	sum, _ = nested(powers(1e-3, 1e-17), ball64.Real(0))
	assert.GreaterOrEqual(t, sum.Rad, 1e-3*0x1p-47+2e-17/64)
	sum, _ = nested(Terms{}, ball64.Real(0))
	assert.GreaterOrEqual(t, sum.Rad, 0x1p-400)
	v := ball64.Complex{Mid: 0.9, Rad: 1e-9}
	values, slopes := valuesAt(factorsOf([]complex128{0.99}, ball64.Exact), roughOne, v, true)
	_, slope = nested(termsOf([]complex128{0.99, 0}, 0, 8), v)
	assert.InEpsilon(t, 2.02*1.001*(16*slopes[0].Rad+32*slopes[0].Upper()*values[0].Rad), slope.Rad, 1e-4)
	_, slope = nested(termsOf([]complex128{0.99, 0}, 1e-20, 0, 0), v)
	assert.InEpsilon(t, 1.01*1.001*3*128e-20*slopes[0].Upper(), slope.Rad, 1e-4)
	v = ball64.Complex{Mid: 0.8, Rad: 0.01}
	_, slopes = valuesAt(factorsOf([]complex128{0.8}, ball64.Exact), roughOne, v, true)
	_, slope = nested(termsOf([]complex128{0.8}, 1e-20), v)
	assert.GreaterOrEqual(t, slope.Rad, 1.01*128e-20*slopes[0].Upper())

	for _, v := range []ball64.Complex{ball64.Real(1.03), {Mid: 1, Rad: 0.03}, {Rad: math.NaN()}} {
		sum, slope = nested(last, v)
		assert.False(t, sum.Finite() || slope.Finite())
	}
	vague := ball.Ball{}.Widen(ball.Pow2(-9))
	for _, c := range []ball.Complex{plane.NaN(), {Re: vague}, {Im: vague}} {
		sum, slope = nested(Terms{Poles: []complex128{0}, Picks: []int{0}, Coefficients: []ball.Complex{c}}, roughHalf)
		assert.False(t, sum.Finite() || slope.Finite())
	}
}

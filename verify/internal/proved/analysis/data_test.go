package analysis_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/read"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/testtools/interrupt"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/set"
)

const (
	bits = 40
	p    = ball.Prec(bits + 24)
)

// One set, 100 ± [20,40], in each of its forms. Its capacity is 10√3, and g(100) = ½·log 3.
var forms = []string{"((z-100)^2-1000)/600", "[60,80] [120,140]", "segment(60,80) segment(120,140)"}

func trueGreen(z complex128) float64 {
	v := ((z-100)*(z-100) - 1000) / 600
	return math.Abs(real(cmplx.Acosh(v))) / 2
}

func analyse(ctx context.Context, text string) (*analysis.Shape, error) {
	parse := set.Parse
	if text[0] == '[' {
		parse = set.ParseIntervals
	} else if strings.Contains(text, ",") {
		parse = set.ParseShapes
	}
	s, err := parse(context.Background(), text)
	if err != nil {
		return nil, err
	}
	solver, err := guess.NewSolver(ctx, s)
	if err != nil {
		return nil, err
	}
	return solver.Shape, nil
}

func mustAnalyse(t *testing.T, text string) *analysis.Shape {
	s, err := analyse(t.Context(), text)
	require.NoError(t, err, text)
	return s
}

func point(z complex128) exact.Complex {
	return exact.Complex{Re: exact.Rat(new(big.Rat).SetFloat64(real(z))), Im: exact.Rat(new(big.Rat).SetFloat64(imag(z)))}
}

func assertNear(t *testing.T, want float64, got ball.Ball, about ...any) {
	t.Helper()
	assert.True(t, p.Sub(got, p.Float(want)).Abs().Less(p.Float(1e-8)), "%v: %v, not %v", about, got, want)
}

func TestEachFormHasTheSameGreensFunction(t *testing.T) {
	for _, text := range forms {
		s := mustAnalyse(t, text)
		assert.Equal(t, []bool{text == forms[0], false}, []bool{s.IsPreimage(), s.IsConjugatePair()})
		l, err := s.Landmarks(t.Context(), bits)
		require.NoError(t, err)
		assertNear(t, 10*math.Sqrt(3), l.Capacity.Ldexp(s.Scale), text)
		assertNear(t, 100, s.Actual(p, l.Critical[0].At).Re, text)
		assertNear(t, math.Log(3)/2, l.Greens[0], text)
		for _, z := range []complex128{110, 150 + 30i, 70 - 5i} {
			g, err := s.Green(t.Context(), point(z), bits)
			require.NoError(t, err)
			assertNear(t, trueGreen(z), g, text, z)
			assertNear(t, real(z), s.Actual(p, s.Normal(p, point(z))).Re, text, z)
		}
		moments, err := s.Moments(t.Context(), bits, 3)
		require.NoError(t, err)
		assertNear(t, 0, moments[1].Re, text)
		assertNear(t, 1000, moments[2].Re.Ldexp(2*s.Scale), text)
	}
}

func TestEachFormOnTheLineHasTheSameSystem(t *testing.T) {
	again, err := mustAnalyse(t, forms[0]).ByEndpoints(t.Context(), guess.GapZeros())
	require.NoError(t, err)
	for k, s := range []*analysis.Shape{mustAnalyse(t, forms[0]), mustAnalyse(t, forms[1]), again} {
		system, err := s.Line.System(t.Context(), bits)
		require.NoError(t, err)
		assertNear(t, 0.5, system.Exponents[1], k)
		assertNear(t, 10*math.Sqrt(3), system.Capacity.Ldexp(s.Scale), k)
		assertNear(t, math.Log(30)-float64(s.Scale)*math.Ln2, system.WithLevels(p).Levels[0], k)
		ends, err := s.Line.Endpoints(t.Context(), bits)
		require.NoError(t, err)
		for i, want := range []float64{60, 80, 120, 140} {
			assertNear(t, want, s.Actual(p, ball.Complex{Re: ends[i]}).Re, k)
		}
		potential, err := s.Potential(t.Context(), bits)
		require.NoError(t, err)
		assertNear(t, trueGreen(150), p.Sub(potential.Level(t.Context(), s.Normal(p, point(150)).Re), p.Log(system.Capacity)), k)
		values, err := s.Values(t.Context(), bits)
		if require.NoError(t, err); k == 0 {
			assertNear(t, 5.0/3, values[0])
		}
		isIntervals, err := s.IsIntervals(t.Context())
		assert.True(t, isIntervals && err == nil && (k == 0 || values == nil))
	}
}

func TestEndpointsOfOtherPreimages(t *testing.T) {
	for text, want := range map[string][]float64{
		"i(z-1)(z-9)": {1, 1, 9, 9}, "2z^2-1": {-1, 1}, "T_4(z-3)": {2, 4}, "T_4(z+3)": {-4, -2},
		"(z^2-5)^2/8-1": {-3, -1, 1, 3}, "T_2((z^2-10)/6)": {-4, -2, 2, 4},
	} {
		s := mustAnalyse(t, text)
		ends, err := s.Line.Endpoints(t.Context(), bits)
		require.NoError(t, err)
		require.Len(t, ends, len(want))
		for i, end := range ends {
			assertNear(t, want[i], s.Actual(p, ball.Complex{Re: end}).Re, text)
		}
	}
}

// The first has a critical point inside the set and one outside, and the second only one inside.
func TestAFieldHasAllPointsOfP(t *testing.T) {
	for text, outside := range map[string]int{"(z-5i)^2(z-5i-30)/100": 1, "(z-5i)^2/1000": 0} {
		s := mustAnalyse(t, text)
		field, err := s.Plane.Field(t.Context(), bits)
		require.NoError(t, err)
		require.Len(t, field.Levels, outside)
		require.Len(t, field.Critical, outside+1)
		assertNear(t, 5, s.Actual(p, field.Critical[outside].At).Im, text)
		normal, err := s.NormalPolynomial(t.Context())
		require.NoError(t, err)
		assert.True(t, field.Lead.Re.Overlaps(normal.Lead().Ball(p).Re))
		assertNear(t, 0, normal.Enclose(p, field.Zeros[0].At).Re, text)
	}
	small := mustAnalyse(t, "1000000z^2-9")
	normal, err := small.NormalPolynomial(t.Context())
	require.NoError(t, err)
	assertNear(t, 1e6, normal.Lead().Ball(p).Re.Ldexp(-2*small.Scale))
}

func TestOnlyMirroredPairsAreConjugate(t *testing.T) {
	for text, want := range map[string]bool{"z^2+2": true, "z^2+2i": false, "z^3+2": false} {
		s := mustAnalyse(t, text)
		isIntervals, err := s.IsIntervals(t.Context())
		assert.Equal(t, []any{want, false, nil}, []any{s.IsConjugatePair(), isIntervals, err}, text)
	}
}

// The proofs assume intervals within [-1,1], and figures within 2 of 0.
func TestTheNormalFormHoldsTheSet(t *testing.T) {
	texts := []string{"[1000,1001] [1001.5,1002]", "[1000*pi,1000*pi+2-1e-9]", "[-pi,pi+1e-9]", "[1/3,1/2]"}
	for k := 1; k < 20; k++ { // the origin is a little off the middle, and the length a little below 2
		texts = append(texts, fmt.Sprintf("[pi,pi+2-%d/20000]", k))
	}
	for _, text := range texts {
		ends, err := mustAnalyse(t, text).Line.Endpoints(t.Context(), bits)
		require.NoError(t, err)
		first, last := ends[0], ends[len(ends)-1]
		assert.True(t, !first.Less(p.Int(-1)) && !p.Int(1).Less(last) && p.Float(0.2).Less(p.Sub(last, first)), "%s: %v", text, ends)
	}
	for _, text := range []string{"disc(1e6,1) disc(1e6+900,1/9)", "disc(1e6i,1) disc(1e6i+900i,1) disc(1e6i+450i,1)", "segment(pi*1e6,pi*1e6+7.9)"} {
		reach := 0.0
		for _, o := range mustAnalyse(t, text).Outlines(bits) {
			c := p.Complex()
			reach = max(reach, math.Ldexp(p.Add(c.Abs(o.Center), p.Add(c.Abs(o.A), c.Abs(o.B))).Frexp()))
		}
		assert.InDelta(t, 0.75, reach, 0.3, text)
	}
}

func TestATurnMakesItsCenterCritical(t *testing.T) {
	l, err := mustAnalyse(t, "disc(9,1) disc(9i,1) disc(-9,1) disc(-9i,1)").Landmarks(t.Context(), bits)
	require.NoError(t, err)
	assert.True(t, len(l.Critical) == 1 && l.Critical[0].Multiplicity == 3)
}

func TestSettleGivesOnlyProvedValues(t *testing.T) {
	const zero = "(sqrt(3+2*sqrt(2))-1-sqrt(2))"
	z, err := read.Constant(t.Context(), "5+"+zero+"+i*"+zero)
	require.NoError(t, err)
	assert.Equal(t, "5", mustAnalyse(t, "z-5").Settle(t.Context(), z).String())
	assert.Equal(t, z.Re, mustAnalyse(t, "z-4").Settle(t.Context(), z).Re)
	assert.True(t, mustAnalyse(t, "["+zero+",1]").Ends[0].IsZero())
	assert.False(t, z.Im.IsZero() || point(1).Re.IsZero())
	assert.Equal(t, "1-2*i", mustAnalyse(t, "z-5i").Offset(point(1+3i)).String())
}

// A step that fails leaves zero values, which must not pass for data.
func TestNoStepFailsUnnoticed(t *testing.T) {
	for _, text := range append(forms[:2:2], "disc(-9,1) disc(9,1)", "2(z^2(z-3)-1/2)^2-1", "z^3+1e-40z+1/2", "(z-i)^2/9", "z^5+z^2/3+1/7") {
		for _, work := range []func(ctx context.Context, s *analysis.Shape) (any, error){
			func(ctx context.Context, s *analysis.Shape) (any, error) { return s.Landmarks(ctx, 16) },
			func(ctx context.Context, s *analysis.Shape) (any, error) { return s.Green(ctx, point(200+1i), 16) },
			func(ctx context.Context, s *analysis.Shape) (any, error) { return s.Moments(ctx, 16, 3) },
			func(ctx context.Context, s *analysis.Shape) (any, error) {
				if s.Plane != nil {
					return s.Plane.Field(ctx, 16)
				} else if s.Line == nil {
					return nil, nil
				}
				system, err := s.Line.System(ctx, 16)
				ends, endsErr := s.Line.Endpoints(ctx, 16)
				isIntervals, isErr := s.IsIntervals(ctx)
				return []any{system, ends, isIntervals}, cmp.Or(err, endsErr, isErr)
			},
		} {
			interrupt.Everywhere(t, "mpwalsh/verify/internal/proved/analysis", func(ctx context.Context) (string, error) {
				s, err := analyse(ctx, text)
				if err != nil {
					return "", err
				}
				got, err := work(ctx, s)
				return fmt.Sprint(s.Components, s.Counts, got), err
			})
		}
	}
}

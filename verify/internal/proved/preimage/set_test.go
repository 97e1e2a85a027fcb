package preimage_test

import (
	"cmp"
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/testtools/kindtest"
)

const (
	bits = 40
	p    = ball.Prec(bits + 24)
)

const pair = "((z-100)^2-1000)/600"

func TestGreensFunction(t *testing.T) { kindtest.GreensFunction(t, pair) }

func TestSystem(t *testing.T) {
	s := kindtest.Must[*preimage.Set](t, pair)
	kindtest.System(t, s)
	values, err := s.Values(t.Context(), bits)
	require.NoError(t, err)
	kindtest.AssertNear(t, 5.0/3, values[0])
	assert.False(t, s.IsConjugatePair())
	assert.InDelta(t, 6, s.Scale, 1) // the set reaches 40 from its middle
}

func TestEndpointsOfOtherPreimages(t *testing.T) {
	for text, want := range map[string][]float64{
		"i(z-1)(z-9)": {1, 1, 9, 9}, "2z^2-1": {-1, 1}, "T_4(z-3)": {2, 4}, "T_4(z+3)": {-4, -2},
		"(z^2-5)^2/8-1": {-3, -1, 1, 3}, "T_2((z^2-10)/6)": {-4, -2, 2, 4},
	} {
		s := kindtest.Must[*preimage.Set](t, text)
		ends, err := s.Endpoints(t.Context(), bits)
		require.NoError(t, err)
		require.Len(t, ends, len(want))
		for i, end := range ends {
			kindtest.AssertNear(t, want[i], s.Actual(p, ball.Complex{Re: end}).Re, text)
		}
	}
}

// The first has a critical point inside the set and one outside, and the second only one inside.
func TestAFieldHasAllPointsOfP(t *testing.T) {
	for text, outside := range map[string]int{"(z-5i)^2(z-5i-30)/100": 1, "(z-5i)^2/1000": 0} {
		s := kindtest.Must[*preimage.Set](t, text)
		field, err := s.Field(t.Context(), bits)
		require.NoError(t, err)
		require.Len(t, field.Levels, outside)
		require.Len(t, field.Critical, outside+1)
		kindtest.AssertNear(t, 5, s.Actual(p, field.Critical[outside].At).Im, text)
		normal, err := s.NormalPolynomial(t.Context())
		require.NoError(t, err)
		assert.True(t, field.Lead.Re.Overlaps(normal.Lead().Ball(p).Re))
		kindtest.AssertNear(t, 0, normal.Enclose(p, field.Zeros[0].At).Re, text)
	}
	small := kindtest.Must[*preimage.Set](t, "1000000z^2-9")
	normal, err := small.NormalPolynomial(t.Context())
	require.NoError(t, err)
	kindtest.AssertNear(t, 1e6, normal.Lead().Ball(p).Re.Ldexp(-2*small.Scale))
}

func TestOnlyMirroredPairsAreConjugate(t *testing.T) {
	for text, want := range map[string]bool{"z^2+2": true, "z^2+2i": false, "z^3+2": false} {
		s := kindtest.Must[*preimage.Set](t, text)
		isIntervals, err := s.IsIntervals(t.Context())
		assert.Equal(t, []any{want, false, nil}, []any{s.IsConjugatePair(), isIntervals, err}, text)
	}
}

func TestContains(t *testing.T) {
	kindtest.Contains(t, map[string]map[string]bool{
		"z^2-1":               {"0": true, "sqrt(2)": true, "1e-60*i": false, "sqrt(3)": false},
		"(2+i)(z-1)(z-i)+z":   {"sqrt(2)/2+sqrt(2)*i/2": false},
		"z^2-1e-500i":         {"sqrt(2)/2": false, "sqrt(2)*1e-250*(1+i)/2": true},
		"3z^2/2":              {"sqrt(2)/2+pi*1e-500*i": false, "-sqrt(2)*i/2": true},
		"z+i(z^2-1/2+1e-500)": {"sqrt(2)/2": false},
		"-z":                  {"1+pi*1e-500": false, "1/pi": true},
		"z^3":                 {"1/2+sqrt(3)*i/2": true, "(1/2+sqrt(3)*i/2)*(1+1e-500)": false, "1/4+sqrt(3)*i/4": true},
		"z-i/3":               {"1+i/3": true, "1+1e-60+i/3": false, "i/3+1e-60*i": false},
	})
}

func TestDiscContains(t *testing.T) {
	kindtest.DiscContains(t, map[string]map[string]bool{
		"2z^2-9": {"0": false},
		"z-1":    {"3/2": true, "3/2+1e-60": false, "1+i": false},
		"z^2":    {"(1+i)/2": true, "1": false, "(3+i)/2": false, "pi": false},
		"z^3":    {"2^(-1/3)": true},
	})
}

func TestUndecidedIsNotEqual(t *testing.T) {
	const one = kindtest.NearlyOne
	kindtest.Undecided(t, "z", one, "-1/2+i*("+one+"-1)", "-("+one+")")
	kindtest.DiscContains(t, map[string]map[string]bool{"z/2": {one: false}, "z^2": {"(" + one + ")/sqrt(2)": false}})
}

func TestNoStepFailsUnnoticed(t *testing.T) {
	for _, text := range []string{pair, "2(z^2(z-3)-1/2)^2-1", "z^3+1e-40z+1/2", "(z-i)^2/9", "z^5+z^2/3+1/7"} {
		kindtest.NoStepFailsUnnoticed(t, "preimage", text, func(ctx context.Context, s *preimage.Set) (any, error) {
			if !s.OnLine {
				return s.Field(ctx, 16)
			}
			system, err := s.System(ctx, 16)
			ends, endsErr := s.Endpoints(ctx, 16)
			isIntervals, isErr := s.IsIntervals(ctx)
			return []any{s.Counts, system, ends, isIntervals}, cmp.Or(err, endsErr, isErr)
		})
	}
}

package verify

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/read"
	"mpwalsh/verify/internal/testtools/interrupt"
	"mpwalsh/verify/set"
)

func setOf(t *testing.T, text string) set.Set {
	parse := set.Parse
	if text[0] == '[' {
		parse = set.ParseIntervals
	} else if strings.Contains(text, ",") {
		parse = set.ParseShapes
	}
	s, err := parse(t.Context(), text)
	require.NoError(t, err)
	return s
}

func pointOf(t *testing.T, text string) exact.Complex {
	z, err := read.Constant(t.Context(), text)
	require.NoError(t, err)
	return z
}

func goldenOf(t *testing.T, text string) *Certificate {
	c, err := Golden(t.Context(), setOf(t, text), 3, "", "")
	require.NoError(t, err)
	return c
}

// slotsOf finds the balls and the counts of a certificate without the code under test.
func slotsOf(v reflect.Value, name string, found map[any]bool) {
	switch {
	case v.Type() == reflect.TypeFor[Ball]() || name == "Zeros" || name == "Multiplicity":
		found[v.Addr().Interface()] = true
	case v.Kind() == reflect.Pointer && !v.IsNil():
		slotsOf(v.Elem(), name, found)
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			slotsOf(v.Index(i), name, found)
		}
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			slotsOf(v.Field(i), v.Type().Field(i).Name, found)
		}
	}
}

// recorder notes what it is shown.
type recorder struct {
	slots  map[any]bool
	fields []string
}

func (*recorder) useCapacity(value)                  {}
func (r *recorder) count(_ string, slot *int, _ int) { r.slots[slot] = true }
func (r *recorder) visit(field string, slot *Ball, _ value) {
	r.slots[slot], r.fields = true, append(r.fields, field)
}

// A ball that the walk skipped would pass unjudged, and one that the survey skipped could be of any width.
func TestEveryBallIsJudgedAndSurveyed(t *testing.T) {
	for text, format := range map[string]string{"z^3+z+2": Format2, "(z-i)^2-3": Format2, "[0,1] [2,pi]": Format2, "[0,1] [2,3]": Format, "disc(1,2)": Format2} {
		t.Run(text, func(t *testing.T) {
			c := goldenOf(t, text)
			assert.Equal(t, format, c.Format)
			d, err := newDerivation(t.Context(), setOf(t, text))
			require.NoError(t, err)
			want, got := map[any]bool{}, &recorder{slots: map[any]bool{}}
			slotsOf(reflect.ValueOf(c), "", want)
			require.NoError(t, d.walk(t.Context(), 64, c, got))
			assert.True(t, maps.Equal(want, got.slots))
			var surveyed []string
			c.Balls(func(field string, _ Ball) { surveyed = append(surveyed, field) })
			assert.ElementsMatch(t, got.fields, surveyed)
		})
	}
	(*Certificate)(nil).Balls(func(string, Ball) { t.Error("nil has no balls") })
}

func TestShapesAloneNeedTheSecondFormat(t *testing.T) {
	assert.Equal(t, Format2, formatFor(&Certificate{Input: Input{Shapes: []StoredShape[string]{}}}))
	assert.Equal(t, Format2, formatFor(&Certificate{Golden: &GoldenData{Shapes: []StoredShape[Point]{}}}))
}

// A step that fails leaves a result half written, which must not be returned.
func TestNoStepFailsUnnoticed(t *testing.T) {
	type work func(context.Context, set.Set) (any, error)
	at := []exact.Complex{pointOf(t, "9+i"), pointOf(t, "-7")}
	for name, do := range map[string]work{
		"golden":   func(ctx context.Context, s set.Set) (any, error) { return Golden(ctx, s, 3, "", "") },
		"capacity": func(ctx context.Context, s set.Set) (any, error) { return Capacity(ctx, s, at, 3) },
		"green":    func(ctx context.Context, s set.Set) (any, error) { return Green(ctx, s, at, 3) },
		"series":   func(ctx context.Context, s set.Set) (any, error) { return Series(ctx, s, 3, false, 3) },
		"faber":    func(ctx context.Context, s set.Set) (any, error) { return Faber(ctx, s, 3, 3) },
		"map": func(ctx context.Context, s set.Set) (any, error) {
			m, err := NewMap(ctx, s)
			if err != nil {
				return nil, err
			}
			return m.AtExact(ctx, at[0], 3)
		},
	} {
		for _, text := range []string{"z^2+2.1i", "[-3,-1] [1,3]"} {
			t.Run(name+" "+text, func(t *testing.T) {
				s := setOf(t, text)
				interrupt.Everywhere(t, "mpwalsh/verify", func(ctx context.Context) (string, error) {
					got, err := do(ctx, s)
					written, _ := json.Marshal(got)
					return string(written), err
				})
			})
		}
	}
}

// The file is wrong in the last thing that is tested, so only a failed step can keep it from a mismatch.
func requireNoFailedStepPasses(t *testing.T, s set.Set) {
	c, err := Golden(t.Context(), s, 3, "", "")
	require.NoError(t, err)
	c.Golden.Map = c.Golden.Map[:1]
	c.Golden.Rounding.Components++
	requireAlwaysRefused(t, c)
}

func requireAlwaysRefused(t *testing.T, c *Certificate) {
	require.Error(t, Check(t.Context(), c))
	interrupt.Everywhere(t, "mpwalsh/verify", func(ctx context.Context) (string, error) {
		err := Check(ctx, c)
		if wrong, ok := errors.AsType[*Mismatch](err); ok {
			return wrong.Field, nil
		}
		return "passed", err
	})
}

func TestAFailedStepPassesNoPreimage(t *testing.T) {
	closed, err := setOf(t, "1.01T_2(z)").CloseGaps(t.Context(), big.NewRat(1, 10))
	require.NoError(t, err)
	requireNoFailedStepPasses(t, closed)
	requireNoFailedStepPasses(t, setOf(t, "z^2+2i"))
}

func TestAFailedStepPassesNoInterval(t *testing.T) { requireNoFailedStepPasses(t, setOf(t, "[1,3]")) }

func TestAFailedStepPassesNoConstant(t *testing.T) { requireNoFailedStepPasses(t, setOf(t, "[0,pi]")) }

func TestAFailedProofPassesNoBall(t *testing.T) {
	c, err := Certify(t.Context(), setOf(t, "z^2-3"), 3)
	require.NoError(t, err)
	c.Components[1].Center.Re = c.Components[0].Center.Re
	requireAlwaysRefused(t, c)
}

func TestAFailedProofGivesNoShift(t *testing.T) {
	s := setOf(t, "z^2-3.1")
	interrupt.Everywhere(t, "mpwalsh/verify", func(ctx context.Context) (string, error) {
		d, err := newDerivation(t.Context(), s)
		require.NoError(t, err)
		r, err := d.rounding(ctx)
		written, _ := json.Marshal(r)
		return string(written), err
	})
}

// The first ball about this constant holds the tie 1+2^-53.
func TestAConstantBesideATieIsEnclosedAgain(t *testing.T) {
	rounded, isExact, err := derive(t, "[0,1]").roundConstant(t.Context(), pointOf(t, "1+2^-53+(pi-3.14159265358979323846264338327950288419716939937510)").Re)
	require.NoError(t, err)
	assert.Equal(t, []any{1 + 0x1p-52, false}, []any{rounded, isExact})
}

func TestEveryEntryChecksItsArguments(t *testing.T) {
	ctx, s := t.Context(), setOf(t, "[0,1]")
	m, err := NewMap(ctx, s)
	require.NoError(t, err)
	nine, undecided := pointOf(t, "9"), pointOf(t, "sin(1)^2+cos(1)^2")
	refusal := func(_ any, err error) error { return err }
	for k, err := range []error{
		refusal(Golden(ctx, s, 0, "", "")), refusal(Green(ctx, s, nil, 0)), refusal(Series(ctx, s, 1, false, 0)), refusal(m.AtExact(ctx, nine, 0)),
		refusal((*Map)(nil).AtExact(ctx, nine, 3)), refusal(new(Map).AtExact(ctx, nine, 3)), Check(ctx, nil), Check(ctx, &Certificate{}),
		refusal(Capacity(ctx, s, nil, 0)), refusal(Capacity(ctx, set.Set{}, nil, 3)),
		refusal(Capacity(ctx, s, []exact.Complex{{Re: exact.Rat(nil)}, nine}, 3)), refusal(Capacity(ctx, s, []exact.Complex{undecided, nine}, 3)),
		refusal(Green(ctx, s, []exact.Complex{{Re: exact.Rat(nil)}, nine}, 3)), refusal(Green(ctx, s, []exact.Complex{undecided, nine}, 3)),
	} {
		assert.Error(t, err, "case %d", k)
	}
}

func TestResultsEchoTheirPointAndScaleTheirZeros(t *testing.T) {
	ctx, s := t.Context(), setOf(t, "[-2e-60,2e-60]")
	const zero = "(sqrt(3+2*sqrt(2))-1-sqrt(2))"
	g, err := Green(ctx, s, []exact.Complex{pointOf(t, "3e-60+i*"+zero)}, 3)
	require.NoError(t, err)
	assert.Equal(t, "3e-60", g.Points[0].Z.String())

	m, err := NewMap(ctx, s)
	require.NoError(t, err)
	value, err := m.AtExact(ctx, pointOf(t, "2.5e-60+i*"+zero), 3)
	require.NoError(t, err)
	assert.Equal(t, "2.00e-60", value.W.Text(3))
	for name, inverse := range map[string]bool{"lies in E": false, "lies in L": true} {
		value, err = m.evaluate(ctx, pointOf(t, "pi*1e-61"), inverse, 3)
		assert.ErrorContains(t, err, name)
		assert.Equal(t, "3.14159e-61", value.Z.Re.Mid+value.W.Re.Mid)
	}
	c, err := Certify(ctx, setOf(t, "[1e-60,2e-60] [3e-60,5e-60]"), 3)
	require.NoError(t, err)
	assert.InEpsilon(t, 1.5e-60, c.Components[0].Center.Re.Float64(), 0.2)
}

// Each pair is Re c_k and Im c_k. A 0 is exact.
func TestEachMirrorFixesItsPartsOfTheSeries(t *testing.T) {
	for text, want := range map[string]string{"z^2+3i": "xx xx xx", "z^3+z+2": "x0 x0 x0", "z^3-z+2i": "x0 0x x0", "z^2-3": "x0 00 x0"} {
		r, err := Series(t.Context(), setOf(t, text), 3, false, 3)
		require.NoError(t, err)
		mark := map[bool]string{true: "0", false: "x"}
		var got []string
		for _, c := range r.Coefficients {
			got = append(got, mark[c.Re.String() == "0"]+mark[c.Im.String() == "0"])
		}
		assert.Equal(t, want, strings.Join(got, " "), text)
	}
}

func TestAFaberPolynomialIsRealOnlyWithAllItsCenters(t *testing.T) {
	for text, degree := range map[string]int{"(z-i)^2-3": 1, "z^3+2": 3, "z^3+z+2": 2, "z^2+3i": 2, "z^3+i*z/10": 2} {
		b, err := Faber(t.Context(), setOf(t, text), degree, 3)
		require.NoError(t, err)
		assert.NotEqual(t, "0", b.Coefficients[degree].Im.Rad, text)
	}
}

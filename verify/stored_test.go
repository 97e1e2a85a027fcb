package verify

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

func TestAStoredInputIsReadStrictly(t *testing.T) {
	pair := func(left, right string) Input { return Input{Intervals: [][]string{{left, right}}} }
	closed := func(tolerance, divisor string) Input {
		return Input{Coefficients: []string{"1", "0"}, CloseGaps: &Closing{tolerance, divisor}}
	}
	for k, c := range []struct {
		in   Input
		want string
	}{
		{Input{}, "needs either"},
		{Input{Coefficients: []string{"1", "0"}, Intervals: [][]string{{"0", "1"}}}, "needs either"},
		{Input{Intervals: make([][]string, set.MaxIntervals+1)}, "at most 1,024"},
		{Input{Coefficients: make([]string, poly.MaxDegree+2)}, "at most 5,000"},
		{Input{Intervals: [][]string{{"0"}}}, "not a pair"},
		{pair("0", "1+2"), "not a decimal"},
		{pair("0", "1/(sin(1)^2+cos(1)^2-1)"), "no proof within"},
		{closed("x", "1"), "not a decimal"},
		{closed("1*i", "1"), "not real"},
		{closed("-1", "1"), "no closing"},
		{closed("1", "0"), "no closing"},
		{Input{Shapes: []StoredShape[string]{{Disc: []string{"0", "1"}, Ellipse: []string{}}}}, "must be one"},
	} {
		_, err := derivationOf(t.Context(), c.in)
		assert.ErrorContains(t, err, c.want, "case %d", k)
	}
	_, err := readPoint(t.Context(), "", "1/(sin(1)^2+cos(1)^2-1)")
	assert.NotErrorIs(t, err, ErrFormat)

	s, err := setOf(t, "1.01T_2(z)").CloseGaps(t.Context(), big.NewRat(1, 10))
	require.NoError(t, err)
	assert.Equal(t, &Closing{"0.1", "1.02"}, inputOf(t, s).CloseGaps)
	for _, s := range []set.Set{s, setOf(t, "[1, pi]"), setOf(t, "disc(i, 1) ∪ segment(3, 4+i) ∪ ellipse(9, 2i, 1)")} {
		d, err := derivationOf(t.Context(), inputOf(t, s))
		require.NoError(t, err)
		assert.Equal(t, s.String(), d.set.String())
	}
}

func TestTheStructureOfAFileIsTested(t *testing.T) {
	interval, disc := goldenOf(t, "[1,3]"), goldenOf(t, "disc(1,2)")
	require.Equal(t, []string{"1", "-2"}, interval.Preimage)
	require.NoError(t, Check(t.Context(), interval))
	for k, c := range []struct {
		file   *Certificate
		change func(*Certificate)
		want   string
	}{
		{interval, func(c *Certificate) { c.Preimage = []string{"1", "-3"} }, "do not give this polynomial"},
		{interval, func(c *Certificate) { c.Preimage = []string{"0", "1", "-2"} }, "do not give this polynomial"},
		{interval, func(c *Certificate) { c.Preimage = []string{"x"} }, "not a decimal"},
		{interval, func(c *Certificate) { c.Golden.Map = slices.Repeat(c.Golden.Map[:1], maxSamples+1) }, "at most 1,000"},
		{interval, func(c *Certificate) { c.Golden.Map[0].At = "x" }, "not a decimal"},
		{interval, func(c *Certificate) { c.Golden.Rounding.CenterShift = nil }, "center_shift"},
		{interval, func(c *Certificate) { c.Golden.Rounding = Rounding{Outcome: "unsupported", ChangesShape: true} }, "outcome"},
		{disc, func(c *Certificate) { c.Golden.Shapes = append(c.Golden.Shapes, c.Golden.Shapes...) }, "golden.shapes"},
		{disc, func(c *Certificate) { c.Golden.Shapes[0].Disc = c.Golden.Shapes[0].Disc[:1] }, "golden.shapes[0].disc"},
	} {
		var text bytes.Buffer
		require.NoError(t, c.file.WriteJSON(&text))
		changed, err := Read(&text)
		require.NoError(t, err)
		c.change(changed)
		assert.ErrorContains(t, Check(t.Context(), changed), c.want, "case %d", k)
	}
}

func TestTheReaderRefusesWhatDecodingWouldPass(t *testing.T) {
	const one = `{"mid":"1","rad":"0"}`
	const file = `{"format":"mpwalsh/1","input":{},"digits":3,"capacity":` + one + `,"components":[{"center":{"re":` + one + `,"im":` + one + `},"exponent":` + one + `}]}`
	const golden = `"golden":{"name":"","description":"","coefficients":[],"endpoints":[],"critical_points":[],"saddles":[],"float64_rounding":{"outcome":"","changes_shape":true},"map":null},"digits"`
	withGolden := strings.Replace(file, `"digits"`, golden, 1)
	for _, text := range []string{file, withGolden} {
		_, err := Read(strings.NewReader(text + strings.Repeat(" ", 60_000)))
		require.NoError(t, err)
	}
	for _, c := range [][3]string{
		{`"digits":3,`, ``, `"digits" is missing`},
		{`,"rad":"0"`, ``, `"capacity.rad" is missing`},
		{`"digits":3`, `"digits":null`, "is null"},
		{`"saddles":[]`, `"saddles":null`, "is null"},
		{`"map":null`, `"map":[null]`, "is null"},
		{`"exponent"`, `"zeros":0,"exponent"`, "count of 0"},
		{`"outcome"`, `"components":0,"outcome"`, "count of 0"},
		{`"mpwalsh/1"`, `"mpwalsh/0"`, "unknown format"},
		{`"format":"mpwalsh/1",`, ``, `"format" is missing`},
		{`"digits":3`, `"digits" 3`, "is not JSON"},
		{`"digits":3`, `"digits":3,3`, "is not JSON"},
		{`}]}`, `}]}` + strings.Repeat(" ", 1<<17), "run of blanks"},
		{`"0"}}]}`, `"0`, "empty or truncated"},
	} {
		_, err := Read(strings.NewReader(strings.Replace(withGolden, c[0], c[1], 1)))
		assert.ErrorContains(t, err, c[2])
	}
}

func TestTheReaderBoundsEachLength(t *testing.T) {
	for k, c := range []struct {
		before boundedReader
		text   string
		fits   bool
	}{
		{boundedReader{total: 4 << 30}, "x", false},
		{boundedReader{token: 180 << 20}, "x", false},
		{boundedReader{token: 180 << 20}, `"x`, true},
		{boundedReader{blanks: 64 << 10}, "x ", true},
	} {
		c.before.source = strings.NewReader(c.text)
		_, err := io.ReadAll(&c.before)
		assert.Equal(t, c.fits, err == nil, "case %d", k)
	}
	s := scanner{Decoder: json.NewDecoder(strings.NewReader("{}")), values: 1 << 20}
	assert.ErrorIs(t, s.scan(), ErrLimit)
}

func TestWhatRoundingDoesToASet(t *testing.T) {
	for text, want := range map[string]string{
		"[0,1] [2,3]":       "exact 2",
		"[0,1] [2,3.1]":     "same 2",
		"[0,1] [2,2+1e-30]": "changed 1",
		"[1,1+1e-30]":       "out-of-range 0",
		"[0,1] [2,1e400]":   "out-of-range 0",
		"z^2+1e400z+1":      "out-of-range 0",
		"1e-400z":           "out-of-range 0",
		// T_3(z-1), a little lowered. Rounding raises it, which closes the one gap and opens the other.
		"T_3(z-1)-z^2/2^51+0.6/2^53": "changed 2",
		"disc(0,1e400)":              "out-of-range 0",
		"disc(1e400,1)":              "out-of-range 0",
		"z+1e-400i":                  "changed 1",
		"z^2-1-1e-30":                "changed 1",
		"z^2-3+1e-400i":              "changed 2", // the centers move onto the line
		"z^2+3+1e-400i":              "changed 2",
	} {
		d, err := newDerivation(t.Context(), setOf(t, text))
		require.NoError(t, err)
		r, err := d.rounding(t.Context())
		require.NoError(t, err)
		assert.Equal(t, want, fmt.Sprint(r.Outcome, " ", r.Components), text)
	}
	whole := func(x exact.Real) exact.Real { return exact.Rat(new(big.Rat).SetInt(x.Ball(64).Floor())) }
	for text, want := range map[string]string{"segment(1.5+2.5i,4.5+7.5i)": "segment(1+2i, 4+7i)", "ellipse(1.5+2.5i,3.5+4.5i,5.5)": "ellipse(1+2i, 3+4i, 5)"} {
		assert.Equal(t, want, roundShape(setOf(t, text).Shapes()[0], whole).String())
	}
}

func TestOnlyTheRightClaimPassesForARoundedSet(t *testing.T) {
	file, err := os.Open("testdata/format-1/unsupported-far-1e20.json")
	require.NoError(t, err)
	defer file.Close()
	c, err := Read(file)
	require.NoError(t, err)
	d, err := derivationOf(t.Context(), c.Input)
	require.NoError(t, err)
	for claim, want := range map[Rounding]bool{c.Golden.Rounding: true, {Outcome: "exact"}: false} {
		was, err := d.wasUnsupported(t.Context(), claim)
		assert.Equal(t, []any{want, nil}, []any{was, err})
	}
	for want, claim := range map[string]Rounding{"there is none": {"out-of-range", true, 0, new(1.0)}, "outcome": c.Golden.Rounding} {
		assert.ErrorContains(t, derive(t, "[1,1+1e-30]").checkRounding(t.Context(), claim), want)
	}
}

func TestPartnersAreTheNearestPoints(t *testing.T) {
	points := func(zs ...complex128) (all []poly.Number) {
		for _, z := range zs {
			all = append(all, poly.NewNumber(new(big.Rat).SetFloat64(real(z)), new(big.Rat).SetFloat64(imag(z))))
		}
		return all
	}
	from, to := points(9+9i, 9.5+9i), points(9.75+9i, 9.375+9.25i, 8.75+9i)
	for inOrder, want := range map[bool]string{true: "9/16 [0 1]", false: "1/16 [2 0]"} {
		farthest, partners := farthestPartner(from, to, inOrder)
		assert.Equal(t, want, fmt.Sprint(farthest, " ", partners))
	}
	assert.Zero(t, rootRoundedUp(new(big.Rat)).Sign())
	assert.Nil(t, centerShift(&Certificate{Capacity: Ball{Mid: "1e-400"}}, big.NewRat(1, 1)))
}

func TestABallNeedsBothItsFields(t *testing.T) {
	require.NoError(t, missingField("capacity", map[string]bool{"mid": true, "rad": true}))
	assert.ErrorContains(t, missingField("capacity", map[string]bool{"mid": true}), `"capacity.rad" is missing`)
}

func inputOf(t *testing.T, s set.Set) Input {
	d, err := newDerivation(t.Context(), s)
	require.NoError(t, err)
	return d.kind.input()
}

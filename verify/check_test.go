package verify_test

import (
	"bytes"
	"context"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func encode(t tester, c *verify.Certificate) string {
	var file bytes.Buffer
	require.NoError(t, c.WriteJSON(&file))
	return file.String()
}

func readAndCheck(ctx context.Context, file string) error {
	c, err := verify.Read(strings.NewReader(file))
	if err != nil {
		return err
	}
	return verify.Check(ctx, c)
}

func frozenFiles(t tester) (files []string) {
	names, err := filepath.Glob("testdata/format-*/*.json")
	require.NoError(t, err)
	require.Len(t, names, 13)
	for _, name := range names {
		text, err := os.ReadFile(name)
		require.NoError(t, err)
		files = append(files, string(text))
	}
	return files
}

func TestFrozenFilesOpenWholeAndPass(t *testing.T) {
	long(t)
	for _, file := range frozenFiles(t) {
		if testing.Short() && len(file) > 20_000 {
			continue
		}
		c, err := verify.Read(strings.NewReader(file))
		require.NoError(t, err)
		assert.JSONEq(t, file, encode(t, c))
		require.NoError(t, verify.Check(t.Context(), c))
		if c.Golden != nil {
			c.Golden.Map = nil
			require.NoError(t, verify.Check(t.Context(), c), "values of the map are optional")
		}
	}
}

func TestWhatCertifyWritesPasses(t *testing.T) {
	long(t)
	sets := []set.Set{closedDegreeSeven(t), union(t, "0 1 1 2 1.5 3 5 6")}
	for _, text := range []string{fiveIntervals, "1e40(z^3-z)+z^2", "z^2/0.995-1.01", "(z-1.0005)/7", "(1+i)z^2", "1e100000*1e100000z-1", "[-2.001,-1] [1,2.001]"} {
		sets = append(sets, anySet(t, text))
	}
	for _, s := range sets {
		for _, digits := range []int{1, 2, 17, 120} {
			require.NoError(t, readAndCheck(t.Context(), encode(t, certify(t, s, digits))))
		}
	}
}

// nudge moves a midpoint by three radii, so that the ball just misses.
func nudge(t *testing.T, b *verify.Ball) {
	moved := new(big.Rat).Mul(rat(t, b.Rad), big.NewRat(3, 1))
	b.Mid = moved.Add(moved, rat(t, b.Mid)).FloatString(60)
}

func TestTamperingIsNamed(t *testing.T) {
	golden, err := verify.Golden(t.Context(), parse(t, "z^3 - 3.1z + 0.3"), 20, "cubic", "")
	require.NoError(t, err)
	type certificate = *verify.Certificate
	for _, c := range []struct {
		field  string
		change func(certificate)
	}{
		{"components[1].center.re", func(c certificate) { nudge(t, &c.Components[1].Center.Re) }},
		{"components[0].center.im", func(c certificate) { c.Components[0].Center.Im.Mid = "1e-900" }},
		{"components[2].center.re", func(c certificate) { c.Components[2].Center.Re.Rad = "0" }},
		{"components[2].center.re", func(c certificate) { c.Components[2].Center.Re.Rad = "-1e-30" }},
		{"components[0].center.re", func(c certificate) { slices.Reverse(c.Components) }},
		{"components", func(c certificate) { c.Components = c.Components[1:] }},
		{"components[0].zeros", func(c certificate) { c.Components[0].Zeros = 2 }},
		{"components[0].exponent", func(c certificate) { c.Components[0].Exponent.Rad = "0" }},
		{"capacity", func(c certificate) { nudge(t, &c.Capacity) }},
		{"capacity", func(c certificate) { c.Input.Coefficients[0] = "1.000000000000000001" }},
		{"golden.complex_saddles", func(c certificate) { c.Input.Coefficients[2] = "3.1" }},
		{"input", func(c certificate) { c.Input.Coefficients = []string{"1"} }},
		{"input.close_gaps.divisor", func(c certificate) { c.Input.CloseGaps = &verify.Closing{Tolerance: "1e-9", Divisor: "1.1"} }},
		{"preimage", func(c certificate) { c.Preimage = []string{"1", "0"} }},
		{"digits", func(c certificate) { c.Digits = 30 }},
		{"digits", func(c certificate) { c.Components[1].Center.Re = verify.Ball{Mid: "0", Rad: "1"} }},
		{"capacity.float64", func(c certificate) { *c.Capacity.Nearest = math.Nextafter(*c.Capacity.Nearest, 9) }},
		{"golden.coefficients[2].re", func(c certificate) { c.Golden.Coefficients[2].Re.Mid = "-3.2" }},
		{"golden.endpoints[3]", func(c certificate) { nudge(t, &c.Golden.Endpoints[3]) }},
		{"golden.endpoints", func(c certificate) { c.Golden.Endpoints = nil }},
		{"golden.critical_points[0]", func(c certificate) { nudge(t, &c.Golden.CriticalPoints[0]) }},
		{"golden.saddles[1]", func(c certificate) { nudge(t, &c.Golden.Saddles[1]) }},
		{"golden.map[0].w.im", func(c certificate) { nudge(t, &c.Golden.Map[0].W.Im) }},
		{"golden.map[1].green", func(c certificate) { nudge(t, &c.Golden.Map[1].Green) }},
		{"golden.map[1].z.re", func(c certificate) { c.Golden.Map[1].At = "5" }},
		{"golden.map[1].at", func(c certificate) { c.Golden.Map[1].At = "0" }},
		{"golden.coefficients", func(c certificate) { c.Golden.Coefficients = c.Golden.Coefficients[1:] }},
		{"golden.float64_rounding.outcome", func(c certificate) { c.Golden.Rounding.Outcome = "exact" }},
		{"golden.float64_rounding.outcome", func(c certificate) { c.Golden.Rounding = verify.Rounding{Outcome: "unsupported", ChangesShape: true} }},
		{"golden.float64_rounding.components", func(c certificate) { c.Golden.Rounding.Components++ }},
		{"golden.float64_rounding.changes_shape", func(c certificate) { c.Golden.Rounding.ChangesShape = true }},
		{"golden.float64_rounding.center_shift", func(c certificate) { *c.Golden.Rounding.CenterShift /= 2 }},
	} {
		changed, err := verify.Read(strings.NewReader(encode(t, golden)))
		require.NoError(t, err)
		c.change(changed)
		var mismatch *verify.Mismatch
		if assert.ErrorAs(t, verify.Check(t.Context(), changed), &mismatch, c.field) {
			assert.Equal(t, c.field, mismatch.Field)
		}
	}
}

func TestBallsAreJudgedAsWritten(t *testing.T) {
	c := certify(t, parse(t, "(z^2-5)/4"), 5) // the centers are ±2, which no exact argument here shows
	for ball, want := range map[verify.Ball]error{
		{Mid: "2.000001", Rad: "0.0000011"}: nil, {Mid: "2", Rad: "1e-300"}: nil,
		{Mid: "2", Rad: "0"}: verify.ErrUnproved, {Mid: "2.000001", Rad: "0.000001"}: verify.ErrUnproved,
		{Mid: "2", Rad: "1e-999999"}: verify.ErrLimit, {Mid: "two", Rad: "0"}: verify.ErrFormat,
	} {
		c.Components[1].Center.Re = ball
		require.ErrorIs(t, verify.Check(t.Context(), c), want, ball)
	}
	c.Components[1].Center.Re = verify.Ball{Mid: "2", Rad: "1e-9"}
	c.Components[1].Exponent = verify.Ball{Mid: "0.500001", Rad: "0.000001"} // exactly on the edge
	require.NoError(t, verify.Check(t.Context(), c))
}

func TestASmallFileCannotDemandTheMostDigits(t *testing.T) {
	c := certify(t, union(t, "0 1 2 4"), 5)
	c.Digits = verify.MaxDigits
	c.Capacity.Rad = "1e-100002"
	for k := range c.Components {
		c.Components[k].Center.Re.Rad, c.Components[k].Exponent.Rad = "0", "0"
	}
	var mismatch *verify.Mismatch
	require.ErrorAs(t, verify.Check(t.Context(), c), &mismatch)
}

func TestUnreadableFiles(t *testing.T) {
	file := encode(t, certify(t, parse(t, "z^2-3"), 5))
	for want, text := range map[string]string{
		"truncated": file[:len(file)/2], "empty": "", "follows": file + "{}", "not a JSON object": "[1]",
		`unknown format version "mpwalsh/9"`: strings.Replace(file, `"mpwalsh/1"`, `"mpwalsh/9", "new": 1`, 1),
		`has the format "mpwalsh/1"`:         strings.Replace(file, `"mpwalsh/1"`, `"mpwalsh/2"`, 1),
		`unknown field "extra"`:              strings.Replace(file, `"digits"`, `"extra": 1, "digits"`, 1),
		`"digits" is repeated`:               strings.Replace(file, `"digits"`, `"digits": 99, "digits"`, 1),
		`"MID"`:                              strings.Replace(file, `"mid"`, `"mid": "7", "MID"`, 1),
		"at most 100,000 digits":             strings.Replace(file, `"digits": 5`, `"digits": 999999999`, 1),
		"exponents":                          strings.Replace(file, `"-3"`, `"1e999999999"`, 1),
		"not a decimal":                      strings.Replace(file, `"-3"`, `"9^9^9"`, 1),
		"blanks":                             "{" + strings.Repeat(" ", 1<<20),
		"nesting":                            strings.Repeat(`{"a":`, 100),
	} {
		err := readAndCheck(t.Context(), text)
		require.ErrorIs(t, err, verify.ErrFormat, want)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzCheck(f *testing.F) {
	for _, text := range []string{"z^2-3", "z^2+2", "3z-1", "[0,1] [2,4]"} {
		f.Add(strings.Join(strings.Fields(encode(f, certify(f, anySet(f, text), 3))), ""))
	}
	for _, file := range frozenFiles(f) {
		if len(file) < 20_000 {
			f.Add(file)
		}
	}
	f.Fuzz(func(t *testing.T, file string) {
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		defer cancel()
		if readAndCheck(ctx, file) != nil {
			return
		}
		// What passes must agree with a fresh result.
		c, err := verify.Read(strings.NewReader(file))
		require.NoError(t, err)
		s, err := c.Input.Set(t.Context())
		require.NoError(t, err)
		for k, fresh := range certify(t, s, 5).Components {
			overlapPoints(t, enclosePoint(t, fresh.Center), enclosePoint(t, c.Components[k].Center))
		}
	})
}

// The capacity of [-1,1/3] is 1/3.
func TestAMismatchShowsAFarDigit(t *testing.T) {
	s, err := set.ParseIntervals(t.Context(), "[-1,1/3]")
	require.NoError(t, err)
	c, err := verify.Certify(t.Context(), s, 150)
	require.NoError(t, err)
	c.Capacity.Mid = c.Capacity.Mid[:101] + "7" + c.Capacity.Mid[102:]
	err = verify.Check(t.Context(), c)
	assert.ErrorContains(t, err, "0.3333333333…333333333373333333333 ± ")
	assert.ErrorContains(t, err, "about 0.3333333333…333333333333333333333; they differ by 4")
	assert.ErrorContains(t, err, "significant digit 100")
}

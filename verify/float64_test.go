package verify_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/verify"
)

func goldenOf(t tester, text string, digits int) *verify.Certificate {
	t.Helper()
	c, err := verify.Golden(t.Context(), anySet(t, text), digits, "case", "")
	require.NoError(t, err)
	return c
}

func mismatchedField(t *testing.T, c *verify.Certificate) string {
	t.Helper()
	var mismatch *verify.Mismatch
	require.ErrorAs(t, verify.Check(t.Context(), c), &mismatch)
	return mismatch.Field
}

// Two symmetric intervals have their centers in their middles, and 2e23 lies on a tie.
func TestANumberJustBesideATieRoundsToItsSide(t *testing.T) {
	c := goldenOf(t, "[-3e23-1e-200,-1e23] [1e23,3e23+1e-200]", 20)
	nearest := c.Components[1].Center.Re.Nearest
	assert.Equal(t, "2.0000000000000002e+23", fmt.Sprint(*nearest))
	require.NoError(t, verify.Check(t.Context(), c))
	*nearest = 2e23
	assert.Equal(t, "components[1].center.re.float64", mismatchedField(t, c))
}

// The set is 1e16 ± [1/√3, 1], and float64 has only even numbers there.
func TestATieRoundsToEven(t *testing.T) {
	c := goldenOf(t, "3*(z-1e16)^2-2", 20)
	for _, k := range []int{0, 3} {
		assert.Equal(t, "1e+16", fmt.Sprint(*c.Golden.Endpoints[k].Nearest))
	}
	require.NoError(t, verify.Check(t.Context(), c))
	*c.Golden.Endpoints[3].Nearest = 1e16 + 2
	require.Error(t, verify.Check(t.Context(), c))
	*c.Golden.Endpoints[3].Nearest = math.Nextafter(1e16, 0)
	assert.Equal(t, "golden.endpoints[3].float64", mismatchedField(t, c))

	// The centers are ±(1e16+3), between 1e16+2 and the even 1e16+4.
	c = goldenOf(t, "(2z^2-(1e16+2)^2-(1e16+4)^2)/((1e16+4)^2-(1e16+2)^2)", 5)
	assert.InDelta(t, 1e16+4, *c.Components[1].Center.Re.Nearest, 0)
}

func TestOnlyALengthMayBeABallAroundZero(t *testing.T) {
	wide := verify.Ball{Mid: "-7", Rad: "1e50"}
	for field, slot := range map[string]func(*verify.Certificate) *verify.Ball{
		"exponent":    func(c *verify.Certificate) *verify.Ball { return &c.Components[0].Exponent },
		"green":       func(c *verify.Certificate) *verify.Ball { return &c.Golden.Map[0].Green },
		"coefficient": func(c *verify.Certificate) *verify.Ball { return &c.Golden.Coefficients[2].Re },
	} {
		c := goldenOf(t, "(z/1e100)^2-3", 5)
		wide.Nearest = slot(c).Nearest
		*slot(c) = wide
		assert.Equal(t, "digits", mismatchedField(t, c), field)
	}
}

func TestAGoldenBallNeedsItsFloat64UnlessThatOverflows(t *testing.T) {
	c := goldenOf(t, "1e400z^2-3", 5)
	assert.Nil(t, c.Golden.Coefficients[0].Re.Nearest)
	require.NoError(t, verify.Check(t.Context(), c))
	c.Capacity.Nearest = nil
	assert.Equal(t, "capacity.float64", mismatchedField(t, c))
}

func TestTheInputMustBeInItsWrittenForm(t *testing.T) {
	c := certify(t, union(t, "0 1 2 4"), 5)
	slices.Reverse(c.Input.Intervals)
	assert.Equal(t, "input.intervals", mismatchedField(t, c))
	c = certify(t, parse(t, "z^2-3"), 5)
	c.Input.Coefficients = append([]string{"0"}, c.Input.Coefficients...)
	assert.Equal(t, "input.coefficients", mismatchedField(t, c))
}

// eachField calls visit on each field of a JSON document, in the first entry of each list.
func eachField(value any, visit func(object map[string]any, key string)) {
	switch value := value.(type) {
	case []any:
		if len(value) > 0 {
			eachField(value[0], visit)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			visit(value, key)
			eachField(value[key], visit)
		}
	}
}

func TestNoFieldMayBeMissingOrNull(t *testing.T) {
	for _, text := range []string{"[0,1] [2,4]", "z^2+i z+3"} {
		var document any
		require.NoError(t, json.Unmarshal([]byte(encode(t, goldenOf(t, text, 3))), &document))
		passes := func() bool {
			file, err := json.Marshal(document)
			require.NoError(t, err)
			return readAndCheck(t.Context(), string(file)) == nil
		}
		require.True(t, passes())
		eachField(document, func(object map[string]any, key string) {
			kept := object[key]
			object[key] = nil
			assert.Equal(t, key == "map", passes(), "%s: null %s", text, key)
			delete(object, key)
			assert.Equal(t, key == "map" || key == "golden" && text[0] == '[', passes(), "%s: no %s", text, key)
			object[key] = kept
		})
	}
}

func TestTextNeverClaimsDigitsThatABallLacks(t *testing.T) {
	for ball, want := range map[verify.Ball]string{
		{Mid: "abc", Rad: "0"}: "NaN", {Mid: "1"}: "NaN", {Mid: "1", Rad: "-1"}: "NaN", {Mid: "1.5", Rad: "0"}: "1.5",
		{Mid: "1.414", Rad: "5e-4"}: "1.414 ± 5e-4", {Mid: "1.4142135", Rad: "0.01"}: "1.4142135 ± 0.01", {Mid: "1.4142", Rad: "5e-5"}: "1.4142",
	} {
		assert.Equal(t, want, ball.Text(5))
	}
	assert.Equal(t, "NaN", verify.Point{Re: verify.Ball{Mid: "1", Rad: "0"}}.Text(5))
	assert.Equal(t, "1.414213562373 ± 5e-13", certify(t, parse(t, "(z^2-5)/4"), 10).Capacity.Text(30))
}

package verify_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/poly"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func TestCompareOnShapes(t *testing.T) {
	for text, routes := range map[string][]string{
		"ellipse(1+2i, 1+i, 3)":                     {"closed form, one shape"},
		"disc(1, 1/2) disc(-1+i, 1/2)":              {"closed form, two equal discs", "closed form, two shapes"},
		"segment(3+i, 4+3i) disc(0, 1)":             {"closed form, two shapes"},
		"segment(5+i, 3+i) segment(i, sqrt(2)+i)":   {"closed form, two shapes", "from the endpoints"},
		"disc(0, 1) disc(4, 1) ellipse(4i, 1, 1/2)": {},
	} {
		t.Run(text, func(t *testing.T) {
			s, err := set.ParseShapes(t.Context(), text)
			require.NoError(t, err)
			report, err := verify.Compare(t.Context(), s, verify.Options{Digits: 20, At: []poly.Number{poly.Int(-7)}})
			require.NoError(t, err)
			want := append([]string{"map at -7, float64"}, routes...)
			for _, backend := range []string{"series, float64, ", "series, math/big, "} {
				want = append(want, backend+"capacity", backend+"exponents", backend+"centers")
			}
			var passed []string
			for _, row := range report.Rows {
				if row.Status == verify.Pass {
					passed = append(passed, row.Name)
				}
			}
			assert.True(t, report.OK, report.Rows)
			assert.ElementsMatch(t, want, passed)
		})
	}
}

func TestFloat64FailsOnShapesThatItCannotTellApart(t *testing.T) {
	s, err := set.ParseShapes(t.Context(), "disc(1e20, 1) disc(1e20+16/3, 1)")
	require.NoError(t, err)
	report, err := verify.Compare(t.Context(), s, verify.Options{Digits: 25})
	require.NoError(t, err)
	for _, row := range report.Rows {
		assert.Equal(t, row.Name == "series, float64", row.Status == verify.Fail, row)
	}
}

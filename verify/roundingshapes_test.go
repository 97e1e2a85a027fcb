package verify

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/verify/set"
)

// One shape has its own center, and float64 has 0.1 too large by 5.55e-18.
func TestRoundingOfShapes(t *testing.T) {
	shift := 5.6e-18
	for text, want := range map[string]Rounding{
		"disc(0, 1) segment(3+i, 4+3i)": {Outcome: "exact", Components: 2, CenterShift: new(float64)},
		"disc(0.1, 1)":                  {Outcome: "same", Components: 1, CenterShift: &shift},
		"disc(1e20, 1) disc(1e20+5, 1)": {Outcome: "out-of-range", ChangesShape: true},
		"ellipse(0, 1e400, 1e400/3)":    {Outcome: "out-of-range", ChangesShape: true},
	} {
		s, err := set.ParseShapes(t.Context(), text)
		require.NoError(t, err)
		d, err := newDerivation(t.Context(), s)
		require.NoError(t, err)
		got, err := d.rounding(t.Context())
		require.NoError(t, err)
		assert.Equal(t, want, got, text)
	}
}

package poly

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// One stray term, wherever it stands, spoils each property.
func TestPropertiesLookAtEveryTerm(t *testing.T) {
	for _, text := range []string{"z^5-5z^3+4z", "z^6-z^2+3"} {
		p := mustParse(t, text)
		turned := p.Scale(mustParse(t, "i").Lead())
		require.True(t, p.HasParity() && p.IsReal() && turned.IsImaginary() && p.Equal(mustParse(t, text)))
		require.False(t, p.Equal(p.Scale(Int(7).Inv())))
		for k := range p.Degree() + 1 {
			re, im := Poly{terms: append(zeros(k), gaussian{one, zero})}, Poly{terms: append(zeros(k), gaussian{zero, one})}
			for _, stray := range []Poly{re, im} {
				require.Equal(t, (p.Degree()-k)%2 == 0, p.Add(stray).HasParity(), k)
				require.False(t, p.Equal(p.Add(stray)), k)
			}
			require.False(t, p.Add(im).IsReal() || turned.Add(re).IsImaginary(), k)
		}
	}
}

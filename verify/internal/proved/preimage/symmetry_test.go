package preimage_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/preimage"
)

func TestSymmetry(t *testing.T) {
	for text, want := range map[string]analysis.Symmetry{
		"z":                                {Horizontal: true, Vertical: true, Turn: true},
		"z^2-3":                            {Horizontal: true, Vertical: true, Turn: true},
		"z^2+3*i":                          {Turn: true},
		"z^3+2":                            {Horizontal: true, Turn: true},
		"z^3+2*i":                          {Vertical: true, Turn: true},
		"z^3+(1+i)*z":                      {Turn: true},
		"z^4+z+2":                          {Horizontal: true},
		"z^3+z+2":                          {Horizontal: true},
		"i*(z^3+z+2)":                      {Horizontal: true},
		"(z-i)^3+(z-i)+2":                  {Horizontal: true},
		"(z-1)^3+(z-1)+2*i":                {Vertical: true},
		"(z-1-i)^4+3*(z-1-i)^2+5*i":        {Turn: true},
		"2i*((z-i)^4+(z-i)^2+(z-i)+2)":     {Horizontal: true},
		"3(z-1-i)^4+(z-1-i)^2+(z-1-i)*i+2": {Vertical: true},
		"z^3+i*z+2":                        {},
		"z^3+z+2+i":                        {},
		"(1+i)*(z^3+z+2)":                  {},
		"z^5+z+2+i":                        {},
		"z^5-5z^3+4z+0.3":                  {Horizontal: true},
		"z^4-z^2+1e-60*z":                  {Horizontal: true},
	} {
		parsed, err := poly.Parse(t.Context(), text)
		require.NoError(t, err)
		s, err := preimage.Analyse(t.Context(), parsed.Poly)
		require.NoError(t, err)
		assert.Equal(t, want, s.Symmetry, text)
	}
}

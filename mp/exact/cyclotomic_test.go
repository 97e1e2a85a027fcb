package exact_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/read"
)

func TestSumsOfCosinesVanishWhateverMultipliesThem(t *testing.T) {
	var fifteenths string
	for k := range 15 {
		fifteenths += fmt.Sprintf("+exp(1)*cos(2*pi*%d/15)", k)
	}
	for text, want := range map[string]bool{
		fifteenths: true,
		"pi*(cos(pi/7)^2+sin(pi/7)^2-1) + log(2)*(cos(pi/5)-cos(2*pi/5)-1/2)": true,
		"pi*(cos(pi/12)*4-sqrt(2)*(1+sqrt(3)))":                               true,
		"pi/(2*cos(pi/7)^2+2*sin(pi/7)^2)-pi/2":                               true,
		"pi*(sin(2*pi/9)/cos(pi/9)-2*sin(pi/9))":                              true,
		fifteenths + "+1e-50":                                                 false,
		"pi*cos(pi/5)-exp(1)*(cos(2*pi/5)+1/2)":                               false,
		"pi*(cos(pi/12)*4-sqrt(5)*(1+sqrt(3)))":                               false,
		"2^(1/3)-2*cos(pi/4)":                                                 false,
		"sqrt(cos(pi/5))-cos(2*pi/5)-1/2":                                     false,
		"cos(pi/5)+cos(2*pi/5)-1/2":                                           false,
		"cos(pi/1000003)^2+sin(pi/1000003)^2-1":                               false, // whose order is too high
	} {
		z, err := read.Constant(t.Context(), text)
		require.NoError(t, err, text)
		assert.Equal(t, want, exact.Vanishes(z.Re), text)
		if want {
			order, err := z.Re.Cmp(t.Context(), exact.Real{})
			require.NoError(t, err, text)
			assert.Zero(t, order, text)
		}
	}
}

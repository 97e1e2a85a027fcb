package verify_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/verify"
)

func complexOf(t tester, p verify.Point) complex128 {
	re, _ := rat(t, p.Re.Mid).Float64()
	im, _ := rat(t, p.Im.Mid).Float64()
	return complex(re, im)
}

// Where all critical values nearly agree, Q is nearly wⁿ + (v+√(v²-1))/2p_n.
func TestNearlyEqualCriticalValuesGiveAStar(t *testing.T) {
	long(t)
	for _, c := range []struct {
		text      string
		degree    int
		height    complex128
		tolerance float64
	}{
		{"z^2+1e-1000*i", 2, 0.5i, 1e-10},
		{"z^300-2", 300, complex(-1-math.Sqrt(0.75), 0), 1e-8},
		{"1e-6*(z^30+z+i)", 30, 0.5e6i, 1e-5},
		{"1e-40*(z^4+z+i)", 4, 0.5e40i, 1e-10},
		{"z^12+1e-16*z+2", 12, complex(1+math.Sqrt(0.75), 0), 1e-9},
	} {
		components := certify(t, parse(t, c.text), 12).Components
		assert.Len(t, components, c.degree, c.text)
		for _, component := range components {
			power := cmplx.Pow(complexOf(t, component.Center), complex(float64(c.degree), 0))
			assert.Less(t, cmplx.Abs(power/c.height+1), c.tolerance, c.text)
		}
	}
}

// For P = zⁿ(z-1)+3, Q = uⁿ(u-s)+H(3) in a shifted variable u. The other critical value gives s, which is positive.
func TestASaddleOfAHighOrderBesideASimpleOne(t *testing.T) {
	const n = 40
	height := func(v float64) float64 { return (v + math.Sqrt(v*v-1)) / 2 }
	dip := math.Pow(n/(n+1.0), n) / (n + 1)
	s := complex(math.Pow((height(3)-height(3-dip))/dip, 1/(n+1.0)), 0)
	for _, component := range certify(t, parse(t, "z^40(z-1)+3"), 12).Components {
		u := complexOf(t, component.Center) - (1-s)/(n+1)
		assert.Less(t, cmplx.Abs(cmplx.Pow(u, n)*(u-s)+complex(height(3), 0)), 1e-8)
	}
}

// For P = z⁶-2, Φ′(0)⁶ is the derivative of (v-√(v²-1))/2 at -2.
func TestTheMapBesideAMultipleCriticalPoint(t *testing.T) {
	long(t)
	w := complexOf(t, mapAt(t, parse(t, "z^6-2"), "-1e-12", 14).W)
	assert.InEpsilon(t, -1e-12*math.Pow(0.5+1/math.Sqrt(3), 1.0/6), real(w), 1e-12)
	assert.Zero(t, imag(w))
}

// The zeros are then closer together than float64 can square. The capacity is (2·1e-480)^(-1/3).
func TestARayEndsOnlyWhereItsLabelCanBeRead(t *testing.T) {
	long(t)
	c := certify(t, parse(t, "1e-480*(z^3+z+i)"), 8)
	overlap(t, wide.Root(wide.Rat(rat(t, "5e479")), 3), encloseBall(t, c.Capacity))
}

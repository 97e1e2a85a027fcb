package verify_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/mp"
)

// The short interval has an exponent near 3e-21, so the others have the centers 1/2 ± 1 to about that. Its own
// center is Φ(0), the inner end of the lemniscate |(w-1/2)²-1| = 1/2.
func TestAShortIntervalBesideALongOne(t *testing.T) {
	c := certify(t, union(t, "-1 0 1e-40 2e-40 1 2"), 20)
	for k, want := range []string{"-0.5", "-0.2071067811865475244", "1.5"} {
		overlap(t, near(t, want, "1e-18"), encloseBall(t, c.Components[k].Center.Re), k)
	}
}

// The centers a of α·T_n(1e60·(z²-1)) are those for which 1e60·(a²-1) is a center of α·T_n, to about 1e-60.
func TestCentersThatAgreeToSixtyDigits(t *testing.T) {
	c := certify(t, parse(t, "1.25T_8(1e60(z^2-1))"), 75)
	for k := range 8 {
		a := encloseBall(t, c.Components[8+k].Center.Re)
		got := wide.Mul(wide.Sub(wide.Mul(a, a), wide.Int(1)), wide.Rat(rat(t, "1e60")))
		assert.InDelta(t, -math.Pow(0.8, 1.0/8)*math.Cos(float64(2*k+1)*math.Pi/16), mp.ToFloat64(wide, got), 1e-13)
	}
}

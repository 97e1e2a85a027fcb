package ball

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

// The whole product is in range, so only the running exponent can refuse it. Unchecked, that could wrap around.
func TestRunningExponentIsLimited(t *testing.T) {
	for _, exp := range []int{maxExp / 4 * 3, -maxExp / 4 * 3} {
		a, b := Pow2(exp), Pow2(-exp)
		within, _ := Prec(64).Product(Ball{}, []Ball{a, b, a, b}, nil)
		assert.True(t, within.Finite(), exp)
		beyond, _ := Prec(64).Product(Ball{}, []Ball{a, a, b, b}, nil)
		assert.False(t, beyond.Finite(), exp)
	}
}

// The kernel checks no exponent as it runs, so it must refuse the data that could take one out of range.
func TestShortProductLimitsItsData(t *testing.T) {
	assert.NotNil(t, newShortProduct(64, []Ball{Pow2(widestGrid - 2)}, nil))
	assert.True(t, newShortProduct(64, []Ball{Pow2(widestGrid + 2)}, nil) == nil, "a large point")
	tiny := newShortProduct(64, []Ball{Pow2(-2 * widestGrid)}, nil)
	assert.True(t, tiny == nil || tiny.grid >= -widestGrid-254, "a small point")
	points := slices.Repeat([]Ball{Pow2(0)}, mostFactors+1)
	assert.NotNil(t, newShortProduct(64, points[1:], nil))
	assert.True(t, newShortProduct(64, points, nil) == nil, "many factors")
}

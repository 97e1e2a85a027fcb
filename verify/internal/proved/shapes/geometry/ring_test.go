package geometry

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestDoubtSpreadsUnlessTheOtherSideDecides(t *testing.T) {
	yes, no, doubt := truth{holds: true}, truth{}, truth{err: errWide}
	order := []truth{no, doubt, yes}
	for i, x := range order {
		assert.Equal(t, order[2-i], not(x))
		for j, y := range order {
			assert.Equal(t, order[max(i, j)], or(x, y))
			assert.Equal(t, order[min(i, j)], and(x, y))
		}
	}
	assert.Same(t, errWide, doubt.orElse("false"))
}

package ray

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAFieldHasNoMoreTermsThanItsErrorBoundAllows(t *testing.T) {
	for degree, fits := range map[int]bool{maxTerms: true, maxTerms + 1: false} {
		_, err := NewField(64, []Root{{Multiplicity: degree}}, []Root{{Multiplicity: degree - 1}})
		assert.Equal(t, fits, err == nil, degree)
	}
}

package ball64_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

func TestOfKeepsBothRadii(t *testing.T) {
	one := ball.Pow2(0)
	wide := one.Widen(ball.Pow2(-10))
	for _, z := range []ball.Complex{{Re: wide, Im: one}, {Re: one, Im: wide}} {
		assert.GreaterOrEqual(t, ball64.Of(z).Narrow().Rad, 0x1p-10)
	}
}

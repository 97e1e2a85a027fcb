package syntax

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTokensCoverEveryCharacter(t *testing.T) {
	pieces := strings.Split(`1|.|..|...|e|E|0x|-|−|/|//|/*|*/|%|%i|#|"|'|\|\left|\,|(|]|,|;|z|²|₃|>>|Out[1]:|`+"`|\t|\n|\r| |\u200b|\xff|*^", "|")
	random := rand.New(rand.NewPCG(1, 2))
	for k := range 20_000 {
		var text string
		for range random.IntN(12) {
			text += pieces[random.IntN(len(pieces))]
		}
		s, err := Tokenize(text, Dialect(k%2))
		require.NoError(t, err)
		var again string
		for _, token := range s.Tokens {
			require.True(t, int(token.Start) == len(again) && (token.End > token.Start) != (token.Kind == End), "%q", text)
			again += s.Of(token)
		}
		require.Equal(t, text, again)
	}
}

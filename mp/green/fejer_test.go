package green

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// Exactness up to degree N-1 determines the weights, so this tests the transform.
func TestRuleHasPositiveWeightsAndIntegratesEveryPowerBelowItsOrder(t *testing.T) {
	const p = ball.Prec(300)
	for _, accuracy := range []int{1, 5, 9, 14, 20, 33, 41, 53, 100, 230} {
		rule, err := NewRule(t.Context(), p, accuracy)
		require.NoError(t, err)
		for power := 0; power < 2*len(rule.nodes); power += 2 {
			var sum ball.Ball
			for k, node := range rule.nodes {
				require.Equal(t, 1, rule.weights[k].Sign())
				sum = p.Add(sum, p.Mul(rule.weights[k], mp.PowInt(p, node, power)))
			}
			require.True(t, sum.Overlaps(p.Rat(big.NewRat(1, int64(power+1)))) && sum.Accuracy() > 280, "x^%d with %d nodes", power, 2*len(rule.nodes))
		}
	}
}

package preimage

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/testtools/interrupt"
)

// The critical values are ±α for α·T_n, and α+β and β-α for α·T_3+β.
func TestTheClosingDivisorIsTheShortestDecimal(t *testing.T) {
	for _, c := range [][3]string{
		{"1.05T_4(z)", "0.05", "1.1"}, // both ≤ are ties
		{"1.05T_4(z)", "0.0499999999999999999999", "1"},
		{"1.04T_4(z)", "0.1", "1.05"},
		{"1.0123T_4(z)", "1", "1.02"},
		{"1.1T_4(z)", "1", "1.2"},
		{"7T_3(z)", "9", "8"},
		{"95T_3(z)", "99", "100"},
		{"1.065T_3(z)+0.005", "0.065", "1.061"}, // 1.07 would close the other gap
		{"(1+1e-70)T_6(z)", "1e-12", "1." + strings.Repeat("0", 69) + "2"},
		{"1.003T_3(z^2(z-3))", "0.01", "1.004"}, // at critical points that are not real
		{"z^2+1.001", "0.01", "1.002"},
		{"i(z^2-1e-9)", "1", "1"},
		{"T_5(z)", "1", "1"},
	} {
		tolerance, _ := new(big.Rat).SetString(c[1])
		divisor, closed, err := ClosingDivisor(t.Context(), polynomial(t, c[0]), tolerance)
		require.NoError(t, err)
		assert.Equal(t, []any{c[2], c[2] != "1"}, []any{poly.NewNumber(divisor, nil).String(), closed > 0}, c[0])
	}
	interrupt.Everywhere(t, "mpwalsh/verify/internal/proved/preimage", func(ctx context.Context) (string, error) {
		divisor, closed, err := ClosingDivisor(ctx, polynomial(t, "-1.04T_2(z)-0.013"), big.NewRat(1, 10))
		return fmt.Sprint(divisor, closed), err
	})
}

package mp

import (
	"mpwalsh/mp/internal/bigexp"

	"math/big"
	"sync"
)

// The logarithm in fixed point, for the precisions that its table serves.

const (
	logFactors   = 24
	logGuardBits = 80
	logTableBits = bigexp.MaxBits + logGuardBits
)

// logTable holds -log(1-2^-k)·2^logTableBits for k ≥ 1, each within 2^10.
var logTable = sync.OnceValue(func() (table [logFactors + 1]big.Int) {
	var inverse, term big.Int
	one := new(big.Int).Lsh(big.NewInt(1), logTableBits)
	for j := 1; j <= logTableBits; j++ {
		inverse.Quo(one, term.SetInt64(int64(j)))
		for k := 1; k <= logFactors && k*j <= logTableBits; k++ {
			table[k].Add(&table[k], term.Rsh(&inverse, uint(k*j)))
		}
	}
	return table
})

// tableLog returns log x to within 2^-(bits+60), rounded to that many bits, which are at
// most bigexp.MaxBits. It needs 2^-65 ≤ x < 2^64. Factors 1-2^-k bring x down to near 1,
// and the series of artanh does the rest.
func tableLog(x *big.Float, bits Big) *big.Float {
	table, point, exp := logTable(), uint(bits+logGuardBits), x.MantExp(nil)-1
	one := new(big.Int).Lsh(big.NewInt(1), point)
	y, _ := new(big.Float).SetMantExp(x, int(point)-exp).Int(nil) // in [1, 2)
	sum, next, term := new(big.Int).Mul(&table[1], big.NewInt(int64(exp))), new(big.Int), new(big.Int)
	for k := 2; k <= logFactors; k++ {
		for range 3 { // y(1-2^-(k-1)) is below 1
			if next.Sub(y, term.Rsh(y, uint(k))).Cmp(one) < 0 {
				break
			}
			y, next = next, y
			sum.Add(sum, &table[k])
		}
	}
	sum.Rsh(sum, logTableBits-point)
	power := new(big.Int).Quo(term.Lsh(term.Sub(y, one), point), next.Add(y, one))
	square := y.Rsh(next.Mul(power, power), point)
	power.Lsh(power, 1)
	for j := int64(1); j < int64(point) && power.Sign() > 0; j += 2 {
		sum.Add(sum, term.Quo(power, next.SetInt64(j)))
		power.Rsh(next.Mul(power, square), point)
	}
	log := bits.new().SetInt(sum)
	return log.SetMantExp(log, -int(point))
}

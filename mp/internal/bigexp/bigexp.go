// Package bigexp is the only caller of ALTree/bigfloat, and keeps within where that library is
// certain to end.
//
// Its AGM waits for two numbers to agree to 63 bits less than it gives big.Float.Sqrt.
// That root loses up to 2 bits in 53, which is too many from about 3,300 bits on. Past
// 1,024 bits the library also grows a cached π, without a lock. It panics on negative
// arguments, and loses accuracy in Log near 1.
package bigexp

import (
	"math/big"

	"github.com/ALTree/bigfloat"
)

// MaxBits is the highest precision of an argument. Exp's Newton iteration then ends at
// 848 bits, and the two levels below it add 64 each.
const MaxBits = 848

// Exp needs |x| ≤ 1, where the library's float64 starting value is good.
func Exp(x *big.Float, bits int) *big.Float {
	return bigfloat.Exp(new(big.Float).SetPrec(uint(min(max(bits, 53), MaxBits))).Set(x))
}

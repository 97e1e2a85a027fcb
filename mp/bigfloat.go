package mp

import (
	"math/big"

	"github.com/ALTree/bigfloat"
)

// This file is the only caller of ALTree/bigfloat, and keeps within where that library is
// certain to end.
//
// Its AGM waits for two numbers to agree to 63 bits less than it gives big.Float.Sqrt.
// That root loses up to 2 bits in 53, which is too many from about 3,300 bits on. Past
// 1,024 bits the library also grows a cached π, without a lock. It panics on negative
// arguments, and loses accuracy in Log near 1.

// libraryBits is the highest precision of an argument. Exp's Newton iteration then ends at
// 848 bits, and the two levels below it add 64 each.
const libraryBits = 848

// libraryExp needs |x| ≤ 1, where the library's float64 starting value is good.
func libraryExp(x *big.Float, bits Big) *big.Float {
	return bigfloat.Exp(min(max(bits, 53), libraryBits).FromBig(x))
}

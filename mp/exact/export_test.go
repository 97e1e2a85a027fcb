package exact

import (
	"math/big"

	"mpwalsh/mp/ball"
)

// Separation is the bound behind the test for zero.
var Separation = Real.separation

// PowerOfPi encloses a factor that the limits have not seen.
func PowerOfPi(power *big.Rat) ball.Ball { return factor{piAtom, power}.enclose(64) }

// Vanishes is the test by roots of unity.
var Vanishes = Real.vanishes

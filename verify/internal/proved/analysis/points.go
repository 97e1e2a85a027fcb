package analysis

import (
	"context"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
)

// AreEqual reports whether x = y is proved.
func AreEqual(ctx context.Context, x, y exact.Real) bool {
	order, err := x.Cmp(ctx, y)
	return err == nil && order == 0
}

// SettleOn returns the candidate that x is proved to equal, or else x.
func SettleOn(ctx context.Context, x exact.Real, candidates ...*big.Rat) exact.Real {
	for _, c := range candidates {
		if AreEqual(ctx, x, exact.Rat(c)) {
			return exact.Rat(c)
		}
	}
	return x
}

// Settle returns z, with a part in rational form if it is proved to be 0 or that of the origin.
func (s *Facts) Settle(ctx context.Context, z exact.Complex) exact.Complex {
	zero := new(big.Rat)
	return exact.Complex{Re: SettleOn(ctx, z.Re, zero, s.Origin.Re()), Im: SettleOn(ctx, z.Im, zero, s.Origin.Im())}
}

// Offset returns z-Origin.
func (s *Facts) Offset(z exact.Complex) exact.Complex {
	origin := exact.FromNumber(s.Origin)
	return exact.Complex{Re: z.Re.Sub(origin.Re), Im: z.Im.Sub(origin.Im)}
}

// ShortNear returns a short decimal within about 10^(decade-2) of x. Rounded digits depend on
// the number alone, and so then do the map's samples.
func ShortNear(x exact.Real, decade int) *big.Rat {
	if rough, _, ok := x.Ball(64).Rounded(3); ok && rough.Decade() >= decade-3 {
		digits := rough.Decade() - decade + 4
		if near, _, ok := x.Ball(ball.Prec(ball.DigitBits(digits) + 64)).Rounded(digits); ok {
			return near.Rat()
		}
	}
	return new(big.Rat)
}

// Package samples chooses the points at which a golden case holds the map.
package samples

import (
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
)

// Points returns short decimals above, close below, right of and far from the
// set, placed by the printed capacity and centers alone. A set with an inside gets one more.
func Points(origin poly.Number, capacity ball.Decimal, centers []poly.Number, hasInside bool) []poly.Number {
	size := capacity
	for _, center := range centers {
		offset := center.Sub(origin)
		for _, part := range []*big.Rat{offset.Re(), offset.Im()} {
			if reach, _, _ := ball.Prec(64).Rat(part).Outward(3); reach.CmpAbs(size) > 0 {
				size = reach
			}
		}
	}
	unit := ball.NewDecimal(big.NewInt(1), size.Round(1).Decade()).Rat()
	snap := func(x *big.Rat) *big.Rat { // down to a multiple of the unit
		steps := new(big.Rat).Quo(x, unit)
		return steps.Mul(steps.SetInt(new(big.Int).Div(steps.Num(), steps.Denom())), unit)
	}
	base := poly.NewNumber(snap(origin.Re()), snap(origin.Im()))
	radius := poly.NewNumber(new(big.Rat).Abs(size.Round(1).Rat()), nil)
	var points []poly.Number
	offsets := [][2]int64{{300, 400}, {-700, -1}, {9000, 0}, {-200_000, 1_000_000}}
	if hasInside { // it may hold the first two
		offsets = append(offsets, [2]int64{-1200, 1600})
	}
	for _, offset := range offsets {
		points = append(points, base.Add(radius.Mul(poly.NewNumber(big.NewRat(offset[0], 1000), big.NewRat(offset[1], 1000)))))
	}
	return points
}

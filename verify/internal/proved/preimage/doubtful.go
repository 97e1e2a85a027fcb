package preimage

import (
	"context"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
)

// DoubtfulGaps counts the gaps that rounding of the decimals in the expression for
// P would explain, and returns a power of ten that closes them as a tolerance.
func (e *Set) DoubtfulGaps(ctx context.Context, typed poly.Expression) (count int, tolerance ball.Decimal, err error) {
	if !e.p.IsReal() {
		return 0, tolerance, nil
	}
	p := ball.Prec(e.accuracy + analysis.BitCount(int64(2+e.OriginBits())*int64(e.p.Degree())))
	var widest ball.Ball
	for _, i := range e.gaps {
		excess := p.Sub(e.realValue(i).Abs(), p.Int(1))
		if !e.roots[i].IsReal() || excess.Log2() > -4 {
			continue
		}
		value, rounded := typed.Unrounded(p, p.Complex().Mid(e.roots[i].Ball()))
		if err := ctx.Err(); err != nil || !rounded {
			return 0, tolerance, err
		}
		if !value.Re.Rad().Less(excess) {
			if count++; widest.Less(excess.AbsUpper()) {
				widest = excess.AbsUpper()
			}
		}
	}
	if count > 0 {
		mid, _, _ := widest.Outward(12)
		tolerance = ball.NewDecimal(big.NewInt(1), mid.Decade()+1)
	}
	return count, tolerance, nil
}

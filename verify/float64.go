package verify

import (
	"math"

	"mpwalsh/mp/ball"
)

// The float64 of a value is the nearest one, and on a tie the even one.
//
// No ball can show that a value is exactly on a tie. So one that no exact argument gives
// counts as on it within 2^-tieBits of its size, where tieBits depends on the input alone.

// tieBits leaves far more room than the digits of an input can use to approach a tie.
func (d *derivation) tieBits() int { return 2048 + 6*d.InputBits }

// nearest is what an enclosure says about the float64 of its value.
type nearest struct {
	// byRule is the float64 to write. It is known if missing is 0, and otherwise that many
	// more bits may decide it.
	byRule  float64
	missing int
	// onTie is set if it comes from the rule for ties. Then other is the odd neighbour.
	onTie bool
	other float64
}

func (v value) nearest(tieBits int) nearest {
	if v.exact != nil {
		x, _ := v.exact.Float64()
		return nearest{byRule: x + 0} // no negative zero
	}
	const p, leastExp = ball.Prec(64), -1080
	x, _ := v.ball.Float64()
	switch {
	case !v.ball.Finite():
		return nearest{missing: 64}
	case v.ball.Sign() == 0 && v.ball.Log2() > leastExp:
		return nearest{missing: v.ball.Log2() - leastExp}
	}
	for _, side := range []float64{-1, 1} {
		neighbour := math.Nextafter(x, math.Inf(int(side)))
		if neighbour == x { // nothing lies beyond infinity
			continue
		}
		tie := p.Add(floatBall(x), floatBall(neighbour)).Ldexp(-1)
		// The reach is no dyadic number or decimal, so that no typed number lies on it.
		reach := p.Quo(p.Mul(tie.Abs(), p.Int(1020)), p.Int(1021)).Ldexp(-tieBits)
		switch inward := p.Mul(p.Sub(tie, v.ball), p.Float(side)); {
		case reach.Less(inward):
		case !inward.AbsUpper().Less(reach):
			return nearest{missing: max(64, min(v.ball.Accuracy(), v.ball.Rad().Log2()-reach.Log2()+16))}
		case math.Float64bits(x)%2 == 0:
			return nearest{byRule: x, onTie: true, other: neighbour + 0}
		default:
			return nearest{byRule: neighbour + 0, onTie: true, other: x}
		}
	}
	return nearest{byRule: x}
}

// floatBall takes an infinity for 2^1024, which is how rounding treats it.
func floatBall(x float64) ball.Ball {
	if math.IsInf(x, 0) {
		return ball.Prec(53).Float(math.Copysign(1, x)).Ldexp(1024)
	}
	return ball.Prec(53).Float(x)
}

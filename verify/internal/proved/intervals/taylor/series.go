package taylor

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// bound is the arithmetic of error bounds.
const bound = ball.Prec(32)

// series is φ(t) = ∏(1-s·t)^q over the points that a panel does not omit, where q is -½ for an
// end and 1 for a zero.
//
// On either side of the panel, the q from the largest |s| down have partial sums of at most 3/2
// in size. So the power sums p_m = Σ q·s^m are at most 3σ^m, for σ = max|s|, and (1-σt)^-3
// majorises φ and 1/φ. With σ ≤ 5/8 their coefficients sum to at most 19 in size.
type series struct {
	fixed
	ratios []big.Int // the s, as fractions within 2 of their last unit
	isZero []bool
	widest ball.Ball // at least σ

	terms int // N
	prec  int // terms are in units of 2^-prec

	radius ball.Ball // of a moment
	rough  []float64 // as many terms as it has room for
}

var errRatio = errors.New("a panel is too near to an endpoint")

// termsFor estimates how many terms leave a tail below 2^-accuracy.
func termsFor(ratio float64, accuracy int) int {
	gain := -math.Log2(max(ratio, 0x1p-1000))
	return int((float64(accuracy)+6+2*math.Log2(float64(accuracy)/gain+4))/gain) + 1
}

// rounding bounds, in units, what rounding adds to a moment of N terms with K factors.
//
// The computed terms solve φ′ = L·φ + η, where the coefficient η_n is at most 220K + 3n units.
// So their error is φ·∫η/φ, whose coefficients sum to at most 19²·(220K·(1+ln N) + 4N). A
// weight has an integral below 4. Integrating adds at most 32(N+3)³.
func rounding(terms, factors int) ball.Ball {
	ofTerms := 4 * 512 * (256*float64(factors)*float64(1+bits.Len(uint(terms))) + 4*float64(terms))
	m := float64(terms + 3)
	return bound.Float(ofTerms + 32*m*m*m) // each constant has room for float64's rounding
}

// tail bounds the integral of the terms from N on: 4·Σ C(n+2,2)·σ^n ≤ 4·19·(N+2)²/2·σ^N.
func (e *series) tail() ball.Ball {
	m := bound.Int(e.terms + 2)
	return bound.Mul(bound.Mul(bound.Int(38), bound.Mul(m, m)), mp.PowInt(bound+32, e.widest, e.terms))
}

// expand prepares the series of a panel, for moments within about 2^-accuracy.
func (s Set) expand(p Panel, accuracy int) (*series, error) {
	if p.half.Sign() == 0 {
		return nil, ErrGrid
	}
	accuracy = max(accuracy, 8)
	e := &series{prec: accuracy + rounding(termsFor(0.625, accuracy), len(s.points)).Log2()}
	e.words = (e.prec + bits.UintSize - 1) / bits.UintSize
	unit := e.words * bits.UintSize
	e.ratios, e.isZero = integers(len(s.points), 2*unit)[:0], make([]bool, 0, len(s.points))
	var scaled, offset, top, bottom, rest, widest big.Int
	scaled.Lsh(p.half, uint(unit))
	for position, point := range s.points {
		if p.omits(position) {
			continue
		}
		e.ratios, e.isZero = e.ratios[:len(e.ratios)+1], append(e.isZero, isZero(position))
		ratio := &e.ratios[len(e.ratios)-1]
		switch offset.Sub(point, p.center); {
		case p.Kind == far:
			ratio.QuoRem(scaled.Lsh(point, uint(unit)), p.half, &rest)
		case offset.Sign() == 0:
			return nil, errRatio
		default: // the divisor keeps a word more than the quotient has
			drop := max(len(offset.Bits())-e.words-1, 0)
			if ratio.QuoRem(withoutWords(&top, &scaled, drop), withoutWords(&bottom, &offset, drop), &rest); offset.Sign() != p.half.Sign() {
				ratio.Neg(ratio)
			}
		}
		if ratio.CmpAbs(&widest) > 0 {
			widest.Abs(ratio)
		}
	}
	if e.widest = ball.New(widest.Add(&widest, big.NewInt(2)), -unit).AbsUpper(); !e.widest.Less(bound.Float(0.625)) {
		return nil, errRatio
	}
	e.terms = termsFor(mp.ToFloat64(bound, e.widest), accuracy)
	return e, nil
}

// each shows the terms in order. It takes N·K products by the recurrence, and about N²/2
// cheaper ones by power sums, which pay from about K = 2N/3. A term is valid only during its visit.
func (e *series) each(ctx context.Context, visit func(n int, term *big.Int)) error {
	switch factors := len(e.ratios); {
	case e.prec <= wordsPrec && 25*factors > e.terms:
		return e.inWords(ctx, visit)
	case 3*factors < 2*e.terms || e.prec > wholeBits:
		return e.byRecurrence(ctx, visit)
	}
	return e.byPowerSums(ctx, visit)
}

// gather adds -2q·x to a sum.
func gather(sum, x *big.Int, isZero bool) {
	if isZero {
		sum.Sub(sum.Sub(sum, x), x)
	} else {
		sum.Add(sum, x)
	}
}

// byRecurrence carries v = s·φ/(1-s·t) for each factor, as φ′ = -Σ q·v.
//
// A step multiplies an error of v by σ, and adds 2 units from the product and 2·21 from s.
// So that error stays below 44/(1-σ) < 220 units.
func (e *series) byRecurrence(ctx context.Context, visit func(n int, term *big.Int)) error {
	carried := integers(len(e.ratios), e.prec)
	var term, sum big.Int
	var by divider
	term.SetBit(&term, e.prec, 1)
	for n := range e.terms {
		visit(n, &term)
		sum.SetInt64(0)
		for k := range carried {
			v := &carried[k]
			e.scale(v, v.Add(v, &term), &e.ratios[k])
			gather(&sum, v, e.isZero[k])
		}
		if by.quo(&term, &sum, 2*n+2); n%16 == 15 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// byPowerSums uses n·φ_n = -Σ p_m·φ_(n-m). A far factor has few powers above the unit.
//
// A step multiplies the error of a power by σ and adds 4 units, so it stays below 11. The
// terms sum to at most 20, and their products with the p_m are summed exactly.
func (e *series) byPowerSums(ctx context.Context, visit func(n int, term *big.Int)) error {
	sums, terms := integers(e.terms, e.prec), integers(e.terms, e.prec) // of -2q·s^m
	terms[0].SetBit(&terms[0], e.prec, 1)
	var power, sum big.Int
	for k := range e.ratios {
		power.Set(&terms[0])
		for m := 1; m < e.terms && power.Sign() != 0; m++ {
			e.scale(&power, &power, &e.ratios[k])
			gather(&sums[m], &power, e.isZero[k])
		}
		if k%16 == 15 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	var by divider
	visit(0, &terms[0])
	for n := 1; n < e.terms && ctx.Err() == nil; n++ {
		sum.SetInt64(0)
		for m := 1; m <= n; m++ {
			sum.Add(&sum, e.product.Mul(&sums[m], &terms[n-m]))
		}
		visit(n, by.quo(&terms[n], sum.Rsh(&sum, uint(e.prec)), 2*n))
	}
	return ctx.Err()
}

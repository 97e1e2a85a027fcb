package wordfloat

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"mpwalsh/mp"
)

// draw favours long runs of equal bits, which make ties, carries and cancellation.
func draw(r *rand.Rand) *big.Float {
	switch r.IntN(60) {
	case 0:
		return nil
	case 1:
		return new(big.Float)
	case 2:
		return new(big.Float).SetMantExp(big.NewFloat(r.NormFloat64()), r.IntN(1<<30)-1<<29)
	}
	m, length, run := new(big.Int), 1+r.IntN([]int{8, 130, 530}[r.IntN(3)]), []int{2, 40, 300}[r.IntN(3)]
	for i, bit := length-1, uint(1); i >= 0; i-- {
		if m.SetBit(m, i, bit); r.IntN(run) == 0 {
			bit ^= 1
		}
	}
	if r.IntN(2) == 0 {
		m.Neg(m)
	}
	x := new(big.Float).SetInt(m)
	return x.SetMantExp(x, r.IntN([]int{2, 70, 700}[r.IntN(3)])-length)
}

func TestEveryResultIsThatOfBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 30_000 {
		bits := []int{r.IntN(530), 64*(1+r.IntN(8)) + r.IntN(5) - 2}[i%2]
		p, b, x, y := Prec(bits), mp.Big(bits), draw(r), draw(r)
		same := func(name string, got Float, want *big.Float) {
			if g := got.big(); (g == nil) != (want == nil) || g != nil && g.Cmp(want) != 0 {
				t.Fatalf("case %d: %s differs at %d bits", i, name, bits)
			}
		}
		u, v, n := of(x), of(y), int(r.Int64()>>r.IntN(64))*(1-2*r.IntN(2))
		same("Add", p.Add(u, v), b.Add(x, y))
		same("Sub", p.Sub(u, v), b.Sub(x, y))
		same("Sub, near", p.Sub(u, p.Abs(u)), b.Sub(x, b.Abs(x)))
		same("Mul", p.Mul(u, v), b.Mul(x, y))
		same("Quo", p.Quo(u, v), b.Quo(x, y))
		same("Quo, near", p.Quo(p.Mul(u, v), v), b.Quo(b.Mul(x, y), y))
		same("Neg", p.Neg(u), b.Neg(x))
		same("Int", p.Int(n), b.Int(n))
		same("Ldexp", p.Ldexp(u, n), b.Ldexp(x, n))
		frac, exp := p.Frexp(u)
		wantFrac, wantExp := b.Frexp(x)
		if x != nil && (frac != wantFrac || exp != wantExp) || p.Less(u, v) != b.Less(x, y) || p.Sign(u) != b.Sign(x) {
			t.Fatalf("case %d: a comparison differs", i)
		}
		if i%10 != 0 || !u.modest() && x != nil || !v.modest() && y != nil { // mp.Big's kernels would write out the zeros
			continue
		}
		same("Hypot", p.Hypot(u, v), b.Hypot(x, y))
		points, weights := []Float{v, p.Float(r.NormFloat64()), p.Int(1)}, []Float{u, v, p.Float(r.Float64())}
		sum, squares := p.Cauchy(points, weights)(u)
		wantSum, wantSquares := b.Cauchy(bigs(points), bigs(weights))(x)
		same("Cauchy", sum, wantSum)
		same("Cauchy, squares", squares, wantSquares)
		same("CauchySums", p.CauchySums(points, weights)(u), wantSum)
		coefficients, plane := []Complex{{Re: v, Im: u}, {Re: points[1]}, {Re: weights[2], Im: v}}, mp.Over(b)
		wantValue, wantSlope := plane.Real(b.Int(0)), plane.Real(b.Int(0))
		for _, c := range slices.Backward(coefficients) {
			z := mp.Complex[*big.Float]{Re: x, Im: y}
			wantSlope = plane.Add(plane.Mul(wantSlope, z), wantValue)
			wantValue = plane.Add(plane.Mul(wantValue, z), mp.Complex[*big.Float]{Re: c.Re.big(), Im: c.Im.big()})
		}
		value, slope := p.Horner(coefficients, Complex{Re: u, Im: v})
		same("Horner, real", value.Re, wantValue.Re)
		same("Horner, imaginary", value.Im, wantValue.Im)
		same("Horner, real slope", slope.Re, wantSlope.Re)
		same("Horner, imaginary slope", slope.Im, wantSlope.Im)
		counts := [][]int{nil, {1, r.IntN(9) - 4, 2}}[r.IntN(2)]
		product, exp := p.Product(u, points, counts)
		wantProduct, wantExp := b.Product(x, bigs(points), counts)
		same("Product", p.Ldexp(product, exp-wantExp), wantProduct)
	}
}

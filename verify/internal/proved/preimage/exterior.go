package preimage

import (
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/plane"
)

// Exterior is what P gives in closed form, with no look at its critical points: the capacity
// (2|p_n|)^(-1/n), and g = log|P+√(P²-1)|/n.
type Exterior struct {
	analysis.Facts
	polynomial poly.Poly
}

// NewExterior takes a P that is not constant. Its facts leave out the components and the symmetries.
// Scale and Order are estimates, which only choose precisions: the normal form may reach far from 0.
func NewExterior(p poly.Poly) *Exterior {
	n := p.Degree()
	e := &Exterior{polynomial: p, Facts: analysis.Facts{
		Origin: p.Mean(), Capacity: rationalCapacity(p), Bits: p.Bits(), InputBits: p.Bits(), Order: n,
	}}
	// The set is no smaller than its capacity. Nor is it 2^k times smaller than its distance
	// from 0, unless a coefficient has about kn bits.
	e.Scale = -e.lead(32).Log2() / n
	e.Scale += max(0, e.OriginBits()-e.InputBits/n-1)
	return e
}

// lead contains 2|p_n|.
func (e *Exterior) lead(p ball.Prec) ball.Ball {
	return p.Complex().Abs(e.polynomial.Lead().Ball(p)).Ldexp(1)
}

// capacity contains that of the normal form.
func (e *Exterior) capacity(p ball.Prec) ball.Ball {
	return p.Quo(p.Int(1), p.Root(e.lead(p), e.polynomial.Degree())).Ldexp(-e.Scale)
}

func (e *Exterior) EncloseCapacity(ctx context.Context, bits int) (ball.Ball, error) {
	return e.capacity(ball.Prec(bits + 8)), ctx.Err()
}

// hornerPrec adds the bits that Horner's rule cancels, and those by which its rectangles grow.
func (e *Exterior) hornerPrec(bits int) ball.Prec {
	return ball.Prec(bits + analysis.BitCount(int64(2+e.OriginBits())*int64(e.polynomial.Degree())))
}

func (e *Exterior) greenOf(p ball.Prec, level plane.Level) ball.Ball {
	return p.Quo(p.Log(p.Complex().Abs(level.Damping)), p.Int(-2*e.polynomial.Degree()))
}

func (e *Exterior) Green(ctx context.Context, z exact.Complex, bits int) (ball.Ball, error) {
	p := e.hornerPrec(bits)
	return e.greenOf(p, plane.LevelOf(p, e.polynomial.Enclose(p, z.Ball(p)), e.polynomial.Lead().Ball(p))), ctx.Err()
}

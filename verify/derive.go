package verify

import (
	"context"
	"fmt"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/set"
)

// value is a proved real number.
type value struct {
	ball    ball.Ball
	exact   *big.Rat // the number itself, if an exact argument gives it
	nonzero bool     // an exact argument says so, and it is never shown as a ball around zero
}

func exactly(x *big.Rat) value { return value{exact: x} }

// enclosure contains the value, to about that many bits if it is exact.
func (v value) enclosure(bits int) ball.Ball {
	if v.exact != nil {
		return ball.Prec(bits).Rat(v.exact)
	}
	return v.ball
}

// A visitor meets each ball of a certificate with the value that it stands for.
// Certify writes the ball, and Check tests it, so the two cannot drift apart.
type visitor interface {
	// useCapacity comes before the first visit.
	useCapacity(capacity value)
	visit(field string, slot *Ball, truth value)
	count(field string, slot *int, truth int)
}

// derivation proves the values that belong to one set.
type derivation struct {
	*conformal.Solver
	set    set.Set
	kind   kind
	mapper *conformal.Mapper
}

func newDerivation(ctx context.Context, s set.Set) (*derivation, error) {
	solver, err := guess.NewSolver(ctx, s)
	if err != nil {
		return nil, err
	}
	return &derivation{solver, s, kindOf(s, solver.Set), &conformal.Mapper{Solver: solver}}, nil
}

// newExterior analyses no more of a set than its capacity and its Green's function need.
func newExterior(ctx context.Context, s set.Set) (analysis.Exterior, error) {
	if p, isPreimage := s.Polynomial(); isPreimage {
		return preimage.NewExterior(p), nil
	}
	solver, err := guess.NewSolver(ctx, s)
	if err != nil {
		return nil, err
	}
	return solver.Set, nil
}

// capacityOf undoes the normal form.
func capacityOf(facts *analysis.Facts, normal ball.Ball) value {
	return value{ball: normal.Ldexp(facts.Scale), exact: facts.Capacity, nonzero: true}
}

func (d *derivation) capacity(normal ball.Ball) value { return capacityOf(d.Facts, normal) }

// point undoes the normal form. A part that is known to be that of the origin is exact.
func (d *derivation) point(p ball.Prec, normal conformal.Point) (re, im value) {
	actual := d.Actual(p, normal.Complex)
	re, im = value{ball: actual.Re}, value{ball: actual.Im}
	if normal.FixedRe {
		re.exact = d.Origin.Re()
	}
	if normal.FixedIm {
		im.exact = d.Origin.Im()
	}
	return re, im
}

func (d *derivation) exponent(l *conformal.Lemniscate, k int) value {
	switch {
	case l.Counts != nil:
		return exactly(big.NewRat(int64(l.Counts[k]), int64(l.Degree)))
	case d.Mirrored && d.Components <= 2:
		return exactly(big.NewRat(1, int64(d.Components)))
	}
	return value{ball: l.Exponents[k], nonzero: true}
}

// walk visits every ball of a certificate whose lists have the right lengths.
func (d *derivation) walk(ctx context.Context, bits int, c *Certificate, v visitor) error {
	l, err := d.Solve(ctx, bits)
	if err != nil {
		return err
	}
	v.useCapacity(d.capacity(l.Capacity))
	v.visit("capacity", &c.Capacity, d.capacity(l.Capacity))
	for k := range c.Components {
		field := fmt.Sprintf("components[%d].", k)
		if l.Counts != nil {
			v.count(field+"zeros", &c.Components[k].Zeros, l.Counts[k])
		} else {
			v.count(field+"zeros", &c.Components[k].Zeros, 0)
		}
		re, im := d.point(l.Prec, l.Centers[k])
		visitPoint(v, field+"center", &c.Components[k].Center, re, im)
		v.visit(field+"exponent", &c.Components[k].Exponent, d.exponent(l, k))
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if c.Golden == nil {
		return nil
	}
	return d.walkGolden(ctx, bits, c.Golden, v)
}

func visitPoint(v visitor, field string, slot *Point, re, im value) {
	v.visit(field+".re", &slot.Re, re)
	v.visit(field+".im", &slot.Im, im)
}

func visitNumber(v visitor, field string, slot *Point, z poly.Number) {
	visitPoint(v, field, slot, exactly(z.Re()), exactly(z.Im()))
}

// walkImage visits a value of the map, or of its inverse, at an admitted point.
func (d *derivation) walkImage(ctx context.Context, bits int, field string, at exact.Complex, inverse bool, slot *MapValue, v visitor) error {
	image, err := d.mapper.At(ctx, at, inverse, bits)
	if err != nil {
		return err
	}
	v.useCapacity(d.capacity(image.Chart.Capacity))
	re, im := d.point(image.Chart.Prec, image.Point)
	im.nonzero = image.OffLine
	if inverse {
		visitPoint(v, field+"z", &slot.Z, re, im)
		visitConstant(v, field+"w", &slot.W, at, bits)
	} else {
		visitConstant(v, field+"z", &slot.Z, at, bits)
		visitPoint(v, field+"w", &slot.W, re, im)
	}
	v.visit(field+"green", &slot.Green, value{ball: image.Green, nonzero: true})
	return nil
}

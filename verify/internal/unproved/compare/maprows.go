package compare

import (
	"context"
	"fmt"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/endtoend"
)

// mapRows tests the map in float64, on the certified data rounded to that, and the
// explicit map of Theorem 3.3. Errors are relative to |Φ(z)| if that is larger than
// the centers.
func (c *Comparison) mapRows(ctx context.Context, polynomial *preimage.Set, points []exact.Complex) error {
	finished := func() {}
	if len(points) > 1 { // their count says more than the stages of each
		finished = loop.Count(ctx, "testing the map", len(points))
		ctx = loop.WithProgress(ctx, nil)
	}
	for _, z := range points {
		if err := c.pointRows(ctx, polynomial, z); err != nil {
			return err
		}
		finished()
	}
	return nil
}

func (c *Comparison) pointRows(ctx context.Context, polynomial *preimage.Set, z exact.Complex) error {
	image, truth, size, err := c.provedImage(ctx, z)
	if err != nil {
		return err
	}
	name, ar := fmt.Sprintf("map at %.40s, float64", z), mp.Float64{}
	origin := complex(ar.Rat(c.Origin.Re()), ar.Rat(c.Origin.Im()))
	offset := complex(roughly(z.Re), roughly(z.Im)) - origin
	scaled := func(z complex128, exp int) complex128 { return complex(ar.Ldexp(real(z), exp), ar.Ldexp(imag(z), exp)) }
	w, err := image.Chart.Images.Float64(ctx, scaled(offset, -c.Scale), false)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		c.add(failed(name, err))
	default:
		w = scaled(w, c.Scale) + origin
		found := ball.Complex{Re: ball.Prec(53).Float(real(w)), Im: ball.Prec(53).Float(imag(w))}
		c.add(c.measured(name, endtoend.Distance(found, truth, size), c.loose))
	}
	name = fmt.Sprintf("map at %.40s, Theorem 3.3", z)
	if why := endtoend.EvenPair.Obstacle(polynomial); why != "" {
		c.skip(name, why)
		return nil
	}
	explicit := func(bits int) ([]ball.Complex, error) { return explicitMap(ctx, polynomial, z, bits) }
	return c.enclosed(ctx, name, explicit, []ball.Complex{truth}, size)
}

// roughly rounds x to float64, as a program would that is given it.
func roughly(x exact.Real) float64 {
	if r, isRational := x.Rat(); isRational {
		return mp.Float64{}.Rat(r)
	}
	nearest, _ := x.Ball(128).Float64()
	return nearest
}

func (c *Comparison) provedImage(ctx context.Context, z exact.Complex) (image conformal.Image, w ball.Complex, size ball.Ball, err error) {
	err = loop.Refine(ctx, c.bits+32, c.PrecisionLimit(c.bits+c.PointBits(z)), func(bits int) error {
		if image, err = c.mapper.At(ctx, z, false, bits); err != nil {
			return err
		}
		plane := image.Chart.Prec.Complex()
		w = c.Actual(image.Chart.Prec, image.Complex)
		size = mp.MaxAbs(ball.Prec(64), c.reference.Size, plane.Abs(w))
		if endtoend.Distance(w, plane.Mid(w), size).Log2() > -c.bits {
			return loop.More(0, "the map could not be enclosed tightly enough")
		}
		return nil
	})
	return image, w, size, err
}

func explicitMap(ctx context.Context, polynomial *preimage.Set, z exact.Complex, bits int) ([]ball.Complex, error) {
	p, below := ball.Prec(bits), z.Im.Ball(ball.Prec(bits)).Sign() < 0
	if below {
		z.Im = z.Im.Neg()
	}
	centers, err := endtoend.Enclose(ctx, endtoend.EvenPair, polynomial, bits)
	if err != nil {
		return nil, err
	}
	potential, err := polynomial.Potential(ctx, bits)
	if err != nil {
		return nil, err
	}
	// The potential is that of the normal form, whose origin is 0.
	value := potential.Value(ctx, polynomial.Normal(p, z))
	value.Re = p.Add(value.Re, p.Log(ball.Pow2(polynomial.Scale)))
	w := algo.EvenPairMap(p, centers[1], z.Ball(p), value)
	if below {
		w = p.Complex().Conj(w)
	}
	return []ball.Complex{w}, nil
}

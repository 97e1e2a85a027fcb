package preimage

import (
	"context"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
)

// critical holds the distinct critical points of P and their values.
type critical struct {
	p, slope poly.Poly
	roots    []poly.CriticalPoint
	values   []ball.Complex
	accuracy int            // of the values
	isReal   []bool         // the value is proved real
	ties     map[string]int // how many critical points, with multiplicity, have a value
}

// newCritical finds the critical points. It leaves them all out if every value is
// -1, 0 or 1, as they are then in the set.
func newCritical(ctx context.Context, p poly.Poly) (*critical, error) {
	c := &critical{p: p, slope: p.Derivative(), ties: map[string]int{}}
	accounted := 0
	for value := -1; value <= 1; value++ {
		count, err := c.countValue(ctx, poly.Int(value))
		if err != nil {
			return nil, err
		}
		accounted += count
	}
	if accounted == c.slope.Degree() {
		return c, nil
	}
	return c, c.find(ctx)
}

func (c *critical) find(ctx context.Context) (err error) {
	loop.Report(ctx, loop.Progress{Stage: "finding the critical points"})
	if c.roots, err = c.p.CriticalPoints(ctx); err != nil {
		return err
	}
	c.values, c.isReal, c.accuracy = make([]ball.Complex, len(c.roots)), make([]bool, len(c.roots)), 0
	for i, root := range c.roots {
		c.isReal[i] = root.IsReal() && c.p.IsReal()
	}
	return nil
}

// countValue returns the degree of gcd(P′, P-value).
func (c *critical) countValue(ctx context.Context, value poly.Number) (int, error) {
	count, known := c.ties[value.String()]
	if !known {
		common, err := poly.GCD(ctx, c.slope, c.p.Sub(poly.Constant(value)))
		if err != nil {
			return 0, err
		}
		count = common.Degree()
		c.ties[value.String()] = count
	}
	return count, nil
}

// sharpen encloses the values to that many bits.
func (c *critical) sharpen(ctx context.Context, accuracy int) error {
	if accuracy <= c.accuracy {
		return nil
	}
	err := loop.Each(ctx, len(c.roots), func(i int) error {
		value, root, err := c.roots[i].Value(ctx, accuracy)
		if err == nil {
			c.values[i], c.roots[i] = value, root
		}
		return err
	})
	if err == nil {
		c.accuracy = accuracy
	}
	return err
}

// place is where a critical value lies against a segment [-y,y].
type place int

const (
	undecided place = iota
	inside
	onEnd
	outside
)

// locate places every critical value against [-y,y], exactly.
func (c *critical) locate(ctx context.Context, y *big.Rat) ([]place, error) {
	places := make([]place, len(c.roots))
	err := loop.Refine(ctx, max(c.accuracy, 40), loop.MaxBits, func(bits int) error {
		if err := c.sharpen(ctx, bits); err != nil {
			return err
		}
		end := ball.Prec(bits + 16).Rat(y)
		for i, value := range c.values {
			if places[i] == undecided && (value.Im.Sign() != 0 || end.Less(value.Re.Abs())) {
				places[i] = outside
			}
		}
		return c.locateRest(ctx, y, end, places)
	})
	return places, err
}

// locateRest places the values that balls do not put outside.
func (c *critical) locateRest(ctx context.Context, y *big.Rat, end ball.Ball, places []place) error {
	for _, tie := range []poly.Number{poly.NewNumber(y, nil), poly.NewNumber(y, nil).Neg(), {}} {
		ties, err := c.findTies(ctx, tie)
		if err != nil {
			return err
		}
		for _, i := range ties {
			if places[i] = onEnd; tie.IsZero() {
				places[i] = inside
			}
		}
	}
	complete, triedReal := true, false
	for i, value := range c.values {
		if places[i] != undecided {
			continue
		}
		// A value that stays on the real line this long is likely to be real.
		within := value.Re.Abs().Less(end)
		if within && !c.isReal[i] { // most often it is rational
			if guess := simpleRational(value.Re); guess != nil {
				if _, err := c.findTies(ctx, poly.NewNumber(guess, nil)); err != nil {
					return err
				}
			}
		}
		if within && !c.isReal[i] && !triedReal && c.accuracy >= 128 {
			if err := c.proveReal(ctx); err != nil {
				return err
			}
			triedReal = true
		}
		if c.isReal[i] && within {
			places[i] = inside
		}
		complete = complete && places[i] != undecided
	}
	if !complete {
		return loop.More(0, "a critical value could not be placed")
	}
	return nil
}

// findTies returns the values that equal a real tie, and marks them real. The gcd says how
// many there are, so they are known once no more balls than that contain it.
func (c *critical) findTies(ctx context.Context, tie poly.Number) ([]int, error) {
	at := tie.Ball(ball.Prec(c.accuracy + 16))
	var suspects []int
	count := 0
	for i, value := range c.values {
		if overlaps(value, at) {
			suspects, count = append(suspects, i), count+c.roots[i].Multiplicity()
		}
	}
	if count == 0 {
		return nil, nil
	}
	if exact, err := c.countValue(ctx, tie); err != nil || exact != count {
		return nil, err
	}
	for _, i := range suspects {
		c.isReal[i] = true
	}
	return suspects, nil
}

func overlaps(a, b ball.Complex) bool { return a.Re.Overlaps(b.Re) && a.Im.Overlaps(b.Im) }

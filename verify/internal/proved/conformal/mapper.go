package conformal

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
)

// ErrInside reports a point of the set, where the map is not defined.
var ErrInside = errors.New("the map is not defined there")

// Mapper encloses values of Walsh's map. It is safe for concurrent use, and must be
// the only user of its solver while it works.
type Mapper struct {
	Solver *Solver

	mu     sync.Mutex
	charts map[int]*Chart
}

// Chart is the map's data at one precision.
type Chart struct {
	*Lemniscate
	Prec ball.Prec
	// Edges are the ends of each component's trace on the real line, for real centers.
	Edges []ball.Ball
	// Images is the same map without proof.
	Images Images

	// image returns the image of a point outside the set, and the Green's function there.
	// If both parts of the point are fixed, it may leave the image out.
	image func(ctx context.Context, x Point, inverse bool, bits int) (ball.Complex, ball.Ball, error)
}

// Chart returns the map's data with at least that many bits.
func (m *Mapper) Chart(ctx context.Context, bits int) (*Chart, error) {
	// Rounding up to one of a few sizes lets points share the work.
	unit := 32
	for unit*16 < bits {
		unit *= 2
	}
	bits = (bits + unit - 1) / unit * unit
	m.mu.Lock()
	defer m.mu.Unlock()
	if chart := m.charts[bits]; chart != nil {
		return chart, nil
	}
	l, err := m.Solver.Solve(ctx, bits)
	if err != nil {
		return nil, err
	}
	chart, err := m.Solver.geometry.chart(ctx, l, bits)
	if err != nil {
		return nil, err
	}
	if m.charts == nil {
		m.charts = map[int]*Chart{}
	}
	m.charts[bits] = chart
	return chart, nil
}

// Image is a value of the map or of its inverse.
type Image struct {
	Point
	// OffLine is set if an exact argument says that it is not real.
	OffLine bool
	Green   ball.Ball // the Green's function, at the argument and at the image
	Chart   *Chart
}

// Admit returns ErrInside for a point that an exact argument puts in the set, or
// with inverse in the lemniscate.
func (m *Mapper) Admit(ctx context.Context, z exact.Complex, inverse bool) error {
	inside, err := false, cmp.Or(z.Re.Err(), z.Im.Err())
	switch s := m.Solver; {
	case err != nil:
	case inverse:
		inside = s.DiscContains(ctx, z)
	default:
		inside, err = s.Contains(ctx, z)
	}
	if inside && err == nil {
		return ErrInside
	}
	return err
}

// At encloses Φ(z), or Φ⁻¹(z), to about that many bits. Call Admit first.
func (m *Mapper) At(ctx context.Context, z exact.Complex, inverse bool, bits int) (Image, error) {
	chart, err := m.Chart(ctx, bits)
	if err != nil {
		return Image{}, err
	}
	// Φ shares the symmetries of the set, so it keeps what they fix, and nothing else.
	s := m.Solver
	offset := s.Offset(z)
	upright, level := offset.Re.IsZero(), offset.Im.IsZero()
	central := s.Symmetry.Turn && upright && level
	x := Point{s.Normal(chart.Prec, z), central || s.Symmetry.Vertical && upright, central || s.Symmetry.Horizontal && level}
	if inverse && chart.covers(x.Complex) {
		return Image{}, ErrInside
	}
	image := Image{Point: x, OffLine: s.Symmetry.Horizontal && s.Origin.IsReal() && x.Im.Sign() != 0, Chart: chart}
	image.Complex, image.Green, err = chart.image(ctx, x, inverse, bits)
	return image, err
}

// covers reports whether w is proved to lie in the lemniscate. It bounds
// Σ m_k·log|w-a_k| from above, which works at a center too.
func (c *Chart) covers(w ball.Complex) bool {
	p := c.Prec
	var sum ball.Ball
	for k, center := range c.Centers {
		distance := p.Complex().Abs(p.Complex().Sub(w, center.Complex))
		if distance.IsZero() {
			return true
		}
		if distance.Sign() <= 0 {
			distance = distance.AbsUpper()
		}
		sum = p.Add(sum, p.Mul(c.Exponents[k], p.Log(distance)))
	}
	return sum.Less(p.Log(c.Capacity))
}

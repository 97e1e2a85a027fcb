package enclose

import (
	"context"
	"errors"
	"math/big"
	"sync"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/shape"
	"mpwalsh/verify/proof"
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
	proof.Map // from the set to the lemniscate
	Capacity  ball.Ball
	// Rough is the same map in float64.
	Rough algo.Map[float64]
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
	chart, err := newChart(ctx, m.Solver, bits)
	if err != nil {
		return nil, err
	}
	if m.charts == nil {
		m.charts = map[int]*Chart{}
	}
	m.charts[bits] = chart
	return chart, nil
}

func newChart(ctx context.Context, s *Solver, bits int) (*Chart, error) {
	l, err := s.Solve(ctx, bits)
	if err != nil {
		return nil, err
	}
	p := ball.Prec(s.precision(bits))
	c := &Chart{Map: proof.Map{Prec: p, Layout: s.Layout, Levels: WithLevels(p, l.System).Levels, LogCapacity: p.Log(l.Capacity)}}
	c.Capacity = l.Capacity
	if c.From.Potential, err = s.Potential(ctx, bits); err != nil {
		return nil, err
	}
	if c.From.Edges, err = s.Endpoints(ctx, bits); err != nil {
		return nil, err
	}
	if c.From.Saddles, err = s.Critical(ctx, bits); err != nil {
		return nil, err
	}
	if c.To.Saddles, err = s.Saddles(ctx, l); err != nil {
		return nil, err
	}
	c.To.Potential = green.Lemniscate[ball.Ball]{Arithmetic: p, Centers: l.Centers, Exponents: l.Exponents}
	if s.Layout == green.Symmetric {
		for _, center := range l.roots {
			c.To.Edges = append(c.To.Edges, center, center)
		}
	}
	c.Rough, err = mapIn(ctx, mp.Float64{}, c.Map)
	return c, err
}

// mapIn rounds the data of a map to another arithmetic.
func mapIn[T any](ctx context.Context, ar mp.Arithmetic[T], m proof.Map) (algo.Map[T], error) {
	reals := func(xs ...ball.Ball) []T { return mp.Convert(m.Prec, ar, xs) }
	points := func(zs ...ball.Complex) []mp.Complex[T] {
		out := make([]mp.Complex[T], len(zs))
		for k, z := range zs {
			out[k] = PointIn(m.Prec, ar, z)
		}
		return out
	}
	var err error
	domain := func(d green.Domain[ball.Ball]) green.Domain[T] {
		out := green.Domain[T]{Edges: reals(d.Edges...), Saddles: reals(d.Saddles...)}
		switch w := d.Potential.(type) {
		case green.Lemniscate[ball.Ball]:
			out.Potential = green.Lemniscate[T]{Arithmetic: ar, Centers: points(w.Centers...), Exponents: reals(w.Exponents...)}
		case green.Preimage[ball.Ball]:
			out.Potential = green.Preimage[T]{Arithmetic: ar, Lead: points(w.Lead)[0], LeadExp: w.LeadExp, Zeros: points(w.Zeros...), Layout: w.Layout}
		case green.Intervals[ball.Ball]:
			set := green.Intervals[T]{Endpoints: reals(w.Endpoints...), Zeros: reals(w.Zeros...),
				Exponents: reals(w.Exponents...), LogCapacity: reals(w.LogCapacity)[0]}
			set.Rule, err = green.NewRule(ctx, ar, ar.Prec())
			out.Potential = set
		}
		return out
	}
	rounded := algo.Map[T]{Arithmetic: ar, Layout: m.Layout, Set: domain(m.From), Lemniscate: domain(m.To),
		Levels: reals(m.Levels...), LogCapacity: reals(m.LogCapacity)[0]}
	return rounded, err
}

// PointIn rounds a point to another arithmetic.
func PointIn[S, T any](from mp.Arithmetic[S], to mp.Arithmetic[T], z mp.Complex[S]) mp.Complex[T] {
	return mp.Complex[T]{Re: to.FromBig(from.ToBig(z.Re)), Im: to.FromBig(from.ToBig(z.Im))}
}

// Image is a value of the map or of its inverse.
type Image struct {
	Point ball.Complex // in normal form
	// OnLine and OnAxis are set if its imaginary or its real part is exactly 0.
	OnLine, OnAxis bool
	Green          ball.Ball // the Green's function, at the argument and at the image
	Chart          *Chart
}

// Admit returns ErrInside for a point that an exact argument puts in the set, or
// with inverse in the lemniscate.
func (m *Mapper) Admit(ctx context.Context, z poly.Number, inverse bool) error {
	s := m.Solver.Shape
	inside := false
	var err error
	switch {
	case !inverse:
		inside, err = s.Contains(ctx, z)
	case s.Components == 1 && s.Capacity != nil:
		inside = z.Sub(s.Origin).Norm().Cmp(new(big.Rat).Mul(s.Capacity, s.Capacity)) <= 0
	case s.Components == 1:
		inside = onPreimageCircle(s, z)
	}
	if inside && err == nil {
		return ErrInside
	}
	return err
}

// onPreimageCircle reports whether |z-μ|^(2n)·4|p_n|² = 1, which no ball can show.
func onPreimageCircle(s *shape.Shape, z poly.Number) bool {
	norm, n := z.Sub(s.Origin).Norm(), big.NewInt(int64(s.Poly.Degree()))
	lead := new(big.Rat).Mul(s.Poly.Lead().Norm(), big.NewRat(4, 1))
	isPower := func(base, power *big.Int) bool {
		return (base.BitLen()-1)*s.Poly.Degree() < power.BitLen() && new(big.Int).Exp(base, n, nil).Cmp(power) == 0
	}
	return isPower(norm.Num(), lead.Denom()) && isPower(norm.Denom(), lead.Num())
}

// At encloses Φ(z), or Φ⁻¹(z), to about that many bits. Call Admit first.
func (m *Mapper) At(ctx context.Context, z poly.Number, inverse bool, bits int) (Image, error) {
	s := m.Solver.Shape
	offset := z.Sub(s.Origin)
	if s.Layout != green.Single && offset.Im().Sign() < 0 {
		image, err := m.At(ctx, z.Conj(), inverse, bits)
		image.Point.Im = image.Point.Im.Neg()
		return image, err
	}
	chart, err := m.Chart(ctx, bits)
	if err != nil {
		return Image{}, err
	}
	e := evaluation{Map: chart.Map, rough: chart.Rough, x: s.Normal(chart.Prec, z), bits: bits}
	if e.onLine = s.Layout != green.Single && offset.IsReal(); inverse {
		e.From, e.To, e.rough = e.To, e.From, e.rough.Inverse()
		if inLemniscate(chart, e.x) {
			return Image{}, ErrInside
		}
	}
	if e.onLine {
		e.target.Re = e.From.Level(ctx, e.x.Re)
	} else {
		e.target = e.From.Value(ctx, e.x)
	}
	image := Image{Green: e.Prec.Sub(e.target.Re, e.LogCapacity), Chart: chart}
	if image.Green.Sign() <= 0 {
		return image, shape.Retry(ctx, errors.New("the point cannot be told from the boundary"))
	}
	// Φ shares the symmetries of the set, so it keeps their axes.
	image.OnLine, image.OnAxis = e.onLine, s.Mirrored && s.Layout != green.Single && offset.Re().Sign() == 0
	if !image.OnLine || !image.OnAxis {
		image.Point, err = e.solve(ctx)
	}
	return image, err
}

// inLemniscate bounds Σ m_k·log|w-a_k| from above, which works at a center too.
func inLemniscate(chart *Chart, w ball.Complex) bool {
	p, l := chart.Prec, chart.To.Potential.(green.Lemniscate[ball.Ball])
	var sum ball.Ball
	for k, center := range l.Centers {
		distance := p.Complex().Abs(p.Complex().Sub(w, center))
		if distance.IsZero() {
			return true
		}
		if distance.Sign() <= 0 {
			distance = distance.AbsUpper()
		}
		sum = p.Add(sum, p.Mul(l.Exponents[k], p.Log(distance)))
	}
	return sum.Less(chart.LogCapacity)
}

// evaluation is the work for one point at one precision.
type evaluation struct {
	proof.Map
	rough     algo.Map[float64]
	x, target ball.Complex
	onLine    bool
	bits      int
}

// solve tries a guess from float64, and then from math/big at rising precisions.
func (e evaluation) solve(ctx context.Context) (image ball.Complex, err error) {
	if image, err = solveFrom(ctx, e, e.rough); !loop.WantsMore(err) {
		return image, err
	}
	for bits := 128; ; bits = min(2*bits, e.Prec.Prec()) {
		unproved, err := mapIn(ctx, mp.Big(bits), e.Map)
		if err != nil {
			return image, err
		}
		if image, err = solveFrom(ctx, e, unproved); !loop.WantsMore(err) || bits >= e.Prec.Prec() {
			return image, err
		}
	}
}

// solveFrom repeats the proved Newton step while it doubles the digits.
func solveFrom[T any](ctx context.Context, e evaluation, unproved algo.Map[T]) (ball.Complex, error) {
	ar := unproved.Arithmetic
	guess, err := unproved.At(ctx, PointIn(e.Prec, ar, e.x))
	if err != nil {
		return ball.Complex{}, shape.Retry(ctx, err)
	}
	best, bestExp := PointIn(ar, e.Prec, guess), 0
	for step := range 32 {
		next := ball.Complex{}
		if e.onLine {
			next.Re, err = e.On(ctx, e.x.Re, e.target.Re, best.Re)
		} else {
			next, err = e.Off(ctx, e.target, best)
		}
		if ctx.Err() != nil {
			return best, ctx.Err()
		}
		radiusExp := next.Re.Rad().Log2()
		switch {
		case err != nil && step == 0:
			return best, err
		case loop.WantsMore(err) || step > 0 && radiusExp > bestExp-8:
			return best, nil // the last step's enclosure stands
		case e.onLine && e.isBracket(next.Re) && ar.Prec() < e.Prec.Prec() && radiusExp > -e.bits/2+16:
			return best, loop.More(0, "the guess is too near a saddle")
		}
		if best, bestExp = next, radiusExp; radiusExp < max(next.Re.Log2(), next.Im.Log2())-e.bits+12 {
			break
		}
	}
	return best, nil
}

// isBracket reports whether an enclosure holds a saddle, so that it did not come
// from a Newton step.
func (e evaluation) isBracket(image ball.Ball) bool {
	for _, saddle := range e.To.Saddles {
		if image.Overlaps(saddle) {
			return true
		}
	}
	return false
}

package exterior

import (
	"context"
	"errors"
	"math"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/fixed"
)

// Corner is a vertex, from the shape's center, with the side that leaves it. The boundary turns left there by π·Turn.
type Corner struct {
	At, Side ball.Complex
	Turn     ball.Ball
}

// Polygon goes once around a shape, which is to its left.
type Polygon []Corner

// NewPolygon takes the vertices of a simple polygon, or of a simple open polyline, with the sides that follow them.
// A polyline has one side less, and is gone along and back.
func NewPolygon(prec ball.Prec, vertices, sides []ball.Complex) (Polygon, error) {
	plane, n := prec.Complex(), len(vertices)
	var ahead, back Polygon
	for j, side := range sides {
		ahead, back = append(ahead, Corner{At: vertices[j], Side: side}), append(back, Corner{At: vertices[(j+1)%n], Side: plane.Neg(side)})
	}
	slices.Reverse(back)
	isOpen, choices := len(sides) < n, []Polygon{ahead, back}
	if isOpen {
		choices = []Polygon{slices.Concat(ahead, back)}
	}
	for _, p := range choices {
		var total ball.Ball
		for j := range p {
			ratio := plane.Mul(p[j].Side, plane.Conj(p[(j+len(p)-1)%len(p)].Side))
			if p[j].Turn = prec.Quo(prec.Atan2(ratio.Im, ratio.Re), prec.Pi()); isOpen && j%len(sides) == 0 {
				p[j].Turn = prec.Int(1)
			}
			total = prec.Add(total, p[j].Turn)
		}
		if total.Sign() > 0 { // so it is 2
			return p, nil
		}
	}
	return nil, loop.More(0, "an angle of a polygon could not be enclosed")
}

// From returns the same polygon with another first corner.
func (p Polygon) From(first int) Polygon { return slices.Concat(p[first:], p[:first]) }

// Guess describes the prevertices of a polygon, from one of its corners on.
type Guess struct {
	First int
	// Gaps are all but the last. Their radii are ignored, as is that of LogCapacity.
	Gaps        []ball.Ball
	LogCapacity ball.Ball
	// Inverse is near that of the Jacobian of the log-lengths by the log-gaps, and then by LogCapacity.
	Inverse [][]float64
}

var errPrevertices = loop.More(0, "the prevertices of a polygon could not be enclosed")

// Prevertices returns all gaps and their points, for integrals of an accuracy. It reports false unless they are in order.
func (p Polygon) Prevertices(gaps []ball.Ball, accuracy int) (points Prevertices[fixed.Complex], all []ball.Ball, ok bool) {
	// Fixed point loses the bits of the narrowest gap, and those of the narrowest opening twice.
	narrowest, sharpest := 0, 0
	for j, corner := range p {
		if sharpest = min(sharpest, bound.Add(corner.Turn, bound.Int(1)).Log2()); j < len(gaps) {
			narrowest = min(narrowest, gaps[j].Log2())
		}
	}
	f := Fine{fixed.AtLeast(accuracy + 20 - max(narrowest, -400) - 2*max(sharpest, -400)), accuracy}
	prec := ball.Prec(f.Bits())
	left := prec.Pi().Ldexp(1)
	for _, gap := range gaps {
		left = prec.Sub(left, gap)
	}
	points.Field, all = f, append(slices.Clone(gaps), left)
	for j, corner := range p {
		if all[j].Sign() <= 0 {
			return points, nil, false
		}
		turn := f.Of(ball.Complex{Re: corner.Turn})
		points.Turns, points.Openings = append(points.Turns, turn), append(points.Openings, turn.Add(f.Exact(1)))
		points.Halves = append(points.Halves, f.Of(prec.Complex().Cis(all[j].Ldexp(-1))).Sub(f.Exact(1)))
	}
	return points, all, true
}

// Misses returns the logarithm of each side's length at some gaps, over the length that it should have.
func (p Polygon) Misses(ctx context.Context, gaps []ball.Ball, logCapacity ball.Ball, accuracy int) ([]ball.Ball, error) {
	points, _, ok := p.Prevertices(gaps, accuracy)
	if !ok {
		return nil, errPrevertices
	}
	logs, _, err := points.Sides(ctx, false)
	if err != nil {
		return nil, err
	}
	prec, misses := ball.Prec(accuracy+32), make([]ball.Ball, len(p))
	for j, corner := range p {
		misses[j] = prec.Add(logs[j].Ball().Re, prec.Sub(logCapacity, prec.Log(prec.Complex().Abs(corner.Side))))
	}
	return misses, nil
}

// Enclose returns the exterior map, with its factor A. It aims at an error of 2^-accuracy.
//
// The unknowns x are log|A| and the relative changes of the gaps, and the equations F = 0 ask for the length of each side.
// Let η ≥ 2·|Y·F(0)|. If |1-Y·F′| ≤ ½ on the box |x| ≤ η, then x-Y·F(x) contracts that box, and so F has a zero in it.
func (p Polygon) Enclose(ctx context.Context, guess Guess, accuracy int) (m *Map, a ball.Complex, err error) {
	n := len(p)
	if guess.First < 0 || guess.First >= n || len(guess.Gaps) != n-1 || len(guess.Inverse) != n ||
		slices.ContainsFunc(guess.Inverse, func(row []float64) bool { return len(row) != n }) {
		return nil, a, errors.New("the guess does not fit the polygon")
	}
	p = p.From(guess.First)
	gaps := make([]ball.Ball, n-1)
	for k, gap := range guess.Gaps {
		gaps[k] = gap.Mid()
	}
	misses, err := p.Misses(ctx, gaps, guess.LogCapacity.Mid(), accuracy)
	if err != nil {
		return nil, a, err
	}
	var eta ball.Ball
	for _, row := range guess.Inverse {
		var step ball.Ball
		for j, y := range row {
			step = bound.Add(step, bound.Mul(bound.Float(y), misses[j]))
		}
		eta = mp.MaxAbs(bound, eta, step.Ldexp(1)).AbsUpper()
	}
	box := make([]ball.Ball, n-1)
	for k, gap := range gaps {
		box[k] = gap.Widen(bound.Mul(gap, eta))
	}
	if err := p.contracts(ctx, gaps, box, guess.Inverse); err != nil {
		return nil, a, err
	}
	m, a = p.MapOf(ctx, box, guess.LogCapacity.Mid().Widen(eta), accuracy)
	m.First = guess.First
	return m, a, ctx.Err()
}

// contracts tests that the gaps of a box are in order, and that each row of 1-Y·F′ sums to at most ½ in size there.
func (p Polygon) contracts(ctx context.Context, gaps, box []ball.Ball, inverse [][]float64) error {
	largest := 1.0
	for _, row := range inverse {
		largest = max(largest, slices.Max(row), -slices.Min(row))
	}
	points, _, ok := p.Prevertices(box, 16+math.Ilogb(min(largest, 0x1p60)*float64(len(p)*len(p))))
	if !ok {
		return errPrevertices
	}
	_, slopes, err := points.Sides(ctx, true)
	if err != nil {
		return err
	}
	jacobian := make([][]ball64.Complex, len(p))
	for j, row := range slopes {
		for k, slope := range row {
			jacobian[j] = append(jacobian[j], Coarse{}.Of(ball.Complex{Re: bound.Mul(slope.Ball().Re, gaps[k])}))
		}
		jacobian[j] = append(jacobian[j], ball64.Real(1))
	}
	return loop.Each(ctx, len(p), func(i int) error {
		row, size := make([]ball64.Complex, len(p)), 0.0
		row[i] = ball64.Real(1)
		for j, y := range inverse[i] {
			for k, entry := range jacobian[j] {
				row[k] = row[k].Sub(ball64.Real(y).Mul(entry))
			}
		}
		for _, entry := range row {
			size += entry.Upper()
		}
		if !(size < 0.499) {
			return errPrevertices
		}
		return nil
	})
}

// MapOf returns the map whose first prevertex is 1, if the gaps are in order and give the sides their lengths.
//
// With the angles θ_j of the prevertices, the last side has the direction of -i·A·exp(i·Σ β_j·θ_j/2). One leg from the
// first vertex outward gives the constant.
func (p Polygon) MapOf(ctx context.Context, gaps []ball.Ball, logCapacity ball.Ball, accuracy int) (*Map, ball.Complex) {
	points, all, ok := p.Prevertices(gaps, accuracy)
	if !ok {
		return &Map{Shift: bound.Complex().NaN(), Points: []ball.Complex{{}}, Powers: []ball.Ball{{}}}, bound.Complex().NaN()
	}
	f, prec := points.Field, ball.Prec(accuracy+32)
	plane, m := prec.Complex(), &Map{Points: []ball.Complex{{}}, Powers: []ball.Ball{prec.Int(-2)}}
	var angle, phase ball.Ball
	for j, corner := range p {
		m.Points, m.Powers = append(m.Points, plane.Cis(angle)), append(m.Powers, corner.Turn)
		phase, angle = prec.Add(phase, prec.Mul(corner.Turn, angle)), prec.Add(angle, all[j])
	}
	last := p[len(p)-1].Side
	a := plane.Mul(ball.Complex{Re: last.Im.Neg(), Im: last.Re}, plane.Cis(phase.Ldexp(-1).Neg()))
	a = plane.Scale(a, prec.Quo(prec.Exp(logCapacity), plane.Abs(last)))

	const far = 2.125 // where the series in 1/u holds
	integral, _ := points.leg(ctx, 0, points.offsets(0), f.Exact(far-1), false)
	there := NewAtlas(ctx, f, m).at(f.Exact(far))
	rise := there.Slope.Mul(integral).Mul(f.Exact(far - 1)).Sub(there.Ratio.Mul(f.Exact(far)))
	return &Map{Shift: plane.Add(plane.Quo(p[0].At, a), rise.Ball()), Points: m.Points, Powers: m.Powers}, a
}

// Arc returns the map of the arc from -1 through i·bulge to 1, about that middle point, with its factor A.
//
// It is (w+1/w)/2 for w = i·bulge + r·u and r = √(1+bulge²). Its derivative vanishes at w = ±1, and has a double pole at w = 0.
func Arc(prec ball.Prec, bulge ball.Ball) (*Map, ball.Ball) {
	r := prec.Hypot(prec.Int(1), bulge)
	across, down := prec.Quo(prec.Int(1), r), prec.Quo(bulge, r).Neg()
	return &Map{Shift: ball.Complex{Im: down}, Points: []ball.Complex{{Im: down}, {Re: across, Im: down}, {Re: across.Neg(), Im: down}},
		Powers: []ball.Ball{prec.Int(-2), prec.Int(1), prec.Int(1)}}, r.Ldexp(-1)
}

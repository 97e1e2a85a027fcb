package ray

import (
	"context"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/bounds"
)

// Domain is the outside of a set within 2 of 0.
type Domain struct {
	// Centers holds a point c_k of each component.
	Centers   []ball.Complex
	Exponents []ball.Ball
	Rest      Rest
	Reach     float64 // the set lies within this distance of 0
	// Peaks are distinct critical points. Each neck stands for one more, and together they must be ℓ-1.
	Peaks []Peak
	Necks []Neck
}

// Neck is a broken line outside the set, with exact corners, along which W moves by at most Spread.
// A critical point lies near it, where the field is too weak to find that.
type Neck struct {
	Path   []ball.Complex
	Spread ball.Ball
}

// Pass describes the critical point of a neck: W there, on the branch of some bearings, and the sheets of its two rays.
type Pass struct {
	Level    ball.Complex
	Near     ball.Complex // where the bearings are taken
	Bearings Bearings
	Sheets   [][]int
}

var errNeck = loop.More(0, "a neck is not proved to hold one critical point")

// gate is a station that the ray from one end of a neck crosses at the common level.
type gate struct {
	station[ball.Complex]
	// values holds the W at that level whose s = Im W - κ·Re W is within 3η of the neck's. The rise of
	// the station is counted from them.
	values ball.Complex
}

// Surface returns the potential, and describes the necks for rays of that tilt.
//
// Let W be within η/1.5 of H on a neck's path, so that s is within η of H's. The rays from its two ends reach
// a level T above it in two gates. If no line of the 2N strips |s-s(H)| ≤ η ran down from its gate into a
// critical point, the path could not lead from one gate to the other. The critical points below T are N with
// multiplicity, so they are simple, each gate has just one of their rays, and those of a neck share their point.
func (d Domain) Surface(ctx context.Context, prec ball.Prec, tilt float64) (*Surface, []Pass, error) {
	critical := make([]Root, len(d.Peaks))
	for j, p := range d.Peaks {
		critical[j] = p.Root
	}
	s, err := newSurface(prec, d.Centers, d.Exponents, critical, len(d.Necks), d.Reach)
	if err != nil {
		return nil, nil, err
	}
	s.rest = d.Rest
	var passes []Pass
	var gates []gate
	if len(d.Necks) > 0 {
		if passes, gates, err = s.openGates(ctx, tilt, d); err != nil {
			return nil, nil, err
		}
	}
	for j, p := range d.Peaks {
		s.saddles = append(s.saddles, s.greenSaddle(j, p))
	}
	// A chain from a ball of values carries the rays of all of them.
	return s, passes, loop.Each(ctx, len(gates), func(i int) error {
		t, err := s.newTrail(tilt, gates[i].values)
		if err == nil {
			passes[i/2].Sheets[i%2], err = t.sheets(ctx, gates[i].station, t.origin())
		}
		return err
	})
}

// openGates finds the two gates of each neck, and then sets the floor.
func (s *Surface) openGates(ctx context.Context, tilt float64, d Domain) ([]Pass, []gate, error) {
	const bound = ball.Prec(64)
	s.floor = bound.NaN()
	p, logCapacity := s.prec, s.rest.LogCapacity()
	passes, spreads := make([]Pass, len(d.Necks)), make([]ball.Ball, len(d.Necks))
	var height ball.Ball
	for j, neck := range d.Necks {
		if len(neck.Path) < 2 {
			return nil, nil, errNeck
		}
		bearings := s.Bear(neck.Path[0], nil)
		value := s.Value(neck.Path[0], bearings)
		passes[j], spreads[j] = Pass{p.Complex().Mid(value), neck.Path[0], bearings, make([][]int, 2)}, bound.Add(neck.Spread, bound.Add(value.Re.Rad(), value.Im.Rad()))
		// The level is then above the whole path, and the strips are narrow beside a station there.
		height = mp.MaxAbs(bound, height, spreads[j].Ldexp(9), bound.Sub(value.Re, logCapacity).Ldexp(1)).AbsUpper()
	}
	level, gates := p.Add(logCapacity.Mid(), height).Mid(), make([]gate, 2*len(d.Necks))
	err := loop.Each(ctx, len(gates), func(i int) (err error) {
		path, middle := d.Necks[i/2].Path, passes[i/2].Level
		if !p.Add(middle.Re, spreads[i/2]).Less(level) {
			return errNeck
		}
		end, bearings := path[0], passes[i/2].Bearings
		for j := 1; i%2 == 1 && j < len(path); j++ {
			end, bearings = path[j], s.bearAlong(end, path[j], bearings, maxBisections)
		}
		strip := p.Add(middle.Im, p.Mul(p.Float(tilt), p.Sub(level, middle.Re))).Widen(bound.Mul(spreads[i/2], bound.Float(4.5)))
		gates[i], err = s.climb(ctx, tilt, end, bearings, ball.Complex{Re: level, Im: strip})
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	floor := p.Sub(level, logCapacity).AbsUpper()
	for i, g := range gates {
		if slices.ContainsFunc(gates[:i], g.meets) {
			return nil, nil, errNeck
		}
	}
	if slices.ContainsFunc(d.Peaks, func(peak Peak) bool { return !floor.Less(peak.Green) }) {
		return nil, nil, errNeck
	}
	// The critical value has 0 < g < T, as H has, and an s within η of H's.
	for j := range passes {
		passes[j].Level = bounds.Widen(passes[j].Level, bound.Add(floor, spreads[j].Ldexp(1)))
	}
	s.floor = floor
	return passes, gates, nil
}

func (g gate) meets(other gate) bool {
	const bound = ball.Prec(64)
	return !bound.Add(g.radius.Re, other.radius.Re).Less(bound.Complex().Abs(bound.Complex().Sub(g.at, other.at)))
}

// climb follows the ray from an exact point to a station that covers some values above it.
func (s *Surface) climb(ctx context.Context, tilt float64, from ball.Complex, b Bearings, values ball.Complex) (gate, error) {
	t, err := s.newTrail(tilt, s.Value(from, b))
	if err != nil || b == nil {
		return gate{}, errLost
	}
	goal := t.sub(values, t.start)
	first := t.stationNear(station[ball.Complex]{bearings: b}, from)
	// The covered values are convex, so the ray goes on in the station from a mark to the level.
	last, err := t.runUntil(ctx, first, t.origin(), func(s station[ball.Complex], entry mark[ball.Complex]) bool {
		return t.place(s, entry).Upper() < covered && t.place(s, mark[ball.Complex]{rise: goal}).Upper() < 0.52
	}, func(entry mark[ball.Complex]) bool { return entry.rise.Re.Less(goal.Re) })
	last.rise = t.sub(last.rise, goal)
	return gate{last, values}, err
}

const maxBisections = 64

// bearAlong continues bearings along a segment, in steps that turn no argument by 80°.
func (s *Surface) bearAlong(from, to ball.Complex, b Bearings, depth int) Bearings {
	plane := s.prec.Complex()
	length := ball64.Of(plane.Sub(to, from))
	switch {
	case b == nil || depth == 0:
		return nil
	case !slices.ContainsFunc(s.centers, func(c ball.Complex) bool {
		d := ball64.Of(plane.Sub(from, c))
		return !(length.Frac.Quo(d.Frac).Ldexp(length.Exp-d.Exp).Upper() < 0.9) // and sin 80° > 0.9
	}):
		return s.Bear(to, b)
	}
	middle := plane.Ldexp(plane.Add(from, to), -1)
	return s.bearAlong(middle, to, s.bearAlong(from, middle, b, depth-1), depth-1)
}

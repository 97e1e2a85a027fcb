package ray

import (
	"context"
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// trail is a chain on a surface. Its stations keep within half the distance to each c_k, so an
// argument turns by at most 60° between two that meet.
type trail struct {
	chain[ball.Complex]
	*Surface
	start ball.Complex // W at the start of the ray
}

func (s *Surface) newTrail(tilt float64, start ball.Complex) (*trail, error) {
	if !(math.Abs(tilt) <= 0.5) {
		return nil, errLost
	}
	t := &trail{Surface: s, start: start}
	t.chain = chain[ball.Complex]{curve: newCurve(balls{s.prec}, Course{Tilt: tilt}), field: s.field, reach: s.reach,
		steps: 4000 + 400*s.prec.Prec() + 100*len(s.centers), next: t.stationNear}
	return t, nil
}

// stationNear reads in float64, and then in balls until the value is sharp beside the station. After a
// station with a small unit it starts in balls.
func (t *trail) stationNear(before station[ball.Complex], at ball.Complex) (s station[ball.Complex]) {
	bearings := t.Bear(at, before.bearings)
	prec := ball.Prec(0)
	if needed := 8 - max(before.unit.Re.Log2(), before.unit.Im.Log2()); 52 < needed && needed < 1<<24 {
		prec = min(ball.Prec(needed+15)&^15, t.prec)
	}
	for ; ; prec = min(max(2*prec, 64), t.prec) {
		r := t.read(at, bearings, prec)
		rise := t.sub(r.value, t.start)
		if t.rest != nil {
			s = t.greenStation(at, rise, r)
		} else if v := t.Surface.field.roughView(ball64.Of(at).Narrow(), ball64.Complex{}); prec == 0 {
			s = t.stationIn(&v, at, rise)
		} else {
			v = t.Surface.field.closeView(at, at, none)
			s = t.stationIn(&v, at, rise)
		}
		s.bearings = bearings
		unit := ball64.Of(s.unit).Frac
		if blur := t.sub(r.value, t.mid(r.value)); prec == t.prec || t.ratio(blur, s.unit).Upper() < 0.02 && 50*unit.Rad < unit.Lower() {
			return s
		}
	}
}

// sheets follows the ray from a station. It returns the n_k for which the branch at the start,
// plus 2πi·n_k, continues to one branch of log z for all k.
//
// Where the ray never returns, arg(z-c_k) is within 0.93 of arg z. Both are known to 0.85.
func (t *trail) sheets(ctx context.Context, s station[ball.Complex], entry mark[ball.Complex]) ([]int, error) {
	last, err := t.run(ctx, s, entry)
	if err != nil {
		return nil, err
	}
	sheets, heading := make([]int, len(last.bearings)), quadrant(ball64.Of(last.at).Frac.Mid)
	for k, bearing := range last.bearings {
		sheets[k] = -((bearing - heading + 2) >> 2)
	}
	return sheets, nil
}

// Sheets describes the ray from a point that is not critical, for bearings that Bear gave.
// Its label is W + 2πi·Σ m_k·sheets[k]. Its error may come from [loop.More].
func (s *Surface) Sheets(ctx context.Context, tilt float64, point ball.Complex, b Bearings) ([]int, error) {
	if b == nil {
		return nil, errLost
	}
	t, err := s.newTrail(tilt, s.Value(point, b))
	if err != nil {
		return nil, err
	}
	first := t.stationNear(station[ball.Complex]{bearings: b}, t.mid(point))
	if !t.holds(first, point) {
		return nil, errLost
	}
	return t.sheets(ctx, first, t.origin())
}

// SaddleSheets is Sheets for each ray from the critical point of index j.
//
// While |d·τ| is below |W-W(s)| on the circle of radius ρ, the rays stay in that disc. They
// then end at the p+1 solutions of C·u^(p+1)·(1+η) = d·τ, as in [chain.fromSaddle].
func (s *Surface) SaddleSheets(ctx context.Context, tilt float64, j int, b Bearings) ([][]int, error) {
	t, err := s.newTrail(tilt, s.Level(j, b))
	if err != nil {
		return nil, err
	}
	saddle := s.Saddle(j)
	logRim := saddle.logSize(saddle.logRadius)
	first := t.after(t.origin(), real(logRim.Mid)/math.Ln2-0.65)
	logRise := t.wide(first.rise).Log()
	if !exceeds(logRim, logRise, 0.3) { // 1-wobble > exp(-0.3), and root needs 0.15
		return nil, errLost
	}
	rays := make([][]int, saddle.order)
	for k := range rays {
		point := t.add(s.critical[j].At, t.ofWide(saddle.root(logRise, k)))
		if !saddle.isolates(t.sub(point, s.critical[j].At)) {
			return nil, errLost
		}
		station, err := t.enter(b, point, first)
		if err == nil {
			rays[k], err = t.sheets(ctx, station, first)
		}
		if err != nil {
			return nil, err
		}
	}
	return rays, nil
}

// isolates reports whether a rectangle of offsets u from the critical point, which holds one root, holds no other.
//
// It must lie in the saddle's disc, as nothing is known beyond that. There any two roots are more than
// 3|u|/(p+1) apart, and the rectangle's diameter must be below 2|u|/(p+1).
func (s Saddle) isolates(u ball.Complex) bool {
	const p = ball.Prec(64)
	least, most := p.Hypot(u.Re.AbsLower(), u.Im.AbsLower()), p.Hypot(u.Re.AbsUpper(), u.Im.AbsUpper())
	return exceeds(s.logRadius, realWide(most).Log(), 0) && p.Mul(p.Add(u.Re.Rad(), u.Im.Rad()), p.Int(s.order)).Less(least)
}

// enter finds a station that holds the one solution in a ball. That ball is too wide for a
// station of a Green's function, so Newton's steps first come near to the solution.
func (t *trail) enter(b Bearings, point ball.Complex, first mark[ball.Complex]) (station[ball.Complex], error) {
	s := t.stationNear(station[ball.Complex]{bearings: b}, t.mid(point))
	for range 8 {
		x := t.place(s, first)
		if size := x.Upper(); size < 0.25 {
			// The station's own solution lies in the saddle's disc and in this ray's sector.
			solution := t.add(s.at, t.mul(s.radius, t.ofWide(ball64.Wide{Frac: x.Widen(size * size)})))
			if !t.inSector(solution, point) {
				break
			}
			return s, nil
		}
		s = t.stationNear(station[ball.Complex]{bearings: b}, t.mid(t.add(s.at, t.mul(s.radius, t.exact(x.Mid)))))
	}
	return s, errLost
}

// inSector reports whether a solution lies in the ball that holds just one.
func (t *trail) inSector(solution, point ball.Complex) bool {
	within := func(inner, outer ball.Ball) bool { return t.prec.Sub(inner, outer.Mid()).Abs().Less(outer.Rad()) }
	return within(solution.Re, point.Re) && within(solution.Im, point.Im)
}

// Solve encloses a solution of W = target near a guess, on the branch of bearings that Bear gave.
func (s *Surface) Solve(target, guess ball.Complex, b Bearings) ball.Complex {
	t, _ := s.newTrail(0, target)
	first := t.stationNear(station[ball.Complex]{bearings: b}, t.mid(guess))
	return pointOf(first, t.quo(t.sub(target, s.Value(first.at, first.bearings)), first.unit))
}

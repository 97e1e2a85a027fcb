package ray

import (
	"context"
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// errLost refuses a ray. It may graze a critical point, or need more precision.
var errLost = loop.More(0, "a ray could not be followed to infinity")

// station is a disc of the radius r about an exact point y, on which
// |log(Λ′(z)/Λ′(y))| ≤ |z-y|/r. It holds no zero and no critical point.
//
// There Λ′/Λ′(y) has a positive real part, so Λ is one-to-one. It takes each value
// Λ(y) + x·r·Λ′(y) with |x| < 1-1/e, at a point within r·|x|²/(2-2|x|) of y + r·x.
type station[D any] struct {
	at, radius D
	rise       D // Λ(y) less Λ at the start of the ray
	unit       D // r·Λ′(y)
	bend       complex128
	bearings   Bearings // on a surface
}

// covered is below 1-1/e.
const covered = 0.6

// chain follows rays of one course.
type chain[D any] struct {
	curve[D]
	field *Field
	reach float64 // the zeros, or the set, lie within this distance of 0
	steps int     // the most that a ray may take
	// next builds a station that follows another. It is nil for a polynomial.
	next func(before station[D], at D) station[D]
	// plain, if not nil, follows the same curve in float64.
	plain *chain[ball64.Complex]
}

// stationIn builds the station at the point from which the view is taken.
func (c chain[D]) stationIn(v *view, at, rise D) station[D] {
	s := v.survey(v.critical, v.zeros)
	r := s.radius(1)
	unit := s.value.Frac.Mul(ball64.Real(r)).Mul(ball64.Real(float64(c.field.mass)))
	return station[D]{at: at, rise: rise, bend: s.bend.Mid * complex(r, 0),
		radius: c.ofWide(ball64.Wide{Frac: ball64.Real(r), Exp: v.unit}),
		unit:   c.ofWide(unit.Split(s.value.Exp + v.criticalExcess - v.zeroExcess))}
}

// stationAfter continues Λ along the segment from a point where its rise is known.
func (c chain[D]) stationAfter(before, rise, at D) station[D] {
	ratio, turn, v := c.look(c.field, at, before)
	return c.stationIn(&v, at, c.add(rise, c.log(ratio, turn)))
}

// place returns the x of a mark.
func (c chain[D]) place(s station[D], m mark[D]) ball64.Complex {
	return c.ratio(c.sub(m.rise, s.rise), s.unit)
}

// within reports whether the point of one station at the place x lies in the other station.
func (c chain[D]) within(own station[D], x ball64.Complex, other station[D]) bool {
	size := x.Upper()
	point := x.Widen(size * size / (2 - 2*size) * 1.001)
	return c.holds(other, c.add(own.at, c.mul(own.radius, c.ofWide(ball64.Wide{Frac: point}))))
}

func (c chain[D]) holds(s station[D], z D) bool { return c.ratio(c.sub(z, s.at), s.radius).Upper() < 1 }

// follow needs the ray to lie in the station at the time of the mark, with the value of
// Λ that the station's branch gives. It returns the ray's label.
func (c chain[D]) follow(ctx context.Context, s station[D], entry mark[D]) (label int, err error) {
	if c.plain != nil {
		isGoal := func(at station[D], m mark[D]) bool {
			s, entry = at, m
			return c.suitsFloat64(at, m) || c.isFar(at, m)
		}
		if _, err = c.runUntil(ctx, s, entry, isGoal, func(mark[D]) bool { return true }); err != nil {
			return 0, err
		}
		if label, err = c.handOver(ctx, s, entry); !loop.WantsMore(err) {
			return label, err
		}
	}
	if s, err = c.run(ctx, s, entry); err != nil {
		return 0, err
	}
	return c.label(s)
}

// handOver follows the rest of a ray in float64.
func (c chain[D]) handOver(ctx context.Context, s station[D], entry mark[D]) (int, error) {
	disc := func(x D) ball64.Complex { return c.wide(x).Narrow() }
	return c.plain.follow(ctx,
		station[ball64.Complex]{at: disc(s.at), radius: disc(s.radius), rise: disc(s.rise), unit: disc(s.unit), bend: s.bend},
		mark[ball64.Complex]{fromAbove(disc(entry.time)), disc(entry.rise), entry.q, ball64.Wide{Frac: entry.pole.Narrow()}, ball64.Wide{Frac: entry.zero.Narrow()}})
}

// fromAbove encloses a time about an upper bound, so that the marks after its midpoint are later.
func fromAbove(time ball64.Complex) ball64.Complex {
	return ball64.Complex{Mid: complex(time.Upper(), 0), Rad: 2 * (time.Upper() - time.Lower())}
}

// run returns a station of the ray from which it never comes back.
func (c chain[D]) run(ctx context.Context, s station[D], entry mark[D]) (station[D], error) {
	return c.runUntil(ctx, s, entry, c.isFar, func(mark[D]) bool { return true })
}

// runUntil returns the first station of the ray that is the goal, among those that it enters in time.
// It shortens a step that would come too late.
func (c chain[D]) runUntil(ctx context.Context, s station[D], entry mark[D], isGoal func(station[D], mark[D]) bool, inTime func(mark[D]) bool) (station[D], error) {
	pace := 1.0
	for range c.steps {
		if err := ctx.Err(); err != nil {
			return s, err
		}
		if inTime(entry) && isGoal(s, entry) {
			return s, nil
		}
		if next, exit, ok := c.advance(s, entry, pace); ok && inTime(exit) {
			s, entry, pace = next, exit, min(1.25*pace, 1)
		} else if pace *= 0.6; pace < 1.0/256 {
			break
		}
	}
	return s, errLost
}

// advance guesses the next station and the mark at which the ray passes to it, and tests both.
func (c chain[D]) advance(s station[D], entry mark[D], pace float64) (next station[D], exit mark[D], ok bool) {
	from := c.place(s, entry)
	stride, direction := c.guessStride(s, entry, from.Mid, pace)
	exit = c.after(entry, stride)
	to := c.place(s, exit)
	if !isCovered(from, to, c.sag(entry, exit, s.unit)) {
		return next, exit, false
	}
	step := guessStep(from.Mid, to.Mid, direction*c.tangent(exit)/c.tangent(entry), s.bend, pace)
	if at := c.mid(c.add(s.at, c.mul(s.radius, c.exact(step)))); c.next == nil {
		next = c.stationAfter(s.at, s.rise, at)
	} else {
		next = c.next(s, at)
	}
	return next, exit, c.links(s, to, next, c.place(next, exit))
}

// isCovered reports whether a piece of the curve stays among the values that a station covers.
// Then the ray stays in that station.
func isCovered(from, to ball64.Complex, sag float64) bool {
	return max(from.Upper(), to.Upper())+sag < covered
}

// links takes the covered place of a mark in one station, and its place in the next.
//
// Each station has one point with that value. If either lies in both, they are the same,
// since both branches of Λ agree where the discs meet.
func (c chain[D]) links(s station[D], departure ball64.Complex, next station[D], arrival ball64.Complex) bool {
	return arrival.Upper() < 0.52 && (c.within(s, departure, next) || c.within(next, arrival, s))
}

// isFar reports whether the ray stays beyond the zeros from here on.
//
// If they lie within R of 0 and |z| ≥ 1.25·R, then z·Λ′ is within 53.2° of the positive
// line. The curve's direction d·(1-q)/(1+q) is within 26.6° + 7.2° of it, for |q| ≤ 1/16.
// So |z| grows along the ray.
//
// For any q, |Π| keeps at least the share k = (1-|q|)/|1+q| of its size, and 1-|q| ≥ min(τ,½).
// If |z| > (1+2.25/k)·R, that is more than |Π| can be within 1.25·R of 0.
func (c chain[D]) isFar(s station[D], entry mark[D]) bool {
	inverse, blur := c.ratio(c.one, s.at).Upper(), c.ratio(s.radius, s.at).Upper()
	if entry.q.Upper() <= 1.0/16 {
		return 1.25*c.reach*inverse+blur < 0.999
	}
	room := 1 + 2.25*max(c.ratio(c.ofWide(entry.pole), entry.time).Upper(), 4)
	return room*c.reach*inverse+blur < 0.999 && !math.IsNaN(c.field.farTurn(c.ratio(c.one, s.at))) // so that the label can be read
}

// label reads the label at a far station, where Λ = n·log z + Σ Log(1-zero/z).
func (c chain[D]) label(s station[D]) (int, error) {
	n := c.field.degree()
	inverse := c.ratio(c.one, s.at)
	far := ball64.Complex{Mid: complex(0, c.field.farTurn(inverse)), Rad: 0.9}
	direction := c.wide(s.at).Frac.Split(0).Log().Mul(ball64.Real(float64(n)))
	start := c.wide(c.add(s.rise, c.log(c.add(c.one, c.q0), 0))).Narrow()
	sheets, ok := far.Add(direction).Sub(start).Sheets(c.Phase)
	if !ok {
		return 0, errLost
	}
	return (n - int(math.Mod(sheets, float64(n)))) % n, nil
}

// fromPoint returns the label of the ray from a point that is not critical.
func (c chain[D]) fromPoint(ctx context.Context, point ball.Complex) (int, error) {
	start := c.ofBall(point)
	s := c.stationAfter(start, c.exact(0), c.mid(start))
	if !c.holds(s, start) {
		return 0, errLost
	}
	return c.follow(ctx, s, c.origin())
}

// Arithmetic says how to follow a ray.
type Arithmetic bool

// Float64 is far faster. Balls serve where it cannot tell points, or their values, apart.
const (
	Float64 Arithmetic = false
	Balls   Arithmetic = true
)

func newChain[D any](n numbers[D], f *Field, course Course, bits int) (chain[D], error) {
	if !(math.Abs(course.Tilt) <= 0.5) {
		return chain[D]{}, errLost
	}
	// A feature of relative size ε takes O(log 1/ε) steps, and a high degree at most O(n).
	return chain[D]{curve: newCurve(n, course), field: f, reach: f.reach, steps: 2000 + 40*bits + 10*f.degree()}, nil
}

func (f *Field) ballChain(course Course) (chain[ball.Complex], error) {
	plain, _ := newChain(discs{}, f, course, 53)
	c, err := newChain(newThrifty(f.prec), f, course, f.prec.Prec())
	c.plain = &plain
	return c, err
}

// Label returns the label of the ray from a point. Its error may come from [loop.More].
func (f *Field) Label(ctx context.Context, in Arithmetic, point ball.Complex, course Course) (int, error) {
	if in == Float64 {
		c, err := newChain(discs{}, f, course, 53)
		if err != nil {
			return 0, err
		}
		return c.fromPoint(ctx, point)
	}
	c, err := f.ballChain(course)
	if err != nil {
		return 0, err
	}
	return c.fromPoint(ctx, point)
}

// Labels returns the sorted labels of the rays from the critical point of index j, which
// must not be a zero. Its error may come from [loop.More].
func (f *Field) Labels(ctx context.Context, in Arithmetic, j int, course Course) ([]int, error) {
	if in == Float64 {
		c, err := newChain(discs{}, f, course, 53)
		if err != nil {
			return nil, err
		}
		return c.fromSaddle(ctx, f.distinct[j], f.roughSaddle(j))
	}
	c, err := f.ballChain(course)
	if err != nil {
		return nil, err
	}
	return c.fromSaddle(ctx, f.distinct[j], f.Saddle(j))
}

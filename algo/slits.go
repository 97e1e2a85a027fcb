package algo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

// Slits describes a domain by the labels of its rays, which fix Walsh's lemniscate.
type Slits[T any] struct {
	Exponents []T
	Mean      mp.Complex[T]
	// Tilt is κ: along a ray, W rises by multiples of 1+iκ.
	Tilt float64
	// Levels holds one branch of W at each distinct critical point. Ray r of point j has the
	// label Levels[j] + 2πi·Σ m_k·Sheets[j][r][k]. At most one point may have more than two
	// rays, and they must then divide the mass equally.
	Levels []mp.Complex[T]
	Sheets [][][]int
}

// Solve finds Walsh's lemniscate, with center k for exponent k, and the problem that it solves.
//
// Lowering a level along its rays changes no other label, and at last merges the centers on
// their two sides. So no saddles collide on the way back: it starts from one center, and in each
// round splits every center that it can and raises the new saddles to their levels together.
func (s Slits[T]) Solve(ctx context.Context, ar mp.Arithmetic[T]) (PlaneProblem[T], PlaneResult[T], error) {
	b := builder[T]{Slits: s, ar: ar, heading: fromShadow(ar, complex(1, s.Tilt))}
	chords, err := b.begin()
	for err == nil && len(chords) > 0 { // each round takes at least one chord
		var cuts []cut
		if cuts, chords, err = b.choose(chords); err == nil {
			err = b.insert(ctx, cuts)
		}
	}
	if err != nil {
		return PlaneProblem[T]{}, PlaneResult[T]{Steps: b.steps}, err
	}
	problem, start := b.finish()
	result, err := planeNewton(ctx, ar, problem, start, ar.Prec(), -1)
	result.Steps += b.steps
	return problem, result, err
}

// chord is the pair of rays from a simple critical point.
type chord struct {
	saddle, ray int   // the ray is the one that follows the members counter-clockwise
	members     []int // the shapes on the side that has fewer
}

// cut is a chord whose members are only those of the center that it splits.
type cut struct {
	chord
	center int
}

// climb is the way of a new saddle: its level is label + depth·time, for times from -1 to 0.
type climb[T any] struct{ label, depth mp.Complex[T] }

// builder holds a lemniscate with some of the saddles.
type builder[T any] struct {
	Slits[T]
	ar      mp.Arithmetic[T]
	heading mp.Complex[T]

	problem PlaneProblem[T]
	at      PlaneIterate[T]
	owners  []int   // the center of each shape
	placed  []chord // one for each saddle
	steps   int
	lost    int // the bits that the last solution lost
}

// between returns the shapes from one ray counter-clockwise to another.
func between(from, to []int) (members []int) {
	least := math.MaxInt
	for k := range from {
		least = min(least, to[k]-from[k])
	}
	for k := range from {
		if to[k]-from[k] > least {
			members = append(members, k)
		}
	}
	return members
}

func (b *builder[T]) mass(members []int) T {
	sum := b.ar.Int(0)
	for _, k := range members {
		sum = b.ar.Add(sum, b.Exponents[k])
	}
	return sum
}

func (b *builder[T]) label(c chord) mp.Complex[T] {
	ar, turns := b.ar, b.ar.Int(0)
	for k, sheet := range b.Sheets[c.saddle][c.ray] {
		turns = ar.Add(turns, ar.Mul(b.Exponents[k], ar.Int(sheet)))
	}
	return mp.Complex[T]{Re: b.Levels[c.saddle].Re, Im: ar.Add(b.Levels[c.saddle].Im, ar.Mul(ar.Ldexp(ar.Pi(), 1), turns))}
}

var errSlits = fmt.Errorf("%w: the rays do not divide ℓ shapes as those of ℓ-1 critical points do", ErrComponents)

// begin places a multiple saddle, or else one center. It returns the other saddles.
func (b *builder[T]) begin() (chords []chord, err error) {
	count, orders := len(b.Exponents), 0
	b.owners, b.at.Centers = make([]int, count), []mp.Complex[T]{b.Mean}
	b.problem = PlaneProblem[T]{Exponents: []T{b.ar.Int(1)}, Mean: b.Mean}
	for j, rays := range b.Sheets {
		if orders += len(rays) - 1; len(b.Levels) != len(b.Sheets) || len(rays) < 2 || slices.ContainsFunc(rays, func(r []int) bool { return len(r) != count }) {
			return nil, errSlits
		}
		if len(rays) > 2 {
			if b.placed != nil {
				return nil, errors.New("at most one critical point may be multiple")
			}
			b.star(j)
			continue
		}
		c := chord{j, 1, between(rays[0], rays[1])}
		if 2*len(c.members) > count {
			c = chord{j, 0, between(rays[1], rays[0])}
		}
		if chords = append(chords, c); len(c.members) == 0 {
			return nil, errSlits
		}
	}
	if orders != count-1 {
		return nil, errSlits
	}
	return chords, nil
}

// star solves W = log((w-μ)ⁿ-Dⁿ)/n for a saddle of n rays. The center μ+D comes before ray 0.
func (b *builder[T]) star(j int) {
	ar, plane, rays := b.ar, mp.Over(b.ar), b.Sheets[j]
	n, label := len(rays), b.label(chord{saddle: j})
	order := make([][]int, n) // the shapes from ray 0 to each other, and then all
	for r := range order {
		order[r] = between(rays[0], rays[r])
	}
	slices.SortFunc(order, func(x, y []int) int { return cmp.Compare(len(x), len(y)) })
	for r := n - 1; r > 0; r-- {
		for _, k := range order[r] {
			b.owners[k] = r
		}
	}
	phases, direction := make([]float64, n), mp.ToFloat64(ar, label.Im)
	b.at = PlaneIterate[T]{Saddles: []mp.Complex[T]{b.Mean}}
	for r := range n {
		angle := ar.Quo(ar.Mul(ar.Pi(), ar.Int(2*r-1)), ar.Int(n))
		offset := plane.Exp(mp.Complex[T]{Re: label.Re, Im: ar.Add(label.Im, angle)})
		b.at.Centers, phases[r] = append(b.at.Centers, plane.Add(b.Mean, offset)), phaseNear(ar, plane.Neg(offset), direction)
	}
	b.placed = []chord{{saddle: j}}
	b.problem = PlaneProblem[T]{Exponents: b.masses(), Multiplicities: []int{n - 1}, Levels: []mp.Complex[T]{label}, Phases: [][]float64{phases}, Mean: b.Mean}
}

// masses sums the exponents of each center's shapes.
func (b *builder[T]) masses() []T {
	masses := slices.Repeat([]T{b.ar.Int(0)}, len(b.at.Centers))
	for k, owner := range b.owners {
		masses[owner] = b.ar.Add(masses[owner], b.Exponents[k])
	}
	return masses
}

// choose takes for each center the chord that divides its shapes most evenly, so that the rounds are few.
func (b *builder[T]) choose(chords []chord) (cuts []cut, rest []chord, err error) {
	sizes := make([]int, len(b.at.Centers))
	for _, owner := range b.owners {
		sizes[owner]++
	}
	best, fewer := make([]int, len(sizes)), make([]int, len(sizes))
	for i, c := range chords {
		inside, divided := make([]int, len(sizes)), 0
		for _, k := range c.members {
			inside[b.owners[k]]++
		}
		for center, count := range inside {
			side := min(count, sizes[center]-count)
			if divided += min(side, 1); side > fewer[center] {
				best[center], fewer[center] = i, side
			}
		}
		if divided != 1 {
			return nil, nil, errSlits
		}
	}
	taken := make([]bool, len(chords))
	for center, i := range best {
		if fewer[center] > 0 {
			c := chords[i]
			c.members = slices.DeleteFunc(slices.Clone(c.members), func(k int) bool { return b.owners[k] != center })
			cuts, taken[i] = append(cuts, cut{c, center}), true
		}
	}
	for i, c := range chords {
		if !taken[i] {
			rest = append(rest, c)
		}
	}
	return cuts, rest, nil
}

// insert follows the ray of each cut down to its center, splits those, and raises the new saddles.
func (b *builder[T]) insert(ctx context.Context, cuts []cut) error {
	ar, plane := b.ar, mp.Over(b.ar)
	ground, hikers := newTerrain(ar, b.at.Centers, b.at.Saddles, b.problem.Exponents, nil), make([]*hiker[T], len(cuts))
	err := loop.Each(ctx, len(cuts), func(i int) error {
		center, h := b.at.Centers[cuts[i].center], ground.fromAfar(b.label(cuts[i].chord), b.heading)
		_, room := ground.obstacles.nearest(center, cuts[i].center)
		hikers[i] = h
		return ground.walk(ctx, h, -1, false, func() bool { return logAbs(ar, plane.Sub(h.at, center)) < min(room-4, 0) })
	})
	if err != nil {
		return err
	}
	for _, h := range hikers {
		b.problem.Phases = append(b.problem.Phases, h.phases)
	}
	climbs, stride := make([]climb[T], len(cuts)), ar.Int(1)
	for i, h := range hikers {
		if ar.Sign(h.time) > 0 {
			h.time = ar.Int(0)
		}
		if own := ar.Quo(ar.Ldexp(b.problem.Exponents[cuts[i].center], -2), ar.Abs(h.time)); ar.Less(own, stride) {
			stride = own
		}
		climbs[i] = climb[T]{h.start, plane.Scale(b.heading, ar.Neg(h.time))}
		b.split(cuts[i], h)
	}
	return b.raise(ctx, climbs, stride)
}

// split replaces a center by two, whose saddle lies on the hiker's ray at its time. The hiker stands near the center.
func (b *builder[T]) split(c cut, h *hiker[T]) {
	ar, plane, old := b.ar, mp.Over(b.ar), c.center
	center, whole, row := b.at.Centers[old], b.problem.Exponents[old], len(b.placed)
	// Here W is a constant plus m·log(w-a). That gives the point of the ray at the time.
	log := plane.Log(plane.Sub(h.at, center))
	log.Im = ar.Float(b.problem.Phases[row][old])
	log = plane.Add(log, plane.Scale(plane.Sub(plane.Add(h.start, plane.Scale(b.heading, h.time)), h.value), ar.Quo(ar.Int(1), whole)))

	// Two centers of the shares s and t, a distance D apart, have the saddle value of one at D·(-s)^s·t^t.
	for _, k := range c.members {
		b.owners[k] = len(b.at.Centers)
	}
	b.at.Centers = append(slices.Clone(b.at.Centers), center)
	b.problem.Exponents = b.masses()
	s, t := ar.Quo(b.mass(c.members), whole), ar.Quo(b.problem.Exponents[old], whole)
	log = plane.Sub(log, mp.Complex[T]{Re: ar.Add(ar.Mul(s, ar.Log(s)), ar.Mul(t, ar.Log(t))), Im: ar.Mul(s, ar.Pi())})
	apart, direction := plane.Exp(log), mp.ToFloat64(ar, log.Im)
	b.at.Centers[len(b.at.Centers)-1], b.at.Centers[old] = plane.Add(center, plane.Scale(apart, t)), plane.Sub(center, plane.Scale(apart, s))
	b.at.Saddles = append(slices.Clone(b.at.Saddles), plane.Add(center, plane.Scale(apart, ar.Sub(t, s))))
	for j, phases := range b.problem.Phases {
		b.problem.Phases[j] = append(phases, phases[old])
	}
	b.problem.Phases[row][old], b.problem.Phases[row][len(b.at.Centers)-1] = direction, direction+math.Pi
	b.problem.Multiplicities, b.problem.Levels, b.placed = append(b.problem.Multiplicities, 1), append(b.problem.Levels, h.start), append(b.placed, c.chord)
}

// raise takes the last saddles up their climbs.
//
// A label in a cluster is out of reach until the time is as small as the cluster's values. After a
// miss the time therefore shrinks by a factor, of more bits after each success.
func (b *builder[T]) raise(ctx context.Context, climbs []climb[T], stride T) error {
	ar, plane, first := b.ar, mp.Over(b.ar), len(b.placed)-len(climbs)
	time := ar.Int(-1)
	next, started, shrink, failures := time, false, 0.0, 0
	var earlier waypoint[T]
	for range (400 + 16*ar.Prec()) * len(climbs) {
		accuracy := 6
		if ar.Sign(next) >= 0 { // a ray may pass the next slits at the distance of the least exponent
			next, accuracy = ar.Int(0), ar.Prec()
		} else if b.lost > 16 { // a cluster narrows the basin of the next step
			accuracy = 16
		}
		for i, c := range climbs {
			b.problem.Levels[first+i] = plane.Add(c.label, plane.Scale(c.depth, next))
		}
		here := waypoint[T]{b.at, time}
		result, err := b.correct(ctx, here.secant(ar, earlier, next, shrink > 0), accuracy, first, started)
		switch b.steps += result.Steps; {
		case err == nil:
			if started {
				earlier = here
			}
			b.at, b.lost, time, started, stride, failures = result.PlaneIterate, result.Lost, next, true, ar.Mul(stride, ar.Float(1.3)), 0
			if b.problem.Phases = b.problem.phasesAt(ar, b.at); ar.IsZero(time) {
				return nil
			}
			if shrink *= 1.4; result.Steps == 1 && shrink > 0 { // hardly anything has moved
				stride, shrink = ar.Neg(time), 0
			}
		case !started || !errors.Is(err, ErrDiverged) || errors.Is(err, errCrowded) && result.Steps == 0 || failures > ar.Prec():
			return err
		case ar.IsZero(next):
			shrink, failures = 1, failures+1
		default:
			stride, shrink, failures = ar.Ldexp(ar.Sub(next, time), -1), shrink/2, failures+1
		}
		if next = ar.Add(time, stride); shrink > 0.4 {
			next = ar.Mul(time, power2(ar, -shrink))
		} else {
			shrink = 0
		}
	}
	return errLostPath
}

// correct runs Newton's method from a prediction. Once the saddles from the first on have started, they may not leap.
func (b *builder[T]) correct(ctx context.Context, predicted PlaneIterate[T], accuracy, first int, started bool) (PlaneResult[T], error) {
	if started && b.leaps(predicted, first) {
		return PlaneResult[T]{}, errLostPath
	}
	result, err := planeNewton(ctx, b.ar, b.problem, predicted, accuracy, -1)
	if err == nil && started && b.leaps(result.PlaneIterate, first) {
		err = errLostPath
	}
	return result, err
}

// waypoint is the solution at a time.
type waypoint[T any] struct {
	at   PlaneIterate[T]
	time T
}

// secant extends the line from an earlier waypoint, if there is one, to the next time. The line is
// drawn over the logarithm of the time if geometric is set.
func (p waypoint[T]) secant(ar mp.Arithmetic[T], earlier waypoint[T], next T, geometric bool) PlaneIterate[T] {
	if earlier.at.Centers == nil {
		return p.at
	}
	plane := mp.Over(ar)
	ratio := mp.ToFloat64(ar, ar.Quo(ar.Sub(next, p.time), ar.Sub(p.time, earlier.time)))
	if geometric {
		ratio = logAbs(ar, plane.Real(ar.Quo(next, p.time))) / logAbs(ar, plane.Real(ar.Quo(p.time, earlier.time)))
	}
	if !(ratio < 4) {
		return p.at
	}
	factor := ar.Float(ratio)
	extend := func(from, to []mp.Complex[T]) []mp.Complex[T] {
		points := make([]mp.Complex[T], len(to))
		for k := range to {
			points[k] = plane.Add(to[k], plane.Scale(plane.Sub(to[k], from[k]), factor))
		}
		return points
	}
	return PlaneIterate[T]{extend(earlier.at.Centers, p.at.Centers), extend(earlier.at.Saddles, p.at.Saddles)}
}

// leaps reports whether a saddle from the first on has moved by half its distance to any point. With a
// center of small weight beside it, Newton's method does not notice that.
func (b *builder[T]) leaps(to PlaneIterate[T], first int) bool {
	before, after := newCloud(b.ar, slices.Concat(b.at.Saddles, b.at.Centers)), newCloud(b.ar, slices.Concat(to.Saddles, to.Centers))
	plane := mp.Over(b.ar)
	for j := first; j < len(to.Saddles); j++ {
		least := resolution(before.shadows[j])
		for k := range before.points {
			was, is := before.shadows[j]-before.shadows[k], after.shadows[j]-after.shadows[k]
			if k != j && !(norm(was) > least && norm(was) < 0x1p900) {
				was, is = 1, shadow(b.ar, plane.Quo(plane.Sub(after.points[j], after.points[k]), plane.Sub(before.points[j], before.points[k])))
			}
			if k != j && !(norm(is-was) < 0.25*norm(was)) {
				return true
			}
		}
	}
	return false
}

// finish puts the centers and the saddles in their order, and the equations on the branches of Levels.
func (b *builder[T]) finish() (PlaneProblem[T], PlaneIterate[T]) {
	count := len(b.placed)
	problem := PlaneProblem[T]{Exponents: b.Exponents, Levels: b.Levels, Mean: b.Mean, Multiplicities: make([]int, count), Phases: make([][]float64, count)}
	at := PlaneIterate[T]{Saddles: make([]mp.Complex[T], count)}
	for _, owner := range b.owners {
		at.Centers = append(at.Centers, b.at.Centers[owner])
	}
	for i, c := range b.placed {
		at.Saddles[c.saddle], problem.Multiplicities[c.saddle] = b.at.Saddles[i], b.problem.Multiplicities[i]
		for k, owner := range b.owners {
			problem.Phases[c.saddle] = append(problem.Phases[c.saddle], b.problem.Phases[i][owner]-2*math.Pi*float64(b.Sheets[c.saddle][c.ray][k]))
		}
	}
	return problem, at
}

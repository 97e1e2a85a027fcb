package algo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mpwalsh/mp"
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
// their two sides. So no saddles collide on the way back: it starts from one center, splits one
// center for each saddle in turn, and raises that saddle to its level.
func (s Slits[T]) Solve(ctx context.Context, ar mp.Arithmetic[T]) (PlaneProblem[T], PlaneResult[T], error) {
	b := builder[T]{Slits: s, ar: ar, heading: fromShadow(ar, complex(1, s.Tilt))}
	chords, err := b.begin()
	for _, c := range chords {
		if err == nil {
			err = b.insert(ctx, c)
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

// begin places a multiple saddle, or else one center. It returns the other saddles, outermost first.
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
	slices.SortStableFunc(chords, func(x, y chord) int { return cmp.Compare(len(y.members), len(x.members)) })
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

// insert follows the chord's ray down to a center, splits that, and raises the new saddle.
func (b *builder[T]) insert(ctx context.Context, c chord) error {
	ar, plane, old := b.ar, mp.Over(b.ar), b.owners[c.members[0]]
	ground, label := newTerrain(ar, b.at.Centers, b.at.Saddles, b.problem.Exponents, nil), b.label(c)
	center, whole := b.at.Centers[old], b.problem.Exponents[old]
	_, room := ground.obstacles.nearest(center, old)
	h := ground.fromAfar(label, b.heading)
	if err := ground.walk(ctx, h, -1, false, func() bool { return logAbs(ar, plane.Sub(h.at, center)) < min(room-4, 0) }); err != nil {
		return err
	}
	// Here W is a constant plus m·log(w-a). That gives the point of the ray at a time not above 0.
	if ar.Sign(h.time) > 0 {
		h.time = ar.Int(0)
	}
	log := plane.Log(plane.Sub(h.at, center))
	log.Im = ar.Float(h.phases[old])
	log = plane.Add(log, plane.Scale(plane.Sub(plane.Add(label, plane.Scale(b.heading, h.time)), h.value), ar.Quo(ar.Int(1), whole)))

	// Two centers of the shares s and t, a distance D apart, have the saddle value of one at D·(-s)^s·t^t.
	for _, k := range c.members {
		if b.owners[k] != old {
			return errSlits
		}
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
	h.phases[old] = direction
	b.problem.Phases = append(b.problem.Phases, append(h.phases, direction+math.Pi))
	b.problem.Multiplicities, b.problem.Levels, b.placed = append(b.problem.Multiplicities, 1), append(b.problem.Levels, label), append(b.placed, c)
	return b.raise(ctx, label, h.time, ar.Ldexp(whole, -2))
}

// raise takes the last saddle from a negative time on its ray to its label.
//
// A label in a cluster is out of reach until the time is as small as the cluster's values. After a
// miss the time therefore shrinks by a factor, of more bits after each success.
func (b *builder[T]) raise(ctx context.Context, label mp.Complex[T], time, stride T) error {
	ar, plane := b.ar, mp.Over(b.ar)
	next, started, shrink, failures := time, false, 0.0, 0
	for range 400 + 16*ar.Prec() {
		accuracy := 6
		if ar.Sign(next) >= 0 { // a ray may pass the next slits at the distance of the least exponent
			next, accuracy = ar.Int(0), ar.Prec()
		} else if b.lost > 16 { // a cluster narrows the basin of the next step
			accuracy = 16
		}
		b.problem.Levels[len(b.problem.Levels)-1] = plane.Add(label, plane.Scale(b.heading, next))
		result, err := planeNewton(ctx, ar, b.problem, b.at, accuracy, -1)
		if err == nil && started && b.leaps(result.PlaneIterate) {
			err = errLostPath
		}
		switch b.steps += result.Steps; {
		case err == nil:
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

// leaps reports whether the last saddle has moved by half its distance to any point. With a
// center of small weight beside it, Newton's method does not notice that.
func (b *builder[T]) leaps(to PlaneIterate[T]) bool {
	plane, last := mp.Over(b.ar), len(to.Saddles)-1
	before, after := slices.Concat(b.at.Saddles[:last], b.at.Centers), slices.Concat(to.Saddles[:last], to.Centers)
	for k := range before {
		ratio := shadow(b.ar, plane.Quo(plane.Sub(to.Saddles[last], after[k]), plane.Sub(b.at.Saddles[last], before[k])))
		if !(norm(ratio-1) < 0.25) {
			return true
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

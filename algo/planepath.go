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

// PlanePreimage holds what the centers of P⁻¹([-1,1]) depend on, for any polynomial P.
type PlanePreimage[T any] struct {
	Lead Scaled[T]     // p_n
	Mean mp.Complex[T] // μ
	// Zeros are the distinct zeros of P, and Counts their multiplicities.
	Zeros  []mp.Complex[T]
	Counts []int
	// Critical are the distinct critical points of P that are not zeros.
	Critical []CriticalPoint[T]
}

// CriticalPoint is a zero of P′.
type CriticalPoint[T any] struct {
	At           mp.Complex[T]
	Multiplicity int
	Value        Scaled[T] // of P
	Outside      bool      // the value is not in [-1,1]
}

// Problem returns the system for centers of those multiplicities. Its saddles are the
// images of the critical points outside the set, in their order.
func (p PlanePreimage[T]) Problem(ar mp.Arithmetic[T], counts []int) PlaneProblem[T] {
	p.Counts, p.Critical = counts, slices.DeleteFunc(slices.Clone(p.Critical), func(c CriticalPoint[T]) bool { return !c.Outside })
	return p.problemAt(ar, ar.Int(1), ar.Int(1))
}

// problemAt multiplies the values inside the set by shrink, and takes those outside
// it for the segment [-width,width].
func (p PlanePreimage[T]) problemAt(ar mp.Arithmetic[T], shrink, width T) PlaneProblem[T] {
	plane := mp.Over(ar)
	problem := PlaneProblem[T]{Counts: p.Counts, Mean: p.Mean}
	for _, c := range p.Critical {
		factor := plane.Real(shrink)
		if c.Outside {
			factor = outerFactor(ar, Scaled[T]{Frac: plane.Real(width)}.over(plane, c.Value).plain(plane))
		}
		problem.Multiplicities = append(problem.Multiplicities, c.Multiplicity)
		problem.Heights = append(problem.Heights, c.Value.over(plane, p.Lead).times(plane, Scaled[T]{Frac: factor}))
	}
	return problem
}

// outerFactor returns (1+√(1-x²))/2, which is (v+√(v²-1))/2v for x = 1/v.
func outerFactor[T any](ar mp.Arithmetic[T], x mp.Complex[T]) mp.Complex[T] {
	plane := mp.Over(ar)
	one := plane.Real(ar.Int(1))
	return plane.Ldexp(plane.Add(one, plane.Sqrt(plane.Mul(plane.Sub(one, x), plane.Add(one, x)))), -1)
}

// Solve finds Walsh's solution along a path from P/p_n, on which no saddles collide.
// First the critical values inside the set shrink to 0, which merges the zeros of each
// component into one center. Then each value v outside moves to (v+√(v²-1))/2.
//
// Each unit of caution halves the steps. Steps counts the Newton steps of the whole
// path, and History holds those at its end.
func (p PlanePreimage[T]) Solve(ctx context.Context, ar mp.Arithmetic[T], caution int) (PlaneResult[T], error) {
	path := planePath[T]{ar: ar, set: p, longest: -1.2 - float64(caution), tightness: 3 + float64(caution)}
	path.at.Centers = p.Zeros
	closeness := 0.0
	for _, c := range p.Critical {
		path.at.Saddles = append(path.at.Saddles, c.At)
		if c.Outside {
			v := c.Value.plain(mp.Over(ar))
			if v.Re = ar.Sub(ar.Abs(v.Re), ar.Int(1)); ar.Sign(v.Re) < 0 {
				v.Re = ar.Int(0)
			}
			if size := -logAbs(ar, v); size > closeness {
				closeness = size
			}
		}
	}
	path.reach = min(closeness, float64(ar.Prec())) + 4
	if !slices.ContainsFunc(p.Critical, func(c CriticalPoint[T]) bool { return c.Outside }) {
		path.set.Critical, path.set.Counts = nil, []int{total(p.Counts)}
		path.at = PlaneIterate[T]{Centers: []mp.Complex[T]{p.Mean}}
	}
	if len(path.at.Centers) != len(path.set.Counts) {
		return PlaneResult[T]{}, errors.New("every zero needs a count")
	}
	err := path.shrink(ctx)
	if err == nil {
		err = path.widen(ctx)
	}
	if err != nil {
		return PlaneResult[T]{Steps: path.steps}, err
	}
	result, err := planeNewton(ctx, ar, path.set.Problem(ar, path.set.Counts), path.at, ar.Prec(), -1)
	result.Steps += path.steps
	return result, err
}

// planePath is the state on the way. Both legs have a parameter x that runs over the
// real line, and 1/(1+2^∓x) resolves both ends of a leg alike.
type planePath[T any] struct {
	ar    mp.Arithmetic[T]
	set   PlanePreimage[T] // without what has been merged
	at    PlaneIterate[T]
	steps int
	trend trend[T]
	// miss is log2 of the first Newton step of the last try, and curvature the last that was measured.
	miss, curvature float64

	longest   float64 // log2 of the longest Newton step
	tightness float64 // log2 of the room about a cluster, over its size, that lets it merge
	reach     float64 // beyond ±reach, x hardly changes the critical values
}

const shortestStride = 0x1p-14

func (p *planePath[T]) logistic(x float64) T {
	return p.ar.Quo(p.ar.Int(1), p.ar.Add(p.ar.Int(1), power2(p.ar, -x)))
}

// budget bounds the strides of a leg. A feature of relative size ε takes O(log 1/ε).
func (p *planePath[T]) budget() int {
	return int(min((2000+16*float64(p.ar.Prec()))*math.Exp2(min(-p.longest, 8)), math.MaxInt32))
}

// try moves to the solution of a problem if that is near. Only a want of precision, or
// the end of ctx, is an error.
func (p *planePath[T]) try(ctx context.Context, problem PlaneProblem[T], from PlaneIterate[T]) (moved bool, err error) {
	const accuracy = 10
	result, err := planeNewton(ctx, p.ar, problem, from, accuracy, p.longest)
	p.steps, p.miss = p.steps+result.Steps, result.firstStep
	if err == nil && result.Steps > 1 {
		p.curvature = result.curvature
	}
	switch {
	case err == nil:
		p.at = result.PlaneIterate
		return true, nil
	case errors.Is(err, ErrDiverged) && (result.Steps > 0 || !errors.Is(err, errCrowded)):
		return false, nil
	}
	return false, err
}

// advance tries a stride to the solution of a problem, from where the trend leads.
func (p *planePath[T]) advance(ctx context.Context, problem PlaneProblem[T], stride float64) (moved bool, err error) {
	before := p.at
	if moved, err = p.try(ctx, problem, p.trend.ahead(p.ar, before, stride, problem.Counts, problem.Mean)); moved {
		p.trend.record(before, stride)
	}
	return moved, err
}

// longer returns the stride after one that succeeded. The trend misses by about its square.
func (p *planePath[T]) longer(stride float64) float64 {
	if p.trend.strides <= plainStrides {
		return 1.5 * stride
	}
	return stride * min(max(math.Exp2((p.longest+0.5-p.miss-max(p.curvature, 1))/2), 1.2), 3)
}

// shorter returns the stride after one that failed.
func (p *planePath[T]) shorter(stride float64) float64 {
	if p.miss > 2 {
		return stride / 4
	}
	return stride / 2
}

var errLostPath = fmt.Errorf("%w: the path to the centers was lost", ErrDiverged)

func (p *planePath[T]) shrink(ctx context.Context) error {
	ar := p.ar
	x, stride, factor := -p.reach, p.reach, ar.Int(1)
	for range p.budget() {
		if set, at := p.merged(); len(at.Centers) < len(p.at.Centers) {
			moved, err := p.try(ctx, set.problemAt(ar, factor, ar.Int(0)), at)
			if err != nil {
				return err
			}
			if moved {
				p.set, p.trend = set, trend[T]{}
				continue
			}
			p.tightness++
		}
		if !slices.ContainsFunc(p.set.Critical, func(c CriticalPoint[T]) bool { return !c.Outside }) {
			return nil
		}
		next := p.logistic(-x - stride)
		switch moved, err := p.advance(ctx, p.set.problemAt(ar, next, ar.Int(0)), stride); {
		case err != nil:
			return err
		case moved:
			x, stride, factor = x+stride, p.longer(stride), next
			if x > 200 { // take the factor into the values, before float64 loses it
				p.rebase(int(x) - 100)
				x -= float64(int(x) - 100)
				factor = p.logistic(-x)
			}
			stride = min(stride, 500)
		case stride < shortestStride:
			return errLostPath
		default:
			stride = p.shorter(stride)
		}
	}
	return errLostPath
}

// rebase divides the values inside the set by 2^exp.
func (p *planePath[T]) rebase(exp int) {
	p.set.Critical = slices.Clone(p.set.Critical)
	for j, c := range p.set.Critical {
		if !c.Outside {
			p.set.Critical[j].Value.Exp -= exp
		}
	}
}

func (p *planePath[T]) widen(ctx context.Context) error {
	x, stride := -p.reach, 2*p.reach
	p.trend = trend[T]{}
	for range p.budget() {
		width := p.ar.Int(1)
		if stride = min(stride, p.reach-x); stride < p.reach-x {
			width = p.logistic(x + stride)
		}
		switch moved, err := p.advance(ctx, p.set.problemAt(p.ar, p.ar.Int(1), width), stride); {
		case err != nil:
			return err
		case moved && stride == p.reach-x:
			return nil
		case moved:
			x, stride = x+stride, p.longer(stride)
		case stride < shortestStride:
			return errLostPath
		default:
			stride = p.shorter(stride)
		}
	}
	return errLostPath
}

// merged replaces each clear cluster by one center of its total count.
func (p *planePath[T]) merged() (PlanePreimage[T], PlaneIterate[T]) {
	saddles := len(p.at.Saddles)
	all := newCloud(p.ar, slices.Concat(p.at.Saddles, p.at.Centers))
	gone := make([]bool, len(all.points))
	set, at := p.set, PlaneIterate[T]{}
	set.Critical, set.Counts = nil, nil
	for j, c := range p.set.Critical {
		if c.Outside || gone[j] {
			continue
		}
		members := p.clusterAbout(all, j)
		if members == nil || slices.ContainsFunc(members, func(k int) bool { return gone[k] }) {
			continue
		}
		var centers []mp.Complex[T]
		var counts []int
		for _, k := range members {
			if gone[k] = true; k >= saddles {
				centers, counts = append(centers, all.points[k]), append(counts, p.set.Counts[k-saddles])
			}
		}
		at.Centers, set.Counts = append(at.Centers, weightedMean(p.ar, centers, counts)), append(set.Counts, total(counts))
	}
	for k, point := range all.points {
		switch {
		case gone[k]:
		case k < saddles:
			at.Saddles, set.Critical = append(at.Saddles, point), append(set.Critical, p.set.Critical[k])
		default:
			at.Centers, set.Counts = append(at.Centers, point), append(set.Counts, p.set.Counts[k-saddles])
		}
	}
	return set, at
}

// clusterAbout returns the points nearest to saddle j that have room about them, hold no
// saddle outside the set, and have one center more than saddles. It is nil if there are none.
func (p *planePath[T]) clusterAbout(all cloud[T], j int) []int {
	order, distances := make([]int, len(all.points)), make([]float64, len(all.points))
	for k := range order {
		order[k], distances[k] = k, all.logDistance(all.points[j], all.shadows[j], k)
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
	excess := 0
	for size, k := range order[:len(order)-1] {
		switch {
		case k >= len(p.set.Critical):
			excess++
		case p.set.Critical[k].Outside:
			return nil
		default:
			excess -= p.set.Critical[k].Multiplicity
		}
		if excess == 1 && slices.Contains(order[:size+1], j) && distances[order[size+1]] > distances[k]+p.tightness {
			return order[:size+1]
		}
	}
	return nil
}

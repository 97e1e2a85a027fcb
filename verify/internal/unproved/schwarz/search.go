package schwarz

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	vectors "gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"mpwalsh/algo"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/shapes/exterior"
)

// problem is a polygon in float64.
type problem struct {
	turns, openings []Plain
	logLengths      []float64
	unit            int // of the lengths
}

func problemOf(p exterior.Polygon) (q problem) {
	const prec = ball.Prec(64)
	q.unit = prec.Complex().Abs(p[0].Side).Log2()
	for _, corner := range p {
		q.turns = append(q.turns, allBits.Of(ball.Complex{Re: corner.Turn}))
		q.openings = append(q.openings, allBits.Of(ball.Complex{Re: prec.Add(corner.Turn, prec.Int(1))}))
		q.logLengths = append(q.logLengths, floatOf(prec.Log(prec.Complex().Abs(corner.Side).Ldexp(-q.unit))))
	}
	return q
}

func from[E any](all []E, first int) []E { return slices.Concat(all[first:], all[:first]) }

// trial is a choice of gaps, with the misses of the sides less their mean.
type trial struct {
	Solution[float64]
	misses   []float64
	size     float64
	jacobian *mat.Dense
}

// try takes positive gaps from the first corner on, and scales them to 2π.
func (q problem) try(ctx context.Context, gaps []float64, bits floats) (t trial, err error) {
	n := len(gaps)
	t.First = (vectors.MaxIdx(gaps) + 1) % n
	t.Gaps = from(gaps, t.First)
	vectors.Scale(2*math.Pi/vectors.Sum(gaps), t.Gaps)
	points := exterior.Prevertices[Plain]{Field: bits, Turns: from(q.turns, t.First), Openings: from(q.openings, t.First)}
	for _, gap := range t.Gaps {
		sin, cos := math.Sincos(gap / 4)
		points.Halves = append(points.Halves, Plain(complex(-2*sin*sin, 2*sin*cos)))
	}
	logs, slopes, err := points.Sides(ctx, true)
	if err != nil {
		return t, err
	}
	t.jacobian = mat.NewDense(n, n, nil)
	for j, logLength := range from(q.logLengths, t.First) {
		t.misses = append(t.misses, real(logs[j])-logLength)
		for k, slope := range slopes[j] {
			t.jacobian.Set(j, k, real(slope)*t.Gaps[k])
		}
		t.jacobian.Set(j, n-1, 1)
	}
	t.LogCapacity = -vectors.Sum(t.misses) / float64(n)
	vectors.AddConst(t.LogCapacity, t.misses)
	t.size = vectors.Norm(t.misses, 2)
	return t, nil
}

// step returns Newton's change to the logarithm of each gap, and that to the capacity's.
func (t *trial) step() (changes []float64, logCapacity float64) {
	n := len(t.Gaps)
	t.inverse = new(mat.Dense)
	_ = t.inverse.Inverse(t.jacobian) // a singular matrix gives a step that fails
	var x mat.VecDense
	x.MulVec(t.inverse, mat.NewVecDense(n, t.misses))
	changes = x.RawVector().Data
	vectors.Scale(-1, changes)
	logCapacity, changes[n-1] = changes[n-1], -vectors.Dot(changes[:n-1], t.Gaps[:n-1])/t.Gaps[n-1]
	return changes, logCapacity
}

// moved returns the gaps after a share of a step, from the polygon's first corner on.
func (t *trial) moved(changes []float64, share float64) []float64 {
	gaps := make([]float64, len(changes))
	for k, change := range changes {
		gaps[(k+t.First)%len(gaps)] = max(t.Gaps[k]*math.Exp(share*change), narrowest/8)
	}
	return gaps
}

// search finds the prevertices in float64.
func search(ctx context.Context, p exterior.Polygon) (Solution[float64], error) {
	q, gaps := problemOf(p), make([]float64, len(p))
	for k, log := range q.logLengths {
		gaps[k] = max(math.Exp(0.7*(log-slices.Max(q.logLengths))), narrowest)
	}
	const firstBits = floats(20)
	bits, longest := firstBits, 3.0
	t, err := q.try(ctx, gaps, bits)
	for range 200 {
		if err != nil || !(t.size < math.MaxFloat64) {
			break
		}
		changes, logCapacity := t.step()
		size := vectors.Norm(changes, math.Inf(1))
		if bits == allBits && (size < 0x1p-44 || t.size < 0x1p-46*float64(len(p))) {
			if !(mat.Norm(t.inverse, math.Inf(1)) < loosest) {
				return t.Solution, ErrLoose
			}
			for k, change := range changes {
				t.Gaps[k] *= 1 + change
			}
			t.LogCapacity, t.Accuracy = t.LogCapacity+logCapacity+float64(q.unit)*math.Ln2, max(t.gain()-4, 4)
			return t.Solution, nil
		}
		if k := vectors.MinIdx(t.Gaps); t.Gaps[k] < narrowest && changes[k] < 0 {
			return t.Solution, ErrCrowded
		}
		share, next, isFiner := min(longest/size, 1), t, bits < allBits && t.size < 0.004
		if isFiner {
			bits = allBits
		}
		for tries := 0; tries < 12 && err == nil && share > 0; tries, share = tries+1, share/3 {
			if next, err = q.try(ctx, t.moved(changes, share), bits); next.size < t.size || isFiner {
				break
			}
		}
		if !(next.size < t.size || isFiner) {
			break
		}
		t, longest = next, max(2.5*share*size, 1)
	}
	return t.Solution, cmp.Or(err, fmt.Errorf("%w: the sides stay %.1g from their lengths", algo.ErrDiverged, t.size))
}

// Package algo holds the unproved algorithms: the data of a set, the centers of its
// lemniscatic domain, and Walsh's map. Each is written once, over an [mp.Arithmetic].
// They propose; package verify proves.
//
//   - Data. [Polynomial] and [Roots] give the critical values of a pre-image, [GapZeros]
//     the potential of real intervals, and [SolveShapes] that of discs, ellipses and
//     segments, as a series.
//   - Centers on a line. [Kammerer] and [Newton] solve a [Problem], from [StartBetween],
//     [StartAtMidpoints] or [StartByContinuation]. [Sensitivity] tells how the centers
//     move with the levels.
//   - Centers in the plane. [PlanePreimage] finds them for any polynomial, and [Slits] for
//     any exponents, from the labels of rays. [PlaneNewton] and [RefinePlane] solve a
//     [PlaneProblem] from a start nearby.
//   - Closed forms. [OneComponent], [TwoComponents], [ConjugatePair], [EvenPair],
//     [ThreeSymmetric], [Chebyshev] and [Binomial] give centers, and [EvenPairMap] a map.
//   - The map and its inverse. [Map] serves components on the real line, [PlaneMap] any
//     pre-image, and [ShapeMap] shapes.
//
// Theorems and algorithms are numbered as in K. Schiefermayr and O. Sète,
// "Walsh's Conformal Map onto Lemniscatic Domains for Polynomial Pre-images II",
// arXiv:2306.17715.
package algo

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"mpwalsh/mp"
)

// The ways in which an unproved computation fails.
var (
	ErrDiverged   = errors.New("the iteration did not converge")
	ErrOverflow   = errors.New("a number overflowed or became undefined")
	ErrComponents = errors.New("wrong number of components")
)

// Problem is the system for the centers a_1 < … < a_ℓ:
//
//	Σ m_k·log|w_j-a_k| = c_j    for j < ℓ,       Σ m_k·a_k = μ,
//
// where the saddle w_j is the zero of Σ m_k/(w-a_k) between a_j and a_(j+1).
type Problem[T any] struct {
	Exponents []T // m: positive, with sum 1
	Levels    []T // c
	Mean      T   // μ

	// Counts, if not nil, are integers with m_k = Counts[k]/n. One logarithm of a
	// product then replaces a sum of logarithms.
	Counts []int
	// Heights, if not nil, are exp(n·c_j). They need Counts and replace Levels,
	// and leave only logarithms of numbers near 1, which are cheap.
	Heights []T
}

// Iterate is a set of centers with their saddles.
type Iterate[T any] struct{ Centers, Saddles []T }

// Result is the outcome of an iteration. After an error it shows how far that came.
type Result[T any] struct {
	Iterate[T]
	Steps int
	// History holds the centers at the start and after each update.
	History [][]T
}

func (r *Result[T]) record(next Iterate[T]) {
	r.Iterate, r.History = next, append(r.History, next.Centers)
}

func (p Problem[T]) validate(ar mp.Arithmetic[T], centers int) error {
	count, data := len(p.Exponents), p.Levels
	if p.Heights != nil {
		data = p.Heights
	}
	switch {
	case count == 0 || len(data) != count-1 || centers != count:
		return fmt.Errorf("%d exponents need %d levels and %d starting centers", count, count-1, count)
	case (p.Counts != nil || p.Heights != nil) && (len(p.Counts) != count || slices.Min(p.Counts) < 1 || total(p.Counts) == 0):
		return errors.New("every exponent needs a positive count, and their sum must not overflow")
	case !ar.Finite(mp.MaxAbs(ar, slices.Concat(p.Exponents, data, []T{p.Mean})...)):
		return ErrOverflow
	case slices.ContainsFunc(p.Exponents, func(m T) bool { return ar.Sign(m) <= 0 }):
		return errors.New("the exponents must be positive")
	}
	return nil
}

// maxDegree bounds a degree where the work grows with it.
const maxDegree = 1 << 20

// total returns the sum of counts, and 0 if one is negative or the sum is near overflow.
func total(counts []int) (n int) {
	for _, count := range counts {
		if count < 0 || count > math.MaxInt/4-n {
			return 0
		}
		n += count
	}
	return n
}

// residual returns Σ m_k·log|w-a_k| - c_j.
func (p Problem[T]) residual(ar mp.Arithmetic[T], j int, w T, centers []T) T {
	if p.Counts == nil {
		return ar.Sub(mp.LogSum(ar, w, centers, p.Exponents), p.Levels[j])
	}
	frac, exp := ar.Product(w, centers, p.Counts)
	return p.residualOf(ar, j, frac, exp)
}

// residualOf is residual, given ∏ (w-a_k)^Counts[k] = frac·2^exp.
func (p Problem[T]) residualOf(ar mp.Arithmetic[T], j int, frac T, exp int) T {
	n := ar.Int(total(p.Counts))
	if p.Heights != nil {
		return ar.Quo(mp.LogScaled(ar, ar.Quo(ar.Abs(frac), p.Heights[j]), exp), n)
	}
	return ar.Sub(ar.Quo(mp.LogScaled(ar, ar.Abs(frac), exp), n), p.Levels[j])
}

// multiplier is an arithmetic that can prepare Product for many x.
type multiplier[T any] interface {
	ScaledProducts(points []T, counts []int) func(x T) (frac T, exp int)
}

// residuals prepares residual for all gaps.
func (p Problem[T]) residuals(ar mp.Arithmetic[T], centers []T) func(j int, w T) T {
	if fast, ok := ar.(multiplier[T]); ok && p.Counts != nil {
		products := fast.ScaledProducts(centers, p.Counts)
		return func(j int, w T) T {
			frac, exp := products(w)
			return p.residualOf(ar, j, frac, exp)
		}
	}
	if p.Counts != nil {
		return func(j int, w T) T { return p.residual(ar, j, w, centers) }
	}
	sums := mp.LogSums(ar, centers, p.Exponents)
	return func(j int, w T) T { return ar.Sub(sums(w), p.Levels[j]) }
}

// meanResidual returns Σ m_k·a_k - μ.
func (p Problem[T]) meanResidual(ar mp.Arithmetic[T], centers []T) T {
	return ar.Sub(mp.Dot(ar, p.Exponents, centers), p.Mean)
}

// Normalized returns the problem for the set (E-μ)/2^scale, whose size is near 1.
// It needs Levels.
func (p Problem[T]) Normalized(ar mp.Arithmetic[T]) (normal Problem[T], scale int) {
	normal = Problem[T]{Exponents: p.Exponents, Mean: ar.Int(0), Counts: p.Counts, Levels: make([]T, len(p.Levels))}
	highest := math.Inf(-1)
	for _, level := range p.Levels {
		highest = max(highest, mp.ToFloat64(ar, level))
	}
	// The highest level is the log capacity of a connected set around E.
	if math.Abs(highest) > 2 && math.Abs(highest) < min(1e15, math.MaxInt/8) {
		scale = int(highest/math.Ln2) + 1
	}
	shift := ar.Mul(ar.Int(scale), ar.Log(ar.Int(2)))
	for j, level := range p.Levels {
		normal.Levels[j] = ar.Sub(level, shift)
	}
	return normal, scale
}

// StartBetween returns starting centers around the critical points z_j of a set
// of size near 1.
func StartBetween[T any](ar mp.Arithmetic[T], critical []T) Iterate[T] {
	last := len(critical) - 1
	if last < 0 {
		return Iterate[T]{Centers: []T{ar.Int(0)}}
	}
	left, right := ar.Int(1), ar.Int(1)
	if last > 0 {
		left = ar.Ldexp(ar.Sub(critical[1], critical[0]), -1)
		right = ar.Ldexp(ar.Sub(critical[last], critical[last-1]), -1)
	}
	centers := []T{ar.Sub(critical[0], left)}
	for j := range last {
		centers = append(centers, mp.Midpoint(ar, critical[j], critical[j+1]))
	}
	return Iterate[T]{append(centers, ar.Add(critical[last], right)), critical}
}

// StartAtMidpoints returns the starting values of Algorithm 5.1: the midpoints of
// the intervals [b_1,b_2], [b_3,b_4], … and of the gaps between them.
func StartAtMidpoints[T any](ar mp.Arithmetic[T], endpoints []T) Iterate[T] {
	var start Iterate[T]
	for i := 0; i+1 < len(endpoints); i++ {
		if middle := mp.Midpoint(ar, endpoints[i], endpoints[i+1]); i%2 == 0 {
			start.Centers = append(start.Centers, middle)
		} else {
			start.Saddles = append(start.Saddles, middle)
		}
	}
	return start
}

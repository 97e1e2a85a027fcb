package green

import (
	"context"
	"errors"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/loop"
)

// Series approximates the potential of disjoint shapes. With u_k(z) the inverse of shape k's
// curve outside it,
//
//	W = Σ Exponents[k]·log(A_k·u_k) + Σ Terms[k][p-1]·u_k^-p.
//
// It is the potential if the exponents sum to 1, and Re W = LogCapacity on every boundary.
//
// Deprecated: Powers of 1/u are too slow for close shapes. [mpwalsh/verify.Green] serves any.
type Series[T any] struct {
	Shapes      []Shape[T]
	Exponents   []T
	Terms       [][]mp.Complex[T]
	LogCapacity T
}

// Mean returns μ, with which W = log z - μ/z + O(1/z²).
func (s Series[T]) Mean(ar mp.Arithmetic[T]) mp.Complex[T] {
	plane := mp.Over(ar)
	if len(s.Exponents) != len(s.Shapes) || len(s.Terms) != len(s.Shapes) {
		return plane.NaN()
	}
	mean := plane.Real(ar.Int(0))
	for k, shape := range s.Shapes {
		if mean = plane.Add(mean, plane.Scale(shape.Center, s.Exponents[k])); len(s.Terms[k]) > 0 {
			mean = plane.Sub(mean, plane.Mul(s.Terms[k][0], shape.A))
		}
	}
	return mean
}

// ConvertSeries rounds a series to another arithmetic.
//
// Deprecated: See [Series].
func ConvertSeries[S, T any](from mp.Arithmetic[S], to mp.Arithmetic[T], s Series[S]) Series[T] {
	point := func(z mp.Complex[S]) mp.Complex[T] {
		return mp.Complex[T]{Re: to.FromBig(from.ToBig(z.Re)), Im: to.FromBig(from.ToBig(z.Im))}
	}
	out := Series[T]{Exponents: mp.Convert(from, to, s.Exponents), LogCapacity: to.FromBig(from.ToBig(s.LogCapacity)), Terms: make([][]mp.Complex[T], len(s.Terms))}
	for _, shape := range s.Shapes {
		out.Shapes = append(out.Shapes, Shape[T]{point(shape.Center), point(shape.A), point(shape.B)})
	}
	for k, terms := range s.Terms {
		for _, term := range terms {
			out.Terms[k] = append(out.Terms[k], point(term))
		}
	}
	return out
}

// Annuli says how far the series about each shape converge. For i ≠ k, shape k's curve for
// |u| = Outer[k] and shape i's for |u| = Inner[i] ≤ 1 lie on two sides of a line, whose normal
// Normals[k][i] points towards shape k.
//
// Deprecated: See [Series].
type Annuli struct {
	Outer, Inner []float64
	Normals      [][]complex128
}

// Evaluator evaluates a series in one arithmetic. It is safe for concurrent use.
//
// Deprecated: See [Series].
type Evaluator[T any] struct {
	seriesFields[T]
	ar           mp.Arithmetic[T]
	sums, slopes []func(mp.Complex[T]) mp.Complex[T] // Σ c_p·v^p and Σ p·c_p·v^p
	foci         []mp.Complex[T]                     // 4AB, the square of a focus
	// tails[k][n] is at least Σ|c_p| over p > n, and tailExps about its log2.
	tails    [][]T
	tailExps [][]int
}

// seriesFields is a Series without its methods.
type seriesFields[T any] Series[T]

// In prepares the series.
func (s Series[T]) In(ar mp.Arithmetic[T]) (*Evaluator[T], error) {
	if ar == nil || len(s.Shapes) == 0 || len(s.Exponents) != len(s.Shapes) || len(s.Terms) != len(s.Shapes) {
		return nil, errors.New("a series needs shapes, each with an exponent and a list of terms")
	}
	e, plane, low := &Evaluator[T]{seriesFields: seriesFields[T](s), ar: ar}, mp.Over(ar), ar.WithPrec(boundBits)
	for k, terms := range s.Terms {
		weighted := make([]mp.Complex[T], len(terms))
		tails, exps := slices.Repeat([]T{low.Int(0)}, len(terms)+1), make([]int, len(terms))
		for p, term := range slices.Backward(terms) {
			weighted[p], tails[p] = plane.Scale(term, ar.Int(p+1)), low.Add(tails[p+1], low.Add(ar.Abs(term.Re), ar.Abs(term.Im)))
			_, exps[p] = low.Frexp(tails[p])
		}
		e.tails, e.tailExps = append(e.tails, tails), append(e.tailExps, exps)
		e.sums, e.slopes = append(e.sums, mp.PowerSeries(ar, terms)), append(e.slopes, mp.PowerSeries(ar, weighted))
		e.foci = append(e.foci, plane.Ldexp(plane.Mul(s.Shapes[k].A, s.Shapes[k].B), 2))
	}
	return e, nil
}

func (e *Evaluator[T]) isDisc(k int) bool {
	return e.ar.IsZero(e.Shapes[k].B.Re) && e.ar.IsZero(e.Shapes[k].B.Im)
}

// invert takes ζ = z-Center. It returns the principal root √(1-4AB/ζ²), whose cut joins the
// foci, and A·u = ζ·(1+root)/2.
func (e *Evaluator[T]) invert(k int, zeta mp.Complex[T]) (root, au mp.Complex[T]) {
	plane := mp.Over(e.ar)
	one := plane.Real(e.ar.Int(1))
	if e.isDisc(k) {
		return one, zeta
	}
	root = plane.Sqrt(plane.Sub(one, plane.Quo(e.foci[k], plane.Mul(zeta, zeta))))
	return root, plane.Ldexp(plane.Mul(zeta, plane.Add(one, root)), -1)
}

// At evaluates the series.
func (e *Evaluator[T]) At(z mp.Complex[T]) Sample[T] {
	if e == nil || e.ar == nil {
		return Sample[T]{Rest: undefined[T](), Slope: undefined[T]()}
	}
	ar, plane := e.ar, mp.Over(e.ar)
	s := Sample[T]{plane.Real(ar.Int(0)), plane.Real(ar.Int(0)), make([]T, len(e.Shapes))}
	for k, shape := range e.Shapes {
		zeta := plane.Sub(z, shape.Center)
		root, au := e.invert(k, zeta)
		v, normal := plane.Quo(shape.A, au), zeta
		if s.Rest = plane.Add(s.Rest, e.sums[k](v)); e.isDisc(k) {
			s.Clearances[k] = ar.Sub(plane.Abs(zeta), plane.Abs(shape.A))
		} else {
			normal = plane.Mul(zeta, root)
			s.Rest = plane.Add(s.Rest, plane.Scale(plane.Log(plane.Ldexp(plane.Add(plane.Real(ar.Int(1)), root), -1)), e.Exponents[k]))
			// The shape lies behind its tangent with that normal.
			s.Clearances[k] = ar.Quo(ar.Sub(plane.Mul(plane.Conj(normal), zeta).Re, shape.Support(ar, normal, ar.Int(1))), plane.Abs(normal))
		}
		s.Slope = plane.Add(s.Slope, plane.Quo(plane.Sub(plane.Real(e.Exponents[k]), e.slopes[k](v)), normal))
	}
	return s
}

// maxSamples bounds the points on one boundary.
const maxSamples = 1 << 22

// Residuals returns Re W - LogCapacity on each boundary, at u = exp(2πi·s/counts[k]) for all s.
func (e *Evaluator[T]) Residuals(ctx context.Context, counts []int) ([][]T, error) {
	if e == nil || e.ar == nil || len(counts) != len(e.Shapes) {
		return nil, errors.New("each shape needs a number of samples")
	}
	residuals, circles := make([][]T, len(counts)), map[int][]mp.Complex[T]{}
	for _, count := range counts {
		if count < 1 || count > maxSamples {
			return nil, errors.New("a boundary has between 1 and 2^22 samples")
		}
		if circles[count] == nil {
			circles[count] = rootsOfUnity(e.ar, count)
		}
	}
	if err := loop.Each(ctx, len(counts), func(k int) (err error) {
		residuals[k], err = e.residualsOn(loop.WithProgress(ctx, nil), k, circles[counts[k]])
		return err
	}); err != nil {
		return nil, err
	}
	return residuals, nil
}

func (e *Evaluator[T]) residualsOn(ctx context.Context, k int, circle []mp.Complex[T]) ([]T, error) {
	ar, plane, own := e.ar, mp.Over(e.ar), e.Shapes[k]
	far := local[T]{radius: ar.Add(plane.Abs(own.A), plane.Abs(own.B)), level: ar.Sub(ar.Mul(e.Exponents[k], ar.Log(plane.Abs(own.A))), e.LogCapacity)}
	apart, near := make([]mp.Complex[T], len(e.Shapes)), []int{}
	for i := 0; i < len(apart) && ctx.Err() == nil; i++ {
		switch apart[i] = plane.Sub(own.Center, e.Shapes[i].Center); {
		case i == k:
		case e.isFarDisc(i, apart[i], far.radius) && len(e.Shapes) > plainShapes:
			far.add(ar, e.translate(i, apart[i], far.radius))
		default:
			near = append(near, i)
		}
	}
	farSum, scale, residuals := mp.PowerSeries(ar, far.terms), ar.Quo(ar.Int(1), far.radius), make([]T, len(circle))
	return residuals, loop.Each(ctx, len(circle), func(s int) error {
		u := circle[s]
		offset := plane.Add(plane.Mul(own.A, u), plane.Mul(own.B, plane.Conj(u)))
		sum := ar.Add(ar.Add(far.level, farSum(plane.Scale(offset, scale)).Re), e.sums[k](plane.Conj(u)).Re)
		for _, i := range near {
			sum = ar.Add(sum, e.level(i, plane.Add(apart[i], offset)))
		}
		residuals[s] = sum
		return nil
	})
}

// plainShapes is the most shapes for which every term is summed at every sample.
const plainShapes = 4

// level returns the real part of the terms of shape k.
func (e *Evaluator[T]) level(k int, zeta mp.Complex[T]) T {
	ar, plane := e.ar, mp.Over(e.ar)
	_, au := e.invert(k, zeta)
	norm := ar.Add(ar.Mul(au.Re, au.Re), ar.Mul(au.Im, au.Im))
	v := plane.Scale(plane.Mul(e.Shapes[k].A, plane.Conj(au)), ar.Quo(ar.Int(1), norm))
	return ar.Add(ar.Ldexp(ar.Mul(e.Exponents[k], ar.Log(norm)), -1), e.sums[k](v).Re)
}

func rootsOfUnity[T any](ar mp.Arithmetic[T], n int) []mp.Complex[T] {
	work := ar.WithPrec(ar.Prec() + 48)
	plane, roots := mp.Over(work), make([]mp.Complex[T], n)
	angle := work.Quo(work.Ldexp(work.Pi(), 1), work.Int(n))
	for k := range roots {
		if k <= 1 || work.Prec() <= 64 { // products need the guard bits that float64 lacks
			roots[k] = plane.Cis(work.Mul(angle, work.Int(k)))
		} else {
			roots[k] = plane.Mul(roots[k/2], roots[k-k/2])
		}
	}
	return roots
}

package rootguess

import (
	"context"
	"errors"
	"math"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

// This file approximates real roots that are spread roughly by the arcsine law,
// as for any polynomial that oscillates evenly on an interval. Its values at
// Chebyshev points then determine it in float64, so one evaluation in high
// precision serves each root.

var errUneven = errors.New("the roots are not real and evenly spread")

// evenRoots returns exact points near all roots, or nil.
func (f *finder) evenRoots(ctx context.Context) []ball.Complex {
	middle, half, ok := f.span(ctx)
	if !ok {
		return nil
	}
	n := f.p.degree()
	chebyshev := func(turn float64) float64 { return middle - half*math.Cos(math.Pi*turn) }
	s, err := newSecular(ctx, f.p, f.realPoint, func(k int) float64 { return chebyshev(float64(k) / float64(n)) })
	if err != nil {
		return nil
	}
	brackets := s.brackets(ctx, chebyshev)
	if len(brackets) != n {
		return nil
	}
	roots := make([]ball.Complex, n)
	if loop.Each(ctx, n, func(k int) error {
		x, err := s.root(brackets[k])
		roots[k] = f.realPoint(x)
		return err
	}) != nil {
		return nil
	}
	return roots
}

// span returns an interval just around the outermost roots, in the finder's units,
// if it is about as long as the arcsine law makes it for their variance.
func (f *finder) span(ctx context.Context) (middle, half float64, ok bool) {
	const leastDegree = 16
	n := float64(f.p.degree())
	if !f.p.Real || n < leastDegree {
		return 0, 0, false
	}
	expected := math.Sqrt(2 * real(toComplex(f.p.Variance(), 2*f.scaleExp)))
	if !(expected > 0x1p-8 && expected < 0x1p8) {
		return 0, 0, false
	}
	var ends [2]float64
	for i, side := range []float64{-1, 1} {
		if ends[i] = f.outermost(ctx, side*expected*(1+4/n)); !(math.Abs(side*ends[i]/expected-1) < 8/n) {
			return 0, 0, false
		}
	}
	return (ends[0] + ends[1]) / 2, (ends[1] - ends[0]) / 2 * (1 + 2/(n*n)), true
}

// outermost follows Laguerre's steps from x, which never pass a root if all are real.
// It stops well within the spacing of the outer roots, and returns NaN if it fails.
func (f *finder) outermost(ctx context.Context, x float64) float64 {
	n := float64(f.p.degree())
	for range 32 {
		s, err := f.probe(ctx, f.realPoint(x))
		if err != nil {
			break
		}
		if s.isRoot {
			return x
		}
		step := f.laguerreStep(s)
		if imag(step) != 0 {
			break
		}
		length := math.Ldexp(real(step), s.exp-f.scaleExp)
		if x -= length; math.Abs(length) < math.Abs(x)/(16*n*n) {
			return x
		}
	}
	return math.NaN()
}

// realPoint undoes the finder's units.
func (f *finder) realPoint(x float64) ball.Complex {
	return Sum(f.origin, fromComplex(complex(x, 0), f.scaleExp))
}

// secular is a multiple of a polynomial, as ∏(x-node)·Σ weight/(x-node).
type secular struct{ nodes, weights []float64 }

// newSecular interpolates p∘point at the increasing node(0) … node(n).
func newSecular(ctx context.Context, p Polynomial, point func(float64) ball.Complex, node func(int) float64) (secular, error) {
	s := secular{make([]float64, len(p.Terms)), make([]float64, len(p.Terms))}
	for k := range s.nodes {
		s.nodes[k] = math.Round(node(k)*0x1p44) / 0x1p44 // so that point is exact
	}
	first, err := p.Derivatives(ctx, point(s.nodes[0]), 1, 8)
	if err != nil {
		return s, err
	}
	size, exps := log2(first[0]), make([]int, len(s.nodes))
	err = loop.Each(ctx, len(s.nodes), func(k int) error {
		x := s.nodes[k]
		value := p.Value(point(x), size-96).Re
		if value.Log2() > size+48 {
			return errUneven
		}
		left, leftExp := mp.Float64{}.Product(x, s.nodes[:k], nil)
		right, rightExp := mp.Float64{}.Product(x, s.nodes[k+1:], nil)
		frac, exp := value.Frexp()
		s.weights[k], exps[k] = frac/(left*right), exp-leftExp-rightExp
		return nil
	})
	for k, exp := range exps {
		s.weights[k] = math.Ldexp(s.weights[k], exp-exps[0])
	}
	return s, err
}

// bracket holds a change of sign.
type bracket struct {
	left, right float64
	rising      bool
}

// brackets scans the images of [0,1], in a few steps for each node.
func (s secular) brackets(ctx context.Context, place func(float64) float64) (found []bracket) {
	for _, density := range []int{2, 8} {
		steps := density * (len(s.nodes) - 1)
		xs, signs := make([]float64, steps+2), make([]bool, steps+2)
		if loop.Each(ctx, len(xs), func(i int) error {
			xs[i] = place(min(max(float64(i)-0.5, 0.125), float64(steps)-0.125) / float64(steps))
			signs[i], _, _ = s.at(xs[i])
			return nil
		}) != nil {
			return nil
		}
		found = nil
		for i := 1; i < len(xs); i++ {
			if signs[i] != signs[i-1] {
				found = append(found, bracket{xs[i-1], xs[i], signs[i]})
			}
		}
		if len(found) >= len(s.nodes)-1 {
			break
		}
	}
	return found
}

// at returns the sign, Newton's step, and how much of that may be rounding.
func (s secular) at(x float64) (positive bool, step, noise float64) {
	var sum, slope, poles, sizes float64
	above := 0
	for k, node := range s.nodes {
		d := x - node
		if d == 0 {
			d = 0x1p-70
		}
		if d < 0 {
			above++
		}
		inverse := 1 / d
		term := s.weights[k] * inverse
		sum, slope, poles, sizes = sum+term, slope-term*inverse, poles+inverse, sizes+math.Abs(term)
	}
	slope += sum * poles
	return sum > 0 == (above%2 == 0), sum / slope, 0x1p-52 * sizes / math.Abs(slope)
}

// root is Newton's method, kept in the bracket.
func (s secular) root(b bracket) (float64, error) {
	tolerance, x := (b.right-b.left)*0x1p-22, (b.left+b.right)/2
	for range 64 {
		positive, step, noise := s.at(x)
		if math.Abs(step) < tolerance && noise < tolerance {
			return x - step, nil
		}
		if positive == b.rising {
			b.right = x
		} else {
			b.left = x
		}
		if x -= step; !(b.left < x && x < b.right) {
			x = (b.left + b.right) / 2
		}
	}
	return 0, errUneven
}

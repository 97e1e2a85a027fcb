package endtoend

import (
	"context"
	"math/big"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/proved/preimage"
)

// Formula is a closed form for the centers.
type Formula int

// The closed forms. Where several apply, the first is the simplest.
const (
	OneComponent Formula = iota
	Chebyshev
	EvenPair
	TwoComponents
	ConjugatePair
	ThreeSymmetric
	Binomial
	FormulaCount
)

func (f Formula) String() string {
	return [...]string{"one component", "Chebyshev", "Theorem 3.3", "Theorem 3.1", "conjugate pair", "Theorem 4.3", "binomial"}[f]
}

// chebyshevFactor returns |α| if P = α·T_n for a real α, and else nil.
func chebyshevFactor(p poly.Poly) *big.Rat {
	t, err := poly.Chebyshev(p.Degree())
	if alpha := p.Lead().Mul(t.Lead().Inv()); err == nil && alpha.IsReal() && t.Scale(alpha).Equal(p) {
		return new(big.Rat).Abs(alpha.Re())
	}
	return nil
}

// isBinomial reports whether n·P differs from (z-μ)·P′ by a constant.
func isBinomial(s *preimage.Set) bool { return binomialRest(s).Degree() < 1 }

// binomialRest returns P - (z-μ)·P′/n, which is β for P = α(z-μ)ⁿ + β.
func binomialRest(s *preimage.Set) poly.Poly {
	factor := poly.Z().Sub(poly.Constant(s.Origin)).Scale(poly.Int(s.Poly().Degree()).Inv())
	product, _ := s.Poly().Derivative().Mul(context.Background(), factor) // only the context can fail
	return s.Poly().Sub(product)
}

// Obstacle decides exactly why the formula does not apply, and is empty if it does.
func (f Formula) Obstacle(s *preimage.Set) string {
	if s == nil {
		return "the set is not known to be a polynomial pre-image"
	}
	components := [...]int{1, s.Components, 2, 2, 2, 3, s.Components}[f]
	switch {
	case s.Components != components:
		return "it needs " + [...]string{1: "one component", "two components", "three components"}[components]
	case f == Chebyshev:
		if alpha := chebyshevFactor(s.Poly()); alpha == nil || alpha.Cmp(big.NewRat(1, 1)) <= 0 {
			return "P is not α·T_n with |α| > 1"
		}
	case f == EvenPair && (!s.Poly().IsReal() || !s.Poly().HasParity()):
		return "P is not real and even"
	case (f == TwoComponents || f == ThreeSymmetric) && !s.OnLine:
		return "the components are not symmetric about the real line"
	case f == ConjugatePair && !s.IsConjugatePair():
		return "the components are not conjugate"
	case f == ThreeSymmetric && !s.Poly().HasParity():
		return "the set is not symmetric about 0"
	case f == Binomial && (s.Components == 1 || s.Components != s.Poly().Degree() || !isBinomial(s)):
		return "P is not α(z-c)ⁿ + β with β outside [-1,1]"
	}
	return ""
}

// Evaluate returns the centers by a formula that applies. It calls critical only
// if the formula needs critical values.
func Evaluate[T any](ar mp.Arithmetic[T], f Formula, s *preimage.Set, critical func() (algo.Preimage[T], error)) ([]mp.Complex[T], error) {
	p, n := s.Poly(), s.Poly().Degree()
	round := func(x poly.Number) mp.Complex[T] { return mp.Complex[T]{Re: ar.Rat(x.Re()), Im: ar.Rat(x.Im())} }
	coefficient := func(k int) mp.Complex[T] { return round(p.Coefficient(k)) }
	switch f {
	case Binomial:
		centers := algo.Binomial(ar, n, coefficient(n), round(binomialRest(s).Lead()), round(s.Origin))
		slices.SortStableFunc(centers, func(a, b mp.Complex[T]) int { return ar.Sign(ar.Mid(ar.Sub(a.Re, b.Re))) })
		return centers, nil
	case OneComponent:
		return algo.OneComponent(ar, n, coefficient(n), coefficient(n-1)), nil
	case Chebyshev:
		return algo.Chebyshev(ar, n, ar.Rat(chebyshevFactor(p))), nil
	case EvenPair:
		return algo.EvenPair(ar, n, coefficient(n).Re, coefficient(0).Re, s.IsConjugatePair()), nil
	}
	data, err := critical()
	switch {
	case err != nil:
		return nil, err
	case f == TwoComponents:
		return algo.TwoComponents(ar, data), nil
	case f == ConjugatePair:
		return algo.ConjugatePair(ar, data), nil
	}
	return algo.ThreeSymmetric(ar, data), nil
}

// Enclose evaluates a formula that applies in balls.
func Enclose(ctx context.Context, f Formula, s *preimage.Set, bits int) ([]ball.Complex, error) {
	p := ball.Prec(bits)
	return Evaluate(p, f, s, func() (algo.Preimage[ball.Ball], error) {
		values, err := s.Values(ctx, bits)
		return algo.Preimage[ball.Ball]{Counts: countsOf(s), Lead: p.Complex().Abs(s.Poly().Lead().Ball(p)),
			Mean: p.Rat(s.Origin.Re()), Values: values, Imaginary: s.Poly().IsImaginary()}, err
	})
}

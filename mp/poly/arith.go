package poly

import (
	"context"
	"math/big"

	"mpwalsh/mp/internal/limits"
)

// Add returns p+q.
func (p Poly) Add(q Poly) Poly { return sum([]Poly{p, q}, lcm(p.denominator(), q.denominator())) }

// sum adds polynomials that have the common denominator den.
func sum(parts []Poly, den *big.Int) Poly {
	length := 0
	for _, part := range parts {
		length = max(length, len(part.terms))
	}
	terms := zeros(length)
	for _, part := range parts {
		factor := one
		if part.denominator().Cmp(den) != 0 {
			factor = new(big.Int).Quo(den, part.denominator())
		}
		for k, term := range part.terms {
			terms[k] = terms[k].add(term.scale(factor))
		}
	}
	return reduced(terms, den)
}

// Sub returns p-q.
func (p Poly) Sub(q Poly) Poly { return p.Add(q.Scale(Int(-1))) }

// Scale returns c·p.
func (p Poly) Scale(c Number) Poly {
	product, _ := p.Mul(context.Background(), Constant(c)) // only the context can fail
	return product
}

// Mul returns p·q.
func (p Poly) Mul(ctx context.Context, q Poly) (Poly, error) {
	terms, err := convolve(ctx, p.terms, q.terms)
	if err != nil {
		return Poly{}, err
	}
	return reduced(terms, times(p.denominator(), q.denominator())), nil
}

func convolve(ctx context.Context, a, b []gaussian) ([]gaussian, error) {
	if len(a) < len(b) {
		a, b = b, a
	}
	product := zeros(max(0, len(a)+len(b)-1))
	for j, y := range b {
		if y.isZero() {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for k, x := range a {
			if !x.isZero() {
				product[j+k] = product[j+k].add(x.mul(y))
			}
		}
	}
	return product, nil
}

// Derivative returns p′.
func (p Poly) Derivative() Poly {
	terms := zeros(max(0, p.Degree()))
	for k := range terms {
		terms[k] = p.terms[k+1].scale(big.NewInt(int64(k + 1)))
	}
	return reduced(terms, p.denominator())
}

// Compose returns p(q(z)).
func (p Poly) Compose(ctx context.Context, q Poly) (Poly, error) {
	if p.Degree() < 1 || q.Equal(Z()) {
		return p, nil
	}
	if float64(p.Degree())*float64(q.Degree()) > MaxDegree {
		return Poly{}, limits.ErrDegree
	}
	// Horner's rule on numerators, with one reduction at the end.
	terms, den := []gaussian{p.terms[p.Degree()]}, one
	for k := p.Degree() - 1; k >= 0; k-- {
		var err error
		if terms, err = convolve(ctx, terms, q.terms); err != nil {
			return Poly{}, err
		}
		if len(terms) == 0 {
			terms = zeros(1)
		}
		den = times(den, q.denominator())
		terms[0] = terms[0].add(p.terms[k].scale(den))
	}
	return reduced(terms, times(den, p.denominator())), nil
}

// At returns p(x) exactly.
func (p Poly) At(ctx context.Context, x Number) (Number, error) {
	value, err := p.Compose(ctx, Constant(x))
	return value.Coefficient(0), err
}

// pow returns p^n for n ≥ 0.
func (p Poly) pow(ctx context.Context, n int) (Poly, error) {
	switch {
	case n == 0:
		return Constant(Int(1)), nil
	case n == 1:
		return p, nil
	case p.Degree() > 0:
		// Long products of short factors beat squaring in schoolbook arithmetic.
		if err := (limits.Size{Degree: float64(n)}).Check(); err != nil {
			return Poly{}, err
		}
		power := zeros(n + 1)
		power[n].re = one
		return Poly{terms: power}.Compose(ctx, p)
	}
	half, err := p.pow(ctx, n/2)
	if err == nil {
		half, err = half.Mul(ctx, half)
	}
	if err != nil || n%2 == 0 {
		return half, err
	}
	return half.Mul(ctx, p)
}

// Chebyshev returns T_n, for 0 ≤ n ≤ [MaxDegree].
func Chebyshev(n int) (Poly, error) {
	switch {
	case n < 0 || n > MaxDegree:
		return Poly{}, limits.ErrDegree
	case n == 0:
		return Constant(Int(1)), nil
	}
	// Chebyshev's equation gives c[k-2] = -c[k]·k(k-1)/(n²-(k-2)²).
	terms := zeros(n + 1)
	terms[n].re = new(big.Int).Lsh(one, uint(n-1))
	for k := n; k >= 2; k -= 2 {
		terms[k-2] = terms[k].scale(big.NewInt(int64(-k * (k - 1)))).divide(big.NewInt(int64(n*n - (k-2)*(k-2))))
	}
	return Poly{terms: terms}, nil
}

// primitive returns the multiple of p that has coprime integer coefficients and
// a positive leading one.
func (p Poly) primitive() Poly {
	if p.Degree() < 0 {
		return p
	}
	unit := p.terms[p.Degree()].conj()
	if unit.im.Sign() == 0 {
		unit.re = big.NewInt(int64(unit.re.Sign()))
	}
	terms := make([]gaussian, len(p.terms))
	for k, term := range p.terms {
		terms[k] = term.mul(unit)
	}
	return Poly{terms: reduced(terms, terms[p.Degree()].re).terms}
}

// divide returns the quotient and remainder of p by a primitive divisor.
func (p Poly) divide(ctx context.Context, divisor Poly) (quotient, remainder Poly, err error) {
	n := divisor.Degree()
	if p.Degree() < n {
		return Poly{}, p, nil
	}
	// Throughout, work/den holds the remainder below index top and the quotient above.
	work, den, lead := append([]gaussian(nil), p.terms...), p.denominator(), divisor.terms[n].re
	for top := p.Degree(); top >= n; top-- {
		if err := ctx.Err(); err != nil {
			return Poly{}, Poly{}, err
		}
		if work[top].isZero() {
			continue
		}
		if missing := new(big.Int).Quo(lead, content(lead, work[top:top+1])); missing.Cmp(one) != 0 {
			den = times(den, missing)
			for k := range work {
				work[k] = work[k].scale(missing)
			}
		}
		work[top] = work[top].divide(lead)
		negated := work[top].scale(big.NewInt(-1))
		for k, term := range divisor.terms[:n] {
			work[top-n+k] = work[top-n+k].add(term.mul(negated))
		}
	}
	return reduced(work[n:], den), reduced(work[:n:n], den), nil
}

// DividesComposition reports whether s divides p(q(z)), without expanding that.
func DividesComposition(ctx context.Context, s, p, q Poly) (bool, error) {
	if s.Degree() < 1 {
		return s.Degree() == 0, nil
	}
	s = s.primitive()
	_, q, err := q.divide(ctx, s)
	var rest Poly
	for k := p.Degree(); k >= 0 && err == nil; k-- {
		if rest, err = rest.Mul(ctx, q); err == nil {
			_, rest, err = rest.Add(Constant(p.Coefficient(k))).divide(ctx, s)
		}
	}
	return err == nil && rest.Degree() < 0, err
}

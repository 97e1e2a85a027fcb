// Package exact holds real constants such as sqrt(2)/2, pi and cos(pi/5) without rounding.
//
// A constant is kept as a sum of rational multiples of products of atoms with rational
// exponents. Every rewriting rule is an identity, so equal forms are equal numbers. Different
// forms may be equal too; [Real.Cmp] proves which, or refuses.
//
// An argument outside a function's domain is a plain error. What can be neither separated nor
// shown equal wraps loop.ErrPrecision, and what is too large wraps poly.ErrLimit.
package exact

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
)

// Real is an exact real number. It is immutable, and the zero value is 0.
//
// Arithmetic that passes a limit gives an undefined Real, which spreads through every
// operation; see [Real.Err].
type Real struct {
	terms []term // ordered by their factors, which differ
	err   error
}

// term is a product. Its coefficient is not zero, and its factors are ordered by their atoms.
type term struct {
	coefficient *big.Rat
	factors     []factor
}

// factor is a power of an atom. The exponent is not zero, is an integer unless the atom is
// positive, and is positive unless the atom is proved not to be zero.
type factor struct {
	*atom
	power *big.Rat
}

var (
	one  = big.NewRat(1, 1)
	half = big.NewRat(1, 2)
)

// Rat returns x. Nil gives an undefined Real.
func Rat(x *big.Rat) Real {
	if x == nil {
		return Real{err: errors.New("a number is missing")}
	}
	return rational(new(big.Rat).Set(x))
}

// rational is Rat for a number that nothing changes.
func rational(x *big.Rat) Real {
	if x.Sign() == 0 {
		return Real{}
	}
	return Real{terms: []term{{coefficient: x}}}
}

// Rat returns x and true if its form is rational. The result must not be changed.
func (x Real) Rat() (*big.Rat, bool) {
	switch {
	case x.IsZero():
		return new(big.Rat), true
	case len(x.terms) == 1 && len(x.terms[0].factors) == 0:
		return x.terms[0].coefficient, true
	}
	return nil, false
}

// Err says why x is undefined, and is nil if it is a number. Every method that returns an
// error returns this one too.
func (x Real) Err() error { return x.err }

// IsZero reports whether x is 0 by its form. [Real.Cmp] may show that others are 0 too.
func (x Real) IsZero() bool { return len(x.terms) == 0 && x.err == nil }

// Neg returns -x.
func (x Real) Neg() Real {
	terms := slices.Clone(x.terms)
	for k, t := range terms {
		terms[k].coefficient = new(big.Rat).Neg(t.coefficient)
	}
	return Real{terms, x.err}
}

// Add returns x+y.
func (x Real) Add(y Real) Real {
	if err := cmp.Or(x.err, y.err); err != nil {
		return Real{err: err}
	}
	return collect(slices.Concat(x.terms, y.terms)).limited()
}

// Sub returns x-y.
func (x Real) Sub(y Real) Real { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Real) Mul(y Real) Real {
	if err := cmp.Or(x.err, y.err, checkProduct(x, y)); err != nil {
		return Real{err: err}
	}
	x, y = x.asGroupOf(y), y.asGroupOf(x)
	var terms []term
	for _, s := range x.terms {
		for _, t := range y.terms {
			z := product(new(big.Rat).Mul(s.coefficient, t.coefficient), slices.Concat(s.factors, t.factors))
			if z.err != nil {
				return z
			}
			if terms = append(terms, z.terms...); len(terms) > maxProducts {
				return Real{err: errSize}
			}
		}
	}
	return collect(terms).limited()
}

// asGroupOf writes a sum as a multiple of a group that the one term of y divides by, if it is
// one, so that the two cancel.
func (x Real) asGroupOf(y Real) Real {
	if len(x.terms) < 2 || len(y.terms) != 1 {
		return x
	}
	for _, f := range y.terms[0].factors {
		if f.kind != group || f.power.Sign() > 0 || len(f.arg.terms) != len(x.terms) {
			continue
		}
		ratio := new(big.Rat).Quo(x.terms[0].coefficient, f.arg.terms[0].coefficient)
		if x.Sub(f.arg.scale(ratio)).IsZero() {
			return Real{terms: []term{{ratio, []factor{{f.atom, one}}}}}
		}
	}
	return x
}

func (x Real) scale(c *big.Rat) Real { return x.Mul(rational(c)) }

func compareFactors(s, t term) int {
	return slices.CompareFunc(s.factors, t.factors, func(f, g factor) int {
		return cmp.Or(compareAtoms(f, g), f.power.Cmp(g.power))
	})
}

// collect adds like terms. It takes over the slice.
func collect(terms []term) Real {
	slices.SortFunc(terms, compareFactors)
	var sum []term
	for _, t := range terms {
		if last := len(sum) - 1; last >= 0 && compareFactors(sum[last], t) == 0 {
			sum[last].coefficient = new(big.Rat).Add(sum[last].coefficient, t.coefficient)
		} else {
			sum = append(sum, t)
		}
	}
	return Real{terms: slices.DeleteFunc(sum, func(t term) bool { return t.coefficient.Sign() == 0 })}
}

// product returns c·∏ factors, for c ≠ 0. It takes over the slice. Whole powers of integers go
// into the coefficient, and positive whole powers of groups are multiplied out.
func product(c *big.Rat, factors []factor) Real {
	slices.SortFunc(factors, compareAtoms)
	var merged, kept []factor
	for _, f := range factors {
		if last := len(merged) - 1; last >= 0 && compareAtoms(merged[last], f) == 0 {
			merged[last].power = new(big.Rat).Add(merged[last].power, f.power)
		} else {
			merged = append(merged, f)
		}
	}
	var wholes []Real
	for _, f := range merged {
		if whole, rest := splitWhole(f.power); whole.Sign() != 0 && f.kind == integer || whole.Sign() > 0 && f.kind == group {
			wholes, f.power = append(wholes, f.arg.wholePower(whole)), rest
		}
		if f.power.Sign() != 0 {
			kept = append(kept, f)
		}
	}
	z := Real{terms: []term{{c, kept}}}
	for _, whole := range wholes {
		z = z.Mul(whole)
	}
	return z
}

// splitWhole returns the floor of x, and the rest.
func splitWhole(x *big.Rat) (*big.Int, *big.Rat) {
	whole, rest := new(big.Int).DivMod(x.Num(), x.Denom(), new(big.Int))
	return whole, new(big.Rat).SetFrac(rest, x.Denom())
}

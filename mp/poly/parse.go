package poly

import (
	"context"

	"mpwalsh/mp/internal/syntax"
)

// Parse reads a polynomial in one variable, such as "1.05 T_10(z) - z^2/3".
//
// Numbers are exact. It knows + - * / ^, brackets, implicit products, i, and the
// Chebyshev polynomials T_n, in the spellings that docs/input.md lists. -z^2 is -(z^2),
// ^ groups from the right, and 1/2z is z/2. Errors in the text are a [*SyntaxError].
func Parse(ctx context.Context, text string) (Expression, error) {
	e, err := syntax.Read(text, syntax.Expression, func(s syntax.Source) (Expression, error) {
		tree, err := syntax.Polynomial(ctx, s)
		if err != nil {
			return Expression{}, err
		}
		return Expand(ctx, tree)
	}, func(a, b Expression) bool { return a.Poly.Equal(b.Poly) })
	if err != nil {
		return Expression{}, placed(text, err)
	}
	return e, nil
}

// ParseNumber reads a rational constant such as "1/3", "-1.5D+02" or "0.3+0.2i". The
// imaginary unit may be i or j.
func ParseNumber(ctx context.Context, text string) (Number, error) {
	tree, err := constantTree(ctx, text)
	if err != nil {
		return Number{}, err
	}
	if tree.Irrational {
		return Number{}, placed(text, notRational(tree, "this number must be rational"))
	}
	value, err := expand(ctx, tree)
	return value.Coefficient(0), placed(text, err)
}

func constantTree(ctx context.Context, text string) (*syntax.Node, error) {
	s, err := syntax.Tokenize(text, syntax.Expression)
	if err != nil {
		return nil, placed(text, err)
	}
	tree, err := syntax.NewParser(ctx, s).Whole()
	return tree, placed(text, err)
}

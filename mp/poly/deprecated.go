package poly

import (
	"context"
	"fmt"
	"slices"

	"mpwalsh/mp/internal/syntax"
)

// ParseCoefficients reads a polynomial from its coefficients, highest degree
// first, each as for [ParseNumber].
//
// Deprecated: Use [mpwalsh/mp/read.Coefficients], which takes the list as one text.
func ParseCoefficients(ctx context.Context, texts []string) (Expression, error) {
	// Every size is known before any number is expanded.
	trees := make([]*syntax.Node, len(texts))
	for k, text := range texts {
		var err error
		if trees[k], err = constantTree(ctx, text); err != nil {
			return Expression{}, fmt.Errorf("entry %d, %w", k+1, err)
		}
	}
	slices.Reverse(trees)
	series, err := syntax.Series(syntax.OpPowerSeries, syntax.Variable(), trees)
	if err != nil {
		return Expression{}, err
	}
	coefficients := make([]Number, len(trees))
	for k, tree := range trees {
		value, err := Expand(ctx, tree)
		if err != nil {
			return Expression{}, fmt.Errorf("entry %d, %w", len(texts)-k, placed(texts[len(texts)-1-k], err))
		}
		coefficients[k] = value.Poly.Coefficient(0)
	}
	p, err := New(coefficients...)
	return typedAs(p, series), err
}

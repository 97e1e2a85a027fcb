package read

import (
	"context"
	"errors"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/internal/syntax"
	"mpwalsh/mp/poly"
)

const maxPoints = 100_000

// Points reads points in one column, or in two of their real and imaginary parts.
func Points(ctx context.Context, text string) ([]exact.Complex, error) {
	return readList(ctx, text, points, func(r *reader, t table) ([]exact.Complex, error) {
		_, nodes, err := r.complexNumbers(t, t.lonePair)
		if err != nil {
			return nil, err
		}
		return evaluateAll(ctx, nodes)
	}, func(a, b []exact.Complex) bool {
		return slices.EqualFunc(a, b, func(x, y exact.Complex) bool { return x.String() == y.String() })
	})
}

// Point reads one point as it is typed, with spaces anywhere, or else a list of them.
func Point(ctx context.Context, text string) ([]exact.Complex, error) {
	s, err := syntax.Tokenize(text, syntax.List)
	if err != nil {
		return nil, placed(text, err)
	}
	first := s.Solid(0)
	if s.At(first).Is(syntax.Operator, "+-") {
		first++
	}
	if isTight(s, first+1) && s.IsInteger(s.At(first)) && s.At(s.Solid(first+3)).Kind == syntax.End {
		return nil, placed(text, errAmbiguous(s.At(first+1), "the comma may be a decimal mark, or may separate x from y (write x+yi)"))
	}
	z, err := Constant(ctx, text)
	// The two real numbers of "1 -2" are x and y.
	isPair := s.At(first+1).Kind == syntax.Space && s.At(first+2).Is(syntax.Operator, "+-") && s.At(first+3).Kind == syntax.Number && s.At(s.Solid(first+4)).Kind == syntax.End
	isList := slices.ContainsFunc(s.Tokens[first:], func(t syntax.Token) bool { return t.IsBlank() || isSeparator(t) || t.Kind == syntax.Open })
	if isPair || err != nil && isList && !errors.Is(err, poly.ErrLimit) {
		if points, listErr := Points(ctx, text); listErr == nil || isPair || slices.ContainsFunc(s.Tokens, isSeparator) {
			return points, listErr
		}
	}
	if err != nil {
		return nil, err
	}
	return []exact.Complex{z}, nil
}

// Claims reads claimed centers, as [Points] does or from a certificate. They are returned as
// texts for poly.ParseNumber, in which a decimal keeps its last zeros.
func Claims(ctx context.Context, text string) ([]string, error) {
	return readList(ctx, text, claims, func(r *reader, t table) ([]string, error) {
		cells, nodes, err := r.complexNumbers(t, false)
		texts := make([]string, len(nodes))
		for k, node := range nodes {
			if node.Irrational {
				return nil, syntax.Errorf(placeOf(node.FirstIrrational()), "a claim must be rational, as its digits are counted; write the decimal that your program gave")
			}
			value, err := poly.Expand(ctx, node)
			if err != nil {
				return nil, err
			}
			texts[k] = value.Poly.Coefficient(0).String()
			if typed := r.setting(cells[k]); node == cells[k].node && !node.Imaginary {
				if _, err := ball.ParseDecimal(typed); err == nil {
					texts[k] = typed
				}
			}
		}
		return texts, err
	}, slices.Equal)
}

// complexNumbers takes a lone row of two real numbers for one point if lonePair is set.
func (r *reader) complexNumbers(t table, lonePair bool) (cells []entry, nodes []*syntax.Node, err error) {
	if cells, err = r.complexCells(t, lonePair); err != nil {
		return nil, nil, err
	}
	if len(cells) > maxPoints {
		return nil, nil, syntax.Errorf(cells[maxPoints].at, "%w", syntax.LimitError("there may be at most 100,000 points"))
	}
	nodes, err = r.numbers(cells)
	return cells, nodes, err
}

func (r *reader) complexCells(t table, lonePair bool) ([]entry, error) {
	const aside = indexNames + " " + asideNames
	if columns, err := t.columns(aside, realNames, imaginaryNames); err != nil {
		return nil, err
	} else if columns != nil {
		return complexColumns(columns[0], columns[1])
	}
	if columns, err := t.columns(aside, pointNames); columns != nil {
		return columns[0], nil
	} else if err != nil && len(t.header) > 1 && !slices.Equal(names(t.header), []string{"a", "b"}) {
		return nil, err
	}
	r.reading = "a list of points"
	isImaginary := func(e entry) bool { return e.node != nil && e.node.Imaginary }
	switch {
	case !t.hasWidth(2) || t.wrapped || r.page.wrapped || len(t.rows) == 1 && !lonePair || slices.ContainsFunc(t.cells(), isImaginary):
		return r.flatten(t)
	case found(r.notes.notPairs):
		return nil, syntax.Errorf(r.notes.notPairs, `this says that the columns are not the real and then the imaginary parts; convert them, and head them "re,im"`)
	case len(t.header) == 2 && isOneOf(t.header[0].name, indexNames) && isIndex(t.rows):
		return column(t.rows, 1), nil
	}
	r.reading = "re,im"
	return complexColumns(column(t.rows, 0), column(t.rows, 1))
}

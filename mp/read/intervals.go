package read

import (
	"context"
	"slices"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/internal/syntax"
)

// maxIntervals is the limit of package set.
const maxIntervals = 1024

// Intervals reads pairs of endpoints, each of which is less on the left.
func Intervals(ctx context.Context, text string) ([][2]exact.Real, error) {
	return readList(ctx, text, intervals, func(r *reader, t table) ([][2]exact.Real, error) {
		ends, err := r.endpoints(t)
		if err != nil {
			return nil, err
		}
		if len(ends) > 2*maxIntervals {
			return nil, errorAt(ends[2*maxIntervals], syntax.LimitError("there may be at most 1,024 intervals"))
		}
		values, err := evaluateAll(ctx, ends)
		if err != nil {
			return nil, err
		}
		pairs := make([][2]exact.Real, len(ends)/2)
		for i, value := range values {
			if im, isRational := value.Im.Rat(); !isRational || im.Sign() != 0 {
				return nil, syntax.Errorf(placeOf(ends[i]), "this endpoint is not real; intervals lie on the real line")
			}
			if pairs[i/2][i%2] = value.Re; i%2 == 0 {
				continue
			}
			if order, err := pairs[i/2][0].Cmp(ctx, value.Re); err != nil {
				return nil, errorAt(ends[i-1], err)
			} else if order >= 0 {
				return nil, syntax.Errorf(placeOf(ends[i-1]), "interval %d has zero or negative length; write the lesser endpoint first", i/2+1)
			}
		}
		return pairs, nil
	}, func(a, b [][2]exact.Real) bool {
		return slices.EqualFunc(a, b, func(x, y [2]exact.Real) bool { return x[0].String() == y[0].String() && x[1].String() == y[1].String() })
	})
}

// intervalForms are the pairs of columns that give an interval.
var intervalForms = []struct {
	first, second string
	ends          func(a, b *syntax.Node) (left, right *syntax.Node)
}{
	{leftNames, rightNames, func(a, b *syntax.Node) (_, _ *syntax.Node) { return a, b }},
	{middleNames, radiusNames, func(c, r *syntax.Node) (_, _ *syntax.Node) { return syntax.Sum(c, syntax.Neg(r)), syntax.Sum(c, r) }},
	{middleNames, lengthNames, func(c, l *syntax.Node) (_, _ *syntax.Node) {
		return syntax.Sum(c, syntax.Neg(syntax.Half(l))), syntax.Sum(c, syntax.Half(l))
	}},
	{leftNames, lengthNames, func(a, l *syntax.Node) (_, _ *syntax.Node) { return a, syntax.Sum(a, l) }},
}

func (r *reader) endpoints(t table) (ends []*syntax.Node, err error) {
	const aside = indexNames + " name label note comment " + middleNames + " " + radiusNames + " " + lengthNames
	for _, form := range intervalForms {
		columns, err := t.columns(aside, form.first, form.second)
		if err != nil {
			return nil, err
		}
		for k := 0; columns != nil && k < len(columns[0]); k++ {
			pair, err := r.numbers([]entry{columns[0][k], columns[1][k]})
			if err != nil {
				return nil, err
			}
			left, right := form.ends(pair[0], pair[1])
			ends = append(ends, left, right)
		}
		if columns != nil {
			return ends, nil
		}
	}
	r.reading = "left,right"
	cells, err := r.pairedCells(t)
	if err != nil {
		return nil, err
	}
	if ends, err = r.numbers(cells); err == nil && len(cells)%2 == 1 {
		err = syntax.Errorf(cells[len(cells)-1].at, "there is an odd number of endpoints (%d); each interval needs two", len(cells))
	}
	return ends, err
}

func (r *reader) pairedCells(t table) ([]entry, error) {
	odd := slices.IndexFunc(t.rows, func(row []entry) bool { return len(row) != 2 })
	switch {
	case found(r.notes.notPairs):
		return nil, syntax.Errorf(r.notes.notPairs, `this says that the numbers are not the ends of intervals; head the columns "center,radius" or "start,length", or give the ends`)
	case len(t.header) == 2 && odd < 0 && isOneOf(t.header[0].name, indexNames) && isIndex(t.rows):
		return column(t.rows, 1), nil
	case odd < 0 || len(t.cells())%2 == 1:
		return t.cells(), nil
	case t.grouped && !t.hasWidth(1):
		return nil, syntax.Errorf(t.rows[odd][0].at, "each pair of brackets must hold two endpoints")
	}
	return r.flatten(t)
}

func column(rows [][]entry, k int) (cells []entry) {
	for _, row := range rows {
		cells = append(cells, row[k])
	}
	return cells
}

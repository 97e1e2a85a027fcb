package read

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"mpwalsh/mp/internal/syntax"
	"mpwalsh/mp/poly"
)

// Order says which coefficient comes first.
type Order uint8

// The orders. The zero value is taken for Descending.
const (
	Descending Order = iota + 1 // the highest degree first
	Ascending
)

// Basis says what the coefficients multiply.
type Basis uint8

// The bases. The zero value is taken for Monomial.
const (
	Monomial  Basis = iota + 1 // z^k
	Chebyshev                  // T_k(z)
)

// Coefficients reads a polynomial from a list, or from a table with a column of degrees.
// A constructor or a key in the text that fixes the order or the basis overrides the argument.
func Coefficients(ctx context.Context, text string, order Order, basis Basis) (poly.Expression, error) {
	return readList(ctx, text, coefficients, func(r *reader, t table) (poly.Expression, error) {
		tree, err := r.series(t, cmp.Or(order, Descending), cmp.Or(basis, Monomial))
		if err != nil {
			return poly.Expression{}, err
		}
		return poly.Expand(ctx, tree)
	}, func(a, b poly.Expression) bool { return a.Poly.Equal(b.Poly) })
}

func (r *reader) series(t table, order Order, basis Basis) (*syntax.Node, error) {
	m := cmp.Or(t.meaning, &meaning{})
	order, basis = cmp.Or(m.order, order), cmp.Or(m.basis, basis)
	cells, degrees, err := r.coefficientCells(t)
	if err != nil {
		return nil, err
	}
	if degrees == nil && m.order == 0 {
		r.reading = "coefficients, " + map[Order]string{Descending: "highest", Ascending: "lowest"}[order] + " degree first"
	}
	nodes, err := r.numbers(cells)
	switch {
	case err != nil:
	case degrees != nil:
		nodes, err = byDegree(degrees, nodes)
	default:
		if err = r.checkOrder(t, len(nodes), order); order == Descending {
			slices.Reverse(nodes)
		}
	}
	if err := cmp.Or(err, r.checkBasis(basis), r.checkDegree(len(nodes))); err != nil {
		return nil, err
	}
	if basis == Chebyshev {
		return syntax.Series(syntax.OpChebyshevSeries, m.argument(), nodes)
	}
	if m.domain != nil && m.order == 0 && m.basis == 0 {
		return nil, syntax.Errorf(m.domain[0].at, `a domain is ambiguous for powers of the variable; remove it, or name the "basis"`)
	}
	return syntax.Series(syntax.OpPowerSeries, m.argument(), nodes)
}

// argument takes the domain onto the window. Each is [-1,1] unless it is given.
func (m *meaning) argument() *syntax.Node {
	x := syntax.Variable()
	if m.domain != nil { // (2x-a-b)/(b-a)
		a, b := m.domain[0].node, m.domain[1].node
		x = syntax.Product(syntax.Sum(x, x, syntax.Neg(a), syntax.Neg(b)), syntax.Inv(syntax.Sum(b, syntax.Neg(a))))
	}
	if m.window != nil { // (a+b+(b-a)x)/2
		a, b := m.window[0].node, m.window[1].node
		x = syntax.Half(syntax.Sum(a, b, syntax.Product(syntax.Sum(b, syntax.Neg(a)), x)))
	}
	return x
}

// coefficientCells also returns the degrees, if a column has them.
func (r *reader) coefficientCells(t table) (cells, degrees []entry, err error) {
	const aside = "name label note comment"
	at := slices.IndexFunc(t.header, func(h heading) bool { return isOneOf(h.name, degreeNames) })
	for _, kinds := range [][]string{{realNames, imaginaryNames}, {coefficientNames}} {
		if at >= 0 {
			kinds = append(kinds, degreeNames)
		}
		columns, err := t.columns(aside, kinds...)
		switch {
		case err != nil && at < 0 && len(kinds) == 1: // the header may be a mere title
			cells, err = r.flatten(t)
			return cells, nil, err
		case err != nil:
			return nil, nil, err
		case columns == nil:
			continue
		case at >= 0:
			degrees = columns[len(kinds)-1]
		}
		if cells = columns[0]; kinds[0] == realNames {
			cells, err = complexColumns(columns[0], columns[1])
		}
		return cells, degrees, err
	}
	if at >= 0 {
		return nil, nil, syntax.Errorf(t.header[at].at, `the table has degrees, but no column named "coefficient"; name one so`)
	}
	cells, err = r.flatten(t)
	return cells, nil, err
}

// byDegree returns the coefficients lowest degree first, with 0 for a missing degree.
func byDegree(degrees []entry, coefficients []*syntax.Node) (nodes []*syntax.Node, err error) {
	for i, cell := range degrees {
		node, err := cell.number()
		if err != nil {
			return nil, err
		}
		x := node.Small()
		if x == nil || !x.IsInt() || x.Sign() < 0 {
			return nil, syntax.Errorf(cell.at, "a degree must be a whole number from 0 up")
		}
		if x.Num().BitLen() > 30 || x.Num().Int64() > poly.MaxDegree {
			return nil, syntax.Errorf(cell.at, "%w", syntax.ErrDegree)
		}
		degree := int(x.Num().Int64())
		if nodes = append(nodes, make([]*syntax.Node, max(0, degree+1-len(nodes)))...); nodes[degree] != nil {
			return nil, syntax.Errorf(cell.at, "the degree %d comes twice; keep one row for it", degree)
		}
		nodes[degree] = coefficients[i]
	}
	for k := range nodes {
		nodes[k] = cmp.Or(nodes[k], syntax.Zero())
	}
	return nodes, nil
}

// powerOf returns the degree that a name such as a0, x^2, x or const stands for, or -1.
func powerOf(name string) int {
	if isOneOf(name, "const constant constant_term 1 intercept") {
		return 0
	}
	if isOneOf(name, "x z t s w") {
		return 1
	}
	digits := strings.TrimLeft(name, "abcdefghijklmnopqrstuvwxyz_^*{[(")
	if degree, err := strconv.Atoi(strings.TrimRight(digits, "}])")); err == nil && digits != name && degree >= 0 {
		return degree
	}
	return -1
}

// isPowers reports whether names are all degrees, with 0 among them.
func isPowers(names []string) bool {
	return len(names) > 1 && !slices.ContainsFunc(names, func(name string) bool { return powerOf(name) < 0 }) &&
		slices.ContainsFunc(names, func(name string) bool { return powerOf(name) == 0 })
}

// checkOrder compares the order with a header of degrees, and with what titles and comments say.
func (r *reader) checkOrder(t table, count int, order Order) error {
	says, against := r.notes.descending, r.notes.ascending
	first, flag := "lowest", "add --ascending"
	if order == Ascending {
		says, against, first, flag = against, says, "highest", "drop --ascending"
	}
	if header := names(t.header); isPowers(header) {
		if order == Descending {
			slices.Reverse(header)
		}
		for k, name := range header {
			if powerOf(header[len(header)-1]) == 0 {
				return syntax.Errorf(t.header[0].at, "the header puts the %s degree first; %s", first, flag)
			}
			if powerOf(name) != k || len(header) != count {
				return syntax.Errorf(t.header[0].at, "the header does not name each degree once, in order, for each number; write a table headed degree,coefficient")
			}
		}
		return nil
	}
	if found(against) && !found(says) {
		return syntax.Errorf(against, "this says that the %s degree comes first; %s, or remove these words if they mean something else", first, flag)
	}
	return nil
}

func (r *reader) checkBasis(basis Basis) error {
	switch n := r.notes; {
	case basis == Monomial && found(n.chebyshev) && !found(n.monomial):
		return syntax.Errorf(n.chebyshev, "this speaks of Chebyshev coefficients; add --basis chebyshev, or remove these words if the numbers multiply powers")
	case basis == Chebyshev && found(n.monomial) && !found(n.chebyshev):
		return syntax.Errorf(n.monomial, "this says that the numbers multiply powers; drop --basis chebyshev, or remove these words")
	}
	return nil
}

// checkDegree allows "n" to be the degree or the count.
func (r *reader) checkDegree(count int) error {
	for _, stated := range r.page.sizes {
		if stated.isDegree && stated.rows != count-1 && stated.rows != count {
			return syntax.Errorf(stated.at, "this degree does not fit the %d coefficients; some may be missing", count)
		}
	}
	return nil
}

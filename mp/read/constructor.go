package read

import (
	"slices"
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// container is a constructor that other programs print about a list.
type container uint8

const (
	variadic container = iota // its brackets hold the entries
	holder                    // its first argument is the list
	interval
	openInterval
	descendingPowers
	ascendingPowers
	ascendingChebyshev
	eitherOrder
	otherBasis
)

var containers = map[string]container{
	"c": variadic, "union": variadic, "intervalunion": variadic, "vcat": variadic, "any": variadic, "real": variadic, "number": variadic,
	"svector": variadic, "mvector": variadic,
	"array": holder, "asarray": holder, "matrix": holder, "immutablematrix": holder, "list": holder, "tuple": holder, "vector": holder, "tensor": holder, "sym": holder,
	"interval": interval, "closedinterval": interval, "mpi": interval, "realrange": interval,
	"open": openInterval, "lopen": openInterval, "ropen": openInterval, "openinterval": openInterval,
	"poly1d": descendingPowers, "pol": descendingPowers, "poly2sym": descendingPowers, "from_list": descendingPowers,
	"polynomial": ascendingPowers, "polrev": ascendingPowers, "immutablepolynomial": ascendingPowers,
	"chebyshev": ascendingChebyshev, "chebyshevt": ascendingChebyshev, "poly": eitherOrder,
	"legendre": otherBasis, "hermite": otherBasis, "hermitee": otherBasis, "laguerre": otherBasis, "chebyshevu": otherBasis, "fromroots": otherBasis,
}

// meaning is what a constructor or a record says about coefficients. It is believed.
type meaning struct {
	at             syntax.Token
	order          Order
	basis          Basis
	domain, window []entry
}

// constructor returns the kind of one at token i, and the index of its bracket or -1.
func (r *reader) constructor(i int) (kind container, open int) {
	if r.At(i).Is(syntax.Other, "@") { // Julia's @SVector [1, 2]
		if name, next := r.Name(i + 1); (name == "svector" || name == "mvector") && r.At(r.InLine(next)).Is(syntax.Open, "[(") {
			return variadic, r.InLine(next)
		}
	}
	name, open := r.Name(i)
	typed := r.At(open).Is(syntax.Open, "{") && name != ""
	for depth, start := 0, open; typed && (depth > 0 || open == start); open++ { // Julia's Rational{Int64}
		switch t := r.At(open); {
		case t.Kind == syntax.End || open > start+32:
			return 0, -1
		case t.Kind == syntax.Open:
			depth++
		case t.Kind == syntax.Close:
			depth--
		}
	}
	kind, known := containers[name]
	switch bracket := r.At(open); {
	case bracket.Kind != syntax.Open:
	case syntax.IsNumberType(name) && bracket.Op == '[' && (typed || r.nesting == 0 || name != "rational" && name != "complex"):
		return variadic, open // a typed array; within a list, Rational[1, 2] is Mathematica's
	case name == "mpf" && r.At(open+1).Is(syntax.Open, "["): // mpmath's iv.mpf([a, b])
		return interval, open
	case known && (name != "sym" || r.At(open+1).Is(syntax.Open, "[")):
		return kind, open
	}
	return 0, -1
}

// list reads one in brackets, or in a constructor.
func (r *reader) list(start int) *list {
	kind, open := r.constructor(start)
	if open >= 0 {
		r.Fail(r.CheckPrefix(start, true))
		r.Pos = open
	}
	call := syntax.Token{Start: r.At(start).Start, End: r.At(r.Pos).Start}
	switch kind {
	case variadic:
		return r.group()
	case openInterval:
		r.Reject(call, "this interval is open; intervals are closed, as in [0,1]")
	case otherBasis:
		r.Reject(call, "%.30s is a basis that is not read; convert the polynomial to powers, or to the Chebyshev polynomials T_k", r.Of(call))
	}
	l, m, hasVariable := &list{}, &meaning{at: call}, false
	r.nesting++
	r.Arguments(func(keyword string, place int) {
		argument := func() entry { return r.entry(syntax.Cell{Bracketed: true, Commas: true}) }
		switch t := r.Peek(); {
		case keyword == "" && (place == 0 || kind == interval) || keyword == "coef" && place == 0:
			e := argument()
			e.before = byComma
			l.entries = append(l.entries, e)
		case slices.Contains([]string{"dtype", "symbol", "variable", "var"}, keyword):
			r.Setting()
		case keyword == "" && place == 1 && kind >= descendingPowers && (t.Kind == syntax.Word && t.End-t.Start == 1 || t.Is(syntax.Other, ":")):
			hasVariable = r.Setting() != ""
		case keyword == "closed" && kind == interval:
			if r.Setting() != "both" {
				r.Reject(t, "this interval is open; intervals are closed, as in [0,1]")
			}
		case keyword == "domain" && (kind == ascendingPowers || kind == ascendingChebyshev):
			m.domain = r.pair(argument())
		case keyword == "window" && (kind == ascendingPowers || kind == ascendingChebyshev):
			m.window = r.pair(argument())
		default:
			r.RejectArgument(call, keyword)
		}
	})
	r.nesting--
	isNested := len(l.entries) > 0 && l.entries[0].list != nil
	switch {
	case kind == interval:
		l.isInterval = !isNested
	case !isNested:
		r.Reject(call, "%.30s needs a list in brackets here, as in %[1].30s([1, 2, 3])", r.Of(call))
	case kind == eitherOrder && !hasVariable && strings.HasSuffix(r.Of(call), "poly"):
		r.Reject(call, "poly takes roots in MATLAB and NumPy, not coefficients; give the list that it prints, or the polynomial as a product such as (z-3)(z+2)")
	case kind == eitherOrder && !hasVariable:
		r.Reject(call, "Poly is ambiguous without its variable: SymPy begins with the highest degree, and Julia with the lowest; give the list alone")
	case kind != holder:
		m.order, m.basis, l.meaning = Ascending, Monomial, m
		if kind == descendingPowers || kind == eitherOrder {
			m.order = Descending
		}
		if kind == ascendingChebyshev {
			m.basis = Chebyshev
		}
	}
	return l
}

// pair returns the two ends of a domain.
func (r *reader) pair(e entry) []entry {
	for e.list != nil && len(e.list.entries) == 1 {
		e = e.list.entries[0]
	}
	if e.list == nil || len(e.list.entries) != 2 || e.list.entries[0].node == nil || e.list.entries[1].node == nil {
		r.Reject(e.at, "a domain needs its two ends, as in [-1, 1]")
		return nil
	}
	return e.list.entries
}

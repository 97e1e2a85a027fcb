package read

import (
	"slices"
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// The grammar of a list of shapes: calls, intervals, WKT and objects, perhaps in brackets or in a union.

const unionNames = "regionunion union geometrycollection graphics region"

func (r *shapeReader) shapeText() {
	r.surveyBrackets()
	r.heedComments()
	r.nesting = 1 // so that Rational[1, 2] is a number
	first := r.Solid(0)
	if after, _, _ := r.AfterAssignment(first); after >= 0 {
		r.Pos = after
	} else if r.Of(r.At(first)) == `"shapes"` && r.At(first+1).Is(syntax.Other, ":") {
		r.Pos = first + 2
	}
	for i := r.Pos; i < len(r.Tokens); i++ { // SymPy's Point2D(x, y) is the pair (x, y)
		if name, open := r.Name(i); isOneOf(name, "point point2d") && r.At(open).Is(syntax.Open, "(") && r.inside[open+1].comma {
			for ; i < open; i++ {
				r.Tokens[i].Kind = syntax.Space
			}
		}
	}
	if r.shapeList(); r.Peek().Kind != syntax.End {
		r.Fail(r.Unexpected(r.Solid(r.Pos)))
	}
}

// shapeList reads up to a closing bracket or the end. It reports whether there were only bare pairs.
func (r *shapeReader) shapeList() (onlyPairs bool) {
	for onlyPairs = true; r.Err == nil; {
		onlyPairs = r.shapeItem() && onlyPairs
		if t := r.Peek(); syntax.IsUnion(r.Of(t)) {
			r.Take()
			onlyPairs = false
			continue
		} else if t.Kind == syntax.Comma || t.Kind == syntax.Semicolon {
			r.Take()
		}
		if kind := r.Peek().Kind; kind == syntax.End || kind == syntax.Close {
			break
		}
	}
	return onlyPairs
}

func (r *shapeReader) bracketedShapes() {
	open := r.Take()
	r.Nested(func() {
		if r.shapeList() {
			r.Reject(open, "these pairs may be intervals or vertices; write polygon(…) about them, or join intervals by ∪")
		}
	})
	r.Closing(open)
}

func (r *shapeReader) opensRecord(i int) bool {
	return r.At(i).Is(syntax.Open, "{") && r.At(r.Solid(r.Solid(i+1)+1)).Is(syntax.Other, ":")
}

// shapeItem reads one shape or one list of them, and reports whether it was a bare pair.
func (r *shapeReader) shapeItem() (isPair bool) {
	i := r.Solid(r.Pos)
	at, inner := r.At(i), r.Solid(i+1)
	name, past := r.Name(i)
	innerName, _ := r.Name(inner)
	cell := syntax.Cell{Bracketed: true, Commas: true}
	switch _, known := shapeKinds[name]; {
	case at.Kind == syntax.Ellipsis:
		r.Reject(at, "an ellipsis stands for shapes that were left out; give them all")
	case r.opensRecord(i), at.Is(syntax.Open, "[") && r.opensRecord(inner):
		r.objects(r.entry(cell), "")
	case at.Is(syntax.Open, "[") && r.At(inner).Kind != syntax.Open && (innerName == "" || syntax.IsValueName(innerName) || syntax.IsNumberType(innerName)):
		r.call(at, "interval", r.vector(r.entry(cell)))
		return true
	case at.Kind == syntax.Open:
		r.bracketedShapes()
	case at.Kind != syntax.Word && slices.ContainsFunc(r.Tokens[i:min(i+6, len(r.Tokens))], func(t syntax.Token) bool { return t.Kind == syntax.Range }):
		if e := r.scalar(cell); e.list != nil {
			r.call(at, "interval", e.list.entries)
		} else {
			r.Reject(at, "a shape should stand here; write %s", anyShape)
		}
	case at.Kind != syntax.Word:
		r.Reject(at, "a shape should stand here; write %s, or a table with a header such as x,y,r", anyShape)
	case r.isWKT(name, past):
		r.Pos = past
		r.wkt(at, name)
	case isOneOf(name, unionNames) && r.At(r.Solid(past)).Kind == syntax.Open:
		r.Pos = past
		r.bracketedShapes()
	case !known:
		r.Reject(at, "%.30q is no shape; write %s, and begin a comment with #", r.between(i, past), anyShape)
	default:
		r.Pos = past
		r.namedShape(at, name)
	}
	return false
}

// namedShape reads the arguments of a call.
func (r *shapeReader) namedShape(at syntax.Token, name string) {
	usage, open := shapeForms[shapeKinds[name]].usage, r.Peek()
	if open.Kind != syntax.Open {
		r.Reject(open, "brackets should follow; write %s", usage)
	}
	var arguments []entry
	r.Arguments(func(keyword string, place int) {
		arguments = append(arguments, r.shapeArgument(keyword, place, usage))
	})
	if r.Err != nil {
		return
	}
	switch {
	case open.Op == '[' && (len(arguments) == 0 || arguments[0].list != nil):
		r.mathematica(at, name, arguments)
	case name == "ellipse" && r.Of(at) != name && len(arguments) > 0 && arguments[0].list != nil && r.Text[arguments[0].at.Start] == '(' &&
		!strings.Contains(r.Text[open.End:arguments[0].at.Start], "Point"):
		r.Reject(at, "these lengths are semi-axes in SymPy, but whole axes in Matplotlib; write %s", usage)
	default:
		r.call(at, name, arguments)
	}
}

func (r *shapeReader) shapeArgument(keyword string, place int, usage string) (e entry) {
	start, cell := r.Solid(r.Pos), syntax.Cell{Bracketed: true, Commas: true}
	t := r.At(start)
	switch {
	case keyword != "":
		r.Reject(t, "the arguments have no names; write %s", usage)
	case strings.EqualFold(strings.Trim(r.Of(t), `"'`), "position"):
		r.Reject(t, "MATLAB's Position is a corner, a width and a height, and is not read; write %s", usage)
	case t.Kind == syntax.Ellipsis:
		r.Reject(t, "an ellipsis stands for vertices that were left out; give them all")
	case place > maxVertices:
		r.Reject(t, "%w", checkVertices(place, 0))
	case t.Kind == syntax.Comma:
		r.Reject(t, "an argument is missing here; write %s", usage)
	case place > 0 && isTight(r.Source, start-1) && r.IsInteger(r.At(start-2)) && r.IsInteger(t) && len(r.Of(t)) > 1 && r.Of(t)[0] == '0':
		r.Fail(errAmbiguous(r.At(start-1), "the comma may lie within one number"))
	case r.opensList(start):
		e = r.entry(cell)
		if l := e.list; t.Kind == syntax.Word && depth(e) > 1 && len(l.entries) == 1 && l.meaning == nil && !found(l.transposed) {
			e = l.entries[0] // of array([…])
		}
	default:
		e = entry{at: t, node: r.Entry(cell)}
	}
	if t := r.Peek(); t.Kind == syntax.Number || t.Kind == syntax.Semicolon || t.Is(syntax.Operator, "+-") {
		r.Reject(t, "commas separate the arguments, and a sign has spaces on both sides or none; write %s", usage)
	}
	return e
}

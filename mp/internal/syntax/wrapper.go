package syntax

import (
	"slices"
	"strings"
)

// wrapper is a constructor that other programs print about a number or a polynomial.
type wrapper uint8

const (
	plainWrapper    wrapper = iota + 1 // of a number, which may be followed by its precision
	fractionWrapper                    // of a numerator, and perhaps a denominator
	complexWrapper                     // of a real part, and perhaps an imaginary one
	polynomialWrapper
	chebyshevWrapper // of an index and an argument, or of a polynomial
)

var wrappers = map[string]wrapper{
	"decimal": plainWrapper, "mpf": plainWrapper, "mpfr": plainWrapper, "mpz": plainWrapper, "fmpz": plainWrapper, "sym": plainWrapper,
	"big": plainWrapper, "bigfloat": plainWrapper, "bigint": plainWrapper, "integer": plainWrapper, "int": plainWrapper, "float": plainWrapper,
	"float16": plainWrapper, "float32": plainWrapper, "float64": plainWrapper, "float128": plainWrapper, "double": plainWrapper, "longdouble": plainWrapper,
	"int8": plainWrapper, "int16": plainWrapper, "int32": plainWrapper, "int64": plainWrapper, "int128": plainWrapper,
	"fraction": fractionWrapper, "rational": fractionWrapper, "mpq": fractionWrapper, "fmpq": fractionWrapper,
	"mpc": complexWrapper, "complex": complexWrapper, "complex64": complexWrapper, "complex128": complexWrapper,
	"complexf32": complexWrapper, "complexf64": complexWrapper, "clongdouble": complexWrapper,
	"poly": polynomialWrapper, "purepoly": polynomialWrapper, "polynomial": polynomialWrapper, "chebyshevt": chebyshevWrapper,
}

// IsNumberType reports whether a name, as [Source.Name] gives it, is a type of numbers.
func IsNumberType(name string) bool {
	return plainWrapper <= wrappers[name] && wrappers[name] <= complexWrapper
}

// Arguments reads a list in brackets. It calls argument for each, with its keyword in lower
// case or else its place. That function must read the argument, or refuse it.
func (p *Parser) Arguments(argument func(keyword string, place int)) {
	open := p.Take()
	p.free(func() {
		for place := 0; p.Err == nil && p.Peek().Kind != Close; place++ {
			keyword, next := p.Name(p.next())
			if next = p.Solid(next); keyword != "" && p.At(next).Is(Other, "=") {
				p.Pos = next + 1
			} else {
				keyword = ""
			}
			if argument(keyword, place); p.Peek().Kind != Comma {
				break
			}
			p.Take()
		}
	})
	p.Closing(open)
}

// RejectArgument refuses the argument that comes next.
func (p *Parser) RejectArgument(call Token, keyword string) {
	if keyword != "" {
		keyword = " " + keyword
	}
	p.Reject(p.Peek(), "this argument%.30s of %.30s may change what the numbers mean; write them so that they do without it", keyword, p.Of(call))
}

// Setting reads an argument that is one name, string or number, and returns it in lower case.
func (p *Parser) Setting() string {
	if p.Peek().Is(Other, ":") { // a symbol in Julia
		p.Take()
	}
	if name, next := p.Name(p.next()); name != "" {
		p.Pos = next
		return name
	}
	t := p.Take()
	if t.Kind != String && t.Kind != Number {
		p.Fail(p.Unexpected(p.Pos - 1))
	}
	return lower(strings.Trim(p.Of(t), `"'`))
}

func (p *Parser) wrapped(call Token, name string) *Node {
	kind := wrappers[name]
	switch {
	case kind == polynomialWrapper && p.variable == "":
		return p.Reject(call, "this is a polynomial where a number should be; give a polynomial as an expression, not as a list")
	case kind >= polynomialWrapper:
		return p.wrappedPolynomial(call, kind)
	case p.Peek().Kind == String: // Julia's big"1.5"
		return p.quoted()
	}
	var parts [2]*Node
	p.Arguments(func(keyword string, place int) {
		if named := slices.Index([]string{"real", "imag"}, keyword); kind == complexWrapper && named >= 0 {
			keyword, place = "", named
		}
		switch {
		case slices.Contains([]string{"precision", "prec", "dps"}, keyword) || keyword == "" && place == 1 && (name == "mpfr" || name == "float" || name == "bigfloat"):
			p.Setting()
		case keyword != "" || place > 1 || place == 1 && kind == plainWrapper || parts[place] != nil:
			p.RejectArgument(call, keyword)
		case p.Peek().Kind == String:
			parts[place] = p.quoted()
		default:
			parts[place] = p.sum()
		}
	})
	switch {
	case parts[0] == nil:
		return p.Reject(call, "%.30s needs a number, as in %[1].30s(1)", p.Of(call))
	case strings.Contains(name, "int") && !isWhole(parts[0]):
		return p.Reject(call, "%.30s would round this number; write the whole number that is meant", p.Of(call))
	case parts[1] == nil:
		return parts[0]
	case kind == fractionWrapper:
		return p.checked(call, Product(parts[0], p.invert(call, parts[1])))
	}
	return p.checked(call, Complex(parts[0], parts[1]))
}

func isWhole(n *Node) bool {
	if l, _, isPlain := n.Plain(); isPlain && l.exp >= 0 {
		return true
	}
	x := n.Small()
	return x != nil && x.IsInt()
}

// fields are SymPy's names for the domains in which coefficients are what they seem.
var fields = []string{"zz", "qq", "rr", "cc", "zz_i", "qq_i", "ex"}

func (p *Parser) wrappedPolynomial(call Token, kind wrapper) *Node {
	if p.Peek().Kind != Open {
		return p.Reject(p.Peek(), "an opening bracket is missing")
	}
	var first, second *Node
	p.Arguments(func(keyword string, place int) {
		switch at := p.Peek(); {
		case keyword == "" && place == 0:
			first = p.sum()
		case keyword == "" && place == 1 && kind == chebyshevWrapper:
			second = p.sum()
		case keyword == "" && place == 1 && p.Of(at) == p.variable:
			p.Take()
		case keyword == "domain":
			if domain := p.Setting(); !slices.Contains(fields, domain) {
				p.Reject(at, "the domain %.20s changes what the coefficients mean; give a polynomial over QQ", p.Of(at))
			}
		default:
			p.RejectArgument(call, keyword)
		}
	})
	switch {
	case first != nil && second != nil:
		return p.chebyshev(call, first, second)
	case first == nil || kind == chebyshevWrapper && first.Size.Degree == 0:
		return p.Reject(call, "%.30s needs a polynomial, or two arguments as in chebyshevT(10, z)", p.Of(call))
	}
	return first
}

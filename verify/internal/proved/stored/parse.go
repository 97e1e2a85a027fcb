// Package stored reads the constants of a stored file, as exact.Complex writes them. It shares
// no code with the parsers of typed and pasted text. The grammar has no blanks:
//
//	sum     = product { ("+" | "-") product }
//	product = signed { "*" signed | "/" signed | power }
//	signed  = { "+" | "-" } power
//	power   = atom [ ("^" | "**") signed ]
//	atom    = decimal | "i" | "pi" | [ "sqrt" | "exp" | "log" | "sin" | "cos" ] "(" sum ")"
//	decimal = ( digits [ "." [ digits ] ] | "." digits ) [ "e" [ "-" ] digits ]
//
// An exponent is a real fraction. A factor without an operator, as in "2pi", may neither be a
// decimal nor follow a divisor, and "1.5(3)" is refused, since it may state an uncertainty.
package stored

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
)

// The limits beside those of packages poly and exact.
const (
	maxSymbols      = 500_000
	maxNumberBits   = 1 << 27
	maxTotalBits    = 8 * poly.MaxExpandedBytes
	maxExponentBits = 1 << 10
)

var (
	errLength   = fmt.Errorf("%w: a constant may have at most 32 MiB and 500,000 symbols", poly.ErrLimit)
	errNesting  = fmt.Errorf("%w: nesting may be at most 200 deep", poly.ErrLimit)
	errDecade   = fmt.Errorf("%w: decimal exponents may reach ±100,000", poly.ErrLimit)
	errSize     = fmt.Errorf("%w: the numbers of a constant may take at most 256 MiB, and one of them 16 MiB", poly.ErrLimit)
	errExponent = fmt.Errorf("%w: an exponent may have 1,024 bits, and one that is not whole 9 digits above and below", poly.ErrLimit)
	errFraction = errors.New("an exponent must be a real fraction")
)

// Constant reads a text of the grammar. Nothing but an exponent is evaluated before the whole
// text is known to be well formed and its numbers to be within the limits.
//
// An error may wrap poly.ErrLimit, loop.ErrPrecision or that of the context.
func Constant(ctx context.Context, text string) (exact.Complex, error) {
	if len(text) > poly.MaxInputBytes {
		return exact.Complex{}, errLength
	}
	p := parser{ctx: ctx, text: text, rest: text}
	tree := p.sum()
	if p.rest != "" {
		p.reject()
	}
	if p.err != nil {
		return exact.Complex{}, p.err
	}
	return tree.value(ctx)
}

// domain is where the form of an expression shows its value to lie. Each includes those before it.
type domain uint8

const (
	rationals domain = iota
	complexRationals
	constants
)

// node is an expression.
type node struct {
	op       string // "decimal", "i", "pi", "+", "*", "negate", "invert", "^", or a function
	operands []*node
	decimal  string
	exponent *big.Rat // not negative
	domain   domain
	// bits is about the length of the value's integers. It is 0 for constants, which package exact limits.
	bits float64
}

type parser struct {
	ctx            context.Context
	text, rest     string
	symbols, depth int
	totalBits      float64 // of the decimals and their powers
	err            error   // the first; no text is left after it
}

// fail records an error, and returns a harmless node to unwind with.
func (p *parser) fail(err error) *node {
	if p.err == nil {
		p.err = err
	}
	p.rest = ""
	return &node{op: "pi", domain: constants}
}

func (p *parser) reject() *node {
	return p.fail(fmt.Errorf("%.60q is not written as a constant is stored, at byte %d", p.text, len(p.text)-len(p.rest)+1))
}

// take reads a symbol, if it comes next.
func (p *parser) take(symbol string) (found bool) {
	if p.rest, found = strings.CutPrefix(p.rest, symbol); found {
		if p.symbols++; p.symbols > maxSymbols {
			p.fail(errLength)
		}
	}
	return found
}

func (p *parser) nextIsOneOf(bytes string) bool {
	return p.rest != "" && strings.IndexByte(bytes, p.rest[0]) >= 0
}

func (p *parser) nested(parse func() *node) *node {
	if p.depth == poly.MaxNesting {
		return p.fail(errNesting)
	}
	p.depth++
	defer func() { p.depth-- }()
	return parse()
}

// join applies an operation whose result is about as long as its operands together.
func (p *parser) join(op string, least domain, operands ...*node) *node {
	n := &node{op: op, operands: operands, domain: least}
	if len(operands) == 1 && (op == "+" || op == "*") {
		return operands[0]
	} else if op == "+" {
		n.bits = math.Log2(float64(len(operands)))
	}
	for _, operand := range operands {
		n.domain, n.bits = max(n.domain, operand.domain), n.bits+operand.bits
	}
	if n.domain == constants {
		n.bits = 0
	}
	if n.bits > maxNumberBits {
		return p.fail(errSize)
	}
	return n
}

// charge counts a number that may be far longer than its text.
func (p *parser) charge(n *node) *node {
	if p.totalBits += n.bits; n.bits > maxNumberBits || p.totalBits > maxTotalBits {
		return p.fail(errSize)
	}
	return n
}

func (p *parser) sum() *node {
	terms := []*node{p.product()}
	for p.nextIsOneOf("+-") {
		terms = append(terms, p.product())
	}
	return p.join("+", rationals, terms...)
}

func (p *parser) product() *node {
	factors := []*node{p.signed()}
	for {
		switch {
		case p.take("*"):
			factors = append(factors, p.signed())
		case p.take("/"):
			factors = append(factors, p.join("invert", rationals, p.signed()))
		case p.nextIsOneOf("("+letters) && factors[len(factors)-1].op != "invert":
			factors = append(factors, p.power())
		default:
			return p.join("*", rationals, factors...)
		}
	}
}

func (p *parser) signed() *node {
	negative := false
	for {
		switch {
		case p.take("+"):
		case p.take("-"):
			negative = !negative
		case negative:
			return p.join("negate", rationals, p.power())
		default:
			return p.power()
		}
	}
}

func (p *parser) power() *node {
	base := p.atom()
	if !p.take("^") && !p.take("**") {
		return base
	}
	exponent := p.nested(p.signed)
	if exponent.domain != rationals {
		return p.fail(errFraction)
	} else if exponent.bits > maxExponentBits {
		return p.fail(errExponent)
	}
	z, err := exponent.value(p.ctx)
	if err != nil {
		return p.fail(err)
	}
	r, _ := z.Re.Rat()
	if !r.IsInt() && max(r.Num().BitLen(), r.Denom().BitLen()) > 30 {
		return p.fail(errExponent)
	}
	return p.raise(base, r)
}

func (p *parser) raise(base *node, exponent *big.Rat) *node {
	if exponent.Sign() < 0 {
		base = p.join("invert", rationals, base)
	}
	least := rationals
	if !exponent.IsInt() {
		least = constants
	}
	n := p.join("^", least, base)
	n.exponent = new(big.Rat).Abs(exponent)
	// A power is never taken to be shorter than its base, which is computed even for the exponent 0.
	times, _ := n.exponent.Float64()
	n.bits *= min(max(times, 1), math.MaxFloat64)
	return p.charge(n)
}

const letters = "abcdefghijklmnopqrstuvwxyz"

func (p *parser) atom() *node {
	switch word := p.rest[:len(p.rest)-len(strings.TrimLeft(p.rest, letters))]; word {
	case "":
		if p.nextIsOneOf("(") {
			return p.bracketed()
		}
		return p.decimal()
	case "i":
		p.take(word)
		return p.join(word, complexRationals)
	case "pi":
		p.take(word)
		return p.join(word, constants)
	case "sqrt":
		p.take(word)
		return p.raise(p.bracketed(), big.NewRat(1, 2))
	case "exp", "log", "sin", "cos":
		p.take(word)
		return p.join(word, constants, p.bracketed())
	}
	return p.reject()
}

func (p *parser) bracketed() *node {
	if !p.take("(") {
		return p.reject()
	}
	n := p.nested(p.sum)
	if !p.take(")") {
		return p.reject()
	}
	return n
}

var (
	decimalForm = regexp.MustCompile(`^([0-9]*)\.?([0-9]*)(?:e(-?[0-9]+))?`)
	uncertainty = regexp.MustCompile(`^\([0-9]+\)`)
)

func (p *parser) decimal() *node {
	parts := decimalForm.FindStringSubmatch(p.rest)
	text, digits, places := parts[0], parts[1]+parts[2], len(parts[2])
	if digits == "" || strings.Contains(text, ".") && uncertainty.MatchString(p.rest[len(text):]) {
		return p.reject()
	}
	decade, _ := strconv.Atoi(parts[3]) // 0 if there is none, and the nearest int if it is too long
	if decade < -poly.MaxExponent || decade > poly.MaxExponent {
		return p.fail(errDecade)
	}
	p.take(text)
	n := &node{op: "decimal", decimal: text}
	if digits = strings.TrimLeft(digits, "0"); digits != "" {
		top := math.Log10(float64(digits[0]-'0')) + float64(len(digits)-1+max(decade-places, 0))
		n.bits = max(top, float64(places-decade)) * math.Log2(10)
	}
	return p.charge(n)
}

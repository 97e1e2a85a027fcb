package exact

import (
	"cmp"
	"math"
	"math/big"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// kind says which function of its argument an atom is.
type kind int

const (
	integer   kind = iota // the argument, above 1; its exponent lies in (0,1)
	pi                    // π
	cosPi                 // cos(π·argument), for a rational in (0,½)
	logarithm             // of a positive argument
	sine
	cosine
	group       // the argument, which is positive; its exponent is below 1
	exponential // of one term with the coefficient 1
)

// atom is a number that no rule takes apart.
type atom struct {
	kind kind
	arg  Real
	// text reads back as the atom, so atoms with equal texts are equal.
	text string
	// size and log2 serve only the limits. The latter is about log2|atom|.
	size size
	log2 float64
}

func newAtom(k kind, arg Real) *atom {
	a := &atom{kind: k, arg: arg, text: atomText(k, arg), size: arg.size()}
	if k == exponential {
		a.log2 = mp.ToFloat64(ball.Prec(53), arg.Ball(53)) / math.Ln2
	} else if frac, exp := a.real().Ball(32).AbsUpper().Frexp(); frac != 0 {
		a.log2 = float64(exp) + math.Log2(frac)
	}
	return a
}

func (a *atom) real() Real { return Real{terms: []term{{one, []factor{{a, one}}}}} }

// isPositive reports whether the form of the atom shows that.
func (a *atom) isPositive() bool {
	if a.kind == logarithm {
		x, isRational := a.arg.Rat()
		return isRational && x.Cmp(one) > 0
	}
	return a.kind != sine && a.kind != cosine
}

func compareAtoms(f, g factor) int {
	return cmp.Or(cmp.Compare(f.kind, g.kind), cmp.Compare(len(f.text), len(g.text)), cmp.Compare(f.text, g.text))
}

var piAtom = &atom{kind: pi, text: "pi", log2: math.Log2(math.Pi)}

// Pi returns π.
func Pi() Real { return piAtom.real() }

// smallPrimes bounds the primes that are divided out of an integer.
const smallPrimes = 1000

// integerFactors writes a positive rational as a product of powers of small primes and of
// what they leave.
func integerFactors(x *big.Rat) (factors []factor) {
	for side, n := range []*big.Int{x.Num(), x.Denom()} {
		add := func(base *big.Int, count int64) {
			factors = append(factors, factor{integerAtom(base), big.NewRat(count*int64(1-2*side), 1)})
		}
		for p := int64(2); p < smallPrimes && n.BitLen() > 1; p++ {
			var count int64
			if n, count = divideOut(n, big.NewInt(p)); count > 0 {
				add(big.NewInt(p), count)
			}
		}
		if n.BitLen() > 1 {
			add(n, 1)
		}
	}
	return factors
}

func integerAtom(n *big.Int) *atom { return newAtom(integer, rational(new(big.Rat).SetInt(n))) }

// divideOut returns n/d^count for the highest count that leaves an integer.
func divideOut(n, d *big.Int) (rest *big.Int, count int64) {
	quotient, remainder := new(big.Int).QuoRem(n, d, new(big.Int))
	if remainder.Sign() != 0 {
		return n, 0
	}
	rest, count = divideOut(quotient, new(big.Int).Mul(d, d))
	if quotient, remainder = new(big.Int).QuoRem(rest, d, new(big.Int)); remainder.Sign() == 0 {
		return quotient, 2*count + 2
	}
	return rest, 2*count + 1
}

// rooted takes those roots of a large integer that its exponent asks for and that are whole.
func (f factor) rooted() factor {
	if f.kind != integer {
		return f
	}
	n := f.arg.terms[0].coefficient.Num()
	for k := 2; k <= n.BitLen()/9; k++ { // a root has no small prime, and so more than 9 bits
		order := big.NewInt(int64(k))
		if new(big.Int).Rem(f.power.Denom(), order).Sign() != 0 {
			continue
		}
		p := ball.Prec(n.BitLen()/k + 32)
		root := p.Add(p.Root(ball.New(n, 0), k), ball.Pow2(-1)).Floor()
		if root != nil && new(big.Int).Exp(root, order, nil).Cmp(n) == 0 {
			return factor{integerAtom(root), new(big.Rat).Mul(f.power, new(big.Rat).SetInt(order))}.rooted()
		}
	}
	return f
}

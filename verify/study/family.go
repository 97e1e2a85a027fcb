package study

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

// Case is one set of a study.
type Case struct {
	Family    string
	Parameter string // its value, as typed
	// Position is where the case lies on its family's axis.
	Position float64
	Set      set.Set
}

// Family is a set with one parameter, which makes it harder and harder.
type Family struct {
	Name, Description string
	Parameter         string   // its name
	Values            []string // the default ones
	// Axis says what a case's Position measures.
	Axis string

	admits     func(x *big.Rat) bool
	rangeText  string
	position   func(x *big.Rat) float64
	expression func(x *big.Rat, seed uint64) string
	parse      func(ctx context.Context, text string) (set.Set, error)

	// Bits holds precisions to use where the default ones of [Options] would be slow.
	Bits []int
}

// maxFamilyDegree keeps the O(n³) condition number affordable.
const maxFamilyDegree = 400

func between(low, high *big.Rat) func(*big.Rat) bool {
	return func(x *big.Rat) bool { return low.Cmp(x) < 0 && x.Cmp(high) < 0 }
}

// nearness returns x ↦ -log10|x-limit|.
func nearness(limit *big.Rat) func(*big.Rat) float64 {
	return func(x *big.Rat) float64 {
		frac, exp := ball.Prec(64).Rat(new(big.Rat).Sub(x, limit)).Frexp()
		return -math.Log10(math.Abs(frac)) - float64(exp)*math.Log10(2)
	}
}

// substitute returns the expression with x in place of each @.
func substitute(template string) func(*big.Rat, uint64) string {
	return func(x *big.Rat, _ uint64) string { return strings.ReplaceAll(template, "@", "("+x.RatString()+")") }
}

// randomZeros returns 4·∏2(z-x_k), for x_k uniform on a fine grid in (-1,1).
func randomZeros(degree *big.Rat, seed uint64) string {
	const grid = 1_000_000
	n := int(degree.Num().Int64())
	random, taken, expression := rand.NewPCG(seed, uint64(n)), map[uint64]bool{}, "4"
	for range n {
		x := random.Uint64() % (2*grid - 1)
		for taken[x] {
			x++
		}
		taken[x] = true
		expression += fmt.Sprintf("*2*(z-(%d)/%d)", int(x)+1-grid, grid)
	}
	return expression
}

// Families returns the built-in families.
func Families() []Family {
	const cubic = "1+(z-1)(2z+1+@^2)^2/(1-@^2)^2"
	zero, half, one := new(big.Rat), big.NewRat(1, 2), big.NewRat(1, 1)
	isDegree := func(x *big.Rat) bool { return x.IsInt() && between(zero, big.NewRat(maxFamilyDegree+1, 1))(x) }
	isPositive := func(x *big.Rat) bool { return x.Sign() > 0 }
	degrees := fmt.Sprintf("a whole number from 1 to %d", maxFamilyDegree)
	plain := func(x *big.Rat) float64 { return float64(x.Num().Int64()) }
	return []Family{
		{"chebyshev", "1.05·T_n, with n intervals", "n", strings.Fields("5 10 15 20 25 30 35 60"),
			"degree n", isDegree, degrees, plain, substitute("1.05*chebyshevT(@, z)"), set.Parse, nil},
		{"closing-gap", "the paper's two-interval cubic, whose gap 2α closes", "alpha", strings.Fields("1e-1 1e-2 1e-3 1e-4 1e-5 1e-6 1e-7 1e-8 1e-10 1e-12"),
			"-log10(alpha)", between(zero, one), "between 0 and 1", nearness(zero), substitute(cubic), set.Parse, nil},
		{"shrinking", "the same cubic as α → 1, whose intervals shrink to points", "alpha", strings.Fields("0.9 0.99 0.999 0.9999 0.99999 0.999999 0.9999999 0.99999999 0.9999999999"),
			"-log10(1 - alpha)", between(zero, one), "between 0 and 1", nearness(one), substitute(cubic), set.Parse, nil},
		{"three-intervals", "the symmetric cubic as α → 1/2, whose two gaps close", "alpha", strings.Fields("0.4 0.49 0.499 0.4999 0.49999 0.499999 0.4999999 0.49999999 0.4999999999"),
			"-log10(1/2 - alpha)", between(zero, half), "between 0 and 1/2", nearness(half), substitute("(z^3-(1-@+@^2)z)/(@(1-@))"), set.Parse, nil},
		{"shift", "the three intervals of 3z³-4z+0.1, moved right by s", "s", strings.Fields("1 10 100 1e3 1e4 1e5 1e6 1e8 1e10"),
			"log10(s)", isPositive, "positive",
			func(x *big.Rat) float64 { return -nearness(zero)(x) }, substitute("3(z-@)^3-4(z-@)+0.1"), set.Parse, nil},
		{"random", "4·∏2(z-x_k), for n seeded random zeros in (-1,1)", "n", strings.Fields("4 8 12 16 20 24 28 32"),
			"degree n", isDegree, degrees, plain, randomZeros, set.Parse, nil},
		{"plane-cluster", "z⁵+εz+2, with five complex centers and four critical points that run together", "epsilon",
			strings.Fields("1 1e-2 1e-4 1e-6 1e-8 1e-10 1e-12 1e-16"),
			"-log10(epsilon)", isPositive, "positive", nearness(zero), substitute("z^5+@*z+2"), set.Parse, nil},
		{"closing-discs", "two unit discs with the gap ε, in which the field vanishes", "epsilon", strings.Fields("1 0.1 1e-2 1e-3 1e-4 1e-5 1e-6"),
			"-log10(epsilon)", isPositive, "positive", nearness(zero),
			substitute("disc(-1-@/2, 1) disc(1+@/2, 1)"), set.ParseShapes, []int{24, Float64Bits, 80}},
		{"deepening-notch", "a block with a notch of the width 1 and the depth d, in which the prevertices crowd like exp(-πd)", "d", strings.Fields("2 4 6 8 10 12"),
			"depth d", between(zero, big.NewRat(61, 1)), "between 0 and 61", func(x *big.Rat) float64 { depth, _ := x.Float64(); return depth },
			substitute("polygon(0, 4, 4+(@+1)*i, 2+(@+1)*i, 2+i, 1+i, 1+(@+1)*i, (@+1)*i)"), set.ParseShapes, []int{24, Float64Bits, 80}},
	}
}

// Cases returns the family's sets for some values of its parameter, or for the
// default ones. Only the random family uses the seed.
func (f Family) Cases(ctx context.Context, values []string, seed uint64) ([]Case, error) {
	if f.expression == nil {
		return nil, fmt.Errorf("the family %q does not come from Families", f.Name)
	}
	if len(values) == 0 {
		values = f.Values
	}
	cases := make([]Case, len(values))
	for k, text := range values {
		x, err := poly.ParseNumber(ctx, text)
		if err != nil {
			return nil, fmt.Errorf("value %d, %w", k+1, err)
		}
		if !x.IsReal() || !f.admits(x.Re()) {
			return nil, fmt.Errorf("in the family %s, %s must be %s, not %.40s", f.Name, f.Parameter, f.rangeText, text)
		}
		cases[k] = Case{Family: f.Name, Parameter: text, Position: f.position(x.Re())}
		if cases[k].Set, err = f.parse(ctx, f.expression(x.Re(), seed)); err != nil {
			return nil, err
		}
	}
	return cases, nil
}

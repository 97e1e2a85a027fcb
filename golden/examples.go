package golden

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

// Example is a named set, perhaps with parameters.
type Example struct {
	Name        string `json:"name"`
	Source      string `json:"source,omitempty"` // its number in the paper
	Description string `json:"description"`
	// Formula is P, with each parameter's name standing for its value. It is empty
	// for a set of intervals or of shapes.
	Formula    string      `json:"formula,omitempty"`
	Parameters []Parameter `json:"parameters"`
	// Range says in words which values the parameters may take.
	Range string `json:"range,omitempty"`

	admits func(v []*big.Rat) bool
}

// Parameter is a parameter of an [Example].
type Parameter struct {
	Name    string `json:"name"`
	Default string `json:"default"`
}

// degreeSeven is the polynomial of Example 5.4, as printed.
const degreeSeven = "-75.60176146228515z^7 - 6.112631353464664z^6 + 130.38101983617594z^5 + 7.91625847587283z^4" +
	" - 63.44786532361087z^3 - 1.793124210064775z^2 + 7.668606949720056z - 0.010502912343433701"

func increasing(xs ...*big.Rat) bool {
	for i := 1; i < len(xs); i++ {
		if xs[i-1].Cmp(xs[i]) >= 0 {
			return false
		}
	}
	return true
}

// Examples returns every example of Schiefermayr and Sète (arXiv:2306.17715), the
// Cantor set, some sets with complex centers, and some of shapes.
func Examples() []Example {
	zero, one := new(big.Rat), big.NewRat(1, 1)
	whole := func(x *big.Rat, least, most int64) bool {
		return x.IsInt() && increasing(big.NewRat(least-1, 1), x, big.NewRat(most+1, 1))
	}
	chebyshev := func(name, degree string) Example {
		return Example{name, "Example 5.6", "n intervals about the zeros of a Chebyshev polynomial", "alpha*chebyshevT(n, z)",
			[]Parameter{{"alpha", "1.05"}, {"n", degree}}, "alpha > 1, and n whole from 1 to 5000",
			func(v []*big.Rat) bool { return increasing(one, v[0]) && whole(v[1], 1, poly.MaxDegree) }}
	}
	return []Example{
		{"two-intervals", "Example 3.2", "two intervals with a gap of 2·alpha, and exponents 2/3 and 1/3",
			"1 + (z-1)(2z+1+alpha^2)^2/(1-alpha^2)^2", []Parameter{{"alpha", "0.1"}}, "0 < alpha < 1",
			func(v []*big.Rat) bool { return increasing(zero, v[0], one) }},
		{"symmetric-intervals", "Example 3.5", "[-beta,-alpha] and [alpha,beta], whose centers are ±(alpha+beta)/2",
			"2(z^2-beta^2)/(beta^2-alpha^2) + 1", []Parameter{{"alpha", "0.2"}, {"beta", "2"}}, "0 < alpha < beta",
			func(v []*big.Rat) bool { return increasing(zero, v[0], v[1]) }},
		{"crossing-arcs", "Example 3.6", "two components, each an interval crossed by an arc",
			"(z^2-alpha^2)^2", []Parameter{{"alpha", "1.01"}}, "alpha > 1",
			func(v []*big.Rat) bool { return increasing(one, v[0]) }},
		{"three-intervals", "Example 4.1", "three intervals with gaps of 2·alpha and 2·beta",
			"-1 - ((z-(alpha^2-beta^2-1)/2)^2-alpha^2)(z-1)/(((alpha^2-beta^2+1)/2)^2-alpha^2)",
			[]Parameter{{"alpha", "0.05"}, {"beta", "0.3"}}, "alpha > 0, beta > 0 and alpha+beta < 1",
			func(v []*big.Rat) bool { return increasing(zero, v[0], new(big.Rat).Add(v[0], v[1]), one) }},
		{"symmetric-three-intervals", "Example 4.3", "[-1,alpha-1], [-alpha,alpha] and [1-alpha,1]",
			"(z^3-(1-alpha+alpha^2)z)/(alpha(1-alpha))", []Parameter{{"alpha", "0.2"}}, "0 < alpha < 1/2",
			func(v []*big.Rat) bool { return increasing(zero, v[0], big.NewRat(1, 2)) }},
		{"degree-seven", "Example 5.4", "six components as printed, and the paper's four once gaps of 1e-12 are closed",
			degreeSeven, []Parameter{}, "", nil},
		{"five-intervals", "Example 5.5", "five intervals without symmetry",
			"26z^5 + 5z^4 - 32z^3 - 5z^2 + 7z + 1/2", []Parameter{}, "", nil},
		chebyshev("ten-intervals", "10"),
		chebyshev("twenty-intervals", "20"),
		{"cantor", "", "the 2^level intervals of a stage of the middle-thirds Cantor set", "",
			[]Parameter{{"level", "3"}}, "level whole from 0 to 10",
			func(v []*big.Rat) bool { return whole(v[0], 0, 10) }},
		{"complex-quintic", "", "four components without symmetry, one of them with two zeros",
			"z^5 + i*z^2 + 1/2", []Parameter{}, "", nil},
		{"star", "", "n intervals about one critical point of the multiplicity n-1", "z^n - beta",
			[]Parameter{{"n", "3"}, {"beta", "2"}}, "n whole from 2 to 5000, and beta > 1",
			func(v []*big.Rat) bool { return whole(v[0], 2, poly.MaxDegree) && increasing(one, v[1]) }},
		{"dendrite", "", "eight arcs from the third iterate of z²+i", "((z^2+i)^2+i)^2+i", []Parameter{}, "", nil},
		{"two-discs", "", "two unit discs about ±(1+gap/2)", "", []Parameter{{"gap", "1"}}, "gap > 0",
			func(v []*big.Rat) bool { return increasing(zero, v[0]) }},
		{"three-shapes", "", "a disc, a segment and an ellipse without symmetry", "", []Parameter{}, "", nil},
		{"four-discs", "", "discs about ±1 and ±i, around one critical point of the multiplicity 3", "",
			[]Parameter{{"radius", "1/2"}}, "0 < radius < sqrt(2)/2",
			func(v []*big.Rat) bool {
				return v[0].Sign() > 0 && increasing(new(big.Rat).Mul(v[0], v[0]), big.NewRat(1, 2))
			}},
		{"disc-grid", "", "equal discs about j+ki, for whole j and k from 0 to size-1", "",
			[]Parameter{{"size", "3"}, {"radius", "1/4"}}, "size whole from 1 to 16, and 0 < radius < 1/2",
			func(v []*big.Rat) bool { return whole(v[0], 1, 16) && increasing(zero, v[1], big.NewRat(1, 2)) }},
		{"l-shape", "", "three unit squares in the form of an L", "", []Parameter{}, "", nil},
		{"two-squares", "", "two unit squares about ±(1+gap)/2", "", []Parameter{{"gap", "1"}}, "gap > 0",
			func(v []*big.Rat) bool { return increasing(zero, v[0]) }},
		{"regular-polygon", "", "the polygon of the n-th roots of unity", "", []Parameter{{"n", "5"}}, "n whole from 3 to 256",
			func(v []*big.Rat) bool { return whole(v[0], 3, 256) }},
	}
}

// ExampleSet returns the set of a named example. Parameters, as texts for
// poly.ParseNumber, replace the defaults and must be in range.
func ExampleSet(ctx context.Context, name string, parameters map[string]string) (set.Set, error) {
	var names []string
	for _, example := range Examples() {
		if example.Name == name {
			return example.build(ctx, parameters)
		}
		names = append(names, example.Name)
	}
	return set.Set{}, fmt.Errorf("unknown example %.40q; there are %s", name, strings.Join(names, ", "))
}

func (e Example) build(ctx context.Context, given map[string]string) (set.Set, error) {
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.ContainsFunc(e.Parameters, func(p Parameter) bool { return p.Name == name }) {
			return set.Set{}, fmt.Errorf("the example %s has no parameter %.40q", e.Name, name)
		}
	}
	var values []*big.Rat
	var replacements []string
	for _, parameter := range e.Parameters {
		text, changed := given[parameter.Name]
		if !changed {
			text = parameter.Default
		}
		x, err := poly.ParseNumber(ctx, text)
		if err != nil {
			return set.Set{}, fmt.Errorf("parameter %s, %w", parameter.Name, err)
		}
		if !x.IsReal() {
			return set.Set{}, fmt.Errorf("parameter %s must be real", parameter.Name)
		}
		values, replacements = append(values, x.Re()), append(replacements, parameter.Name, "("+x.Re().RatString()+")")
	}
	switch {
	case e.admits != nil && !e.admits(values):
		return set.Set{}, fmt.Errorf("a parameter is out of range: the example %s needs %s", e.Name, e.Range)
	case shapeLists[e.Name] != nil:
		return set.ParseShapes(ctx, shapeLists[e.Name](values))
	case e.Name == "cantor":
		return cantor(int(values[0].Num().Int64()))
	}
	return set.Parse(ctx, strings.NewReplacer(replacements...).Replace(e.Formula))
}

func cantor(level int) (set.Set, error) {
	lefts, scale := []int64{0}, int64(1)
	for range level {
		for _, left := range lefts {
			lefts = append(lefts, left+2*scale)
		}
		scale *= 3
	}
	intervals := make([]set.Interval, len(lefts))
	for k, left := range lefts {
		intervals[k] = set.Interval{Left: big.NewRat(left, scale), Right: big.NewRat(left+1, scale)}
	}
	return set.Union(intervals...)
}

package golden

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/read"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// entry is a case of the suite. Its set is a polynomial, endpoints after the word
// "intervals", or a list after the word "shapes".
type entry struct{ name, set, description string }

// hardCases are chosen to break other people's code.
var hardCases = []entry{
	{"one-interval", "3z - 1", "degree 1: no gap and no critical point"},
	{"touching-all", "T_7(z)", "every critical value is exactly ±1, so seven intervals touch and make one"},
	{"touching-groups", "T_3(3z^3 - 4z + 0.2)", "three components, each of three intervals that touch"},
	{"touching-unequal", "T_2(1 + (z-1)(2z+1.25)^2/0.5625)", "touching points inside components with 4 and 2 zeros"},
	{"gap-1e-8", "1 + (z-1)(2z+1+1e-16)^2/(1-1e-16)^2", "a gap of 2e-8, whose critical value is within float64's rounding of -1"},
	{"gap-1e-35", "(1+1e-70) T_6(z)", "critical values of 1+1e-70: six components, where float64 sees one"},
	{"gap-just-closed", "(1-1e-30) T_4(z)", "critical values just below 1: one component with three tiny arcs"},
	{"gap-mixed", "T_4(z) + 1e-20", "one gap of about 1e-10 beside two tiny arcs"},
	{"tiny-components", "1e40(z^3 - z) + z^2", "components about 1e-40 long, and a center at 9e-121"},
	{"tiny-beside-large", "1e6 (z^2 - 1e-5)(z - 100)", "a component of length 2e-10 far from two of length 3e-6"},
	{"shrinking", "1 + (z-1)(2z+1+0.999999^2)^2/(1-0.999999^2)^2", "the paper's cubic with intervals of length 2e-6 and 5e-13"},
	{"clustered", "1e90 z (z - 1e-40)(z - 1)", "two centers 1e-40 apart beside a third at distance 1"},
	{"exponents-4-1", "z^4 (z - 2)", "a fourfold zero, and exponents 4/5 and 1/5"},
	{"exponents-20-1", "z^20 (z - 2)", "a star of 40 arcs beside an interval of length 2e-6"},
	{"arcs-multiple", "(z-2)^3 (z+2)^2 + 1/2", "multiple critical points inside the set, and zeros that are not real"},
	{"arcs-complex-critical", "0.9 T_3(z^2 (z-3))", "critical points off the real line whose values are real"},
	{"arcs-three", "T_2(z^4 - 3z^2 + 1)/2", "three symmetric components with arcs"},
	{"arcs-far-zeros", "T_2(z^4 (z-2) + 1/2)", "zeros off the real line, which only a path assigns to components"},
	{"arcs-star", "z^5 + 1/3", "one component with a fourfold critical point"},
	{"imaginary-two", "i(z^3 - z^2)", "imaginary coefficients: each component meets the real line in one point"},
	{"imaginary-four", "i(z^4 - 3z^2 + z)", "imaginary coefficients, with a critical value of 0.08i"},
	{"conjugate", "z^2 + 2", "two conjugate intervals, whose centers are imaginary"},
	{"conjugate-arcs", "(z^2 + 1.01^2)^2", "the second case of Theorem 3.3"},
	{"conjugate-shifted", "(z^2 + z + 2)^2", "a conjugate pair that is not symmetric about 0"},
	{"complex-one", "(1+i)(z - 1 - 2i)^3 + 1/2", "complex coefficients and one component, whose center is not real"},
	{"negative-lead", "-26z^5 - 5z^4 + 32z^3 + 5z^2 - 7z - 1/2", "-P has the same set as the five-interval example"},
	{"degree-40", "2T_40(z) + T_39(z)/2 + T_37(z)/3", "40 intervals without symmetry, where Horner's rule loses 15 digits"},
	{"degree-64", "1.05 T_64(z)", "64 intervals, whose rounded coefficients describe another set"},
	{"wilkinson", "(z-1)(z-2)(z-3)(z-4)(z-5)(z-6)(z-7)(z-8)(z-9)(z-10)(z-11)(z-12)/10000", "evenly spaced zeros, with critical values from 2.6 to 447 in size"},
	{"julia", "((((z^2-3)^2-3)^2-3)^2-3)/2", "16 intervals in nested clusters"},
	{"far-1e20", "3(z-1e20)^3 - 4(z-1e20) + 0.1", "a set of size 1 at 1e20, whose centers share one float64"},
	{"scale-1e-200", "3(1e200z)^3 - 4e200z + 0.1", "a set of size 1e-200, whose leading coefficient overflows float64"},
	{"scale-1e100", "3(z/1e100)^3 - 4z/1e100 + 0.1", "a set of size 1e100, which breaks absolute tolerances"},
	{"plane-real-critical", "z^3 - 3z + 5", "real critical points, but two conjugate centers beside a real one"},
	{"plane-axis", "z^4 + 4z^2", "three centers on the imaginary axis, the middle one with two zeros"},
	{"plane-false-solutions", "z^4 + z + 2", "the equations for the centers have 16 solutions, and only this one is Walsh's"},
	{"plane-multiple", "z^12 - 2", "a critical point of the multiplicity 11"},
	{"plane-cluster", "z^5 + 1e-30z + 2", "four critical points within 3e-8 of 0, whose values agree to 37 digits"},
	{"plane-multiple-zeros", "(z^2+1)^3 (z-2)^2", "multiple zeros, and exponents 3/8, 3/8 and 1/4"},
	{"plane-equal-values", "T_3(z^3 + z + i)", "three components of three arcs that touch, with critical values of exactly ±1"},
	{"plane-near-touch", "z^3 - 3z + 1 + 1e-25i", "a critical value 1e-25 from -1, so that two components nearly touch"},
	{"plane-far", "(z-1e15)^3 + i(z-1e15) + 2", "complex centers at 1e15"},
	{"intervals-one", "intervals 2 7", "one interval, with center 4.5 and capacity 1.25"},
	{"intervals-two", "intervals -1 -0.3 0.1 1", "two intervals with irrational exponents"},
	{"intervals-symmetric", "intervals -5 -3 3 5", "centers ±4 and capacity 2"},
	{"intervals-preimage", "intervals -1 -19/32 -79/160 5/32 121/160 1", "the three-interval example by its endpoints"},
	{"intervals-touching", "intervals 0 1 1 2 3 4", "two intervals that touch and must be merged"},
	{"intervals-tiny-gap", "intervals -1 0.2 0.200000000001 1", "a gap of 1e-12"},
	{"intervals-tiny", "intervals -1 0 0.5 0.500000000001 1 2", "an interval of 1e-12, which still has the exponent 0.012"},
	{"intervals-scales", "intervals 0 1 1.0001 3 10 10.001", "a narrow gap, and a short interval far away"},
	{"intervals-constants", "intervals -1 -sqrt(2)/2 cos(pi/5) 1", "endpoints that are not rational, which no float64 holds"},
	{"shapes-ellipse", "shapes ellipse(1+2i, 3+4i, 1)", "one turned ellipse, with center 1+2i and capacity 3"},
	{"shapes-segments", "shapes segment(-3-4i, -1.8-2.4i) segment(1.8+2.4i, 3+4i)", "two intervals on a slanted line, with centers ±(2.4+3.2i) and capacity 2"},
	{"shapes-constants", "shapes disc(0, 1/2) ellipse(3+sqrt(3)*i, exp(i*pi/3), 1/4)", "a center and a direction that are not rational, which no float64 holds"},
	{"shapes-neck", "shapes disc(0, 1) disc(1.55, 1/2)", "two discs 0.05 apart, with a field of about 1e-7 between them"},
	{"shapes-speck", "shapes disc(0, 1) disc(1.002, 0.001)", "a disc of the radius 0.001, as far from a unit disc"},
	{"shapes-tip", "shapes segment(-1, 1) segment(0.3+0.01i, 0.5+i)", "the tip of one segment 0.01 from the side of another"},
	{"paths-thin", "shapes rectangle(0, 1+0.001i)", "a rectangle a thousand times as long as wide"},
	{"paths-notch", "shapes polygon(0, 4, 4+9i, 2+9i, 2+i, 1+i, 1+9i, 9i)", "a notch eight times as deep as wide, whose prevertices are within 1e-12 of each other"},
	{"paths-polyline", "shapes polyline(0, 1, 1+i, 3+2i)", "an open broken line"},
	{"paths-arcs", "shapes arc(0.96-0.28i, 1, 0.96+0.28i) arc(-0.96-0.28i, -1, -0.96+0.28i)", "two arcs of the unit circle, with centers ±1 and capacity sqrt(0.28)"},
}

func (e entry) build(ctx context.Context) (set.Set, error) {
	if list, isShapes := strings.CutPrefix(e.set, "shapes"); isShapes {
		return set.ParseShapes(ctx, list)
	}
	list, isIntervals := strings.CutPrefix(e.set, "intervals")
	if !isIntervals {
		return set.Parse(ctx, e.set)
	}
	var intervals [][2]exact.Real
	for ends := strings.Fields(list); len(ends) >= 2; ends = ends[2:] {
		left, leftErr := read.Constant(ctx, ends[0])
		right, rightErr := read.Constant(ctx, ends[1])
		if err := errors.Join(leftErr, rightErr); err != nil {
			return set.Set{}, err
		}
		intervals = append(intervals, [2]exact.Real{left.Re, right.Re})
	}
	return set.UnionOf(ctx, intervals...)
}

// Suite computes the standard suite afresh, to any number of digits: the named
// examples, and sets chosen to break other code. [Cases] has it ready at 50.
func Suite(ctx context.Context, digits int) ([]*verify.Certificate, error) {
	type job struct {
		name, description string
		build             func(context.Context) (set.Set, error)
	}
	var jobs []job
	for _, example := range Examples() {
		description := example.Description
		if example.Source != "" {
			description = example.Source + " of the paper: " + description
		}
		for _, parameter := range example.Parameters {
			description += "; " + parameter.Name + " = " + parameter.Default
		}
		jobs = append(jobs, job{example.Name, description, func(ctx context.Context) (set.Set, error) { return example.build(ctx, nil) }})
	}
	jobs = append(jobs, job{"degree-seven-closed", "Example 5.4 of the paper with its two slight gaps closed: the paper's four centers", closedDegreeSeven})
	for _, e := range hardCases {
		jobs = append(jobs, job{e.name, e.description, e.build})
	}
	cases := make([]*verify.Certificate, len(jobs))
	quiet := loop.WithProgress(ctx, nil)
	finished := loop.Count(ctx, "certifying the suite", len(jobs))
	err := loop.Each(ctx, len(jobs), func(i int) error {
		s, err := jobs[i].build(quiet)
		if err == nil {
			cases[i], err = verify.Golden(quiet, s, digits, jobs[i].name, jobs[i].description)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", jobs[i].name, err)
		}
		finished()
		return nil
	})
	if err != nil {
		return nil, err
	}
	return cases, nil
}

func closedDegreeSeven(ctx context.Context) (set.Set, error) {
	s, err := set.Parse(ctx, degreeSeven)
	if err != nil {
		return s, err
	}
	return s.CloseGaps(ctx, big.NewRat(1, 1e12))
}

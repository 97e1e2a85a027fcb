package set_test

import (
	"context"
	"fmt"

	"mpwalsh/mp/read"
	"mpwalsh/verify/set"
)

func ExampleParseIntervals() {
	s, err := set.ParseIntervals(context.Background(), "Union(Interval(2, 3), Interval(0, 1/3))")
	fmt.Println(s.Intervals(), err)
	// Output: [[0, 1/3] [2, 3]] <nil>
}

func ExampleParseCoefficients() {
	s, err := set.ParseCoefficients(context.Background(), "0 0 1.5", read.Ascending, read.Chebyshev)
	p, _ := s.Polynomial()
	fmt.Println(p, err)
	// Output: 3z^2 - 1.5 <nil>
}

package algo_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
)

// The expected values are the paper's own evaluations, in Examples 3.2, 3.6 and 4.3.
func closedFormsMatchThePaper[T any](t *testing.T, ar mp.Arithmetic[T]) {
	same := func(want float64, got T) { assert.InDelta(t, want, mp.ToFloat64(ar, got), 1e-14) }

	const a, scale = 0.1, 0.99 * 0.99
	z := (3 - a*a) / 6
	two := algo.TwoComponents(ar, algo.Preimage[T]{Counts: []int{2, 1}, Lead: ar.Float(4 / scale), Mean: ar.Float(-a * a / 3),
		Values: []T{ar.Float(-1 - (z-1)*(2*z+1+a*a)*(2*z+1+a*a)/scale)}})
	root := math.Cbrt((2*math.Pow(a, 6) - 9*math.Pow(a, 4) + 108*a*a + 27 + 2*a*(9-a*a)*math.Pow(3+a*a, 1.5)) / 4)
	same(-a*a/3-root/6, two[0].Re)
	same(-a*a/3+root/3, two[1].Re)

	fourth := math.Pow(1.01, 4)
	outer := math.Pow((fourth+math.Sqrt(fourth*fourth-1))/2, 0.25)
	same(outer, algo.EvenPair(ar, 4, ar.Int(1), ar.Float(fourth), false)[1].Re)
	same(-outer, algo.EvenPair(ar, 4, ar.Int(1), ar.Float(fourth), true)[0].Im)

	const b, c = 0.2, 1 - 0.2 + 0.2*0.2
	three := algo.ThreeSymmetric(ar, algo.Preimage[T]{Counts: []int{1, 1, 1}, Lead: ar.Float(1 / (b * (1 - b))),
		Values: []T{ar.NaN(), ar.Float(2 * math.Pow(c/3, 1.5) / (b * (1 - b)))}})
	same(math.Cbrt(math.Pow(c, 1.5)/2+(2-3*b-3*b*b+2*b*b*b)/4), three[2].Re)

	plane := mp.Over(ar)
	same(1.0/3, algo.OneComponent(ar, 1, plane.Real(ar.Int(3)), plane.Real(ar.Int(-1)))[0].Re)
	assert.Nil(t, algo.TwoComponents(ar, algo.Preimage[T]{}))
}

func TestClosedFormsInEveryArithmetic(t *testing.T) {
	closedFormsMatchThePaper(t, mp.Float64{})
	closedFormsMatchThePaper(t, mp.Big(100))
	closedFormsMatchThePaper(t, ball.Prec(100))
}

func ExampleChebyshev() {
	p := ball.Prec(128)
	centers := algo.Chebyshev(p, 10, p.Quo(p.Int(21), p.Int(20)))
	mid, _, _ := centers[9].Re.Rounded(14)
	fmt.Println(mid)
	// Output: 0.94640059790374
}

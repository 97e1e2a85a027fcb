// Krylov draws how fast the Faber-Walsh polynomials of two intervals fall, for docs/krylov.md.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/cmplx"

	"mpwalsh/mp/read"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

const (
	spectrum = "[-1,-0.3] [0.1,1]"
	degree   = 100
	samples  = 20 * degree // on each interval
)

func main() {
	name := flag.String("o", "krylov.png", "write the picture to this `file`: .png, .svg or .pdf")
	flag.Parse()
	factor, ratios, err := measure(context.Background())
	if err == nil {
		err = picture(factor, ratios, *name)
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(summary(factor, ratios))
}

// measure returns the convergence factor at 0, and max|b_k|/|b_k(0)| for k = 0 … degree.
func measure(ctx context.Context) (factor float64, ratios []float64, err error) {
	s, err := set.ParseIntervals(ctx, spectrum)
	if err != nil {
		return 0, nil, err
	}
	origin, err := read.Point(ctx, "0")
	if err != nil {
		return 0, nil, err
	}
	green, err := verify.Green(ctx, s, origin, 17)
	if err != nil {
		return 0, nil, err
	}
	b, err := verify.NewFaberPolynomial(ctx, s, degree)
	if err != nil {
		return 0, nil, err
	}
	atZero := b.All(0)
	ratios = make([]float64, degree+1)
	for _, x := range chebyshevPoints(s) {
		for k, value := range b.All(complex(x, 0)) { // b_k/cap^k, whose scale cancels
			ratios[k] = max(ratios[k], cmplx.Abs(value/atZero[k]))
		}
	}
	return green.Points[0].Factor.Float64(), ratios, nil
}

// chebyshevPoints crowd at the ends of each interval, as the extrema of b_k do.
func chebyshevPoints(s set.Set) (points []float64) {
	for _, interval := range s.Intervals() {
		low, _ := interval.Left.Float64()
		high, _ := interval.Right.Float64()
		for j := range samples + 1 {
			points = append(points, (low+high)/2+(high-low)/2*math.Cos(math.Pi*float64(j)/samples))
		}
	}
	return points
}

func summary(factor float64, ratios []float64) string {
	text := "  k  ratio     factor^k\n"
	for k := 20; k <= degree; k += 20 {
		text += fmt.Sprintf("%3d  %.2e  %.2e\n", k, ratios[k], math.Pow(factor, float64(k)))
	}
	return text
}

package verify_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
	"mpwalsh/mp/poly"
	"mpwalsh/verify"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/set"
)

// lopsided has n intervals and no symmetry.
func lopsided(n int) string { return fmt.Sprintf("2T_%d(z) + T_%d(z)/2 + T_%d(z)/3", n, n-1, n-3) }

func benchmarkCertify(b *testing.B, s set.Set, digits int) {
	for b.Loop() {
		_, err := verify.Certify(b.Context(), s, digits)
		require.NoError(b, err)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "MB-process")
}

func BenchmarkCertify(b *testing.B) {
	for _, size := range [][2]int{{20, 50}, {100, 50}, {200, 50}, {400, 50}, {1000, 50}, {20, 1000}, {20, 10000}} {
		b.Run(fmt.Sprintf("degree=%d/digits=%d", size[0], size[1]), func(b *testing.B) {
			benchmarkCertify(b, parse(b, lopsided(size[0])), size[1])
		})
	}
}

// BenchmarkHighestDegree should take at most two minutes on two cores, within 1 GB.
func BenchmarkHighestDegree(b *testing.B) {
	p, err := poly.Parse(b.Context(), lopsided(poly.MaxDegree))
	require.NoError(b, err)
	benchmarkCertify(b, parse(b, p.Poly.String()), 50)
}

// gaussian has seeded Gaussian integers as coefficients, and n small components.
func gaussian(n int) string {
	random, expression := rand.New(rand.NewPCG(uint64(n), 0)), fmt.Sprint("5z^", n)
	for k := range n {
		expression += fmt.Sprintf("+(%d%+d*i)z^%d", random.IntN(19)-9, random.IntN(19)-9, k)
	}
	return expression
}

func BenchmarkPlane(b *testing.B) {
	for _, degree := range []int{20, 100, 200, 1000} {
		b.Run(fmt.Sprint("degree=", degree), func(b *testing.B) { benchmarkCertify(b, parse(b, gaussian(degree)), 50) })
	}
}

func BenchmarkCheck(b *testing.B) {
	for _, size := range [][2]int{{100, 50}, {400, 50}, {20, 10000}} {
		b.Run(fmt.Sprintf("degree=%d/digits=%d", size[0], size[1]), func(b *testing.B) {
			var file bytes.Buffer
			require.NoError(b, certify(b, parse(b, lopsided(size[0])), size[1]).WriteJSON(&file))
			for b.Loop() {
				c, err := verify.Read(bytes.NewReader(file.Bytes()))
				require.NoError(b, err)
				require.NoError(b, verify.Check(b.Context(), c))
			}
		})
	}
}

func BenchmarkIntervals(b *testing.B) {
	for _, c := range [][2]string{
		{"two", "-1 -0.3 0.1 1"},
		{"two-gap-1e-12", "-1 0.1 0.100000000001 1"},
		{"three", "-1 0 0.3 0.6 1 2"},
		{"three-interval-1e-12", "-1 0 0.5 0.500000000001 1 2"},
	} {
		b.Run(c[0], func(b *testing.B) { benchmarkCertify(b, union(b, c[1]), 50) })
	}
	b.Run("cantor-6", func(b *testing.B) { benchmarkCertify(b, example(b, "cantor", "level=6"), 50) })
}

func BenchmarkProvedMap(b *testing.B) {
	walsh, err := verify.NewMap(b.Context(), parse(b, fiveIntervals))
	require.NoError(b, err)
	for _, at := range []string{"0.3+0.2i", "0.1+0.01i", "1.5"} {
		b.Run(at, func(b *testing.B) {
			z := number(b, at)
			for b.Loop() {
				_, err := walsh.At(b.Context(), z, 50)
				require.NoError(b, err)
			}
		})
	}
}

func BenchmarkFloat64Map(b *testing.B) {
	solver, err := guess.NewSolver(b.Context(), parse(b, fiveIntervals))
	require.NoError(b, err)
	chart, err := (&conformal.Mapper{Solver: solver}).Chart(b.Context(), 96)
	require.NoError(b, err)
	for _, at := range []string{"0.3+0.2i", "0.1+0.01i", "1.5"} {
		b.Run(at, func(b *testing.B) {
			z := guess.PointIn(chart.Prec, mp.Float64{}, solver.Normal(chart.Prec, constant(b, at)))
			for b.Loop() {
				if _, err := chart.Images.Float64(b.Context(), complex(z.Re, z.Im), false); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

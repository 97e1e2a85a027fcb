package sketch

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
)

// Roots in a cluster, away from 0, are beyond Horner's rule in float64.
func TestFibersAreThoseOfThePlainSolver(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 30 {
		ar := mp.Big([]int{200, 200, 600}[i%3])
		plane, spread := mp.Over(ar), math.Pow10(-r.IntN(3))
		draw := func(mean, size float64) bigComplex {
			return bigComplex{Re: ar.Float(mean + size*r.NormFloat64()), Im: ar.Float(size * r.NormFloat64())}
		}
		p := []bigComplex{plane.Real(ar.Int(1))}
		for range 1 + r.IntN(9) {
			root := draw(1, spread)
			p = append([]bigComplex{plane.Real(ar.Int(0))}, p...)
			for k := range len(p) - 1 {
				p[k] = plane.Sub(p[k], plane.Mul(root, p[k+1]))
			}
		}
		f := newFibers(ar, p)
		var found fiber
		for range 2 {
			var err error
			found, err = f.solve(t.Context(), draw(0, math.Pow(spread, float64(len(p)))), found)
			require.NoError(t, err)
			want, err := f.plain(t.Context(), found)
			require.NoError(t, err)
			for k, z := range want.points {
				require.Less(t, cmplx.Abs(z-found.points[k]), 1e-10, "case %d", i)
			}
		}
	}
}

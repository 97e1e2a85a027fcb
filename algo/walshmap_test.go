package algo_test

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/green"
)

// symmetricPair is the map of [-1.5,-0.5] ∪ [0.5,1.5], the pre-image under z²-1.25.
func symmetricPair() algo.Map[float64] {
	ar, zero := mp.Float64{}, math.Sqrt(1.25)
	return algo.Map[float64]{
		Arithmetic: ar, Levels: []float64{0}, LogCapacity: -math.Ln2 / 2,
		Set: green.Domain[float64]{Edges: []float64{-1.5, -0.5, 0.5, 1.5}, Saddles: []float64{0},
			Potential: green.Preimage[float64]{Arithmetic: ar, Lead: mp.Complex[float64]{Re: 1}, Zeros: mp.Over(ar).Reals([]float64{-zero, zero})}},
		Lemniscate: green.Domain[float64]{Edges: []float64{-1, -1, 1, 1}, Saddles: []float64{0},
			Potential: green.Lemniscate[float64]{Arithmetic: ar, Centers: mp.Over(ar).Reals([]float64{-1, 1}), Exponents: []float64{0.5, 0.5}}},
	}
}

// Example 3.5 gives Φ(z)² = (z² + αβ + √((z²-α²)(z²-β²)))/2.
func TestMapMatchesTheExplicitOne(t *testing.T) {
	m := symmetricPair()
	rapid.Check(t, func(t *rapid.T) {
		z := complex((float64(rapid.IntRange(-40, 40).Draw(t, "re"))+0.5)/10, rapid.SampledFrom([]float64{0, 1e-9, -1e-3, 0.2, -3}).Draw(t, "im"))
		w, err := m.At(t.Context(), mp.Complex[float64]{Re: real(z), Im: imag(z)})
		if x := math.Abs(real(z)); imag(z) == 0 && 0.5 < x && x < 1.5 {
			require.ErrorIs(t, err, algo.ErrInside)
			return
		}
		require.NoError(t, err)
		root := cmplx.Sqrt(z+1.5) * cmplx.Sqrt(z+0.5) * cmplx.Sqrt(z-0.5) * cmplx.Sqrt(z-1.5)
		require.InDelta(t, 0, cmplx.Abs(z*cmplx.Sqrt((z*z+0.75+root)/(2*z*z))-complex(w.Re, w.Im)), 1e-12)
		back, err := m.Inverse().At(t.Context(), w)
		require.NoError(t, err)
		require.InDelta(t, 0, cmplx.Abs(z-complex(back.Re, back.Im)), 1e-12)
	})
}

func ExampleMap() {
	w, err := symmetricPair().At(context.Background(), mp.Complex[float64]{Im: 1})
	fmt.Printf("%.10fi %v\n", w.Im, err)
	// Output: 1.0643224223i <nil>
}

// These are the intervals of the paper's cubic, whose critical point is 299/600.
func ExampleGapZeros() {
	set, err := algo.GapZeros(context.Background(), mp.Float64{}, []float64{-1, 0.395, 0.595, 1}, nil, 50)
	fmt.Printf("%.12f %v\n", set.Zeros, err)
	// Output: [0.498333333333] <nil>
}

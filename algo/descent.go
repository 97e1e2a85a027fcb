package algo

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"

	"mpwalsh/mp"
	"mpwalsh/mp/green"
)

// descent is the potential of intervals in float64, where rounding may have spoilt a tiny gap or
// interval. [green.Intervals] integrates from the nearest endpoint, so it fails if that has merged with
// its neighbour, and takes on the relative error of a tiny length. There a descent integrates down from afar.
type descent struct{ green.Intervals[float64] }

// withDescent returns any other potential as it is.
func withDescent[T any](p green.Potential[T]) green.Potential[T] {
	if s, ok := any(p).(green.Intervals[float64]); ok && len(s.Exponents) > 0 && len(s.Endpoints) == 2*len(s.Exponents) {
		if steady, ok := any(descent{s}).(green.Potential[T]); ok {
			return steady
		}
	}
	return p
}

func (d descent) Value(ctx context.Context, z mp.Complex[float64]) mp.Complex[float64] {
	end, isFirm := d.nearest(z.Re)
	if isFirm {
		if value := d.Intervals.Value(ctx, z); mp.Over(mp.Float64{}).Finite(value) {
			return value
		}
	}
	value := d.descend(ctx, z, end)
	return mp.Complex[float64]{Re: real(value), Im: imag(value)}
}

func (d descent) Level(ctx context.Context, x float64) float64 {
	end, isFirm := d.nearest(x)
	if isFirm {
		if level := d.Intervals.Level(ctx, x); (mp.Float64{}).Finite(level) {
			return level
		}
	}
	return real(d.descend(ctx, mp.Complex[float64]{Re: x}, end))
}

// nearest returns the endpoint nearest to x, and whether W from there loses fewer than 10 bits.
func (d descent) nearest(x float64) (end float64, isFirm bool) {
	i, _ := slices.BinarySearch(d.Endpoints, x)
	if i == len(d.Endpoints) || i > 0 && x-d.Endpoints[i-1] <= d.Endpoints[i]-x {
		i--
	}
	end = d.Endpoints[i]
	return end, d.Exponents[i/2]*math.Abs(end) < 0x1p10*math.Abs(d.Endpoints[i^1]-end)
}

// gaussRule reaches float64 on a panel that ends four times as high above the real line as it starts.
var gaussRule = sync.OnceValues(func() (nodes, weights []float64) {
	nodes, weights = make([]float64, 18), make([]float64, 18)
	quad.Legendre{}.FixedLocations(nodes, weights, 0, 1)
	return nodes, weights
})

// descend returns W(z) from its value high above z, where no endpoint is used.
func (d descent) descend(ctx context.Context, z mp.Complex[float64], end float64) complex128 {
	const high, mostPanels = 4, 128
	nodes, weights := gaussRule()
	clearance := math.Hypot(z.Re-end, z.Im)
	var rise complex128
	for range mostPanels {
		if z.Im > high || math.Abs(z.Re) > high {
			far := d.Intervals.Value(ctx, z)
			return complex(far.Re, far.Im) - rise
		}
		length := max(3*z.Im, clearance/2)
		for k, node := range nodes {
			slope := d.Slope(mp.Complex[float64]{Re: z.Re, Im: z.Im + length*node})
			rise += complex(slope.Re, slope.Im) * complex(0, length*weights[k])
		}
		z.Im += length
	}
	return cmplx.NaN()
}

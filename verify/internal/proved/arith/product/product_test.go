package product_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/product"
)

const fine = ball.Prec(600)

var plane = fine.Complex()

func point(re, im float64) ball.Complex { return ball.Complex{Re: fine.Float(re), Im: fine.Float(im)} }

// blurred returns a box with z at one of its corners, or on a side.
func blurred(t *rapid.T, z ball.Complex) ball.Complex {
	part := func(x ball.Ball) ball.Ball {
		shift := fine.Float(rapid.SampledFrom([]float64{0, 0, 0, 0, 0x1p-30, -0x1p-30}).Draw(t, "shift"))
		return fine.Add(x, shift).Widen(shift.Abs())
	}
	return ball.Complex{Re: part(z.Re), Im: part(z.Im)}
}

func TestProductHoldsThePlainOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		coordinate := func() ball.Ball { return fine.Quo(fine.Int(rapid.IntRange(-50, 50).Draw(t, "x")), fine.Int(21)).Mid() }
		z, want := ball.Complex{Re: coordinate(), Im: coordinate()}, point(1, 0)
		size := rapid.IntRange(0, 6).Draw(t, "size")
		skip := rapid.IntRange(product.All, size-1).Draw(t, "skip")
		points, counts := make([]ball.Complex, size), make([]int, size)
		for k := range points {
			d := plane.Ldexp(plane.Add(ball.Complex{Re: coordinate(), Im: coordinate()}, point(0x1p-6, 0)), -rapid.IntRange(0, 10).Draw(t, "near"))
			points[k], counts[k] = blurred(t, plane.Sub(z, d)), rapid.IntRange(1, 20).Draw(t, "count")
			for i := 0; i < counts[k] && k != skip; i++ {
				want = plane.Mul(want, d)
			}
		}
		got := product.New(ball.Prec(rapid.IntRange(40, 200).Draw(t, "prec")), points, counts).At(blurred(t, z), skip)
		require.True(t, got.Re.Overlaps(want.Re) && got.Im.Overlaps(want.Im), "%v, not %v", got, want)
		require.True(t, got.Re.Rad().Less(plane.Abs(want).Ldexp(-2)))
	})
}

// Far from the points, cutting the running product is the largest error.
func TestProductCountsItsOwnRoundings(t *testing.T) {
	z, want := point(1e9+0.25, 3e9), point(1, 0)
	for range 30 {
		want = plane.Mul(want, z)
	}
	got := product.New(60, []ball.Complex{{}}, []int{30}).At(z, product.All)
	assert.True(t, got.Re.Overlaps(want.Re) && got.Im.Overlaps(want.Im))
	assert.Greater(t, got.Re.Accuracy(), 45)
}

func TestProductRefusesWhatItCannotBound(t *testing.T) {
	wide := ball.Complex{Re: fine.Int(1).Widen(ball.Pow2(-3))}
	for name, got := range map[string]ball.Complex{
		"at a point":        product.New(60, []ball.Complex{point(1, 1)}, []int{1}).At(point(1, 1), product.All),
		"a wide power":      product.New(60, []ball.Complex{wide}, []int{40}).At(point(0, 0), product.All),
		"an undefined zero": product.New(60, []ball.Complex{plane.NaN(), wide}, []int{1, 1}).At(point(9, 0), product.All),
		"an undefined Re":   product.New(60, []ball.Complex{point(1, 1)}, []int{1}).At(ball.Complex{Re: fine.NaN()}, product.All),
		"an undefined Im":   product.New(60, []ball.Complex{point(1, 1)}, []int{1}).At(ball.Complex{Im: fine.NaN()}, product.All),
		"a negative count":  product.New(60, []ball.Complex{point(1, 1)}, []int{-1}).At(point(0, 0), product.All),
		"too few counts":    product.New(60, []ball.Complex{point(1, 1)}, nil).At(point(0, 0), product.All),
		"an undefined z":    product.New(60, []ball.Complex{point(1, 1)}, []int{1}).At(plane.NaN(), product.All),
	} {
		assert.False(t, plane.Finite(got), name)
	}
}

// The bound has slack, so it is held to its formula: 2S, with S summed over 8 factors of size 1.
func TestProductAddsEachError(t *testing.T) {
	r := ball.Pow2(-20)
	wide := ball.Complex{Re: r.Rad().Widen(r), Im: r.Rad().Widen(r)}
	for name, c := range map[string]struct {
		z, first, second ball.Complex
		each             float64
	}{
		"grid and cuts": {z: point(1, 0), each: 5 * 0x1p-60},
		"z":             {z: plane.Add(point(1, 0), wide), each: 0x1p-19},
		"first point":   {z: point(1, 0), first: wide, each: 0x1p-19},
		"second point":  {z: point(0, 1), second: wide, each: 0x1p-19},
	} {
		got := product.New(60, []ball.Complex{c.first, c.second}, []int{4, 4}).At(c.z, product.All)
		least := fine.Float(0.999 * 2 * 8 * c.each)
		assert.True(t, least.Less(got.Re.Rad()) && least.Less(got.Im.Rad()), "%s: %v", name, got)
	}
	assert.False(t, plane.Finite(product.New(60, []ball.Complex{wide}, []int{8}).At(point(0x1p-16, 0), product.All)), "S > 1")
}

// Beyond 2^30 the exponent could wrap around in 32 bits.
func TestRunningExponentIsLimited(t *testing.T) {
	const step = 1 << 16
	for prec, exp := range map[ball.Prec]int{60: step, step + 64: -step} {
		power := func(n int) ball.Complex {
			return product.New(prec, []ball.Complex{{}}, []int{n}).At(ball.Complex{Re: ball.Pow2(exp)}, product.All)
		}
		assert.True(t, plane.Finite(power(16)), exp)
		assert.False(t, plane.Finite(power(1<<14+16)), exp)
	}
}

package mp

import (
	"mpwalsh/mp/internal/bigexp"

	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ALTree/bigfloat"
)

func TestTableLogRoundsAsTheLibraryDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		bits := Big(18 + r.IntN(bigexp.MaxBits-17))
		x := bits.Ldexp(bits.Sqrt(big.NewFloat(1+3*r.Float64())), []int{0, -1, r.IntN(129) - 65}[r.IntN(3)])
		if got, want := tableLog(x, bits), bigfloat.Log(x); got.Cmp(want) != 0 {
			t.Fatalf("log %v at %d bits is %v, not %v", x, bits, got, want)
		}
	}
}

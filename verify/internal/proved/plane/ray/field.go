package ray

import (
	"errors"
	"math"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/product"
)

// Root encloses a zero of Π or of Π′.
type Root struct {
	At           ball.Complex
	Multiplicity int
}

// Field is a polynomial Π. It is safe for concurrent use.
type Field struct {
	prec     ball.Prec
	distinct []Root // the critical points
	// zeros and critical are repeated by multiplicity. Those of one index are near each
	// other, which only makes the bounds tighter.
	zeros, critical []ball.Complex
	owners          []int // the index in distinct of each of critical
	rough           view  // the same points in float64
	reach           float64
	mass            int // Λ′ is this times ∏(z-critical)/∏(z-zero)
	values          *product.Points
}

// NewField takes all n zeros and all n-1 critical points, counted by multiplicity, and
// the precision at which to work in balls. The points must be below 2^20 in size.
func NewField(prec ball.Prec, zeros, critical []Root) (*Field, error) {
	f := &Field{prec: prec, distinct: critical}
	var points []ball.Complex
	var counts []int
	for _, zero := range zeros {
		points, counts = append(points, zero.At), append(counts, zero.Multiplicity)
		f.zeros = append(f.zeros, slices.Repeat([]ball.Complex{zero.At}, max(zero.Multiplicity, 0))...)
	}
	for j, point := range critical {
		for range point.Multiplicity {
			f.critical, f.owners = append(f.critical, point.At), append(f.owners, j)
		}
	}
	if len(f.zeros) != len(f.critical)+1 || len(f.zeros) > maxTerms {
		return nil, errors.New("a field has at most 8,192 zeros, and one more than critical points")
	}
	shadows := func(points []ball.Complex) (mids []complex128) {
		for _, point := range points {
			shadow := ball64.Of(point).Narrow()
			mids = append(mids, shadow.Mid)
			f.rough.blur, f.reach = max(f.rough.blur, shadow.Rad), max(f.reach, shadow.Upper())
		}
		return mids
	}
	f.rough.zeros, f.rough.critical = shadows(f.zeros), shadows(f.critical)
	if !(f.reach < 1<<20) {
		return nil, errors.New("the points of a field must be finite and in normal form")
	}
	f.mass = len(f.zeros)
	f.pair()
	f.values = product.New(prec, points, counts)
	return f, nil
}

// pair gives each critical point the nearest zero that is left.
func (f *Field) pair() {
	zeros := f.rough.zeros
	for i, s := range f.rough.critical {
		best, least := i, math.Inf(1)
		for k := i; k < len(zeros); k++ {
			if square := ball64.Norm(s - zeros[k]); square < least {
				best, least = k, square
			}
		}
		zeros[i], zeros[best], f.zeros[i], f.zeros[best] = zeros[best], zeros[i], f.zeros[best], f.zeros[i]
	}
}

// Value contains Π(z).
func (f *Field) Value(z ball.Complex) ball.Complex { return f.values.At(z, product.All) }

func (f *Field) degree() int { return len(f.zeros) }

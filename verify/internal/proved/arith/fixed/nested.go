package fixed

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sync"
)

// Nested is the sum Σ c_n·f_1⋯f_n over n ≥ 1, in which each f_n is one of a few factors.
// It is safe for concurrent use.
type Nested struct {
	prec  Prec
	picks []int
	// terms holds the two parts of each c_n in two's complement, with that many words.
	terms []uint
	words int
	// tails[n] is the length in bits of a bound on Σ|c_m| over m > n, in units.
	tails []int
	// first and second are at least Σ n·|c_n| and Σ n²·|c_n|, and doubt the sum of the radii.
	first, second, doubt float64
}

// NewNested takes at most 2^22 terms c_n, and for each the index of its f_n.
func (p Prec) NewNested(terms []Complex, picks []int) *Nested {
	s := &Nested{prec: p, picks: picks, tails: make([]int, len(terms)+1)}
	var tail, size big.Int
	for n, c := range slices.Backward(terms) {
		order := float64(n + 1)
		s.tails[n] = tail.Add(tail.Add(&tail, size.Abs(c.re)), size.Abs(c.im)).BitLen()
		s.first, s.second, s.doubt = (s.first+order*c.Upper())*up, (s.second+order*order*c.Upper())*up, (s.doubt+c.rad)*up
	}
	s.words = s.wordsAt(0, true)
	s.terms = make([]uint, 2*len(terms)*s.words)
	for n, c := range terms {
		twos(s.terms[2*n*s.words:][:s.words], c.re)
		twos(s.terms[(2*n+1)*s.words:][:s.words], c.im)
	}
	return s
}

// wordsAt returns the words that hold Horner's sums from term n+1 on. Those are below twice the tail, or N
// times that for the slope, plus errors that are far below 2^44·N.
func (s *Nested) wordsAt(n int, withSlope bool) int {
	length := max(s.tails[n], 44) + 4
	if withSlope {
		length += bits.Len(uint(len(s.picks)))
	}
	return (length + bits.UintSize - 1) / bits.UintSize
}

// floor is the least size that a factor counts with where the sum is cut off.
const floor = 0x1p-20

// kept returns an n with 2·|f_1⋯f_n|·Σ|c_m| < 2^-spare units over m > n, or else all.
func (s *Nested) kept(sizes []float64, spare int) int {
	product, exp := 1.0, 0
	for n, pick := range s.picks {
		if product < 0x1p-8 {
			frac, own := math.Frexp(product)
			product, exp = frac, exp+own
		}
		if s.tails[n] == 0 || s.tails[n]+exp+spare+2 < 0 { // the product is below 2·2^exp
			return n
		}
		product *= sizes[pick]
	}
	return len(s.picks)
}

// space is the memory of one evaluation.
type space struct {
	memory    []uint
	fractions []fraction
	sizes     []float64
	scratch   big.Int
}

var spaces = sync.Pool{New: func() any { return new(space) }}

// At returns the sum for N terms. If the factors come with their derivatives, it returns its
// derivative too. Both are undefined unless each |f| ≤ 1+1/2N.
//
// Any N factors then have a product below 2. Let ρ and ρ′ be the largest radii of the f and the f′,
// and D a power of 2 above each |f′|. Over the discs, f_1⋯f_n moves by at most 2n·ρ, and its derivative, which is
// below 2n·D, by 2n·(ρ′+n·D·ρ). The error of each step reaches the sum doubled. The slope is summed over D.
func (s *Nested) At(factors, derivatives []Complex) (sum, slope Complex) {
	w := spaces.Get().(*space)
	defer spaces.Put(w)
	count, m, all := float64(len(s.picks)), s.words, len(factors)+len(derivatives)
	w.memory, w.fractions, w.sizes = slices.Grow(w.memory[:0], (3*all+8)*m)[:(3*all+8)*m], slices.Grow(w.fractions[:0], all)[:all], w.sizes[:0]
	var blur, slopeBlur float64
	for i, f := range factors {
		if w.sizes = append(w.sizes, max(f.Upper(), floor)*up); !(w.sizes[i] <= 1+0.5/(count+1)) {
			return s.prec.undefined(), s.prec.undefined()
		}
		blur = max(blur, f.rad+w.fractions[i].set(f, 0, w.memory[3*i*m:][:3*m], &w.scratch))
	}
	spare, shift := 0, 0
	for _, f := range derivatives {
		if !f.Finite() {
			return s.prec.undefined(), s.prec.undefined()
		}
		_, exp := math.Frexp(f.Upper())
		spare, slopeBlur, shift = 20, max(slopeBlur, f.rad), max(shift, exp)
	}
	for i, f := range derivatives {
		w.fractions[len(factors)+i].set(f, shift, w.memory[3*(len(factors)+i)*m:][:3*m], &w.scratch)
	}
	value, derivative := s.horner(s.kept(w.sizes, spare), w.fractions[:len(factors)], w.fractions[len(factors):], w.memory[3*all*m:])
	// The terms left out add a unit. To the derivative they add N·D, as no size is below 2^-spare.
	lost := 2*count*stepError(m) + 2*s.doubt + 1
	if sum = s.prec.with(integer(value.re), integer(value.im), lost+2*blur*s.first); derivatives == nil {
		return sum, slope
	}
	re, im, steepest := integer(derivative.re), integer(derivative.im), math.Ldexp(1, shift)
	moved := 2 * (slopeBlur*s.first + steepest*blur*s.second)
	return sum, s.prec.with(re.Lsh(re, uint(shift)), im.Lsh(im, uint(shift)), moved+2*count*steepest*(2*stepError(m)+lost+1))
}

// horner sums that many terms. The later ones are smaller, and need fewer words.
func (s *Nested) horner(count int, factors, derivatives []fraction, memory []uint) (sum, slope offset) {
	var parts [8][]uint
	for i := range parts {
		parts[i] = append(memory[i*s.words:][:0], topBit)
	}
	sum, next, slope, nextSlope := offset{parts[0], parts[1]}, offset{parts[2], parts[3]}, offset{parts[4], parts[5]}, offset{parts[6], parts[7]}
	withSlope := len(derivatives) > 0
	for n := count - 1; n >= 0; n-- {
		for len(sum.re) < s.wordsAt(n, withSlope) {
			for _, z := range [...]*offset{&sum, &next, &slope, &nextSlope} {
				z.re, z.im = grow(z.re), grow(z.im)
			}
		}
		add(sum.re, s.terms[2*n*s.words:])
		add(sum.im, s.terms[(2*n+1)*s.words:])
		f := &factors[s.picks[n]]
		if withSlope {
			nextSlope.multiply(slope, f)
			slope.multiply(sum, &derivatives[s.picks[n]])
			add(slope.re, nextSlope.re)
			add(slope.im, nextSlope.im)
			slope.re[len(slope.re)-1] ^= topBit // the sum has two offsets
			slope.im[len(slope.im)-1] ^= topBit
		}
		next.multiply(sum, f)
		sum, next = next, sum
	}
	return sum, slope
}

package taylor

import (
	"context"
	"math/big"
	"sync"
)

const (
	// fineBits are kept below the unit, to absorb what wide.times leaves out.
	fineBits = 3
	// wordsPrec is the highest precision of inWords. It leaves room for a sign and for sums below 64.
	wordsPrec = wideBits - fineBits - 7
)

// workspace is reused, as fresh memory costs a short run more than its arithmetic does.
type workspace struct {
	sums [2][2][]wide // of |s|^m, for ends and zeros, and by the sign of s
	both []signed
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// inWords is byPowerSums without math/big, in eighths of a unit.
//
// A step adds 10 eighths to the error of a power from the product, and 2 units from s. So that
// stays below 9 units. The p_m/2 are below 1, and become fractions exactly. Each product with a
// term is within 10 eighths, and counts twice. Those products sum to at most 20 in size.
func (e *series) inWords(ctx context.Context, visit func(n int, term *big.Int)) error {
	one := wide{w0: 1}.shiftLeft(e.prec + fineBits)
	space := workspaces.Get().(*workspace)
	defer workspaces.Put(space)
	sums := &space.sums
	for i := range 4 {
		sums[i/2][i%2] = append(sums[i/2][i%2][:0], make([]wide, e.terms)...)
	}
	for k := range e.ratios {
		s, kind := fractionOf(&e.ratios[k], e.words), 0
		if e.isZero[k] {
			kind = 1
		}
		addPowers(sums[kind][s.sign][1:], one, &s.wide)
	}
	space.both = append(space.both[:0], make([]signed, 2*e.terms)...)
	halves, terms := space.both[:e.terms], space.both[e.terms:] // of -p_m/2, and φ_n
	terms[0].wide = one
	var term big.Int
	for n := range terms {
		if n > 0 {
			var sides [2]wide // of -2q·|s|^n
			for sign := range sides {
				zeros := sums[1][sign][n]
				sides[sign] = sums[0][sign][n].plus(zeros.plus(zeros).negated())
			}
			if n%2 == 1 {
				sides[1] = sides[1].negated()
			}
			halves[n] = sides[0].plus(sides[1]).split()
			halves[n].wide = halves[n].shiftLeft(wideBits - e.prec - fineBits - 2)
			terms[n] = convolve(halves[:n+1], terms[:n+1])
		}
		visit(n, terms[n].store(&term, fineBits))
	}
	return ctx.Err()
}

// addPowers adds x·s, x·s², … to the sums. They may wrap around, as their difference does not.
func addPowers(sums []wide, x wide, s *wide) {
	x4, x3, x2, x1, x0 := x.w4, x.w3, x.w2, x.w1, x.w0
	for m := 0; m < len(sums) && x4|x3|x2|x1|x0 != 0; m++ {
		x4, x3, x2, x1, x0 = times(x4, x3, x2, x1, x0, s)
		sums[m].add(x4, x3, x2, x1, x0)
	}
}

// convolve returns (2/n)·Σ halves[m]·terms[n-m] over 0 < m ≤ n, for the last index n.
func convolve(halves, terms []signed) signed {
	n := len(terms) - 1
	var sums [2]wide // by sign
	for m := 1; m <= n; m++ {
		half, term := &halves[m], &terms[n-m]
		short, long := &term.wide, &half.wide
		if half.w4 == 0 && (term.w4 != 0 || half.w3 == 0 && (term.w3 != 0 || half.w2 == 0)) {
			short, long = long, short
		}
		sums[(half.sign^term.sign)&1].add(times(short.w4, short.w3, short.w2, short.w1, short.w0, long))
	}
	sum := sums[0].plus(sums[1].negated())
	twice := sum.plus(sum).split()
	return signed{twice.over(uint64(n)), twice.sign}
}

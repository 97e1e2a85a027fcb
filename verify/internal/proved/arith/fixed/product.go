package fixed

import (
	"math/big"
	"math/bits"
	"slices"
)

// Product returns as many coefficients y_k of y = ∏(1-σ_i·x)^β_i as it has weights, for |σ_i| ≤ ¾ and |β_i| < 3. If asked, it
// returns each Σ weights[k]·s_ik over k ≥ 1 too, for weights up to 1 and the coefficients s_ik of σ_i·y/(1-σ_i·x).
//
// They follow from s_ik = σ_i·(y_k + s_i,k-1) and (k+1)·y_k+1 = -Σ β_i·s_ik. Each step takes only the words that its
// numbers need. The results are undefined if those are more than 64 bits before the point, or once stop reports true.
func (p Prec) Product(sigmas, powers, weights []Complex, withSums bool, stop func() bool) (terms, sums []Complex) {
	type factor struct {
		sigma, power fraction
		s, sum       offset
		// The radii are in units, and size is at least the true |s|.
		sigmaRad, powerRad, rad, sumRad, size float64
	}
	m, all := int(p)+64/bits.UintSize, make([]factor, len(sigmas))
	memory, scratch := make([]uint, (10*len(all)+9)*m), new(big.Int)
	take := func(count int) (part []uint) {
		part, memory = memory[:count*m:count*m], memory[count*m:]
		return part
	}
	zero := func(z offset) offset {
		clear(z.re)
		clear(z.im)
		z.re[len(z.re)-1], z.im[len(z.im)-1] = topBit, topBit
		return z
	}
	accumulate := func(z, x offset) {
		add(z.re, x.re)
		add(z.im, x.im)
		z.re[len(z.re)-1] ^= topBit // the sum has two offsets
		z.im[len(z.im)-1] ^= topBit
	}
	fits := len(all) > 0
	for i := range all {
		f := &all[i]
		if fits = fits && sigmas[i].Upper() <= 0.75 && powers[i].Upper() < 3; fits {
			f.sigmaRad, f.powerRad = sigmas[i].rad+f.sigma.set(sigmas[i], 0, take(3), scratch), powers[i].rad+f.power.set(powers[i], 2, take(3), scratch)
			f.s, f.sum = zero(offset{take(1), take(1)}), zero(offset{take(1), take(1)})
		}
	}
	term, lost := p.Exact(1), stepError(m)
	y, sum, next, room := offset{take(1), take(1)}, offset{take(1), take(1)}, offset{take(1), take(1)}, take(3)
	for k, w := range weights {
		isSummed, size := withSums && k > 0, term.Upper()
		longest := max(term.re.BitLen(), term.im.BitLen(), 24)
		for i := 0; i < len(all) && fits; i++ {
			longest = max(longest, length(all[i].s.re), length(all[i].s.im), length(all[i].sum.re), length(all[i].sum.im))
		}
		// A step makes no part more than 8 times as large, and adds one for each factor.
		words := (longest+4+bits.Len(uint(len(all))))/bits.UintSize + 1
		if !fits || words > m || !term.Finite() || isSummed && !(w.Upper() < 1.5) || stop() {
			return slices.Repeat([]Complex{p.undefined()}, len(weights)), slices.Repeat([]Complex{p.undefined()}, len(all))
		}
		for i := 0; i < len(all) && len(all[i].s.re) != words; i++ {
			all[i].s, all[i].sum = all[i].s.resized(words), all[i].sum.resized(words)
		}
		sum, next = sum.resized(words), next.resized(words)
		var weight fraction
		var weightRad, rad float64
		if isSummed {
			weightRad = w.rad + weight.set(w, 0, room, scratch)
		}
		twos(y.re, term.re)
		twos(y.im, term.im)
		zero(sum)
		for i := range all {
			f, sigma := &all[i], sigmas[i].Upper()
			add(f.s.re, y.re)
			add(f.s.im, y.im)
			next.multiply(f.s, &f.sigma)
			f.s, next = next, f.s
			f.rad, f.size = (sigma*(term.rad+f.rad)+f.sigmaRad*(size+f.size)+lost)*up, sigma*(size+f.size)*up
			next.multiply(f.s, &f.power)
			accumulate(sum, next)
			if rad = (rad + powers[i].Upper()*f.rad + f.powerRad*f.size + 4*lost) * up; isSummed {
				next.multiply(f.s, &weight)
				accumulate(f.sum, next)
				f.sumRad = (f.sumRad + w.Upper()*f.rad + weightRad*f.size + lost) * up
			}
		}
		re, im := integer(sum.re), integer(sum.im)
		terms, term = append(terms, term), p.with(re.Lsh(re, 2), im.Lsh(im, 2), rad).Over(-k-1)
	}
	for i := 0; i < len(all) && withSums; i++ {
		sums = append(sums, p.with(integer(all[i].sum.re), integer(all[i].sum.im), all[i].sumRad))
	}
	return terms, sums
}

// length is the bits of a part without its sign, or one more.
func length(x []uint) int {
	top := len(x) - 1
	sign, word := uint(int(x[top]^topBit)>>(bits.UintSize-1)), x[top]^topBit
	for top > 0 && word == sign {
		top--
		word = x[top]
	}
	return top*bits.UintSize + bits.Len(word^sign) + 1
}

// resized gives z that many words, within its capacity. They must hold it.
func (z offset) resized(words int) offset {
	for len(z.re) < words {
		z.re, z.im = grow(z.re), grow(z.im)
	}
	if len(z.re) > words {
		z.re, z.im = z.re[:words], z.im[:words]
		z.re[words-1] ^= topBit
		z.im[words-1] ^= topBit
	}
	return z
}

package ball

import (
	"math"
	"math/big"

	"mpwalsh/mp"
)

func (p Prec) Sqrt(x Ball) Ball {
	if x.IsZero() {
		return Ball{}
	}
	if x.Sign() <= 0 || p > maxPrec {
		return undefined
	}
	x = p.trim(x)
	shift := max(0, 2*p.Prec()+8-x.man.BitLen())
	shift += (x.exp - shift) & 1
	var square, defect big.Int
	square.Lsh(&x.man, uint(shift))
	z := Ball{man: *roughSqrt(&square), exp: (x.exp - shift) / 2}
	defect.Sub(&square, defect.Mul(&z.man, &z.man))
	// For any s > 0, |√x - s| = |x - s²|/(√x + s) ≤ |x - s²|/s.
	z.rad = magOf(&defect, x.exp-shift, up).add(x.rad).quo(z.lower())
	return p.finish(&z)
}

// roughSqrt returns √n within a few units. Nothing relies on its accuracy.
func roughSqrt(n *big.Int) *big.Int {
	if n.BitLen() <= 100 {
		head, shift := leadingBits(n, 62)
		return big.NewInt(int64(math.Sqrt(math.Ldexp(float64(head), shift))))
	}
	half := uint(n.BitLen()/4 - 2)
	root := roughSqrt(new(big.Int).Rsh(n, 2*half))
	quotient := new(big.Int).Rsh(n, half)
	quotient.Quo(quotient, root)
	return root.Rsh(root.Add(root.Lsh(root, half), quotient), 1)
}

// SqrtAbs contains √|x|. Unlike Sqrt, it is finite on a ball around zero.
func (p Prec) SqrtAbs(x Ball) Ball {
	if x.Sign() != 0 {
		return p.Sqrt(x.Abs())
	}
	return Ball{}.Widen(p.Sqrt(x.AbsUpper()))
}

func (p Prec) Hypot(x, y Ball) Ball {
	switch {
	case y.IsZero():
		return p.Round(x.Abs())
	case x.IsZero():
		return p.Round(y.Abs())
	}
	// The modulus moves by no more than the point does.
	a, b := x.Mid(), y.Mid()
	work := Prec(p.Prec() + 8)
	return p.Round(work.SqrtAbs(work.Add(work.Mul(a, a), work.Mul(b, b))).widen(x.rad).widen(y.rad))
}

// Root contains the positive n-th root of x, for x > 0 and n ≥ 1.
func (p Prec) Root(x Ball, n int) Ball {
	if n < 1 || p > maxPrec {
		return undefined
	}
	work := Prec(p.Prec() + 48)
	guess := work.Int(1)
	if p > 256 {
		guess = (p/2 + 32).Root(x.Mid(), n).Mid()
	}
	// x^(1/n) = guess·(x/guessⁿ)^(1/n) for any guess > 0, and a good guess
	// leaves Log and Exp only a few terms to sum.
	if guess.Sign() <= 0 {
		return undefined
	}
	ratio := work.Quo(x, mp.PowInt(work, guess, n))
	return p.Mul(guess, work.Exp(work.Quo(work.Log(ratio), work.Int(n))))
}

package ball64

import (
	"math"
	"math/cmplx"
)

var (
	ln2 = rounded(math.Ln2, 0)
	// Turn contains 2πi.
	Turn = rounded(2i*math.Pi, 0)
)

// Exp returns exp(x).
func (x Complex) Exp() Wide {
	if !(x.Upper() < 1<<29) || !(x.Rad < 0.125) {
		return Wide{Frac: Undefined}
	}
	exp, turns := math.Round(real(x.Mid)/math.Ln2), math.Round(imag(x.Mid)/(2*math.Pi))
	if exp != 0 || turns != 0 {
		x = x.Sub(ln2.Mul(Real(exp))).Sub(Turn.Mul(Real(turns)))
	}
	halvings := 0
	for ; x.Upper() > 0.25; halvings++ { // at most 4 times, as |x| < 3.5
		x = Complex{x.Mid * 0.5, x.Rad*0.5 + tiny}
	}
	// For |x| ≤ ¼ the tail is below 2^-58. Each step of Horner's rule errs by less than 4u,
	// and scales the earlier errors by at most ¼. The slope of exp is below 1.3.
	sum := complex(1, 0)
	for k := 12.0; k > 0; k-- {
		product := sum * x.Mid
		sum = complex(1+real(product)/k, imag(product)/k)
	}
	result := Complex{sum, (1.3*x.Rad + 0x1p-50) * up}
	for range halvings {
		result = result.Mul(result)
	}
	return Wide{result, int(exp)}
}

// Log contains some logarithm of x. Nothing proves which, so a caller that needs a branch must ask [Complex.Sheets].
//
// For any guess, log x = guess + log(1+t) with t = x·exp(-guess)-1. If |t| ≤ ½, then
// log(1+t) is within |t|² of t.
func (x Wide) Log() Complex {
	guess := complex(math.Log(Norm(x.Frac.Mid))/2, cmplx.Phase(x.Frac.Mid))
	t := x.Frac.Mul(Exact(-guess).Exp().Narrow()).Sub(Real(1))
	size := t.Upper()
	if !(size <= 0.5) {
		return Undefined
	}
	log := Exact(guess).Add(t).Widen(size * size)
	if x.Exp != 0 {
		log = log.Add(ln2.Mul(Real(float64(x.Exp))))
	}
	return log
}

// Sheets returns the k for which the imaginary part of x+2πi·k is within 2 of turn.
// It reports false if that is not certain.
func (x Complex) Sheets(turn float64) (k float64, ok bool) {
	k = math.Round((turn - imag(x.Mid)) / (2 * math.Pi))
	miss := Complex{complex(0, imag(x.Mid)), x.Rad}.Add(Turn.Mul(Real(k))).Sub(Exact(complex(0, turn)))
	return k, miss.Upper() < 2
}

// MissesNegativeAxis reports whether x is proved to hold neither 0 nor a negative number.
func (x Complex) MissesNegativeAxis() bool {
	return x.Lower() > 0 && (real(x.Mid) >= 0 || math.Abs(imag(x.Mid)) > x.Rad)
}

// PrincipalLog contains the principal logarithm of an x in the right half-plane.
func (x Complex) PrincipalLog() Complex {
	log := x.Split(0).Log()
	if k, ok := log.Sheets(0); !ok || k != 0 { // no other branch is within 2 of 0
		return Undefined
	}
	return log
}

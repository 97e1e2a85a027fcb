package verify

import (
	"math"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

// guardDigits is how many more digits a midpoint has than were asked for.
const guardDigits = 3

// zeroDigits is how much smaller than 10^-2D of the capacity a number must be to
// be written as a ball around zero.
const zeroDigits = 40

// printer writes balls in a form that depends on the true values alone, and not
// on how tightly they happened to be enclosed. So a faster solver, or another
// processor, gives the same bytes.
type printer struct {
	digits  int
	tieBits int // 0 if no float64 is wanted

	zeroRadius ball.Decimal // of a ball around zero
	missing    int          // the bits that the enclosures lack, as far as known
	field      string       // where they do
}

func (p *printer) lack(field string, bits int) {
	if bits = max(bits, 32); bits > p.missing {
		p.missing, p.field = bits, field
	}
}

// verdict asks for more precision if some ball could not be written.
func (p *printer) verdict() error {
	if p.missing == 0 {
		return nil
	}
	return loop.More(p.missing, p.field+" could not be enclosed tightly enough")
}

func (p *printer) useCapacity(capacity value) {
	mid, _, ok := capacity.enclosure(64).Rounded(3)
	if !ok {
		p.lack("capacity", 0)
	}
	p.zeroRadius = ball.NewDecimal(big.NewInt(1), mid.Decade()-2*p.digits-zeroDigits)
}

func (*printer) count(_ string, slot *int, truth int) { *slot = truth }

func (p *printer) visit(field string, slot *Ball, truth value) {
	mid, rad, missing := p.round(truth)
	*slot = Ball{Mid: mid.String(), Rad: rad.String()}
	if missing > 0 {
		p.lack(field, missing)
	}
	if p.tieBits > 0 {
		if n := truth.nearest(p.tieBits); n.missing > 0 {
			p.lack(field, n.missing)
		} else if !math.IsInf(n.byRule, 0) {
			slot.Nearest = &n.byRule
		}
	}
}

// round returns the ball to print, or else about how many bits are missing.
func (p *printer) round(truth value) (mid, rad ball.Decimal, missing int) {
	digits := p.digits + guardDigits
	if truth.exact != nil {
		if mid, finite := ball.DecimalOf(truth.exact); finite && mid.Len() <= digits {
			return mid, rad, 0
		}
	}
	bits := ball.DigitBits(digits) + 24
	x := truth.enclosure(bits + 2*truth.exactBits())
	if !x.Finite() {
		return mid, rad, bits
	}
	if truth.exact == nil && !truth.nonzero {
		// The threshold is no decimal, so that no typed number lies on it.
		low := ball.Prec(64)
		threshold := low.Quo(low.Mul(low.Decimal(p.zeroRadius), low.Int(1020)), low.Int(1021))
		if x.AbsUpper().Less(threshold) {
			return mid, p.zeroRadius, 0
		}
		if !threshold.Less(x.AbsLower()) {
			// It may be zero, or may show its digits on the way there.
			return mid, rad, max(1, min(x.Rad().Log2()-threshold.Log2()+8, 2*bits))
		}
	}
	mid, rad, ok := x.Rounded(digits)
	if !ok {
		missing = max(1, bits-x.Accuracy())
	}
	return mid, rad, missing
}

func (v value) exactBits() int {
	if v.exact == nil {
		return 0
	}
	return v.exact.Denom().BitLen()
}

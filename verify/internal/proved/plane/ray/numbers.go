package ray

import (
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// numbers is the complex arithmetic of a chain: discs in float64 where they can tell the
// points apart, and balls otherwise. All decisions are taken on ratios, in float64.
type numbers[D any] interface {
	ofWide(x ball64.Wide) D
	ofBall(x ball.Complex) D
	wide(x D) ball64.Wide
	mid(x D) D
	add(x, y D) D
	sub(x, y D) D
	mul(x, y D) D
	quo(x, y D) D
	exp(x D) D
	// log returns the logarithm whose imaginary part is within 2 of turn.
	log(x D, turn float64) D
	// look returns Π(here)/Π(before), its turn as in view.change, and the view from here.
	look(f *Field, here, before D) (ratio D, turn float64, v view)
}

type discs struct{}

func (discs) ofWide(x ball64.Wide) ball64.Complex    { return x.Narrow() }
func (discs) ofBall(x ball.Complex) ball64.Complex   { return ball64.Of(x).Narrow() }
func (discs) wide(x ball64.Complex) ball64.Wide      { return ball64.Wide{Frac: x} }
func (discs) mid(x ball64.Complex) ball64.Complex    { return ball64.Exact(x.Mid) }
func (discs) add(x, y ball64.Complex) ball64.Complex { return x.Add(y) }
func (discs) sub(x, y ball64.Complex) ball64.Complex { return x.Sub(y) }
func (discs) mul(x, y ball64.Complex) ball64.Complex { return x.Mul(y) }
func (discs) quo(x, y ball64.Complex) ball64.Complex { return x.Quo(y) }
func (discs) exp(x ball64.Complex) ball64.Complex    { return x.Exp().Narrow() }

func (discs) log(x ball64.Complex, turn float64) ball64.Complex { return logNear(x.Split(0), turn) }

func logNear(x ball64.Wide, turn float64) ball64.Complex {
	log := x.Log()
	sheets, ok := log.Sheets(turn)
	if !ok {
		return ball64.Undefined
	}
	return log.Add(ball64.Turn.Mul(ball64.Real(sheets)))
}

func (discs) look(f *Field, here, before ball64.Complex) (ball64.Complex, float64, view) {
	v := f.roughView(here, before)
	ratio, turn := v.change()
	return ratio.Narrow(), turn, v
}

type balls struct{ ball.Prec }

func (balls) ofWide(x ball64.Wide) ball.Complex    { return x.Ball() }
func (balls) ofBall(x ball.Complex) ball.Complex   { return x }
func (balls) wide(x ball.Complex) ball64.Wide      { return ball64.Of(x) }
func (b balls) mid(x ball.Complex) ball.Complex    { return b.Complex().Mid(x) }
func (b balls) add(x, y ball.Complex) ball.Complex { return b.Complex().Add(x, y) }
func (b balls) sub(x, y ball.Complex) ball.Complex { return b.Complex().Sub(x, y) }
func (b balls) mul(x, y ball.Complex) ball.Complex { return b.Complex().Mul(x, y) }
func (b balls) quo(x, y ball.Complex) ball.Complex { return b.Complex().Quo(x, y) }
func (b balls) exp(x ball.Complex) ball.Complex    { return b.Complex().Exp(x) }

func (b balls) log(x ball.Complex, turn float64) ball.Complex {
	plane := b.Complex()
	var log ball.Complex
	if x.Re.Mid().Sign() >= 0 {
		log = plane.Log(x)
	} else { // away from the cut
		log = plane.Log(plane.Neg(x))
		log.Im = b.Add(log.Im, b.Pi())
	}
	sheets, ok := ball64.Of(ball.Complex{Im: log.Im}).Narrow().Sheets(turn)
	if !ok {
		return plane.NaN()
	}
	if sheets != 0 {
		log.Im = b.Add(log.Im, b.Mul(b.Pi(), b.Float(2*sheets)))
	}
	return log
}

func (b balls) look(f *Field, here, before ball.Complex) (ball.Complex, float64, view) {
	v := f.closeView(here, before, none)
	_, turn := v.change()
	return b.quo(f.Value(here), f.Value(before)), turn, v
}

// none stands for no index.
const none = -1

// log2 returns about log2|x|.
func log2(x ball64.Wide) float64 { return math.Log2(ball64.Norm(x.Frac.Mid))/2 + float64(x.Exp) }

// pow2 returns an exact number near 2^x.
func pow2(x float64) ball64.Wide {
	if !(math.Abs(x) < 1<<29) {
		return ball64.Wide{Frac: ball64.Undefined}
	}
	whole := math.Floor(x)
	return ball64.Wide{Frac: ball64.Real(math.Exp2(x - whole)), Exp: int(whole)}
}

package ray

import (
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/disc"
)

// numbers is the complex arithmetic of a chain: discs in float64 where they can tell the
// points apart, and balls otherwise. All decisions are taken on ratios, in float64.
type numbers[D any] interface {
	ofWide(x disc.Wide) D
	ofBall(x ball.Complex) D
	wide(x D) disc.Wide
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

func (discs) ofWide(x disc.Wide) disc.Disc    { return x.Disc() }
func (discs) ofBall(x ball.Complex) disc.Disc { return disc.Of(x).Disc() }
func (discs) wide(x disc.Disc) disc.Wide      { return disc.Wide{Frac: x} }
func (discs) mid(x disc.Disc) disc.Disc       { return disc.Exact(x.Mid) }
func (discs) add(x, y disc.Disc) disc.Disc    { return x.Add(y) }
func (discs) sub(x, y disc.Disc) disc.Disc    { return x.Sub(y) }
func (discs) mul(x, y disc.Disc) disc.Disc    { return x.Mul(y) }
func (discs) quo(x, y disc.Disc) disc.Disc    { return x.Quo(y) }
func (discs) exp(x disc.Disc) disc.Disc       { return x.Exp().Disc() }

func (discs) log(x disc.Disc, turn float64) disc.Disc { return logNear(x.Split(0), turn) }

func logNear(x disc.Wide, turn float64) disc.Disc {
	log := x.Log()
	sheets, ok := log.Sheets(turn)
	if !ok {
		return disc.Undefined
	}
	return log.Add(disc.Turn.Mul(disc.Real(sheets)))
}

func (discs) look(f *Field, here, before disc.Disc) (disc.Disc, float64, view) {
	v := f.roughView(here, before)
	ratio, turn := v.change()
	return ratio.Disc(), turn, v
}

type balls struct{ ball.Prec }

func (balls) ofWide(x disc.Wide) ball.Complex      { return x.Ball() }
func (balls) ofBall(x ball.Complex) ball.Complex   { return x }
func (balls) wide(x ball.Complex) disc.Wide        { return disc.Of(x) }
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
	sheets, ok := disc.Of(ball.Complex{Im: log.Im}).Disc().Sheets(turn)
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
func log2(x disc.Wide) float64 { return math.Log2(disc.Norm(x.Frac.Mid))/2 + float64(x.Exp) }

// pow2 returns an exact number near 2^x.
func pow2(x float64) disc.Wide {
	if !(math.Abs(x) < 1<<29) {
		return disc.Wide{Frac: disc.Undefined}
	}
	whole := math.Floor(x)
	return disc.Wide{Frac: disc.Real(math.Exp2(x - whole)), Exp: int(whole)}
}

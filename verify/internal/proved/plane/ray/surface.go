package ray

import (
	"errors"
	"math"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

// Surface is a potential with real exponents, W = Σ m_k·log(z-c_k) + a rest without branches.
// Along its rays W itself rises by d·τ. It is safe for concurrent use.
type Surface struct {
	prec      ball.Prec
	centers   []ball.Complex
	exponents []ball.Ball
	critical  []Root
	reach     float64 // W′ is ∫ dν(t)/(z-t), for a unit mass ν within this distance of 0

	roughCenters, roughExponents, roughCritical []ball64.Complex

	// A lemniscate has a field, and any other domain a rest.
	field *Field
	rest  Rest
	// A rest comes with the saddles of the critical points. Any others have a g of at most floor,
	// which is not finite until that is proved.
	saddles []Saddle
	floor   ball.Ball
}

// Rest encloses what a Green's function has beside its logarithms.
type Rest interface {
	// Rough and At describe it at a point. Their results are not finite unless that is outside the set.
	Rough(z ball64.Complex) (rest, slope ball64.Complex, clearance float64)
	At(z ball.Complex, prec ball.Prec) (rest, slope ball.Complex, clearance ball.Ball)
	LogCapacity() ball.Ball
}

// newSurface takes all critical points but one for each neck.
func newSurface(prec ball.Prec, centers []ball.Complex, exponents []ball.Ball, critical []Root, necks int, reach float64) (*Surface, error) {
	order := necks
	s := &Surface{prec: prec, centers: centers, exponents: exponents, critical: critical, reach: reach}
	for _, point := range critical {
		order, s.roughCritical = order+point.Multiplicity, append(s.roughCritical, ball64.Of(point.At).Narrow())
	}
	if len(centers) != len(exponents) || order != len(centers)-1 {
		return nil, errors.New("ℓ components need ℓ exponents, and critical points of the total multiplicity ℓ-1")
	}
	for k, center := range centers {
		s.roughCenters = append(s.roughCenters, ball64.Of(center).Narrow())
		s.roughExponents = append(s.roughExponents, ball64.Of(ball.Complex{Re: exponents[k]}).Narrow())
	}
	return s, nil
}

// NewLemniscate takes centers with positive exponents whose sum is 1, and all saddles.
func NewLemniscate(prec ball.Prec, centers []ball.Complex, exponents []ball.Ball, saddles []Root) (*Surface, error) {
	poles := make([]Root, len(centers))
	for k, center := range centers {
		poles[k] = Root{center, 1}
	}
	field, err := NewField(prec, poles, saddles)
	if err != nil {
		return nil, err
	}
	s, err := newSurface(prec, centers, exponents, saddles, 0, field.reach)
	if field.mass = 1; err == nil {
		s.field = field
	}
	return s, err
}

// Bearings choose a branch of each log(z-c_k). Its imaginary part is within 0.85 of
// (Bearings[k]+½)·π/2, so they count quadrants.
type Bearings []int

func (b Bearings) turn(k int) float64 { return (float64(b[k]) + 0.5) * math.Pi / 2 }

// BearingsNear returns those of arguments.
func BearingsNear(phases []float64) Bearings {
	b := make(Bearings, len(phases))
	for k, phase := range phases {
		b[k] = int(math.Floor(phase * 2 / math.Pi))
	}
	return b
}

// Bear returns bearings at z. They continue those of another point, if no argument turns by
// more than 80° on the way. Those may be nil. The result is nil if z cannot be told from a c_k.
func (s *Surface) Bear(z ball.Complex, before Bearings) Bearings {
	if before != nil && len(before) != len(s.centers) {
		return nil
	}
	b, rough := make(Bearings, len(s.centers)), ball64.Of(z).Narrow()
	copy(b, before)
	sharp := func(d ball64.Complex) bool { return 16*d.Rad < d.Lower() }
	for k := range b {
		d := rough.Sub(s.roughCenters[k])
		if !sharp(d) {
			if d = ball64.Of(ball.Prec(64).Complex().Sub(z, s.centers[k])).Frac; !sharp(d) {
				return nil
			}
		}
		b[k] += (quadrant(d.Mid)-b[k]+1)&3 - 1
	}
	return b
}

// logs encloses Σ m_k·log(z-c_k).
func logs[D any](n numbers[D], z D, centers []D, exponent func(k int) D, b Bearings) D {
	sum := n.ofWide(ball64.Wide{})
	for k, center := range centers {
		sum = n.add(sum, n.mul(exponent(k), n.log(n.sub(z, center), b.turn(k))))
	}
	return sum
}

// reading is what one arithmetic gives at a point. A lemniscate has only a value.
type reading struct {
	value     ball.Complex
	slope     ball64.Wide
	clearance ball64.Wide // a lower bound
}

// read uses float64 for the precision 0.
func (s *Surface) read(z ball.Complex, b Bearings, prec ball.Prec) (r reading) {
	if b == nil {
		return reading{value: s.prec.Complex().NaN(), slope: ball64.Wide{Frac: ball64.Undefined}}
	}
	if prec == 0 {
		rough := ball64.Of(z).Narrow()
		value := logs(discs{}, rough, s.roughCenters, func(k int) ball64.Complex { return s.roughExponents[k] }, b)
		if s.rest != nil {
			rest, slope, clearance := s.rest.Rough(rough)
			value, r.slope, r.clearance = value.Add(rest), slope.Split(0), ball64.Real(clearance).Split(0)
		}
		r.value = ball64.Wide{Frac: value}.Ball()
		return r
	}
	r.value = logs(balls{prec}, z, s.centers, func(k int) ball.Complex { return ball.Complex{Re: s.exponents[k]} }, b)
	if s.rest != nil {
		rest, slope, clearance := s.rest.At(z, prec)
		r = reading{prec.Complex().Add(r.value, rest), ball64.Of(slope), ball64.Of(ball.Complex{Re: clearance.AbsLower()})}
	}
	return r
}

// Value contains W(z), on the branch of bearings that Bear gave for z.
func (s *Surface) Value(z ball.Complex, b Bearings) ball.Complex { return s.read(z, b, s.prec).value }

// Saddle describes the critical point of index j. It is about W-W(s), in place of Π/Π(s)-1.
func (s *Surface) Saddle(j int) Saddle {
	if s.rest != nil {
		return s.saddles[j]
	}
	at, order := s.critical[j].At, s.critical[j].Multiplicity+1
	v := s.field.closeView(at, at, j)
	slope := v.survey(v.critical, v.zeros)
	factor := slope.value.Frac.Quo(ball64.Real(float64(order)))
	exp := slope.value.Exp + v.criticalExcess - v.zeroExcess - order*v.unit
	return Saddle{order, factor.Split(exp).Log(), ball64.Real(slope.radius(0.125)).Split(v.unit).Log()}
}

// Level contains W at critical point j, on the branch of bearings that Bear gave for it.
// W is stationary there, so the point's radius hardly counts.
func (s *Surface) Level(j int, b Bearings) ball.Complex {
	at := s.critical[j].At
	value, swing := s.Value(s.prec.Complex().Mid(at), b), ball.Ball{}
	if blur := ball.Prec(32).Add(at.Re.Rad(), at.Im.Rad()); !blur.IsZero() {
		swing = s.Saddle(j).Swing(blur)
	}
	return ball.Complex{Re: value.Re.Widen(swing), Im: value.Im.Widen(swing)}
}

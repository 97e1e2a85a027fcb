package algo

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
	"mpwalsh/mp/green"
)

// terrain is W = Σ m_k·log(z-centers[k]) + a rest, along whose rays a hiker walks.
type terrain[T any] struct {
	ar        mp.Arithmetic[T]
	centers   []mp.Complex[T]
	exponents []T
	rest      func(mp.Complex[T]) green.Sample[T] // nil for a lemniscate
	obstacles cloud[T]                            // the centers and the critical points
}

func newTerrain[T any](ar mp.Arithmetic[T], centers, critical []mp.Complex[T], exponents []T, rest func(mp.Complex[T]) green.Sample[T]) terrain[T] {
	return terrain[T]{ar, centers, exponents, rest, newCloud(ar, slices.Concat(centers, critical))}
}

// weightedLogs returns Σ m_k·log(z-a_k) and its derivative. Each argument is the nearest to its
// phase, and takes its place if track is set.
func weightedLogs[T any](ar mp.Arithmetic[T], z mp.Complex[T], centers []mp.Complex[T], exponents []T, phases []float64, track bool) (value, slope mp.Complex[T]) {
	if floats, ok := any(centers).([]mp.Complex[float64]); ok {
		value, slope := floatLogs(any(z).(mp.Complex[float64]), floats, any(exponents).([]float64), phases, track)
		return fromShadow(ar, value), fromShadow(ar, slope)
	}
	plane, turn := mp.Over(ar), ar.Ldexp(ar.Pi(), 1)
	value, slope = plane.Real(ar.Int(0)), plane.Real(ar.Int(0))
	for k, center := range centers {
		d := plane.Sub(z, center)
		square := ar.Add(ar.Mul(d.Re, d.Re), ar.Mul(d.Im, d.Im))
		log := mp.Complex[T]{Re: ar.Ldexp(ar.Log(square), -1), Im: ar.Atan2(d.Im, d.Re)}
		if sheets := math.Round((phases[k] - mp.ToFloat64(ar, log.Im)) / (2 * math.Pi)); sheets != 0 {
			log.Im = ar.Add(log.Im, ar.Mul(ar.Float(sheets), turn))
		}
		if track {
			phases[k] = mp.ToFloat64(ar, log.Im)
		}
		value, slope = plane.Add(value, plane.Scale(log, exponents[k])), plane.Add(slope, plane.Scale(plane.Conj(d), ar.Quo(exponents[k], square)))
	}
	return value, slope
}

// floatLogs is weightedLogs in float64.
func floatLogs(z mp.Complex[float64], centers []mp.Complex[float64], exponents, phases []float64, track bool) (value, slope complex128) {
	for k, center := range centers {
		x, y, m := z.Re-center.Re, z.Im-center.Im, exponents[k]
		angle := turnNear(math.Atan2(y, x), phases[k])
		if track {
			phases[k] = angle
		}
		if square := x*x + y*y; square > 0x1p-900 && square < 0x1p900 {
			weight := m / square
			value, slope = value+complex(m*math.Log(square)/2, m*angle), slope+complex(weight*x, -weight*y)
		} else {
			size := math.Hypot(x, y)
			value, slope = value+complex(m*math.Log(size), m*angle), slope+complex(m*(x/size)/size, -m*(y/size)/size)
		}
	}
	return value, slope
}

// stance is a point with one branch of W.
type stance[T any] struct {
	at, value, slope mp.Complex[T]
	phases           []float64
	room             float64 // log2 of the distance to the nearest obstacle, and NaN within a shape
}

func (t terrain[T]) standAt(z mp.Complex[T], phases []float64) stance[T] {
	s := stance[T]{at: z, phases: slices.Clone(phases)}
	s.value, s.slope = weightedLogs(t.ar, z, t.centers, t.exponents, s.phases, true)
	if _, s.room = t.obstacles.nearest(z, none); t.rest != nil {
		sample := t.rest(z)
		s.value, s.slope, s.room = mp.Over(t.ar).Add(s.value, sample.Rest), sample.Slope, min(s.room, clearance(t.ar, sample))
	}
	return s
}

// hiker follows the ray on which W = start + heading·time.
type hiker[T any] struct {
	stance[T]
	start, heading mp.Complex[T]
	time           T
}

// walk goes up the ray, or down it for the direction -1, until it is there. It stays at
// the time 0 if floored is set.
func (t terrain[T]) walk(ctx context.Context, h *hiker[T], direction int, floored bool, there func() bool) error {
	ar, plane, caution := t.ar, mp.Over(t.ar), 1.5
	miss := func(time T) mp.Complex[T] {
		return plane.Sub(plane.Add(h.start, plane.Scale(h.heading, time)), h.value)
	}
	for range 2000 + 60*ar.Prec() + 60*len(t.centers) {
		if err := ctx.Err(); err != nil {
			return err
		}
		rise, time := logAbs(ar, h.slope)+h.room-caution, h.time
		onCourse := logAbs(ar, miss(time)) < rise-2
		switch {
		case onCourse && there():
			return nil
		case !(rise > float64(3-ar.Prec())) || !(h.room > logAbs(ar, h.at)+6-float64(ar.Prec())):
			return fmt.Errorf("%w: the ray comes too near to a critical point for this precision", ErrDiverged)
		case onCourse:
			if time = ar.Add(time, ar.Mul(ar.Int(direction), power2(ar, rise))); floored && ar.Sign(time) < 0 {
				time = ar.Int(0)
			}
		}
		step := miss(time)
		if excess := logAbs(ar, step) - rise - 0.5; excess > 0 {
			step = plane.Scale(step, power2(ar, -excess))
		}
		next := t.standAt(plane.Add(h.at, plane.Quo(step, h.slope)), h.phases)
		// With a slope that changes more, the time could pass a critical value on the wrong side.
		if cmplx.Abs(shadow(ar, plane.Quo(next.slope, h.slope))-1) < 0.3 && !math.IsNaN(next.room) {
			h.stance, h.time, caution = next, time, max(caution-0.25, 1.5)
		} else {
			caution++
		}
	}
	return ErrDiverged
}

// farRadius is log2 of a distance from which a set of a size near 1 looks like a point.
const farRadius = 3

// fromAfar stands on a ray, beyond the far radius.
func (t terrain[T]) fromAfar(start, heading mp.Complex[T]) *hiker[T] {
	plane := mp.Over(t.ar)
	time := t.ar.Sub(t.ar.Int(farRadius), start.Re)
	log := plane.Add(start, plane.Scale(heading, time))
	return &hiker[T]{t.standAt(plane.Exp(log), slices.Repeat([]float64{mp.ToFloat64(t.ar, log.Im)}, len(t.centers))), start, heading, time}
}

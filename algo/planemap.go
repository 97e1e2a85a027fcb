package algo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"mpwalsh/mp"
)

// Monic is a monic polynomial, by its zeros and its critical points, each repeated
// by its multiplicity.
type Monic[T any] struct {
	Zeros, Critical []mp.Complex[T]
	// Saddles are the distinct critical points outside the set or the lemniscate, in
	// the order in which Walsh's map pairs them.
	Saddles []mp.Complex[T]
}

// PlaneMap evaluates Walsh's map of any pre-image without proof. It follows the ray of
// a point to infinity, and the other domain's ray with the same values of W back.
// The set must lie within a few units of 0, its mean.
type PlaneMap[T any] struct {
	ar       mp.Arithmetic[T]
	from, to side[T]
	lead     Scaled[T]
	far      float64 // log2 of a radius beyond which rays do not return
}

// side is one of the two polynomials, prepared for evaluation.
type side[T any] struct {
	Monic[T]
	isSet        bool
	value, slope factorFunc[T]
	all          cloud[T]
}

// NewPlaneMap returns Φ for the set of P = lead·set, whose lemniscate has the polynomial Q.
func NewPlaneMap[T any](ar mp.Arithmetic[T], lead Scaled[T], set, q Monic[T]) (PlaneMap[T], error) {
	if n := len(set.Zeros); n == 0 || len(q.Zeros) != n || len(set.Critical) != n-1 || len(q.Critical) != n-1 || len(set.Saddles) != len(q.Saddles) {
		return PlaneMap[T]{}, errors.New("both polynomials need n zeros, n-1 critical points and equally many saddles")
	}
	prepare := func(m Monic[T], isSet bool) side[T] {
		return side[T]{m, isSet, factors(ar, m.Zeros, ones(len(m.Zeros))), factors(ar, m.Critical, ones(len(m.Critical))),
			newCloud(ar, slices.Concat(m.Zeros, m.Critical))}
	}
	m := PlaneMap[T]{ar: ar, from: prepare(set, true), to: prepare(q, false), lead: lead, far: math.Inf(-1)}
	for _, zero := range slices.Concat(set.Zeros, q.Zeros) {
		m.far = max(m.far, logAbs(ar, zero)+1.5)
	}
	return m, nil
}

// Inverse returns Φ⁻¹.
func (m PlaneMap[T]) Inverse() PlaneMap[T] {
	m.from, m.to = m.to, m.from
	return m
}

// target returns the value of the other polynomial at the image of z, and
// q = (P+√(P²-1))⁻², with which P/p_n = Q·(1+q).
func (m PlaneMap[T]) target(z mp.Complex[T]) (value Scaled[T], q mp.Complex[T], err error) {
	if m.ar == nil {
		return value, q, errors.New("a PlaneMap must come from NewPlaneMap")
	}
	ar, plane := m.ar, mp.Over(m.ar)
	one := Scaled[T]{Frac: plane.Real(ar.Int(1))}
	value, _ = m.from.value(z, none)
	inverse := one.over(plane, value.times(plane, m.lead)).plain(plane)
	if m.from.isSet {
		factor := outerFactor(ar, inverse)
		value, inverse = value.times(plane, Scaled[T]{Frac: factor}), plane.Quo(inverse, factor)
	}
	if q = plane.Ldexp(plane.Mul(inverse, inverse), -2); !m.from.isSet {
		value = value.times(plane, Scaled[T]{Frac: plane.Add(one.Frac, q)})
	}
	if !plane.Finite(q) || !ar.Less(plane.Abs(q), ar.Add(ar.Int(1), ar.Ldexp(ar.Int(1), 4-ar.Prec()))) {
		return value, q, ErrInside
	}
	return value, q, nil
}

// At returns Φ(z). It fails with [ErrDiverged] where the ray comes so near to a critical
// point that the precision cannot tell its values apart.
func (m PlaneMap[T]) At(ctx context.Context, z mp.Complex[T]) (mp.Complex[T], error) {
	_, q, err := m.target(z)
	if err != nil {
		return z, err
	}
	ar, plane := m.ar, mp.Over(m.ar)
	out := m.walkerAt(m.from, z, q)
	if out.room < float64(8-ar.Prec()) {
		if j, distance := newCloud(ar, m.from.Saddles).nearest(z, none); distance < float64(8-ar.Prec()) {
			return m.to.Saddles[j], nil
		}
	}
	if err := out.walk(ctx, 1, func() bool { return logAbs(ar, out.at) > m.far && logAbs(ar, out.q) < -4 }); err != nil {
		return z, err
	}
	// Far away both logarithms are n·Log z + Σ Log(1-zero/z), and the image is near the point.
	back := m.walkerAt(m.to, out.at, q)
	turn, here := 0.0, shadow(ar, plane.Inv(out.at))
	for k := range m.from.Zeros {
		turn += cmplx.Phase((1 - m.to.all.shadows[k]*here) / (1 - m.from.all.shadows[k]*here))
	}
	back.offset = plane.Add(out.offset, logNear(ar, back.value.over(plane, out.value), turn))
	back.offset = plane.Add(back.offset, plane.Sub(out.base, back.base))
	back.time = out.time
	back.goal, back.q = back.curve(back.time)
	if err := back.walk(ctx, -1, func() bool { return ar.IsZero(back.time) }); err != nil {
		return z, err
	}
	return m.Polish(ctx, z, back.at)
}

// Guess returns a start for [PlaneMap.Polish]. Near a critical point it takes far less time and
// precision than [PlaneMap.At], and has only a few bits of the distance from there.
func (m PlaneMap[T]) Guess(ctx context.Context, z mp.Complex[T]) (mp.Complex[T], error) {
	if m.ar != nil {
		if guess, ok := m.besideSaddle(ctx, z); ok {
			return guess, nil
		}
	}
	return m.At(ctx, z)
}

// besideSaddle guesses the image of a point so near to a saddle that its ray would take long to
// leave. Φ is linear there, so the image of a point farther out in the same direction gives it.
func (m PlaneMap[T]) besideSaddle(ctx context.Context, z mp.Complex[T]) (guess mp.Complex[T], ok bool) {
	ar, plane := m.ar, mp.Over(m.ar)
	j, distance := newCloud(ar, m.from.Saddles).nearest(z, none)
	if j == none || !(distance < -6 && distance > logAbs(ar, z)+16-float64(ar.Prec())) {
		return z, false
	}
	saddle, room := m.from.Saddles[j], math.Inf(1)
	order := 1.0
	for k, point := range m.from.all.points {
		if d := plane.Sub(point, saddle); !ar.IsZero(d.Re) || !ar.IsZero(d.Im) {
			room = min(room, m.from.all.logDistance(saddle, shadow(ar, saddle), k))
		} else {
			order++
		}
	}
	// The set may be nearer than any zero. Its distance is about the order-th root of 1-|q|.
	_, q, err := m.target(saddle)
	room += min(0, logAbs(ar, plane.Real(ar.Sub(ar.Int(1), plane.Abs(q))))) / order
	room -= math.Log2(order) + 1.5 + float64(ar.Prec())/128 // a retry with more bits stays where Φ is more nearly linear
	lift := math.Floor(room - distance)
	if err != nil || !(2 < lift && lift < 1<<24) {
		return z, false
	}
	image, err := m.At(ctx, plane.Add(saddle, plane.Ldexp(plane.Sub(z, saddle), int(lift))))
	return plane.Add(m.to.Saddles[j], plane.Ldexp(plane.Sub(image, m.to.Saddles[j]), -int(lift))), err == nil
}

// Polish improves a guess of Φ(z) by Newton's method.
func (m PlaneMap[T]) Polish(ctx context.Context, z, guess mp.Complex[T]) (mp.Complex[T], error) {
	target, _, err := m.target(z)
	if err != nil {
		return guess, err
	}
	ar, plane, last := m.ar, mp.Over(m.ar), math.Inf(1)
	for range 64 {
		value, slope := m.to.value(guess, none)
		step := plane.Quo(logarithm(ar, value.over(plane, target)), slope)
		size := logAbs(ar, step)
		if !(size < last-0.5) || ctx.Err() != nil {
			break
		}
		if guess, last = plane.Sub(guess, step), size; size < logAbs(ar, guess)-float64(ar.Prec()) {
			break
		}
	}
	return guess, ctx.Err()
}

// heading is the direction of the rays. It is askew, so that symmetry sends none of
// them into a critical point.
const heading = 1 + 0.2734375i

// walker follows a ray, along which log Q rises by heading·time.
type walker[T any] struct {
	ar   mp.Arithmetic[T]
	side side[T]
	// start is q at the time 0, and base is Log(1+start). Both are 0 for Q.
	start, base mp.Complex[T]
	time        T
	// goal is the rise of the polynomial's logarithm at that time, and offset its rise at the point at.
	goal, q, offset mp.Complex[T]

	at, slope, bend mp.Complex[T] // the logarithm's derivative, and that of log slope
	value           Scaled[T]
	room            float64 // log2 of the length over which the slope changes
}

func (m PlaneMap[T]) walkerAt(s side[T], at, q mp.Complex[T]) *walker[T] {
	ar, plane := m.ar, mp.Over(m.ar)
	zero := plane.Real(ar.Int(0))
	w := &walker[T]{ar: ar, side: s, start: zero, base: zero, time: ar.Int(0), goal: zero, q: zero, offset: zero}
	if s.isSet {
		w.start, w.q, w.base = q, q, logarithm(ar, scaled(plane, plane.Add(plane.Real(ar.Int(1)), q), 0))
	}
	w.standAt(at)
	return w
}

func (w *walker[T]) standAt(at mp.Complex[T]) {
	ar, plane := w.ar, mp.Over(w.ar)
	value, valueSum := w.side.value(at, none)
	slope, slopeSum := w.side.slope(at, none)
	w.at, w.value, w.bend = at, value, plane.Sub(slopeSum, valueSum)
	w.slope = plane.Scale(slope.over(plane, value).plain(plane), ar.Int(len(w.side.Zeros)))
	if _, w.room = w.side.all.nearest(at, none); -logAbs(ar, w.bend) < w.room {
		w.room = -logAbs(ar, w.bend)
	}
}

func (w *walker[T]) curve(time T) (rise, q mp.Complex[T]) {
	ar, plane := w.ar, mp.Over(w.ar)
	rise = plane.Scale(fromShadow(ar, heading), time)
	if !w.side.isSet {
		return rise, w.start
	}
	q, one := plane.Mul(w.start, plane.Exp(plane.Ldexp(plane.Neg(rise), 1))), plane.Real(ar.Int(1))
	return plane.Add(rise, logarithm(ar, scaled(plane, plane.Quo(plane.Add(one, q), plane.Add(one, w.start)), 0))), q
}

// stride returns log2 of a time in which the curve rises by about 2^rise, and is nearly straight.
func (w *walker[T]) stride(rise float64) float64 {
	ar, plane := w.ar, mp.Over(w.ar)
	size := logAbs(ar, w.q)
	if !w.side.isSet {
		return rise
	}
	if size < -4 { // going back, q grows like exp(2·time)
		if size < -1e6 {
			return rise
		}
		return min(rise, math.Log2((-size-3)*math.Ln2/2))
	}
	one := plane.Real(ar.Int(1))
	pole := logAbs(ar, plane.Add(one, w.q))
	return min(rise-logAbs(ar, plane.Sub(one, w.q))+pole, rise/2+pole-1.5, pole-2)
}

// walk goes up the ray, or down it for the direction -1, until it is there.
func (w *walker[T]) walk(ctx context.Context, direction int, there func() bool) error {
	ar, plane, n := w.ar, mp.Over(w.ar), len(w.side.Zeros)
	for range 1000 + 40*ar.Prec() + 40*n {
		if err := ctx.Err(); err != nil {
			return err
		}
		// The cap keeps the estimate of the turn below well within π.
		rise := min(logAbs(ar, w.slope)+w.room-1.5, 5)
		onCourse := logAbs(ar, plane.Sub(w.goal, w.offset)) < rise-1.5
		switch noise := math.Log2(float64(n)+mp.ToFloat64(ar, w.time)) + 5 - float64(ar.Prec()); {
		case onCourse && there():
			return nil
		case !(rise > noise) || !(w.room > logAbs(ar, w.at)+6-float64(ar.Prec())):
			return fmt.Errorf("%w: the ray comes too near to a critical point for this precision", ErrDiverged)
		case onCourse:
			if w.time = ar.Add(w.time, ar.Mul(ar.Int(direction), power2(ar, w.stride(rise)))); ar.Sign(w.time) < 0 {
				w.time = ar.Int(0)
			}
			w.goal, w.q = w.curve(w.time)
		}
		miss := plane.Sub(w.goal, w.offset)
		if excess := logAbs(ar, miss) - rise - 0.5; excess > 0 {
			miss = plane.Scale(miss, power2(ar, -excess))
		}
		step := plane.Quo(miss, w.slope)
		step = plane.Sub(step, plane.Ldexp(plane.Mul(w.bend, plane.Mul(step, step)), -1))
		before, slope := w.value, w.slope
		w.standAt(plane.Add(w.at, step))
		turn := mp.ToFloat64(ar, plane.Mul(plane.Add(slope, w.slope), step).Im) / 2
		turn = (turn + 2*mp.ToFloat64(ar, miss.Im)) / 3
		w.offset = plane.Add(w.offset, logNear(ar, w.value.over(plane, before), turn))
	}
	return ErrDiverged
}

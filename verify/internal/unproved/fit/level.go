package fit

import (
	"math"
	"math/cmplx"
)

// blaschke is B(u) = ∏((1-conj(b)·u)/(u-b))^count, which is large within the circle.
type blaschke struct {
	poles  []complex128
	counts []float64
}

// log returns log B on some branch, its derivative, and the share of the poles in that.
func (p blaschke) log(u complex128) (value, slope, pull complex128) {
	for i, b := range p.poles {
		top, count := 1-cmplx.Conj(b)*u, complex(p.counts[i], 0)
		inverse := quo(1, u-b)
		value += count * cmplx.Log(top*inverse)
		slope, pull = slope-count*quo(complex(1-norm(b), 0)*inverse, top), pull+count*inverse
	}
	return value, slope, pull
}

// descend follows a line of constant phase from the circle until log|B| has risen to about a level.
func (p blaschke) descend(u complex128, level float64) complex128 {
	left := complex(level, 0)
	for range 400 {
		var slope, bend complex128
		room := 1.0
		for i, b := range p.poles {
			count, near, far := complex(p.counts[i], 0), quo(1, u-b), quo(cmplx.Conj(b), 1-cmplx.Conj(b)*u)
			slope, bend, room = slope-count*(near+far), bend+count*(near*near-far*far), min(room, norm(u-b))
		}
		rise := min(real(left), cmplx.Abs(slope)*min(0.4*math.Sqrt(room), 0.4*cmplx.Abs(slope)/cmplx.Abs(bend)))
		step := complex(rise, imag(left)) / slope
		if size := norm(step); !(size < room/4) {
			step *= complex(math.Sqrt(room/size)/2, 0)
		}
		if turn := step * bend / slope; norm(turn) < 1 {
			step /= 1 + turn/2
		}
		for i, b := range p.poles {
			left -= complex(p.counts[i], 0) * (logNearOne(quo(-cmplx.Conj(b)*step, 1-cmplx.Conj(b)*u)) - logNearOne(quo(step, u-b)))
		}
		if u += step; !(norm(left) > 1e-4) {
			break
		}
	}
	return u
}

// logNearOne is log(1+x) to about 6 digits, for |x| ≤ ½.
func logNearOne(x complex128) complex128 {
	q := quo(x, 2+x)
	s := q * q
	return q * (2 + s*(2.0/3+s*(2.0/5+s*(2.0/7+s*(2.0/9)))))
}

// level returns all u at which B has one value of the size 2^bits, given all points of the circle at which it has one value.
// The lines from those may stray at a saddle, so Aberth's iteration has the last word.
func (p blaschke) level(vs []complex128, bits int) []complex128 {
	points, isSettled := make([]complex128, len(vs)), make([]bool, len(vs))
	goal, _, _ := p.log(cmplx.Conj(vs[0]))
	goal = complex(float64(bits)*math.Ln2, imag(goal))
	_ = inParallel(len(vs), func(j int) { points[j] = p.descend(cmplx.Conj(vs[j]), real(goal)) })
	for sweep, isDone := 0, false; sweep < 300 && !isDone; sweep++ {
		isDone = true
		for j, u := range points {
			if isSettled[j] {
				continue
			}
			value, slope, pull := p.log(u)
			excess := value - goal
			ratio := cmplx.Exp(complex(min(max(-real(excess), -40), 40), -imag(excess)))
			nearest := math.Inf(1)
			for i, other := range points {
				if apart := u - other; i != j && apart != 0 {
					pull, nearest = pull-quo(1, apart), min(nearest, norm(apart))
				} else if i != j {
					nearest = 0
				}
			}
			step := (1 - ratio) / (slope + pull*(1-ratio))
			if nearest*norm(slope) < 0.01 && norm(1-ratio) < 0.01 { // two have found one root
				step = cmplx.Rect(3, float64(j+sweep)) / slope
			}
			if points[j] -= step; !(norm(points[j]) < 1) {
				points[j] = u * cmplx.Rect(0.5, 1)
			}
			isSettled[j] = norm(step*slope) < 1e-18 || norm(step) < 1e-31*norm(u)
			isDone = isDone && isSettled[j]
		}
	}
	return points
}

package rootguess

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
)

// This file approximates the roots of a square-free polynomial one by one, by
// Laguerre's method with the known roots divided out.
//
// Only the polynomial and its derivatives are evaluated in high precision. The
// step is computed in complex128, in units that follow its size.

type finder struct {
	p          Polynomial
	strictness int // bits of convergence asked for
	random     *rand.Rand

	origin   ball.Complex // near the mean of the roots
	scaleExp int          // log2 of their spread, roughly
	found    []ball.Complex
	shadows  []complex128 // (found-origin)/2^scaleExp
	doubts   []float64    // log2 of a generous estimate of their errors
}

func newFinder(ctx context.Context, p Polynomial, attempt int) (*finder, error) {
	f := &finder{p: p, origin: coarse.Mid(p.Mean()), strictness: min(10+8*attempt, 34), random: rand.New(rand.NewPCG(1, uint64(attempt)))}
	// The geometric mean of the distances from a point to the roots is about
	// their spread, unless that point is nearly a root. Two derivatives guard it.
	values, err := p.Derivatives(ctx, f.origin, min(3, p.degree()), 8)
	if err != nil {
		return nil, err
	}
	f.scaleExp = math.MinInt32
	lead := p.Terms[p.degree()].Re
	for k, value := range values {
		if !isZero(value) {
			f.scaleExp = max(f.scaleExp, (log2(value)-lead.Log2())/(p.degree()-k))
		}
		lead = ball.Prec(64).Mul(lead, ball.Prec(64).Int(p.degree()-k))
	}
	if f.scaleExp == math.MinInt32 {
		f.scaleExp = 0
	}
	f.origin = Truncate(f.origin, f.scaleExp-16)
	return f, nil
}

func (f *finder) findAll(ctx context.Context) ([]ball.Complex, error) {
	var last, beforeLast ball.Complex
	for streak, failures := 0, 0; len(f.found) < f.p.degree(); {
		var start ball.Complex
		switch {
		case streak >= 2: // roots tend to come in rows
			stride := coarse.Sub(last, beforeLast)
			exp := log2(stride)
			start = Sum(last, fromComplex(toComplex(stride, exp)*complex(1+f.random.Float64()/4096, 0), exp))
			start = Truncate(start, exp-20)
		case streak == 1 && failures == 0: // at about the spacing of Chebyshev points
			start = Sum(last, fromComplex(complex(6.1/float64(f.p.degree()), 0), f.scaleExp))
		default:
			offset := complex(f.random.NormFloat64()/2, min(float64(failures), 1)*f.random.NormFloat64())
			start = Sum(f.origin, fromComplex(offset, f.scaleExp))
		}
		root, doubt, err := f.converge(ctx, start)
		if err != nil {
			return nil, err
		}
		if math.IsNaN(doubt) {
			if streak, failures = 0, failures+1; failures > 8+f.p.degree()/4 {
				return nil, nil
			}
			continue
		}
		f.record(root, doubt)
		if f.p.Real && !root.Im.IsZero() {
			f.record(coarse.Conj(root), doubt)
		}
		beforeLast, last, streak = last, root, streak+1
	}
	if len(f.found) > f.p.degree() {
		return nil, nil
	}
	return f.found, nil
}

func (f *finder) record(root ball.Complex, doubt float64) {
	f.found, f.doubts = append(f.found, root), append(f.doubts, doubt)
	f.shadows = append(f.shadows, toComplex(coarse.Sub(root, f.origin), f.scaleExp))
}

// probe describes q = p/∏(z-found) at a point, with lengths in units of 2^exp.
type probe struct {
	at     ball.Complex
	isRoot bool
	exp    int
	// first and second are Σ 1/(z-x) and Σ 1/(z-x)² over the roots x of q.
	first, second complex128
	height        float64 // log2|q/lead|, in absolute units
	nearest       float64 // log2 of the distance to the nearest known root
}

func (f *finder) probe(ctx context.Context, z ball.Complex) (probe, error) {
	if err := ctx.Err(); err != nil {
		return probe{}, err
	}
	values, err := f.p.Derivatives(ctx, z, 3, 60)
	if err != nil {
		return probe{}, err
	}
	for k, value := range values {
		values[k] = coarse.Mid(value)
	}
	s := probe{at: z, height: math.Inf(-1), exp: f.scaleExp}
	if s.isRoot = isZero(values[0]); !s.isRoot {
		s.height = logAbs(values[0]) - logAbs(f.p.Terms[f.p.degree()])
		own := log2(values[0])
		s.exp = min(int(s.height)/f.p.degree()+1, own-log2(values[1]), (own-log2(values[2]))/2)
		value := toComplex(values[0], own)
		s.first = toComplex(values[1], own-s.exp) / value
		s.second = s.first*s.first - toComplex(values[2], own-2*s.exp)/value
	}
	f.deflate(&s)
	return s, nil
}

// deflate takes the known roots out of a probe of p.
func (f *finder) deflate(s *probe) {
	here := toComplex(coarse.Sub(s.at, f.origin), f.scaleExp)
	unit := math.Ldexp(1, s.exp-f.scaleExp)
	resolution := max((real(here)*real(here)+imag(here)*imag(here))*0x1p-40, 0x1p-200)
	norms, least := 1.0, math.Inf(1) // a running product and minimum, to save logarithms
	s.nearest = math.Inf(1)
	for k, shadow := range f.shadows {
		d := here - shadow
		norm, scale, exp := real(d)*real(d)+imag(d)*imag(d), unit, f.scaleExp
		if !(norm > resolution && norm < 0x1p200) {
			exact := coarse.Sub(s.at, f.found[k])
			exp = log2(exact)
			d = toComplex(exact, exp)
			norm, scale = real(d)*real(d)+imag(d)*imag(d), math.Ldexp(1, s.exp-exp)
			s.nearest = min(s.nearest, float64(exp))
		} else if norm < least {
			least = norm
		}
		inverse := complex(real(d)*scale/norm, -imag(d)*scale/norm)
		s.first -= inverse
		s.second -= inverse * inverse
		s.height -= float64(exp)
		if norms *= norm; norms < 0x1p-600 || norms > 0x1p600 {
			s.height, norms = s.height-math.Log2(norms)/2, 1
		}
	}
	s.height -= math.Log2(norms) / 2
	s.nearest = min(s.nearest, math.Log2(least)/2+float64(f.scaleExp))
	if cmplx.IsNaN(s.first) || s.isRoot && f.isKnown(s.at) {
		s.isRoot, s.height, s.first = false, math.Inf(1), cmplx.NaN()
	}
}

func (f *finder) isKnown(root ball.Complex) bool {
	for k, known := range f.found {
		if float64(log2(coarse.Sub(root, known))) < f.doubts[k] {
			return true
		}
	}
	return false
}

// laguerreStep returns the step to subtract, in the probe's units.
func (f *finder) laguerreStep(s probe) complex128 {
	left := float64(f.p.degree() - len(f.found))
	n := complex(left, 0)
	discriminant := (n - 1) * (n*s.second - s.first*s.first)
	if imag(discriminant) == 0 && real(discriminant) > -1e-6*left*left*cmplx.Abs(s.second) {
		discriminant = complex(max(real(discriminant), 0), 0) // stay real despite noise
	}
	root := cmplx.Sqrt(discriminant)
	if real(root*cmplx.Conj(s.first)) < 0 {
		root = -root
	}
	step := n / (s.first + root)
	// Some root is no farther than the geometric mean of the distances.
	if limit := 2 * math.Exp2(s.height/left-float64(s.exp)); !(cmplx.Abs(step) <= limit) {
		if cmplx.IsInf(step) || cmplx.IsNaN(step) {
			step = cmplx.Rect(1, 2*math.Pi*f.random.Float64())
		}
		step *= complex(min(limit, 0x1p500)/cmplx.Abs(step), 0)
	}
	return step
}

// converge descends on |q| from start to a root. The doubt is NaN if it fails.
func (f *finder) converge(ctx context.Context, start ball.Complex) (root ball.Complex, doubt float64, err error) {
	s, err := f.probe(ctx, start)
	lastSize, lastMultiplicity := s.nearest, complex128(0)
	if len(f.found) == 0 {
		lastSize = math.Inf(-1)
	}
	// Steps that gain many bits on a cluster are free, up to the highest precision.
	for budget, free := 300, loop.MaxBits/16; budget > 0 && err == nil && !s.isRoot; {
		if pull := max(cmplx.Abs(s.first), math.Sqrt(cmplx.Abs(s.second))); free > 0 &&
			math.Log2(pull)-float64(s.exp) < -s.nearest-16 {
			// The known roots are so much nearer than the others that dividing
			// them out leaves only noise. Move away from them.
			s, err = f.probe(ctx, Sum(s.at, fromComplex(complex(1+f.random.Float64(), 0), int(s.nearest)+11)))
			free--
			continue
		}
		step, multiplicity := f.laguerreStep(s), s.first*s.first/s.second
		if cmplx.IsNaN(step) || cmplx.IsInf(step) || step == 0 {
			return root, math.NaN(), nil
		}
		size := math.Log2(cmplx.Abs(step)) + float64(s.exp)
		if size < min(lastSize, s.nearest)-float64(f.strictness) && cmplx.Abs(multiplicity-1) < math.Ldexp(1, -2-f.strictness) {
			return f.settle(Sum(s.at, fromComplex(-step, s.exp)), size), size, nil
		}
		if real(multiplicity) > 1.5 && cmplx.Abs(multiplicity-lastMultiplicity) < 0.01 {
			// A cluster looks like a multiple root, on which Schröder's step is fast.
			step = s.first / s.second
		}
		if size < lastSize-16 && free > 0 {
			budget, free = min(budget+3, 300), free-1
		}
		lastSize, lastMultiplicity = size, multiplicity
		var used int
		s, used, err = f.descend(ctx, s, step, budget)
		budget -= used
	}
	if err == nil && s.isRoot {
		return s.at, math.Inf(-1), nil
	}
	return root, math.NaN(), err
}

// descend shortens a step until |q| falls, and turns it if that takes long. It
// also returns how many probes that took.
func (f *finder) descend(ctx context.Context, from probe, step complex128, budget int) (probe, int, error) {
	for try := 1; try <= budget; try++ {
		to, err := f.probe(ctx, Sum(from.at, fromComplex(-step, from.exp)))
		if err != nil || to.height < from.height+1e-9 {
			return to, try, err
		}
		if step /= 2; try%4 == 0 {
			step *= cmplx.Rect(4, 2*math.Pi*f.random.Float64())
		}
	}
	return from, budget, nil
}

// settle makes a root of a real polynomial real if it is nearer to the axis than
// the last step, of log2 size, which is far less than its distance to other roots.
func (f *finder) settle(root ball.Complex, size float64) ball.Complex {
	if f.p.Real && float64(root.Im.Log2()) < size {
		root.Im = ball.Ball{}
	}
	return root
}

package poly

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/internal/rootguess"
	"mpwalsh/mp/loop"
)

// Root is one proved root of a polynomial. It is immutable. The zero value is no
// root: it counts 0 times, and its ball is undefined.
//
// A polynomial f of degree n has a root within n·|f/f′| of any point, because
// f′/f = Σ 1/(z-x). If n such discs are disjoint, each holds exactly one root.
// For real f, a disc with a real center then holds a real root, since the
// conjugate lies in it too.
type Root struct {
	factor *rootedFactor
	// The root is within radius of the exact point center.
	center ball.Complex
	radius ball.Ball
	// height is at least |f(center)|.
	height ball.Ball
	// slope contains f′(center), and next is a better point than center, cut
	// off at about 2^cutExp.
	slope, next ball.Complex
	cutExp      int
	// No other root is within 2^(roomExp+1) of home. This one is within
	// 2^(roomExp-1) of it, and so is center.
	home    ball.Complex
	roomExp int
}

type rootedFactor struct {
	factor
	slope Poly
	whole Poly // the polynomial that it divides
}

// Multiplicity returns how often the root counts.
func (r Root) Multiplicity() int {
	if r.factor == nil {
		return 0
	}
	return r.factor.multiplicity
}

// IsReal reports whether the root is proved real. That is decided for a
// polynomial that is real up to a constant factor.
func (r Root) IsReal() bool { return r.factor != nil && r.center.Im.IsZero() && r.factor.IsReal() }

// Ball contains the root.
func (r Root) Ball() ball.Complex {
	if r.factor == nil {
		return coarse.NaN()
	}
	enclosure := ball.Complex{Re: r.center.Re.Widen(r.radius), Im: r.center.Im}
	if !r.IsReal() {
		enclosure.Im = enclosure.Im.Widen(r.radius)
	}
	return enclosure
}

// Roots returns the distinct roots of p, ordered by the real and then the
// imaginary parts of their centers. For real roots that is their true order.
func (p Poly) Roots(ctx context.Context) ([]Root, error) { return p.rootsFrom(ctx, rootguess.Roots) }

// guesser proposes points near the roots. Nothing is assumed of them.
type guesser func(ctx context.Context, p rootguess.Polynomial, attempt int) ([]ball.Complex, error)

func (p Poly) rootsFrom(ctx context.Context, guess guesser) ([]Root, error) {
	factors, err := p.squareFree(ctx)
	if err != nil {
		return nil, err
	}
	const attempts = 6
	for attempt := range attempts {
		var roots []Root
		complete := true
		for _, factor := range factors {
			points, err := guess(ctx, factor.forGuessing(), attempt)
			if err != nil {
				return nil, err
			}
			complete = complete && len(points) == factor.Degree()
			shared := &rootedFactor{factor, factor.Derivative(), p}
			for _, point := range points {
				roots = append(roots, Root{factor: shared, next: point})
			}
		}
		if !complete {
			continue
		}
		if proved, err := isolate(ctx, roots); err != nil {
			return nil, err
		} else if proved {
			return roots, nil
		}
	}
	return nil, fmt.Errorf("%w: the roots of a polynomial of degree %d could not be separated", loop.ErrPrecision, p.Degree())
}

// isolate proves that the roots are distinct, with Newton steps where needed.
func isolate(ctx context.Context, roots []Root) (proved bool, err error) {
	// Each round doubles the accuracy of roots that crowd each other. Roots of
	// one factor were found apart, but those of two may be arbitrarily close.
	rounds := 3
	if slices.ContainsFunc(roots, func(r Root) bool { return r.factor != roots[0].factor }) {
		rounds = 16
	}
	for round := 0; round < rounds && !proved; round++ {
		err := loop.Each(ctx, len(roots), func(i int) (err error) {
			if round == 0 || !roots[i].isSeparate() {
				roots[i], err = roots[i].step(ctx, 64<<round)
			}
			return err
		})
		if err != nil || !measureRooms(roots) {
			return false, err
		}
		proved = !slices.ContainsFunc(roots, func(r Root) bool { return !r.isSeparate() })
	}
	return proved, nil
}

// isSeparate reports whether 4N·radius ≤ 2^roomExp, for the whole degree N, and whether a root of a
// real factor is proved either real or not.
func (r Root) isSeparate() bool {
	onOrOffAxis := r.center.Im.IsZero() || r.radius.Less(r.center.Im.Abs()) || !r.factor.IsReal()
	return coarse.Finite(r.center) && r.radius.Finite() && onOrOffAxis && r.radius.Log2()+bits.Len(uint(4*r.factor.whole.Degree())) <= r.roomExp
}

// measureRooms sorts the roots and sets each roomExp so that 2^(roomExp+2) is at
// most the distance to the next center. Separate roots then meet the invariant
// of Root: another root is within a quarter of that distance of its own center.
// Equal centers get less room than even a radius of 0 needs, so they are not separate.
// It reports false if two centers of one factor have run together.
func measureRooms(roots []Root) bool {
	sub := ball.Prec(32).Sub
	slices.SortFunc(roots, func(a, b Root) int {
		return cmp.Or(sub(a.center.Re, b.center.Re).Sign(), sub(a.center.Im, b.center.Im).Sign())
	})
	for i := range roots {
		r := &roots[i]
		r.home, r.roomExp = r.center, max(log2(r.center), r.radius.Log2()+64, 0)
		for _, direction := range []int{-1, 1} {
			for k := i + direction; 0 <= k && k < len(roots); k += direction {
				across := sub(r.center.Re, roots[k].center.Re).AbsLower()
				if across.Log2()-3 >= r.roomExp {
					break
				}
				up := sub(r.center.Im, roots[k].center.Im).AbsLower()
				if across.IsZero() && up.IsZero() && r.factor == roots[k].factor {
					return false
				}
				r.roomExp = min(r.roomExp, max(across.Log2(), up.Log2())-3) // x ≥ 2^(Log2(x)-1)
			}
		}
	}
	return true
}

// step moves the center to the next point, and prepares a Newton correction of
// that many bits.
func (r Root) step(ctx context.Context, accuracy int) (Root, error) {
	r.center = coarse.Mid(r.next)
	point := dyadicOf(r.center)
	value, err := r.factor.numeratorTo(ctx, point, accuracy)
	if err == nil {
		r.slope, err = r.factor.slope.numeratorTo(ctx, point, accuracy)
	}
	if err != nil {
		return r, err
	}
	return r.advance(value, accuracy), nil
}

// advance sets the radius and the next point from the value at the center.
func (r Root) advance(value ball.Complex, accuracy int) Root {
	p := ball.Prec(32)
	r.height = coarse.Abs(value).AbsUpper()
	r.radius = p.Quo(p.Mul(p.Int(r.factor.Degree()), r.height), coarse.Abs(r.slope).AbsLower()).AbsUpper()
	if correction := ball.Prec(accuracy+8).Complex().Quo(value, r.slope); coarse.Finite(correction) && !r.radius.IsZero() {
		r.cutExp = log2(correction) - accuracy
		r.next = rootguess.Sum(r.center, rootguess.Truncate(coarse.Neg(correction), r.cutExp))
	}
	return r
}

// Refine returns the same root with a radius of at most 2^errExp.
func (r Root) Refine(ctx context.Context, errExp int) (Root, error) {
	switch {
	case r.factor == nil:
		return r, errNoRoot
	case r.radius.IsZero():
		return r, nil
	case errExp < min(r.radius.Log2(), r.roomExp-maxAccuracy):
		return r, errNotRefined
	}
	const steps = 64 // the accuracy doubles with each
	slack := bits.Len(uint(r.factor.whole.Degree()))
	for range steps {
		if r.radius.Log2() <= errExp {
			return r, nil
		}
		if err := ctx.Err(); err != nil {
			return r, err
		}
		// Newton's method squares the error, in units of the room. The next
		// point has about the error nextExp; its correction needs only the bits
		// that it adds, and none past the goal.
		nextExp := max(2*r.radius.Log2()-r.roomExp-slack, r.cutExp)
		accuracy := max(32, min(r.roomExp-nextExp, nextExp-errExp+slack)+16)
		if r.roomExp-nextExp > loop.MaxBits {
			break
		}
		proved := r
		r.center = r.next
		point := dyadicOf(r.center)
		r.slope = r.factor.slope.numeratorAt(point, log2(r.slope)-accuracy-2)
		r = r.advance(r.factor.numeratorAt(point, log2(r.slope)+nextExp-accuracy-slack), accuracy)
		// The new disc holds some root, and only this one is near home.
		drift := ball.Prec(32).Add(coarse.Abs(coarse.Sub(r.center, r.home)), r.radius)
		if !drift.Less(ball.Pow2(r.roomExp-1)) || !r.isSeparate() {
			return proved, errNotRefined
		}
	}
	return r, errNotRefined
}

// maxAccuracy is more bits than any refinement reaches.
const maxAccuracy = 4 * loop.MaxBits

var (
	errNoRoot     = errors.New("a root must come from Roots, and a critical point from CriticalPoints")
	errNotRefined = fmt.Errorf("%w: a root could not be refined", loop.ErrPrecision)
)

package taylor

import (
	"context"
	"math/big"

	"mpwalsh/mp/ball"
)

// weigh returns the integral over a panel of its omitted zeros' factors x-zero, from moments.
func (s Set) weigh(prec ball.Prec, p Panel, moments []ball.Ball) ball.Ball {
	moments = append([]ball.Ball(nil), moments...)
	for _, zero := range p.zeros {
		if zero < 0 {
			continue
		}
		offset := s.value(new(big.Int).Sub(p.center, s.points[zero]))
		for k := range len(moments) - 1 {
			moments[k] = prec.Add(prec.Mul(offset, moments[k]), prec.Mul(s.value(p.half), moments[k+1]))
		}
	}
	return moments[0]
}

// plain encloses ∫ R/√|H|, up to its sign, over a panel of an interval or beyond the set.
func (s Set) plain(ctx context.Context, p Panel, accuracy int) (ball.Ball, error) {
	e, err := s.expand(p, accuracy)
	if err != nil {
		return ball.Ball{}, err
	}
	moments, _, err := e.moments(ctx, p.Kind, 3, nil)
	if err != nil {
		return ball.Ball{}, err
	}
	prec := ball.Prec(e.prec)
	return prec.Mul(s.size(p, e.words), s.weigh(prec, p, moments)), ctx.Err()
}

// sumBits are added to the precision of a sum over panels.
const sumBits = 32

// Mass encloses (1/π)·∫ |R|/√|H| over interval k.
func (s Set) Mass(ctx context.Context, k, accuracy int) (mass ball.Ball, err error) {
	prec := ball.Prec(accuracy + sumBits)
	for _, side := range s.intervalPanels(k, accuracy) {
		for p := range side {
			share, err := s.plain(ctx, p, accuracy)
			if err != nil {
				return mass, err
			}
			mass = prec.Add(mass, share)
		}
	}
	return prec.Quo(mass.Abs(), prec.Pi()), nil
}

// Reach is the point X beyond the set at which the two parts of the capacity meet. The ends
// must lie within 5X/8 of 0.
const Reach = 2

func (s Set) reach() *big.Int { return new(big.Int).Lsh(big.NewInt(Reach), uint(s.grid)) }

// Rise encloses ∫ R/√H from the last end to X.
func (s Set) Rise(ctx context.Context, accuracy int) (rise ball.Ball, err error) {
	last := len(s.points) - 1
	if s.points[last].Cmp(s.reach()) >= 0 {
		return rise, errRatio
	}
	for p := range s.march(last, s.reach(), [2]int{none, none}) {
		share, err := s.plain(ctx, p, accuracy)
		if err != nil {
			return rise, err
		}
		rise = ball.Prec(accuracy+sumBits).Add(rise, share)
	}
	return rise, nil
}

// FarLevel encloses W(X), for the primitive W of R/√H that is log x + o(1) at infinity. With
// t = X/x, x·W′ is φ(t), and so W(X) = log X - ∫ (φ-1)/t dt.
func (s Set) FarLevel(ctx context.Context, accuracy int) (ball.Ball, error) {
	e, err := s.expand(Panel{far, new(big.Int), s.reach(), [2]int{none, none}, [2]int{none, none}}, accuracy)
	if err != nil {
		return ball.Ball{}, err
	}
	moments, _, err := e.moments(ctx, far, 1, nil)
	if err != nil {
		return ball.Ball{}, err
	}
	prec := ball.Prec(e.prec)
	return prec.Sub(prec.Log(prec.Int(Reach)), moments[0]), nil
}

// Gap encloses integrals over a gap with the zero z, against ν = |R/(x-z)|·dx/√|H|.
type Gap struct {
	Weight  ball.Ball // ∫ ν
	Defect  ball.Ball // ∫ (x-z)·ν
	Height  ball.Ball // ∫ (z-x)·ν up to z, if it was asked for
	Details []Detail  // if they were asked for
}

// Detail describes a panel, for the Jacobian of a solver.
type Detail struct {
	Kind         Kind
	Center, Half ball.Ball
	Weight       ball.Ball // its part of ∫ ν
	Terms        []float64 // the first of φ, roughly
}

// Wants says what to compute for a gap.
type Wants struct {
	Height, Details bool
	// Ratios is set if a factor common to all results does not matter.
	Ratios bool
}

// detailTerms give float64's accuracy.
const detailTerms = 96

// Gap integrates over gap j.
func (s Set) Gap(ctx context.Context, j, accuracy int, wants Wants) (g Gap, err error) {
	prec := ball.Prec(accuracy + sumBits)
	for side, panels := range s.gapPanels(j, accuracy) {
		for p := range panels {
			own, err := s.gapPanel(ctx, p, accuracy, wants)
			if err != nil {
				return g, err
			}
			g.Weight, g.Defect, g.Details = prec.Add(g.Weight, own.Weight), prec.Add(g.Defect, own.Defect), append(g.Details, own.Details...)
			if side == 0 {
				g.Height = prec.Add(g.Height, own.Height)
			}
		}
	}
	return g, nil
}

func (s Set) gapPanel(ctx context.Context, p Panel, accuracy int, wants Wants) (g Gap, err error) {
	e, err := s.expand(p, accuracy)
	if err != nil {
		return g, err
	}
	var stop *limit
	if wants.Height && p.Kind == Whole {
		stop = s.limitAt(p, s.points[p.zeros[0]], e)
	}
	if wants.Details {
		e.rough = make([]float64, 0, detailTerms)
	}
	all, part, err := e.moments(ctx, p.Kind, 2, stop)
	if err != nil {
		return g, err
	}
	prec, size := ball.Prec(e.prec), ball.Pow2(0)
	if !wants.Ratios || p.Kind != Whole {
		size = s.size(p, e.words)
	}
	g.Weight, g.Defect = prec.Mul(size, all[0]), prec.Mul(size, s.weigh(prec, p, all))
	if g.Height = g.Defect.Neg(); stop != nil {
		g.Height = prec.Mul(size, s.weigh(prec, p, part)).Neg()
	}
	if wants.Details {
		g.Details = []Detail{{p.Kind, s.value(p.center), s.value(p.half), g.Weight, e.rough}}
	}
	return g, ctx.Err()
}

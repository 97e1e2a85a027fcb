package guess

import (
	"context"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/intervals/taylor"
)

// GapZeros returns a guesser of the zeros of R for one set.
//
// R·(1 + Σ y_k·w_k/(x-z_k)) is any monic polynomial of R's degree, where w_k is the width of
// gap k. So the conditions on the gaps are a linear system A·y = -r, whose solution moves z_k
// by about -y_k·w_k. It is factored in float64, and each residual r gains about 40 bits. At
// many digits a precise A is cheaper than so many residuals.
func GapZeros() intervals.ZeroGuesser { return new(zeroFinder).refine }

const floatGain = 42

type zeroFinder struct {
	ends, widths, zeros []ball.Ball
	closeBits           int
	reached             int // bits of each gap

	factors *factored // of A near the solution, once the zeros have settled
	gain    int
}

func (f *zeroFinder) refine(ctx context.Context, ends []ball.Ball, closeBits, accuracy int) ([]ball.Ball, error) {
	f.ends, f.closeBits, f.widths = ends, closeBits, nil
	for j := 1; j+1 < len(ends); j += 2 {
		f.widths = append(f.widths, ball.Prec(accuracy+64).Sub(ends[j+1], ends[j]).Mid())
		if len(f.zeros) < len(f.widths) {
			f.zeros = append(f.zeros, mp.Midpoint(ball.Prec(closeBits+64), ends[j], ends[j+1]).Mid())
		}
	}
	err := algo.ErrDiverged
	for range 100 + accuracy/16 {
		if f.reached >= accuracy || len(f.zeros) == 0 {
			return f.zeros, nil
		}
		if failure := f.step(ctx, accuracy); failure != nil {
			err = failure
			break
		}
	}
	*f = zeroFinder{}
	return nil, retry(ctx, err)
}

func (f *zeroFinder) step(ctx context.Context, accuracy int) error {
	precise := f.factors != nil && f.reached > 2*floatGain && accuracy > 300+25*len(f.zeros)
	goal := accuracy
	if precise {
		goal = doubling(f.reached, accuracy)[0]
	} else {
		goal -= (accuracy - f.reached - 1) / floatGain * floatGain
		goal = max(goal, floatGain)
	}
	gaps, err := f.integrate(ctx, f.zeros, goal, taylor.Wants{Ratios: !precise, Details: f.factors == nil})
	if err != nil {
		return err
	}
	p, right := ball.Prec(goal+16), make([]ball.Ball, len(gaps))
	for j, gap := range gaps {
		right[j] = p.Quo(gap.Defect.Mid(), p.Mul(gap.Weight, f.widths[j])).Mid().Neg()
	}
	if f.factors == nil {
		return f.settle(ctx, gaps, right, goal)
	}
	y := f.factors.solve(right)
	size := min(goal, -mp.MaxAbs(p, y...).Log2())
	if f.reached = min(goal, size+f.gain); precise && f.reached < goal {
		if y, err = f.solvePrecisely(ctx, gaps, right, goal-size+8); err != nil {
			return err
		}
		f.reached = min(goal, 2*size-4)
	}
	if size < floatGain/2 {
		return algo.ErrDiverged
	}
	for k := range y {
		y[k] = y[k].Neg()
	}
	f.move(y, goal)
	return nil
}

// settle factors A afresh, and moves to the zeros of the corrected polynomial.
func (f *zeroFinder) settle(ctx context.Context, gaps []taylor.Gap, right []ball.Ball, goal int) error {
	matrix, coupling, err := f.roughMatrix(ctx, gaps)
	if err != nil {
		return err
	}
	factors, err := factor(ctx, matrix)
	if err != nil {
		return err
	}
	y := factors.solve(right)
	size := min(goal, -mp.MaxAbs(rough, y...).Log2())
	if size < -1000 {
		return algo.ErrOverflow
	}
	steps, roughY := make([]ball.Ball, len(y)), mp.Convert(exact, mp.Float64{}, y)
	err = loop.Each(ctx, len(y), func(j int) error {
		left := mp.ToFloat64(rough, rough.Quo(rough.Sub(f.ends[2*j+1], f.zeros[j]), f.widths[j]))
		steps[j] = exact.Float(secularRoot(coupling, roughY, j, left, left+1))
		return nil
	})
	if f.reached = min(goal, floatGain+min(size, floatGain)); size >= floatGain-8 {
		f.factors, f.gain = factors, min(size-2, floatGain)
	} else if size < 0 {
		f.reached = 0
	}
	f.move(steps, goal)
	return err
}

// move shifts each zero by a multiple of its gap's width.
func (f *zeroFinder) move(steps []ball.Ball, goal int) {
	p, moved := ball.Prec(goal+f.closeBits+16), make([]ball.Ball, len(steps))
	for k, step := range steps {
		moved[k] = p.Add(f.zeros[k], p.Mul(step, f.widths[k])).Mid()
	}
	f.zeros = moved
}

func (f *zeroFinder) integrate(ctx context.Context, zeros []ball.Ball, goal int, wants taylor.Wants) ([]taylor.Gap, error) {
	set, err := taylor.OnGrid(f.ends, zeros, goal+f.closeBits+24)
	if err != nil {
		return nil, err
	}
	gaps := make([]taylor.Gap, len(zeros))
	return gaps, loop.Each(ctx, len(gaps), func(j int) (err error) {
		gaps[j], err = set.Gap(ctx, j, goal+2, wants)
		return err
	})
}

// solvePrecisely solves A·y = right to that many bits. The defects are linear in each zero, so
// a long step of one gives its column exactly. The factors in float64 then refine y.
func (f *zeroFinder) solvePrecisely(ctx context.Context, gaps []taylor.Gap, right []ball.Ball, bits int) ([]ball.Ball, error) {
	p, columns := ball.Prec(bits+16), make([][]ball.Ball, len(gaps))
	err := loop.Each(ctx, len(columns), func(k int) error {
		moved := slices.Clone(f.zeros)
		step := f.widths[k].Ldexp(-2)
		if rough.Sub(f.ends[2*k+2], f.zeros[k]).Less(step.Ldexp(1)) {
			step = step.Neg()
		}
		moved[k] = (p + ball.Prec(f.closeBits)).Add(moved[k], step)
		others, err := f.integrate(ctx, moved, bits+8, taylor.Wants{})
		for j := 0; j < len(others) && err == nil; j++ {
			change := p.Quo(p.Sub(gaps[j].Defect, others[j].Defect), p.Mul(gaps[j].Weight, f.widths[j]))
			columns[k] = append(columns[k], change.Mid().Ldexp(2))
			if step.Sign() < 0 {
				columns[k][j] = columns[k][j].Neg()
			}
		}
		return err
	})
	y, right := make([]ball.Ball, len(right)), slices.Clone(right)
	for round := 0; round <= bits/(f.gain-2) && err == nil; round++ {
		for k, more := range f.factors.solve(right) {
			y[k] = p.Add(y[k], more).Mid()
			for j, entry := range columns[k] {
				right[j] = p.Sub(right[j], p.Mul(entry, more)).Mid()
			}
		}
		err = ctx.Err()
	}
	return y, err
}

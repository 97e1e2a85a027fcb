package study

import (
	"context"
	"errors"
	"math"
	"math/big"
	"sync"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/enclose"
	"mpwalsh/verify/internal/shape"
	"mpwalsh/verify/internal/trial"
)

// subject is a case with what is proved about it. It does not change once made.
type subject struct {
	Case
	*trial.Reference
	shape      *shape.Shape
	polynomial *shape.Shape // for the closed forms
	critical   []*big.Float // the true z_j of a pre-image
	condition  float64      // log2
}

func newSubject(ctx context.Context, c Case, mostBits int) (*subject, error) {
	solver, err := enclose.NewSolver(ctx, c.Set)
	if err != nil {
		return nil, err
	}
	s := &subject{Case: c, shape: solver.Shape}
	if s.Reference, err = trial.NewReference(ctx, solver, mostBits+32); err != nil {
		return nil, err
	}
	if s.polynomial, err = trial.PolynomialShape(ctx, c.Set, s.shape); err != nil {
		return nil, err
	}
	start := s.Lemniscate.Prec.Prec()
	err = loop.Refine(ctx, start, solver.PrecisionLimit(start), func(bits int) error {
		points, err := solver.Critical(ctx, bits)
		s.critical = nil
		for _, z := range points {
			s.critical = append(s.critical, solver.Actual(ball.Prec(bits), ball.Complex{Re: z}).Re.Big())
		}
		return err
	})
	if err == nil {
		s.condition, err = s.conditionBits(ctx)
	}
	return s, err
}

func (s *subject) measure(ctx context.Context, bits int, methods []Method) ([]Row, error) {
	if bits == Float64Bits {
		return measureIn(ctx, s, mp.Float64{}, methods)
	}
	return measureIn(ctx, s, mp.Big(bits), methods)
}

// digits counts no more than the precision can hold, and one for luck.
func (s *subject) digits(centers []ball.Complex, bits int) float64 {
	return trial.Digits(s.Error(centers), float64(bits)*math.Log10(2)+1)
}

// score returns the digits of an outcome, nil after a breakdown, and any other error.
func (s *subject) score(outcome trial.Outcome, err error, bits int) (*float64, error) {
	if trial.IsBreakdown(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	digits := s.digits(outcome.Centers(), bits)
	return &digits, nil
}

var iterations = map[Method]trial.Method{Paper: trial.Paper, Kammerer: trial.Kammerer, Newton: trial.Newton}

func measureIn[T any](ctx context.Context, s *subject, ar mp.Arithmetic[T], methods []Method) ([]Row, error) {
	common := Row{Family: s.Family, Parameter: s.Parameter, Position: s.Position, Bits: ar.Prec(),
		Condition: math.Round(10*max(s.condition*math.Log10(2), -99))/10 + 0}
	if s.shape.Layout != green.Single {
		var inputErr, criticalErr error
		common.InputDigits, inputErr = inputStage(ctx, s, ar)
		common.CriticalDigits, criticalErr = s.criticalStage(ctx, ar.Prec())
		if err := errors.Join(inputErr, criticalErr); err != nil {
			return nil, err
		}
	}
	prepare := sync.OnceValues(func() (trial.Data[T], error) { return trial.Prepare(ctx, ar, s.shape) })
	var rows []Row
	for _, method := range methods {
		row := common
		var outcome trial.Outcome
		var err error
		if iteration, iterative := iterations[method]; !iterative {
			if outcome, err = closedForm(ctx, s, ar, prepare); err == nil && outcome.History == nil {
				continue
			}
		} else if iteration.Obstacle(s.shape) != "" {
			continue
		} else {
			if row.IterationDigits, err = iterationStage(ctx, s, ar, iteration); err != nil {
				return nil, err
			}
			var data trial.Data[T]
			if data, err = prepare(); err == nil {
				outcome, err = data.Run(ctx, ar, iteration)
			}
			for _, centers := range outcome.History {
				row.History = append(row.History, s.digits(centers, row.Bits))
			}
		}
		row.Method, row.Steps, row.Status = method, outcome.Steps, statusOf(err)
		if row.CorrectDigits, err = s.score(outcome, err, row.Bits); err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func statusOf(err error) Status {
	switch {
	case errors.Is(err, algo.ErrComponents):
		return WrongComponents
	case errors.Is(err, algo.ErrOverflow):
		return Overflow
	case err != nil:
		return Diverged
	}
	return OK
}

// closedForm returns an empty outcome if no formula applies.
func closedForm[T any](ctx context.Context, s *subject, ar mp.Arithmetic[T], prepare func() (trial.Data[T], error)) (trial.Outcome, error) {
	if s.polynomial != s.shape {
		prepare = func() (trial.Data[T], error) { return trial.Prepare(ctx, ar, s.polynomial) }
	}
	for formula := range trial.FormulaCount {
		if formula.Obstacle(s.polynomial) != "" {
			continue
		}
		centers, err := trial.Evaluate(ar, formula, s.polynomial, func() (algo.Preimage[T], error) {
			data, err := prepare()
			return data.Preimage, err
		})
		outcome := trial.Outcome{History: [][]ball.Complex{trial.Exact(ar, centers)}}
		if err == nil && !s.Error(outcome.Centers()).Finite() {
			err = algo.ErrOverflow
		}
		return outcome, err
	}
	return trial.Outcome{}, nil
}

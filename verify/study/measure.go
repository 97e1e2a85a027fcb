package study

import (
	"context"
	"errors"
	"math"
	"sync"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/unproved/endtoend"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/internal/unproved/wordfloat"
)

// subject is a case with what is proved about it. It does not change once made.
type subject struct {
	Case
	*endtoend.Reference
	shape      *analysis.Shape
	polynomial *analysis.Shape // for the closed forms
	stages     stages
	condition  float64 // log2
}

func newSubject(ctx context.Context, c Case, mostBits int) (*subject, error) {
	solver, err := guess.NewSolver(ctx, c.Set)
	if err != nil {
		return nil, err
	}
	s := &subject{Case: c, shape: solver.Shape}
	if s.Reference, err = endtoend.NewReference(ctx, solver, mostBits+32); err != nil {
		return nil, err
	}
	if s.polynomial, err = endtoend.PolynomialShape(ctx, c.Set, s.shape); err != nil {
		return nil, err
	}
	s.stages, err = newStages(ctx, s)
	if err == nil {
		s.condition, err = s.conditionBits(ctx)
	}
	return s, err
}

func (s *subject) measure(ctx context.Context, bits int, methods []Method) ([]Row, error) {
	if bits == Float64Bits {
		return measureIn(ctx, s, mp.Float64{}, methods)
	}
	if s.shape.Figures != nil { // the kernels that shapes use round their results
		return measureIn(ctx, s, guess.Tuned(bits), methods)
	}
	if s.shape.Line != nil && wordfloat.Serves(bits) { // the plane has its own kernel for math/big
		return measureIn(ctx, s, wordfloat.Prec(bits), methods)
	}
	return measureIn(ctx, s, mp.Big(bits), methods)
}

// digits counts no more than the precision can hold, and one for luck.
func (s *subject) digits(centers []ball.Complex, bits int) float64 {
	return endtoend.Digits(s.Error(centers), float64(bits)*math.Log10(2)+1)
}

// score returns the digits of an outcome, nil after a breakdown, and any other error.
func (s *subject) score(outcome endtoend.Outcome, err error, bits int) (*float64, error) {
	if endtoend.IsBreakdown(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	digits := s.digits(outcome.Centers(), bits)
	return &digits, nil
}

var iterations = map[Method]endtoend.Method{Paper: endtoend.Paper, Kammerer: endtoend.Kammerer, Newton: endtoend.Newton}

func measureIn[T any](ctx context.Context, s *subject, ar mp.Arithmetic[T], methods []Method) ([]Row, error) {
	common := Row{Family: s.Family, Parameter: s.Parameter, Position: s.Position, Bits: ar.Prec(),
		Condition: math.Round(10*max(s.condition*math.Log10(2), -99))/10 + 0} // adding 0 turns -0 into 0
	var inputErr, criticalErr error
	common.InputDigits, inputErr = inputStage(ctx, s, ar)
	common.CriticalDigits, criticalErr = s.criticalStage(ctx, ar.Prec())
	if err := errors.Join(inputErr, criticalErr); err != nil {
		return nil, err
	}
	prepare := sync.OnceValues(func() (endtoend.Start[T], error) {
		if s.shape.Figures != nil {
			return roundedShapes(s, ar)
		}
		return endtoend.Prepare(ctx, ar, s.Reference)
	})
	var rows []Row
	for _, method := range methods {
		row := common
		var outcome endtoend.Outcome
		var err error
		if iteration, iterative := iterations[method]; !iterative {
			if outcome, err = closedForm(ctx, s, ar); err == nil && outcome.History == nil {
				continue
			}
		} else if iteration.Obstacle(s.shape) != "" {
			continue
		} else {
			if row.IterationDigits, err = iterationStage(ctx, s, ar, iteration); err != nil {
				return nil, err
			}
			var data endtoend.Start[T]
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
func closedForm[T any](ctx context.Context, s *subject, ar mp.Arithmetic[T]) (endtoend.Outcome, error) {
	if s.shape.Figures != nil {
		return shapeForm(ctx, s, ar)
	}
	for formula := range endtoend.FormulaCount {
		if formula.Obstacle(s.polynomial) != "" {
			continue
		}
		centers, err := endtoend.Evaluate(ar, formula, s.polynomial, func() (algo.Preimage[T], error) {
			_, preimage, err := endtoend.RealValues(ctx, ar, s.polynomial)
			return preimage, err
		})
		outcome := endtoend.Outcome{History: [][]ball.Complex{s.InOrder(endtoend.Exact(ar, centers))}}
		if err == nil && !s.Error(outcome.Centers()).Finite() {
			err = algo.ErrOverflow
		}
		return outcome, err
	}
	return endtoend.Outcome{}, nil
}

package study

import (
	"context"
	"errors"
	"math"
	"sync"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/endtoend"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/internal/unproved/wordfloat"
)

// subject is a case with what is proved about it. It does not change once made.
type subject struct {
	Case
	*endtoend.Reference
	polynomial *preimage.Set // for the closed forms, or nil
	stages     stages
	condition  float64 // log2
}

func newSubject(ctx context.Context, c Case, mostBits int) (*subject, error) {
	solver, err := guess.NewSolver(ctx, c.Set)
	if err != nil {
		return nil, err
	}
	s := &subject{Case: c}
	if s.Reference, err = endtoend.NewReference(ctx, solver, mostBits+32); err != nil {
		return nil, err
	}
	if s.polynomial, err = s.Polynomial(ctx, c.Set); err != nil {
		return nil, err
	}
	s.stages = stagesOf(s)
	s.condition, err = s.conditionBits(ctx)
	return s, err
}

// run is a whole run in one arithmetic.
type run[T any] struct {
	ar      mp.Arithmetic[T]
	prepare func() (endtoend.Start[T], error)
	// closedForm returns an empty outcome if no formula applies.
	closedForm func() (endtoend.Outcome, error)
}

// formulas serves the kinds whose closed forms are those of a polynomial.
type formulas struct{ *subject }

func (s formulas) measure(ctx context.Context, bits int, methods []Method) ([]Row, error) {
	switch {
	case bits == Float64Bits:
		return measureIn(ctx, s.subject, formulaRun(ctx, s.subject, mp.Float64{}), methods)
	case s.SuitsWords(bits):
		return measureIn(ctx, s.subject, formulaRun(ctx, s.subject, wordfloat.Prec(bits)), methods)
	}
	return measureIn(ctx, s.subject, formulaRun(ctx, s.subject, mp.Big(bits)), methods)
}

func formulaRun[T any](ctx context.Context, s *subject, ar mp.Arithmetic[T]) run[T] {
	return run[T]{ar, func() (endtoend.Start[T], error) { return endtoend.StarterOf[T](s.Reference).Prepare(ctx, ar) },
		func() (endtoend.Outcome, error) { return closedForm(ctx, s, ar) }}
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

func measureIn[T any](ctx context.Context, s *subject, whole run[T], methods []Method) ([]Row, error) {
	ar := whole.ar
	common := Row{Family: s.Family, Parameter: s.Parameter, Position: s.Position, Bits: ar.Prec(),
		Condition: math.Round(10*max(s.condition*math.Log10(2), -99))/10 + 0} // adding 0 turns -0 into 0
	var inputErr, criticalErr error
	common.InputDigits, inputErr = inputStage(ctx, s, ar)
	common.CriticalDigits, criticalErr = s.criticalStage(ctx, ar.Prec())
	if err := errors.Join(inputErr, criticalErr); err != nil {
		return nil, err
	}
	prepare := sync.OnceValues(whole.prepare)
	var rows []Row
	for _, method := range methods {
		row := common
		var outcome endtoend.Outcome
		var err error
		if iteration, iterative := iterations[method]; !iterative {
			if outcome, err = whole.closedForm(); err == nil && outcome.History == nil {
				continue
			}
		} else if s.Obstacle(iteration) != "" {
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
	for formula := range endtoend.FormulaCount {
		if formula.Obstacle(s.polynomial) != "" {
			continue
		}
		centers, err := endtoend.Evaluate(ar, formula, s.polynomial, func() (algo.Preimage[T], error) {
			_, values, err := endtoend.RealValues(ctx, ar, s.polynomial)
			return values, err
		})
		outcome := endtoend.Outcome{History: [][]ball.Complex{s.InOrder(endtoend.Exact(ar, centers))}}
		if err == nil && !s.Error(outcome.Centers()).Finite() {
			err = algo.ErrOverflow
		}
		return outcome, err
	}
	return endtoend.Outcome{}, nil
}

package study

import (
	"context"
	"math/big"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/verify/internal/shape"
	"mpwalsh/verify/internal/trial"
)

// Each stage is run alone at a low precision. The stages are told which critical
// points lie outside the set, so they measure lost digits and never a lost gap.

// high returns a precision whose errors vanish beside those of that many bits.
func (s *subject) high(bits int) mp.Big {
	return mp.Big(bits + 48 + s.Solver.CrowdingBits() + 2*int(max(s.condition, 0)))
}

// solveFrom solves for the centers at a high precision, from the true ones.
func (s *subject) solveFrom(ctx context.Context, high mp.Big, data trial.Data[*big.Float], err error) (trial.Outcome, error) {
	if err != nil {
		return trial.Outcome{}, err
	}
	if s.shape.Ends == nil {
		data.Endpoints = nil
		for _, center := range s.Centers {
			data.Endpoints = append(data.Endpoints, center.Re.Big(), center.Re.Big())
		}
	}
	return data.Run(ctx, shape.Tuned(high.Prec()), trial.Newton)
}

// fromValues takes the critical values from the arithmetic low, and all else from high.
func (s *subject) fromValues(high, low mp.Big, p algo.Polynomial[*big.Float]) (trial.Data[*big.Float], error) {
	if !high.Finite(mp.MaxAbs(high, p.Coefficients...)) {
		return trial.Data[*big.Float]{}, algo.ErrOverflow
	}
	rough, err := p.Preimage(low, p.Polish(low, s.critical), s.shape.Counts)
	if err != nil {
		return trial.Data[*big.Float]{}, err
	}
	preimage, err := p.Preimage(high, s.critical, s.shape.Counts)
	preimage.Values = rough.Values
	return trial.Data[*big.Float]{Problem: preimage.Problem(high), Origin: high.Int(0), Layout: s.shape.Layout}, err
}

// inputStage rounds the coefficients or the endpoints, and nothing else.
func inputStage[T any](ctx context.Context, s *subject, ar mp.Arithmetic[T]) (*float64, error) {
	high := s.high(ar.Prec())
	var data trial.Data[*big.Float]
	var err error
	if s.shape.Ends != nil {
		data, err = trial.FromEndpoints(ctx, high, mp.Convert(ar, high, trial.Ends(ar, s.shape)))
	} else {
		p := trial.Coefficients(ar, s.shape)
		data, err = s.fromValues(high, high, algo.Polynomial[*big.Float]{Coefficients: mp.Convert(ar, high, p.Coefficients), Imaginary: p.Imaginary})
	}
	outcome, err := s.solveFrom(ctx, high, data, err)
	return s.score(outcome, err, ar.Prec())
}

// criticalStage rounds each operation that leads to the critical values, or to the
// integrals, but not the input. That takes math/big at 53 bits too.
func (s *subject) criticalStage(ctx context.Context, bits int) (*float64, error) {
	high, low := s.high(bits), mp.Big(bits)
	var data trial.Data[*big.Float]
	var err error
	if s.shape.Ends != nil {
		data, err = trial.FromEndpoints(ctx, low, trial.Ends(high, s.shape))
	} else {
		data, err = s.fromValues(high, low, trial.Coefficients(high, s.shape))
	}
	outcome, err := s.solveFrom(ctx, high, data, err)
	return s.score(outcome, err, bits)
}

// iterationStage starts from the true levels, rounded.
func iterationStage[T any](ctx context.Context, s *subject, ar mp.Arithmetic[T], method trial.Method) (*float64, error) {
	data, err := trial.Enclosed(ctx, ar, s.Reference, method != trial.Paper)
	var outcome trial.Outcome
	if err == nil {
		outcome, err = data.Run(ctx, ar, method)
	}
	return s.score(outcome, err, ar.Prec())
}

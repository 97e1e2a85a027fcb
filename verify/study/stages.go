package study

import (
	"context"
	"math/big"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/unproved/endtoend"
	"mpwalsh/verify/internal/unproved/guess"
)

// Each stage is run alone at a low precision. The stages are told which critical
// points lie outside the set, so they measure lost digits and never a lost gap.

// stages is what differs between the kinds of set.
type stages interface {
	// solve finds the centers with the input rounded by a function, the critical values or
	// the integrals in low, and all else in high. It rounds the inputs in their order.
	solve(ctx context.Context, round func(*big.Rat) *big.Float, low, high mp.Big) (endtoend.Outcome, error)
	// responses returns the sizes of x·∂a_k/∂x for each input x, with the components held fixed.
	// It is called once, before the others.
	responses(ctx context.Context) ([][]*big.Float, error)
	// measure returns the rows of the whole runs at one precision.
	measure(ctx context.Context, bits int, methods []Method) ([]Row, error)
}

func stagesOf(s *subject) stages {
	return endtoend.Match(s.Reference,
		func(k *endtoend.LineKind) stages { return &lineStages{formulas: formulas{s}, set: k.Set} },
		func(k *endtoend.PlaneKind) stages { return planeStages{formulas{s}, k} },
		func(k *endtoend.IntervalKind) stages { return intervalStages{formulas{s}, k.Set} },
		func(k *endtoend.ShapeKind) stages { return shapeStages{s, k} })
}

type intervalStages struct {
	formulas
	set *intervals.Set
}

func (s intervalStages) solve(ctx context.Context, round func(*big.Rat) *big.Float, low, high mp.Big) (endtoend.Outcome, error) {
	data, err := endtoend.FromEndpoints(ctx, low, endtoend.Ends(s.set, max(low.Prec(), high.Prec()), round))
	if err != nil {
		return endtoend.Outcome{}, err
	}
	return data.Run(ctx, guess.Tuned(high.Prec()), endtoend.Newton)
}

// lineStages are those of a pre-image with real centers.
type lineStages struct {
	formulas
	set               *preimage.Set
	critical, saddles []*big.Float // the true z_j, and the w_j in normal form
}

// locate finds the true points. It runs before the stages are used concurrently.
func (s *lineStages) locate(ctx context.Context) error {
	start := s.Lemniscate.Prec.Prec()
	return loop.Refine(ctx, start, s.set.PrecisionLimit(start), func(bits int) error {
		saddles, err := s.Solver.Saddles(ctx, bits)
		s.critical, s.saddles = nil, nil
		for _, saddle := range saddles {
			s.saddles = append(s.saddles, saddle.W.Re.Big())
			s.critical = append(s.critical, s.set.Actual(ball.Prec(bits), saddle.Z.Complex).Re.Big())
		}
		return err
	})
}

func (s *lineStages) solve(ctx context.Context, round func(*big.Rat) *big.Float, low, high mp.Big) (endtoend.Outcome, error) {
	p := endtoend.Coefficients(s.set, round)
	if !high.Finite(mp.MaxAbs(high, p.Coefficients...)) {
		return endtoend.Outcome{}, algo.ErrOverflow
	}
	rough, err := p.Preimage(low, p.Polish(low, s.critical), s.set.Counts)
	if err != nil {
		return endtoend.Outcome{}, err
	}
	values, err := p.Preimage(high, s.critical, s.set.Counts)
	if err != nil {
		return endtoend.Outcome{}, err
	}
	values.Values = rough.Values
	data := endtoend.Data[*big.Float]{Problem: values.Problem(high), Origin: high.Int(0)}
	for _, center := range s.Centers { // so it starts from the true ones
		data.Endpoints = append(data.Endpoints, center.Re.Big(), center.Re.Big())
	}
	// The bits that high has for the condition number were spent on evaluating P.
	return data.Run(ctx, guess.Tuned(high.Prec()-s.cancelled()), endtoend.Newton)
}

type planeStages struct {
	formulas
	kind *endtoend.PlaneKind
}

func (s planeStages) solve(ctx context.Context, round func(*big.Rat) *big.Float, low, high mp.Big) (endtoend.Outcome, error) {
	data, err := endtoend.FromCoefficients(ctx, high, low, s.kind, endtoend.ComplexCoefficients(s.kind.Set, round))
	if err != nil {
		return endtoend.Outcome{}, err
	}
	return data.Run(ctx, guess.Tuned(high.Prec()), endtoend.Newton)
}

// high returns a precision whose errors vanish beside those of that many bits.
func (s *subject) high(bits int) mp.Big {
	return mp.Big(bits + 48 + s.Lemniscate.Slack + s.cancelled())
}

// cancelled allows for the bits that are lost between the input and the levels.
func (s *subject) cancelled() int { return 2 * int(max(s.condition, 0)) }

// inputStage rounds the coefficients, the endpoints or the shapes, and nothing else.
func inputStage[T any](ctx context.Context, s *subject, ar mp.Arithmetic[T]) (*float64, error) {
	high := s.high(ar.Prec())
	outcome, err := s.stages.solve(ctx, func(x *big.Rat) *big.Float { return high.FromBig(ar.ToBig(ar.Rat(x))) }, high, high)
	return s.score(outcome, err, ar.Prec())
}

// criticalStage rounds each operation that leads to the critical values, or to the
// integrals, but not the input. That takes math/big at 53 bits too.
func (s *subject) criticalStage(ctx context.Context, bits int) (*float64, error) {
	high := s.high(bits)
	outcome, err := s.stages.solve(ctx, high.Rat, mp.Big(bits), high)
	return s.score(outcome, err, bits)
}

// iterationStage starts from the true levels, rounded.
func iterationStage[T any](ctx context.Context, s *subject, ar mp.Arithmetic[T], method endtoend.Method) (*float64, error) {
	data, err := endtoend.StarterOf[T](s.Reference).Enclosed(ctx, ar, method != endtoend.Paper)
	var outcome endtoend.Outcome
	if err == nil {
		outcome, err = data.Run(ctx, ar, method)
	}
	return s.score(outcome, err, ar.Prec())
}

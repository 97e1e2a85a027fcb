package endtoend

import (
	"context"
	"sync"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/kinds"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/unproved/wordfloat"
	"mpwalsh/verify/set"
)

// kind holds the proved data of one kind of set.
type kind interface {
	load(ctx context.Context, bits int) error
	// hasRealCenters is set if the iterations run on the line.
	hasRealCenters() bool
	obstacle(m Method) string
	polynomial(ctx context.Context, s set.Set) (*preimage.Set, error)
}

func kindOf(r *Reference) kind {
	return kinds.Match(r.Solver.Set,
		func(s *preimage.Set) kind { return &LineKind{onLine: onLine{reference: r, line: s}, Set: s} },
		func(s *preimage.Set) kind { return &PlaneKind{reference: r, Set: s} },
		func(s *intervals.Set) kind { return &IntervalKind{onLine: onLine{reference: r, line: s}, Set: s} },
		func(s *shapes.Set) kind { return &ShapeKind{reference: r, Set: s} })
}

// Match is kinds.Match for the data of a reference.
func Match[R any](r *Reference, onLine func(*LineKind) R, inPlane func(*PlaneKind) R, ofIntervals func(*IntervalKind) R, ofShapes func(*ShapeKind) R) R {
	return kinds.Match(r.Solver.Set,
		func(*preimage.Set) R { return onLine(r.kind.(*LineKind)) },
		func(*preimage.Set) R { return inPlane(r.kind.(*PlaneKind)) },
		func(*intervals.Set) R { return ofIntervals(r.kind.(*IntervalKind)) },
		func(*shapes.Set) R { return ofShapes(r.kind.(*ShapeKind)) })
}

// Obstacle says why a method does not apply to the set, and is empty if it does.
func (r *Reference) Obstacle(m Method) string { return r.kind.obstacle(m) }

// SuitsWords reports whether wordfloat is the fastest way to run at that precision. The plane has its own
// kernel for math/big.
func (r *Reference) SuitsWords(bits int) bool {
	return r.kind.hasRealCenters() && wordfloat.Serves(bits)
}

// Polynomial returns the pre-image on which the closed forms work: the set, or the one that its
// intervals are recognised as. It is nil if there is none.
func (r *Reference) Polynomial(ctx context.Context, s set.Set) (*preimage.Set, error) {
	return r.kind.polynomial(ctx, s)
}

// onLine is what the kinds with real centers share.
type onLine struct {
	reference *Reference
	line      analysis.LineSet
	system    analysis.System

	mu   sync.Mutex
	ends []ball.Ball
}

func (k *onLine) load(ctx context.Context, bits int) (err error) {
	k.system, err = k.line.System(ctx, max(bits-k.reference.Lemniscate.Slack-8, k.reference.accuracy))
	return err
}

func (*onLine) hasRealCenters() bool { return true }

// endpoints is safe for concurrent use.
func (k *onLine) endpoints(ctx context.Context) (_ []ball.Ball, err error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if r := k.reference; k.ends == nil {
		err = loop.Refine(ctx, r.accuracy, r.Solver.PrecisionLimit(r.accuracy), func(bits int) (err error) {
			k.ends, err = k.line.Endpoints(ctx, bits)
			return err
		})
	}
	return k.ends, err
}

// LineKind is a pre-image with real centers.
type LineKind struct {
	onLine
	Set *preimage.Set
}

func (*LineKind) obstacle(Method) string { return "" }

func (k *LineKind) polynomial(context.Context, set.Set) (*preimage.Set, error) { return k.Set, nil }

// IntervalKind is a union of intervals.
type IntervalKind struct {
	onLine
	Set *intervals.Set
}

func (*IntervalKind) obstacle(m Method) string {
	if m == Paper {
		return "the product form needs a polynomial"
	}
	return ""
}

func (*IntervalKind) polynomial(ctx context.Context, s set.Set) (*preimage.Set, error) {
	p, found, err := s.Recognize(ctx)
	if !found {
		return nil, err
	}
	return preimage.Analyse(ctx, p)
}

// PlaneKind is a pre-image with centers in the plane.
type PlaneKind struct {
	Set       *preimage.Set
	reference *Reference
	field     analysis.Field
}

func (k *PlaneKind) load(ctx context.Context, bits int) (err error) {
	k.field, err = k.Set.Field(ctx, bits)
	return err
}

func (*PlaneKind) hasRealCenters() bool { return false }

func (*PlaneKind) obstacle(m Method) string {
	if m != Newton {
		return "the components are not each symmetric about the real line"
	}
	return ""
}

func (k *PlaneKind) polynomial(context.Context, set.Set) (*preimage.Set, error) { return k.Set, nil }

// ShapeKind is a union of shapes.
type ShapeKind struct {
	Set       *shapes.Set
	reference *Reference
	series    plane.Weighted
}

func (k *ShapeKind) load(ctx context.Context, bits int) (err error) {
	k.series, err = k.Set.Data(ctx, k.reference.accuracy+bits-int(k.reference.Lemniscate.Prec))
	return err
}

func (*ShapeKind) hasRealCenters() bool { return false }

func (*ShapeKind) obstacle(m Method) string {
	if m != Newton {
		return "the set is not given by intervals or a polynomial"
	}
	return ""
}

func (*ShapeKind) polynomial(context.Context, set.Set) (*preimage.Set, error) { return nil, nil }

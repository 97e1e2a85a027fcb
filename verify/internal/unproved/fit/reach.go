package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/shapes/series"
)

// This file plans the accuracy of a series, and refuses what is out of reach before the work is done.

// CloseError names two shapes, by their indices, that put a set out of reach.
type CloseError struct {
	First, Second int
	Why           string
}

func (e *CloseError) Error() string {
	return fmt.Sprintf("shapes %d and %d are too close: %s", e.First+1, e.Second+1, e.Why)
}

// ReachError is any other cause that puts a set out of reach.
type ReachError string

func (e ReachError) Error() string { return string(e) }

// The budgets of work, in about seconds on two cores. More digits than a set needs are the caller's choice,
// so they bound only what the shapes themselves cost.
const (
	// surePatience is for work that is known to be needed, and hopefulPatience for a search that may not end.
	surePatience, hopefulPatience = 60, 15
	// usualBits is the accuracy up to which the caller has asked for nothing costly.
	usualBits = 300
)

// termsFor extrapolates the terms of each shape to an accuracy.
func (r Result[T]) termsFor(accuracy int) []float64 {
	terms := make([]float64, len(r.bases))
	for k, b := range r.bases {
		terms[k] = max(float64(len(b.picks)), 1) * max(float64(accuracy)/float64(max(r.Accuracy, 4)), 1)
	}
	return terms
}

// work estimates the seconds for a series of an accuracy, with its proof.
func (r Result[T]) work(accuracy int) (seconds float64) {
	terms, words := r.termsFor(accuracy), float64(accuracy)/64+1
	passes := 1 + float64(accuracy)/float64(6*r.layout.gain) // the proof, and the shorter stages before it
	for k, row := range r.layout.pairs {
		near := 0.0
		for i, p := range row {
			if isNear := p.gap < 2*p.own.reach(); p.other.Figure != nil && i != k && (isNear || len(row) <= 4) { // a node costs three divisions
				seconds += 7e-6 * (1 + words*words/20) * float64(accuracy) / float64(r.layout.gain) * terms[i] * terms[k]
			} else if i == k || isNear {
				near += terms[i] + 20*float64(len(r.bases[i].poles))
			} else {
				seconds += 4e-9 * words * float64(accuracy*accuracy) / 4
			}
		}
		seconds += 8e-8 * passes * (12 + words*words/3 + words*words*words/40) * near * (terms[k] + float64(accuracy)/4)
	}
	return seconds
}

// affordable refuses an accuracy whose work is out of all proportion, once a stage has shown the rates.
func (r Result[T]) affordable(accuracy int) error {
	terms := slices.Max(r.termsFor(accuracy))
	if r.Steps == 0 || r.Accuracy < 8 && r.Steps < 4 || terms < 6000+4*float64(accuracy) && r.work(min(accuracy, usualBits)) < 30*surePatience {
		return nil
	}
	if len(r.layout.close) == 0 {
		return nil // far shapes are as cheap as their number allows
	}
	why := fmt.Sprintf("the series would need about %.0f terms for one shape, and %s", terms, duration(r.work(accuracy)))
	if len(r.layout.close) > 1 {
		why = fmt.Sprintf("they are the closest of %d close pairs; %s", len(r.layout.close), why)
	}
	return &CloseError{r.layout.closest[0], r.layout.closest[1], why}
}

func duration(seconds float64) string {
	switch {
	case seconds < 5400:
		return fmt.Sprintf("about %.0f minutes", max(seconds/60, 2))
	case seconds < 172800:
		return fmt.Sprintf("about %.0f hours", seconds/3600)
	}
	return "days"
}

// hole returns the shallowest strait of the ring that shuts out the field most. Deeper straits join
// the shapes first, and that one closes the first ring.
func hole(straits []strait, count int) (shallowest strait, found bool) {
	groups := make([]int, count)
	for k := range groups {
		groups[k] = k
	}
	for _, s := range straits {
		from, to := groups[s.k], groups[s.i]
		if from == to {
			return s, true
		}
		for k, group := range groups {
			if group == from {
				groups[k] = to
			}
		}
	}
	return shallowest, false
}

// Plan takes a rough series, and returns the accuracy to try first.
func (s *Search) Plan(ctx context.Context, r Result[ball.Ball], demand Demand) (int, error) {
	straits, accuracy := r.layout.straits(), demand.Bits+demand.Loss
	s.rejections = 0
	if !s.isStarted && len(r.Shapes) > 1 {
		peaks, err := roughPeaks(ctx, r.Series(ball.Prec(128)), min(r.Accuracy, 48), demand.Known, r.layout.middles(r.Shapes))
		if err != nil {
			return 0, err
		}
		// Shapes that shield each other cost the centers as many bits. Where float64 sees only noise, the
		// shapes were most likely typed in it, and some coordinates of the centers are then as tiny as its roundings.
		depth, tiny := depthOf(peaks, demand.Known), 0
		if len(peaks) < len(r.Shapes)-1-len(demand.Known) || depth > float64(r.Accuracy-4) {
			depth, tiny = 60, 64
		}
		if s.points, s.isStarted = pointsOf(peaks), true; len(straits) == 0 && len(r.Shapes) > 2 {
			accuracy += Slack(int(depth)+3, len(demand.Known)) + tiny
		} else if len(r.Shapes) > 2 { // a small shape has a small exponent
			accuracy += min(r.layout.sizeBits(), 24)
		}
	}
	usual := accuracy
	isOutOfReach := func() bool { return r.work(accuracy) > max(surePatience, 8*r.work(usual)) }
	// The critical points in a hole have nearly equal values, which costs the centers its depth twice.
	if ring, isClosed := hole(straits, len(r.Shapes)); isClosed {
		if accuracy = max(accuracy, usual+2*int(ring.depth())); isOutOfReach() {
			return 0, &CloseError{ring.k, ring.i, fmt.Sprintf("they close a ring, in which the field is about 1e-%.0f and holds a critical point; capacity does not need that", ring.depth()*math.Log10(2))}
		}
	}
	if len(straits) == 0 {
		return accuracy, nil
	}
	deepest := straits[0]
	depth := int(min(deepest.depth()/2, 1<<24))
	if !demand.Located {
		if depth > demand.Bits-peakMargin {
			accuracy = max(accuracy, usual+endMargin+20)
		}
	} else if accuracy = max(accuracy, usual+depth); isOutOfReach() {
		return 0, &CloseError{deepest.k, deepest.i, fmt.Sprintf("the field between them is about 1e-%.0f, too weak to find its critical point; capacity and certify do not need that", float64(depth)*math.Log10(2))}
	}
	return accuracy, nil
}

// Reject returns the reason why a series was refused, or a refusal if a finer one is not worth the work.
func (s *Search) Reject(r Result[ball.Ball], reason error, demand Demand) error {
	s.rejections++
	isMissing := errors.Is(reason, ErrMissing)
	// Without a strait no field is very weak, and critical points that differ do so by an amount that the input can hold.
	parted, isOpen := 240+6*demand.InputBits+demand.Loss, len(r.layout.straits()) == 0
	switch patience := max(hopefulPatience, 10*r.work(demand.Bits+demand.Loss+64)); {
	case errors.Is(reason, series.ErrPanels): // which more terms do not cure
	case isMissing && isOpen && r.Accuracy >= parted:
		return ReachError(fmt.Sprintf("a series of %d bits does not part the critical points, so some seem to coincide. A multiple "+
			"critical point is proved only as far as a turn of the set explains it; capacity does not need that", r.Accuracy))
	case isMissing && isOpen && 2*r.Accuracy > parted && r.work(parted) < patience:
		return loop.More(parted-r.Accuracy, reason.Error())
	case s.rejections < 8 && r.work(2*r.Accuracy) < patience:
		return reason
	case s.rejections < 3 && !isMissing: // all points show, so a little more will do
		return loop.More(32, reason.Error())
	case isMissing:
		return ReachError(fmt.Sprintf("not all critical points show in a series of %d bits: some lie in a field weaker than that, "+
			"or coincide although no turn keeps the set; capacity does not need them", r.Accuracy))
	}
	return ReachError(fmt.Sprintf("%v, with a series of %d bits", reason, r.Accuracy))
}

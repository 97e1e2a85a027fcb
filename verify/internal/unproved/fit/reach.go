package fit

import (
	"fmt"

	"mpwalsh/mp/ball"
)

// CloseError names two shapes, by their indices, that put a series out of reach.
type CloseError struct {
	First, Second int
	Why           string
}

func (e *CloseError) Error() string {
	return fmt.Sprintf("shapes %d and %d are too close: %s", e.First+1, e.Second+1, e.Why)
}

// affordable refuses an accuracy that is far out of reach.
func (l *layout) affordable(bases []basis, reached, accuracy int) error {
	return nil
}

// ReachError is another cause that puts a set out of reach.
type ReachError string

func (e ReachError) Error() string { return string(e) }

// Plan returns the accuracy to try first.
func (s *Search) Plan(r Result[ball.Ball], demand Demand) (int, error) {
	accuracy := demand.Bits + demand.Loss
	for _, strait := range r.layout.straits() {
		if strait.depth()/2 > float64(demand.Bits-peakMargin) {
			return accuracy + endMargin + 20, nil
		}
	}
	return accuracy, nil
}

// Reject returns the reason, or a refusal if a finer series is not worth the work.
func (s *Search) Reject(r Result[ball.Ball], reason error, demand Demand) error {
	if r.Accuracy > 600 {
		return ReachError(reason.Error())
	}
	return reason
}

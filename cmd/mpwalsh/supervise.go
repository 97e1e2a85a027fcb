package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/verify/set"
)

// grace is how long a write may still take once the run is over.
const grace = 500 * time.Millisecond

var errTimeout = errors.New("the time is up")

// startClock ends the run after --timeout.
func (a *app) startClock() {
	if a.timeout > 0 {
		time.AfterFunc(a.timeout, func() { a.cancel(errTimeout) })
	}
}

// noteShapes prepares what a timeout says of shapes: the size of the job, and the closest two if
// they are a likely cause.
func (a *app) noteShapes(ctx context.Context, s set.Set) {
	shapes := s.Figures()
	if a.timeout == 0 || len(shapes) == 0 {
		return
	}
	job := ", for " + output.Plural(len(shapes), "shape")
	if !a.ignoresDigits {
		job += " and " + output.Plural(a.digits, "digit")
	}
	a.aboutShapes.Store(&job)
	if i, j, gap, err := s.ClosestShapes(ctx); err == nil && (isNarrow(gap, shapes[i]) || isNarrow(gap, shapes[j])) {
		a.aboutShapes.Store(new(job + "; " + output.Closest(s, i, j, gap)))
	}
}

// isNarrow reports whether a gap is below a tenth of a shape's capacity, which is the mean of its
// semi-axes. For a path, a third of the greatest distance from its first vertex to another stands in.
func isNarrow(gap *big.Float, figure set.Figure) bool {
	const p = ball.Prec(64)
	var capacity ball.Ball
	switch f := figure.(type) {
	case set.Shape:
		capacity = p.Add(p.Complex().Abs(f.Axis.Ball(p)), f.Minor.Ball(p)).Ldexp(-1)
	case set.Path:
		for _, z := range f.Vertices[1:] {
			chord := exact.Complex{Re: z.Re.Sub(f.Vertices[0].Re), Im: z.Im.Sub(f.Vertices[0].Im)}
			capacity = mp.MaxAbs(p, capacity, p.Quo(p.Complex().Abs(chord.Ball(p)), p.Int(3)))
		}
	}
	return p.Mul(p.FromBig(gap), p.Int(10)).Less(capacity)
}

// supervise returns as soon as the time is up or the user interrupts, even if work
// is in one long multiplication, or waits for its input or for a reader.
func (a *app) supervise(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		if err == nil || ctx.Err() == nil {
			return err
		}
		done <- err
	case <-ctx.Done():
	}
	defer a.ledger.Close()
	if !errors.Is(context.Cause(ctx), errTimeout) {
		return exitError{exitInterrupted, errors.New("interrupted")}
	}
	if a.delivering.Load() { // a timeout does not disown results that go out
		select {
		case err := <-done:
			if !errors.Is(err, context.Canceled) {
				return err
			}
		case <-time.After(grace):
			return exitError{exitUnproved, fmt.Errorf("the output was not taken within the time allowed (--timeout %v)", a.timeout)}
		}
	}
	err := fmt.Errorf("no proof within the time allowed (--timeout %v); it ran out while %s", a.timeout, a.progress.latest.Load().Stage)
	if about := a.aboutShapes.Load(); about != nil {
		err = fmt.Errorf("%w%s", err, *about)
	}
	return exitError{exitUnproved, err}
}

// conclude clears the progress display and reports an error. Once the run is over, it
// gives up on a standard error that blocks.
func (a *app) conclude(ctx context.Context, err error) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		a.progress.stop()
		if err != nil {
			fmt.Fprintln(a.stderr, "mpwalsh:", err)
		}
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(grace):
		}
	}
}

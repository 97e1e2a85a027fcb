package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"mpwalsh/cmd/mpwalsh/internal/output"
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

// noteClosest prepares what a timeout says of shapes, since the closest two are the likely cause.
func (a *app) noteClosest(ctx context.Context, s set.Set) {
	if a.timeout == 0 {
		return
	}
	if i, j, distance, err := s.ClosestShapes(ctx); err == nil { // other sets have none
		text := output.Closest(s, i, j, distance)
		a.closest.Store(&text)
	}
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
	err := fmt.Errorf("no proof within the time allowed (--timeout %v)", a.timeout)
	if closest := a.closest.Load(); closest != nil {
		err = fmt.Errorf("%w; %s", err, *closest)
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

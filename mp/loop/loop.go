// Package loop holds the two loops that every long computation shares: rows on
// all cores, and raising the precision until a proof succeeds.
package loop

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each calls work(0) … work(n-1) on all cores. It stops early at an error or
// when ctx ends.
func Each(ctx context.Context, n int, work func(i int) error) error {
	finished, end := countRows(ctx, n)
	defer end()
	var next atomic.Int64
	worker := func() error {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			err := ctx.Err()
			if err == nil {
				err = work(i)
			}
			if err != nil {
				next.Store(int64(n))
				return err
			}
			finished()
		}
		return nil
	}
	var helpers errgroup.Group
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		helpers.Go(worker)
	}
	own := worker()
	if err := helpers.Wait(); own == nil {
		return err
	}
	return own
}

// MaxBits bounds every precision.
const MaxBits = 1 << 22

// ErrPrecision reports that the highest precision allowed was not enough.
var ErrPrecision = errors.New("no proof within the precision allowed")

type shortfall struct {
	bits int
	why  string
}

func (s *shortfall) Error() string { return s.why }

// More returns the error with which an attempt asks [Refine] for more bits.
// Zero bits stand for an unknown number. The reason is reported if Refine
// gives up.
func More(bits int, why string) error { return &shortfall{bits, why} }

// WantsMore reports whether err comes from [More].
func WantsMore(err error) bool {
	var short *shortfall
	return errors.As(err, &short)
}

// Refine calls attempt with precisions that rise from start to limit, until it
// returns nil or an error that does not come from [More].
func Refine(ctx context.Context, start, limit int, attempt func(bits int) error) error {
	limit = min(limit, MaxBits)
	for bits := min(max(start, 2), limit); ; {
		if err := ctx.Err(); err != nil {
			return err
		}
		var short *shortfall
		if err := attempt(bits); !errors.As(err, &short) {
			return err
		}
		if bits >= limit {
			return fmt.Errorf("%w (%d bits): %s", ErrPrecision, limit, short.why)
		}
		more := bits
		if short.bits > 0 {
			more = max(short.bits, bits/4+1) // geometric growth bounds the loop
		}
		bits = min(bits+more, limit)
	}
}

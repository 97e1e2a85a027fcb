package loop

import (
	"context"
	"sync"
	"sync/atomic"
)

// Progress says what a long computation is doing.
type Progress struct {
	Stage string
	// Done of Total items are finished. Total is 0 if they are not counted. The count
	// starts again with each loop of a stage.
	Done, Total int
}

type listenerKey struct{}

type listener struct {
	listen   func(Progress)
	stage    atomic.Pointer[Progress] // the latest call of Report
	counting atomic.Bool              // a loop is counting its rows
}

// WithProgress returns a context whose computations report to listen, from any
// goroutine. A nil listener silences them.
func WithProgress(ctx context.Context, listen func(Progress)) context.Context {
	var l *listener
	if listen != nil {
		l = &listener{listen: listen}
	}
	return context.WithValue(ctx, listenerKey{}, l)
}

func listenerOf(ctx context.Context) *listener {
	l, _ := ctx.Value(listenerKey{}).(*listener)
	return l
}

// Report passes progress to the context's listener, if it has one. If there is no
// total, [Each] counts its rows under this stage.
func Report(ctx context.Context, progress Progress) {
	if l := listenerOf(ctx); l != nil {
		l.stage.Store(&progress)
		l.listen(progress)
	}
}

// Count reports that none of a stage's items is finished, and returns the function
// that reports one more, from any goroutine.
func Count(ctx context.Context, stage string, total int) (finished func()) {
	return count(stage, total, func(progress Progress) { Report(ctx, progress) })
}

func count(stage string, total int, report func(Progress)) (finished func()) {
	var mu sync.Mutex
	progress := Progress{Stage: stage, Total: total}
	report(progress)
	return func() {
		mu.Lock()
		defer mu.Unlock()
		progress.Done++
		report(progress)
	}
}

// countRows counts for the outermost loop of a stage that has no total of its own,
// for as long as that stage lasts.
func countRows(ctx context.Context, rows int) (finished, end func()) {
	l := listenerOf(ctx)
	if l == nil || rows < 2 {
		return func() {}, func() {}
	}
	stage := l.stage.Load()
	if stage == nil || stage.Total > 0 || !l.counting.CompareAndSwap(false, true) {
		return func() {}, func() {}
	}
	report := func(progress Progress) {
		if l.stage.Load() == stage {
			l.listen(progress)
		}
	}
	return count(stage.Stage, rows, report), func() {
		report(*stage)
		l.counting.Store(false)
	}
}

package loop

import "context"

// Progress says what a long computation is doing.
type Progress struct {
	Stage string
	// Done of Total items are finished. Total is 0 if they are not counted.
	Done, Total int
}

type listenerKey struct{}

// WithProgress returns a context whose computations report to listen, from any
// goroutine. A nil listener silences them.
func WithProgress(ctx context.Context, listen func(Progress)) context.Context {
	return context.WithValue(ctx, listenerKey{}, listen)
}

// Report passes progress to the context's listener, if it has one.
func Report(ctx context.Context, progress Progress) {
	if listen, _ := ctx.Value(listenerKey{}).(func(Progress)); listen != nil {
		listen(progress)
	}
}

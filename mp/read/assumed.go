package read

import (
	"context"
	"fmt"

	"mpwalsh/mp/internal/syntax"
)

type warnKey struct{}

// WithWarnings returns a context with which the readers of this package call warn, once for each meaning that
// they had to assume in a text that they accept. Each message has the words "read as".
func WithWarnings(ctx context.Context, warn func(message string)) context.Context {
	return context.WithValue(ctx, warnKey{}, warn)
}

// assume notes a meaning that the text does not settle.
func (r *reader) assume(at syntax.Token, format string, args ...any) {
	r.assumed = append(r.assumed, syntax.Errorf(at, format, args...))
}

// warn reports what was assumed in a text that has been accepted.
func warn(ctx context.Context, text string, assumed []error) {
	if report, _ := ctx.Value(warnKey{}).(func(string)); report != nil {
		for _, note := range assumed {
			report(fmt.Sprint(placed(text, note)))
		}
	}
}

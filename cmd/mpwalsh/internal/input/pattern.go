package input

import (
	"regexp"
	"sync"
)

// pattern compiles on first use. Compiling them all would be a tenth of a short run.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

package main

import (
	"fmt"
	"io"
)

// result is a change that has been tried.
type result struct {
	change  string
	excuse  *excuse
	outcome outcome
}

// report prints the survivors of a package, and returns how many are more than their excuses allow.
func report(out io.Writer, folder string, results []*result, verbose bool) (unexcused int) {
	counts, alive := map[outcome]int{}, map[*excuse]int{}
	for _, r := range results {
		if counts[r.outcome]++; r.outcome.isAlive() {
			if alive[r.excuse]++; r.excuse == nil || alive[r.excuse] > r.excuse.most {
				unexcused++
			}
		}
	}
	for _, r := range results {
		if r.outcome.isAlive() && (verbose || r.excuse == nil || alive[r.excuse] > r.excuse.most) {
			fmt.Fprintln(out, r.outcome, r.change)
		}
	}
	fmt.Fprintf(out, "# %s: %d changes, %d caught, %d stall a test, %d survive, %d without an excuse\n",
		folder, len(results), counts[caught], counts[stalled], counts[survived]+counts[unreached], unexcused)
	return unexcused
}

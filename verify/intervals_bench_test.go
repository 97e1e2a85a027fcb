package verify_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/golden"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// unevenIntervals is the family of docs/baselines/race.
func unevenIntervals(count int64) set.Set {
	var intervals []set.Interval
	end := func(k int64) *big.Rat { return big.NewRat(20*k+k*k*k%7, 40*count) }
	for k := range count {
		intervals = append(intervals, set.Interval{Left: end(2 * k), Right: end(2*k + 1)})
	}
	return must(set.Union(intervals...))
}

func BenchmarkUnion(b *testing.B) {
	run := func(name string, s set.Set, digits int) {
		b.Run(fmt.Sprintf("%s:%d", name, digits), func(b *testing.B) {
			for b.Loop() {
				_, err := verify.Certify(b.Context(), s, digits)
				require.NoError(b, err)
			}
		})
	}
	for _, count := range []int64{3, 16, 64, 128} {
		run(fmt.Sprint("uneven", count), unevenIntervals(count), 50)
	}
	run("uneven3", unevenIntervals(3), 1000)
	for level := 7; level <= 10; level++ {
		run(fmt.Sprint("cantor", level), must(golden.ExampleSet(b.Context(), "cantor", map[string]string{"level": fmt.Sprint(level)})), 50)
	}
	pair := func(right, left string) set.Set {
		a, _ := new(big.Rat).SetString(right)
		c, _ := new(big.Rat).SetString(left)
		return must(set.Union(set.Interval{Left: big.NewRat(-1, 1), Right: a}, set.Interval{Left: c, Right: big.NewRat(1, 1)}))
	}
	run("two", pair("-0.3", "0.1"), 10_000)
	run("tinygap", pair("0", "1e-1000"), 50)
}

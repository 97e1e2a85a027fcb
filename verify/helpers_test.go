package verify_test

import (
	"context"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/golden"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

const (
	fiveIntervals = "26z^5 + 5z^4 - 32z^3 - 5z^2 + 7z + 1/2"
	// wide is the precision in which tests compare balls.
	wide = ball.Prec(2048)
)

// tester is a test, a benchmark or a property.
type tester interface {
	require.TestingT
	Context() context.Context
	Helper()
}

// long skips a test under -short, as in the slow run with the race detector.
func long(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
}

func parse(t tester, expression string) set.Set {
	t.Helper()
	s, err := set.Parse(t.Context(), expression)
	require.NoError(t, err)
	return s
}

func number(t tester, text string) poly.Number {
	t.Helper()
	x, err := poly.ParseNumber(t.Context(), text)
	require.NoError(t, err)
	return x
}

// union takes endpoints with spaces between them.
func union(t tester, endpoints string) set.Set {
	t.Helper()
	var intervals []set.Interval
	for ends := strings.Fields(endpoints); len(ends) > 0; ends = ends[2:] {
		intervals = append(intervals, set.Interval{Left: number(t, ends[0]).Re(), Right: number(t, ends[1]).Re()})
	}
	s, err := set.Union(intervals...)
	require.NoError(t, err)
	return s
}

// anySet takes a polynomial, or endpoints after a bracket.
func anySet(t tester, text string) set.Set {
	t.Helper()
	if endpoints, isUnion := strings.CutPrefix(text, "["); isUnion {
		return union(t, strings.NewReplacer("[", " ", "]", " ", ",", " ").Replace(endpoints))
	}
	return parse(t, text)
}

func example(t tester, name string, parameters ...string) set.Set {
	t.Helper()
	values := map[string]string{}
	for _, parameter := range parameters {
		name, value, _ := strings.Cut(parameter, "=")
		values[name] = value
	}
	s, err := golden.ExampleSet(t.Context(), name, values)
	require.NoError(t, err)
	return s
}

func mapAt(t tester, s set.Set, z string, digits int) verify.MapValue {
	t.Helper()
	walsh, err := verify.NewMap(t.Context(), s)
	require.NoError(t, err)
	value, err := walsh.At(t.Context(), number(t, z), digits)
	require.NoError(t, err, z)
	return value
}

func certify(t tester, s set.Set, digits int) *verify.Certificate {
	t.Helper()
	c, err := verify.Certify(t.Context(), s, digits)
	require.NoError(t, err)
	return c
}

func rat(t tester, text string) *big.Rat {
	t.Helper()
	x, ok := new(big.Rat).SetString(text)
	require.True(t, ok, "%q", text)
	return x
}

func encloseBall(t tester, b verify.Ball) ball.Ball {
	t.Helper()
	return wide.Rat(rat(t, b.Mid)).Widen(wide.Rat(rat(t, b.Rad)))
}

func enclosePoint(t tester, p verify.Point) ball.Complex {
	t.Helper()
	return ball.Complex{Re: encloseBall(t, p.Re), Im: encloseBall(t, p.Im)}
}

func overlap(t tester, want, got ball.Ball, context ...any) {
	t.Helper()
	assert.True(t, got.Finite() && want.Finite() && want.Overlaps(got), "%v: want %v, got %v", context, want, got)
}

func overlapPoints(t tester, want, got ball.Complex, context ...any) {
	t.Helper()
	overlap(t, want.Re, got.Re, context...)
	overlap(t, want.Im, got.Im, context...)
}

// near returns a ball about a decimal, with a radius of that much.
func near(t tester, mid, rad string) ball.Ball {
	t.Helper()
	return encloseBall(t, verify.Ball{Mid: mid, Rad: rad})
}

// Package kindtest holds the tests that every kind of set must pass.
package kindtest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/read"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/testtools/interrupt"
	"mpwalsh/verify/internal/unproved/guess"
	"mpwalsh/verify/set"
)

const (
	bits = 40
	p    = ball.Prec(bits + 24)
)

// trueGreen is g for 100 ± [20,40], whose capacity is 10√3, with g(100) = ½·log 3.
func trueGreen(z complex128) float64 {
	v := ((z-100)*(z-100) - 1000) / 600
	return math.Abs(real(cmplx.Acosh(v))) / 2
}

// Point returns z exactly.
func Point(z complex128) exact.Complex {
	return exact.Complex{Re: exact.Rat(new(big.Rat).SetFloat64(real(z))), Im: exact.Rat(new(big.Rat).SetFloat64(imag(z)))}
}

// AssertNear allows an error of 1e-8.
func AssertNear(t *testing.T, want float64, got ball.Ball, about ...any) {
	t.Helper()
	assert.True(t, p.Sub(got, p.Float(want)).Abs().Less(p.Float(1e-8)), "%v: %v, not %v", about, got, want)
}

// NearlyOne can be neither told from 1 nor shown equal to it.
const NearlyOne = "sin(1)^2+cos(1)^2"

// Constant reads a point.
func Constant(t *testing.T, text string) exact.Complex {
	z, err := read.Constant(t.Context(), text)
	require.NoError(t, err)
	return z
}

// analyse reads intervals, shapes or a polynomial.
func analyse(ctx context.Context, text string) (analysis.Set, error) {
	parse := set.Parse
	if text[0] == '[' {
		parse = set.ParseIntervals
	} else if strings.Contains(text, ",") {
		parse = set.ParseShapes
	}
	s, err := parse(context.Background(), text)
	if err != nil {
		return nil, err
	}
	solver, err := guess.NewSolver(ctx, s)
	if err != nil {
		return nil, err
	}
	return solver.Set, nil
}

// Must analyses intervals, shapes or a polynomial, with the usual guesses.
func Must[S analysis.Set](t *testing.T, text string) S {
	s, err := analyse(t.Context(), text)
	require.NoError(t, err, text)
	return s.(S)
}

// GreensFunction takes 100 ± [20,40] in one of its forms.
func GreensFunction(t *testing.T, text string) {
	s := Must[analysis.Set](t, text)
	f := s.Common()
	capacity, err := s.EncloseCapacity(t.Context(), bits)
	require.NoError(t, err)
	AssertNear(t, 10*math.Sqrt(3), capacity.Ldexp(f.Scale), text)
	l, err := s.Landmarks(t.Context(), bits)
	require.NoError(t, err)
	AssertNear(t, 10*math.Sqrt(3), l.Capacity.Ldexp(f.Scale), text)
	AssertNear(t, 100, f.Actual(p, l.Critical[0].At).Re, text)
	AssertNear(t, math.Log(3)/2, l.Greens[0], text)
	for _, z := range []complex128{110, 150 + 30i, 70 - 5i} {
		g, err := s.Green(t.Context(), Point(z), bits)
		require.NoError(t, err)
		AssertNear(t, trueGreen(z), g, text, z)
		AssertNear(t, real(z), f.Actual(p, f.Normal(p, Point(z))).Re, text, z)
	}
	moments, err := s.Moments(t.Context(), bits, 3)
	require.NoError(t, err)
	AssertNear(t, 0, moments[1].Re, text)
	AssertNear(t, 1000, moments[2].Re.Ldexp(2*f.Scale), text)
}

// System takes 100 ± [20,40] too.
func System(t *testing.T, s analysis.LineSet) {
	f := s.Common()
	system, err := s.System(t.Context(), bits)
	require.NoError(t, err)
	AssertNear(t, 0.5, system.Exponents[1])
	AssertNear(t, 10*math.Sqrt(3), system.Capacity.Ldexp(f.Scale))
	AssertNear(t, math.Log(30)-float64(f.Scale)*math.Ln2, system.WithLevels(p).Levels[0])
	ends, err := s.Endpoints(t.Context(), bits)
	require.NoError(t, err)
	for i, want := range []float64{60, 80, 120, 140} {
		AssertNear(t, want, f.Actual(p, ball.Complex{Re: ends[i]}).Re)
	}
	potential, err := s.Potential(t.Context(), bits)
	require.NoError(t, err)
	AssertNear(t, trueGreen(150), p.Sub(potential.Level(t.Context(), f.Normal(p, Point(150)).Re), p.Log(system.Capacity)))
}

// Contains takes points for each set.
func Contains(t *testing.T, cases map[string]map[string]bool) {
	for text, points := range cases {
		s := Must[analysis.Set](t, text)
		for z, want := range points {
			got, err := s.Contains(t.Context(), Constant(t, z))
			require.NoError(t, err)
			assert.Equal(t, want, got, "%s in %s", z, text)
		}
	}
}

// DiscContains takes points for each lemniscate.
func DiscContains(t *testing.T, cases map[string]map[string]bool) {
	for text, points := range cases {
		s := Must[analysis.Set](t, text)
		for w, want := range points {
			assert.Equal(t, want, s.DiscContains(t.Context(), Constant(t, w)), "%s for %s", w, text)
		}
	}
}

// Undecided requires that a set neither holds nor misses these points.
func Undecided(t *testing.T, text string, points ...string) {
	for _, z := range points {
		inside, err := Must[analysis.Set](t, text).Contains(t.Context(), Constant(t, z))
		require.True(t, !inside && errors.Is(err, loop.ErrPrecision), "%s in %s", z, text)
	}
}

// GuessesFail requires that a set whose guesser fails has no data.
func GuessesFail(t *testing.T, s analysis.Set, failure error) {
	_, landmarks := s.Landmarks(t.Context(), bits)
	_, g := s.Green(t.Context(), Point(9), bits)
	_, moments := s.Moments(t.Context(), bits, 3)
	assert.Equal(t, []error{failure, failure, failure}, []error{landmarks, g, moments})
}

// NoStepFailsUnnoticed interrupts each step of a package. One that fails leaves zero values, which
// must not pass for data.
func NoStepFailsUnnoticed[S analysis.Set](t *testing.T, name, text string, own func(context.Context, S) (any, error)) {
	for _, work := range []func(context.Context, S) (any, error){
		func(ctx context.Context, s S) (any, error) { return s.EncloseCapacity(ctx, 16) },
		func(ctx context.Context, s S) (any, error) { return s.Landmarks(ctx, 16) },
		func(ctx context.Context, s S) (any, error) { return s.Green(ctx, Point(200+1i), 16) },
		func(ctx context.Context, s S) (any, error) { return s.Moments(ctx, 16, 3) },
		own,
	} {
		interrupt.Everywhere(t, "mpwalsh/verify/internal/proved/"+name, func(ctx context.Context) (string, error) {
			s, err := analyse(ctx, text)
			if err != nil {
				return "", err
			}
			got, err := work(ctx, s.(S))
			return fmt.Sprint(s.Common().Components, got), err
		})
	}
}

package rootguess

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
)

const long = ball.Prec(2000)

// chebyshev returns the coefficients of T_n(a·z+b).
func chebyshev(n, a, b int) []ball.Ball {
	x := []ball.Ball{long.Int(b), long.Int(a)}
	before, now := x, []ball.Ball{long.Int(1)}
	for range n {
		before, now = now, combine(2, product(x, now), -1, before)
	}
	return now
}

func combine(a int, p []ball.Ball, b int, q []ball.Ball) []ball.Ball {
	sum := make([]ball.Ball, max(len(p), len(q)))
	for k, c := range p {
		sum[k] = long.Mul(long.Int(a), c)
	}
	for k, c := range q {
		sum[k] = long.Add(sum[k], long.Mul(long.Int(b), c))
	}
	return sum
}

func product(p, q []ball.Ball) []ball.Ball {
	terms := make([]ball.Ball, len(p)+len(q)-1)
	for j, x := range p {
		for k, y := range q {
			terms[j+k] = long.Add(terms[j+k], long.Mul(x, y))
		}
	}
	return terms
}

// describe evaluates by Horner's rule, at one high precision.
func describe(c []ball.Ball) Polynomial {
	plane, n := long.Complex(), len(c)-1
	horner := func(z ball.Complex, count int) []ball.Complex {
		values := make([]ball.Complex, count)
		for k := n; k >= 0; k-- {
			for i := count - 1; i > 0; i-- {
				values[i] = plane.Add(plane.Mul(values[i], z), plane.Ldexp(values[i-1], i-1))
			}
			values[0] = plane.Add(plane.Mul(values[0], z), plane.Real(c[k]))
		}
		return values
	}
	lead := long.Mul(c[n], long.Int(n))
	mean := long.Quo(c[n-1], lead).Neg()
	variance := long.Sub(long.Mul(long.Mul(mean, mean), long.Int(n-1)), long.Quo(c[n-2], lead).Ldexp(1))
	p := Polynomial{
		Real:     true,
		Mean:     func() ball.Complex { return plane.Real(mean) },
		Variance: func() ball.Complex { return plane.Real(variance) },
		Value:    func(z ball.Complex, _ int) ball.Complex { return horner(z, 1)[0] },
		Derivatives: func(_ context.Context, z ball.Complex, count, _ int) ([]ball.Complex, error) {
			return horner(z, count), nil
		},
	}
	for _, term := range c {
		p.Terms = append(p.Terms, plane.Real(term))
	}
	return p
}

func TestEvenRootsMatchTheirTwin(t *testing.T) {
	constant := chebyshev(0, 1, 0)
	for name, c := range map[string]struct {
		terms []ball.Ball
		even  bool
	}{
		"a series":      {combine(12, chebyshev(40, 1, 0), 1, combine(3, chebyshev(39, 1, 0), 2, chebyshev(37, 1, 0))), true},
		"far from 0":    {combine(10, chebyshev(31, 7, -300), -9, constant), true},
		"complex roots": {combine(2, chebyshev(20, 1, 0), 3, constant), false},
		"two scales":    {product(chebyshev(10, 1, 0), chebyshev(11, 9, 0)), false},
	} {
		f, err := newFinder(t.Context(), describe(c.terms), 0)
		require.NoError(t, err)
		roots := f.evenRoots(t.Context())
		require.Equal(t, c.even, roots != nil, name)
		plain, err := f.findAll(t.Context())
		require.NoError(t, err)
		for _, root := range roots {
			near := 0
			for _, other := range plain {
				if log2(coarse.Sub(root, other)) < -20 {
					near++
				}
			}
			require.Equal(t, 1, near, name)
		}
	}
}

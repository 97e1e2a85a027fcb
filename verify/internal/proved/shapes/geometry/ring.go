package geometry

import (
	"context"
	"errors"
	"fmt"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
)

// truth is a proved yes or no, or else the reason why there is none.
type truth struct {
	holds bool
	err   error
}

func or(x, y truth) truth {
	if x.holds || x.err != nil && !y.holds {
		return x
	}
	return y
}

func not(x truth) truth { return truth{x.err == nil && !x.holds, x.err} }

func and(x, y truth) truth { return not(or(not(x), not(y))) }

// orElse returns nil if t holds, and that complaint if it is false.
func (t truth) orElse(complaint string) error {
	if t.holds || t.err != nil {
		return t.err
	}
	return errors.New(complaint)
}

// ring lets one formula run on balls and on exact numbers.
type ring[T any] struct {
	of                 func(exact.Real) T
	add, sub, mul, quo func(x, y T) T
	sign               func(T) (int, error)
	at                 func(*point) [2]T
	isExact            bool
}

var errWide = errors.New("a ball holds zero")

func balls(p ball.Prec) ring[ball.Ball] {
	return ring[ball.Ball]{
		of:  func(x exact.Real) ball.Ball { return x.Ball(p) },
		add: p.Add, sub: p.Sub, mul: p.Mul, quo: p.Quo,
		sign: func(x ball.Ball) (int, error) {
			if x.Sign() == 0 && !x.IsZero() {
				return 0, errWide
			}
			return x.Sign(), nil
		},
		at: func(z *point) [2]ball.Ball {
			if p == filterBits {
				return z.roughly
			}
			return [2]ball.Ball{z.exactly.Re.Ball(p), z.exactly.Im.Ball(p)}
		},
	}
}

func reals(ctx context.Context) ring[exact.Real] {
	return ring[exact.Real]{
		of:  func(x exact.Real) exact.Real { return x },
		add: exact.Real.Add, sub: exact.Real.Sub, mul: exact.Real.Mul,
		quo: func(x, y exact.Real) exact.Real {
			z, _ := x.Quo(ctx, y) // z carries the error
			return z
		},
		sign:    func(x exact.Real) (int, error) { return x.Cmp(ctx, exact.Real{}) },
		at:      func(z *point) [2]exact.Real { return [2]exact.Real{z.exactly.Re, z.exactly.Im} },
		isExact: true,
	}
}

// filterBits is the precision of short balls.
const filterBits = 128

// decide asks one question of short balls, of long ones, and then of exact numbers.
func decide(ctx context.Context, roughly func(ring[ball.Ball]) truth, exactly func(ring[exact.Real]) truth) truth {
	for _, p := range []ball.Prec{filterBits, 1024} {
		if err := ctx.Err(); err != nil {
			return truth{err: err}
		}
		if t := roughly(balls(p)); t.err == nil {
			return t
		}
	}
	t := exactly(reals(ctx))
	if errors.Is(t.err, poly.ErrLimit) {
		t.err = fmt.Errorf("%w: the constants are too long for an exact test", loop.ErrPrecision)
	}
	return t
}

func (r ring[T]) positive(x T) truth {
	sign, err := r.sign(x)
	return truth{err == nil && sign > 0, err}
}

func (r ring[T]) negative(x T) truth {
	sign, err := r.sign(x)
	return truth{err == nil && sign < 0, err}
}

func (r ring[T]) nonzero(x T) truth {
	sign, err := r.sign(x)
	return truth{err == nil && sign != 0, err}
}

func (r ring[T]) square(x T) T { return r.mul(x, x) }

func (r ring[T]) times(n int, x T) T { return r.mul(r.of(fraction(n, 1)), x) }

func (r ring[T]) vector(z exact.Complex) [2]T { return [2]T{r.of(z.Re), r.of(z.Im)} }

func (r ring[T]) dot(x, y [2]T) T { return r.add(r.mul(x[0], y[0]), r.mul(x[1], y[1])) }

func (r ring[T]) cross(x, y [2]T) T { return r.sub(r.mul(x[0], y[1]), r.mul(x[1], y[0])) }

// product multiplies complex numbers.
func (r ring[T]) product(x, y [2]T) [2]T {
	return [2]T{r.sub(r.mul(x[0], y[0]), r.mul(x[1], y[1])), r.add(r.mul(x[0], y[1]), r.mul(x[1], y[0]))}
}

// over returns x·conj(y), which has the direction of x/y.
func (r ring[T]) over(x, y [2]T) [2]T { return [2]T{r.dot(x, y), r.cross(y, x)} }

func (r ring[T]) difference(x, y [2]T) [2]T { return [2]T{r.sub(x[0], y[0]), r.sub(x[1], y[1])} }

// roundness returns (Minor/|Axis|)².
func (r ring[T]) roundness(f Shape) T {
	switch f.Kind {
	case Disc:
		return r.of(fraction(1, 1))
	case Segment:
		return r.of(exact.Real{})
	}
	a := r.vector(f.Axis)
	return r.quo(r.square(r.of(f.Minor)), r.dot(a, a))
}

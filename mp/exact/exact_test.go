package exact_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
)

func parse(t *testing.T, text string) exact.Real {
	t.Helper()
	z, err := read.Constant(t.Context(), text)
	require.NoError(t, err, text)
	require.NoError(t, z.Re.Err(), text)
	return z.Re
}

// The first of each list is how all are written.
func TestEqualFormsAreWrittenAlike(t *testing.T) {
	for _, list := range []string{
		"0 pi*sqrt(2)-sqrt(2)*pi sin(pi) log(1) pi-pi sqrt(0) cos(pi/2) sin(1)+sin(-1) log(6)-log(2)-log(3) sqrt(cos(pi/5)-(1+sqrt(5))/4)",
		"1 exp(0) pi/pi cos(0) cos(-2*pi) (1+pi)/(pi+1) (1+pi)^(-1)*(pi+1) 7^0 exp(1)*exp(-1) log(exp(1)) (sqrt(2)+1)*(sqrt(2)-1) pi^0",
		"2 sqrt(4) 8^(1/3) sqrt(2)^2 exp(log(2)) sqrt(1+pi)^2-pi+1 (2+2*pi)/(1+pi)",
		"4 sqrt(2)*sqrt(8)",
		"6 exp(log(2)+log(3))",
		"1-pi^2 (1-pi)*(1+pi)",
		"3-2*sqrt(2) (1+sqrt(2))^(-2) (-1-sqrt(2))^(-2)",
		"sqrt(2)*sqrt(1009) sqrt(2018)",
		"0.5 cos(pi/3) sin(pi/6) cos(-7*pi/3) -cos(2*pi/3)",
		"1000003 sqrt(1000003^2) (1000003^6)^(1/6)",
		"sqrt(2)/2 1/sqrt(2) sqrt(1/2) cos(pi/4) sin(pi/4) 2^(-1/2) exp(-log(2)/2)",
		"sqrt(3)/2 cos(pi/6) sin(2*pi/3)",
		"sqrt(6) sqrt(2)*sqrt(3) sqrt(24)/2",
		"-cos(pi/5) cos(4*pi/5) cos(6*pi/5) sin(-3*pi/10)",
		"sin(pi/5) cos(3*pi/10) sin(4*pi/5)",
		"cos(1) cos(-1) sin(pi/2-1) -cos(1+pi) sin(1+pi/2)",
		"sin(1) cos(1-pi/2) -sin(1+pi) sin(pi-1)",
		"-1+sqrt(2) 1/(1+sqrt(2))",
		"2*sqrt(1+pi) sqrt(4+4*pi)",
		"1/(2*pi) pi/(2*pi^2)",
		"1/(1+pi) -1/(-1-pi)",
		"(1+pi)^(-2) (-1-pi)^(-2)",
		"exp(1+pi) exp(1)*exp(pi) sqrt(exp(2+2*pi))",
		"sqrt(-sin(4)) sqrt(sin(-4))",
	} {
		texts := strings.Fields(list)
		for _, text := range texts {
			assert.Equal(t, texts[0], parse(t, text).String(), text)
		}
	}
}

func TestComparisonsAreProved(t *testing.T) {
	for _, c := range []struct {
		x, y string
		want int
	}{
		{"cos(pi/5)", "(1+sqrt(5))/4", 0},
		{"sqrt(3+2*sqrt(2))", "1+sqrt(2)", 0},
		{"cos(pi/7)^2+sin(pi/7)^2", "1", 0},
		{"cos(pi/8)", "sqrt(2+sqrt(2))/2", 0},
		{"cos(pi/7)-cos(2*pi/7)+cos(3*pi/7)", "1/2", 0},
		{"cos(pi/5)", "(1+sqrt(5))/4+1e-300", -1},
		{"(sqrt(2)-1)^200", "0", 1},
		{"(2^(1/5)-1)^100", "0", 1},
		{"(1-cos(pi/31))^20", "0", 1},
		{"sqrt(1+pi*exp(-200))", "1", 1},  // no bound holds for this
		{"sqrt(sin(4)^2)", "sin(4)+1", 1}, // a root is positive
		{"sqrt(log(pi/4)^2)", "0", 1},
		{"cos(1e-500)", "1", -1},
		{"pi", "355/113", -1},
		{"3", "pi", -1},
		{"(1+sqrt(5))/4-1e-300", "cos(pi/5)", -1},
	} {
		got, err := parse(t, c.x).Cmp(t.Context(), parse(t, c.y))
		require.NoError(t, err, c.x)
		assert.Equal(t, c.want, got, c.x)
	}
	_, err := parse(t, "sin(1)^2+cos(1)^2").Cmp(t.Context(), parse(t, "1"))
	require.ErrorIs(t, err, loop.ErrPrecision)
}

// Each is far smaller than its height alone allows.
func TestSeparationCountsTheDegree(t *testing.T) {
	for _, text := range []string{"1-cos(pi/1000)", "2^(1/1000)-1", "sqrt(1e100+3)-3*sqrt(1e100+2)+3*sqrt(1e100+1)-1e50"} {
		x := parse(t, text)
		gap, ok := exact.Separation(x)
		assert.True(t, !ok || ball.Pow2(-gap).Less(x.Ball(64).Abs()), "%s: %d", text, gap)
	}
	_, ok := exact.Separation(parse(t, "sqrt(1+pi)-2"))
	assert.False(t, ok)
}

func TestRefusalsHaveTheirKind(t *testing.T) {
	for kind, list := range map[error]string{
		nil:               "1/(pi-pi) sqrt(-2) (3-pi)^(1/3) log(0) log(3-pi) 1/(cos(pi/5)-(1+sqrt(5))/4) sqrt(sin(4))",
		loop.ErrPrecision: "1/(sin(1)^2+cos(1)^2-1) sqrt(sin(1)^2+cos(1)^2-1) log(sin(1)^2+cos(1)^2-1)",
		poly.ErrLimit: "exp(exp(exp(9))) sin(1e99999) 2^(1/10000000000) (1+pi)^100000 pi^1000000 exp(-300000) exp(200000)*exp(200000) " +
			"(pi+exp(1)+sin(1)+cos(1)+log(2))^50 sqrt(2)^1e30 cos(2e12) (pi^(1/1000))^(1/1001) (1+pi)^(2^64) (3*pi)^999999 " + strings.Repeat("sin(", 50) + "1" + strings.Repeat(")", 50),
	} {
		for text := range strings.FieldsSeq(list) {
			z, err := read.Constant(t.Context(), text)
			if err == nil {
				err = z.Re.Err()
			}
			require.Error(t, err, text)
			for _, other := range []error{loop.ErrPrecision, poly.ErrLimit} {
				assert.Equal(t, errors.Is(kind, other), errors.Is(err, other), "%s: %v", text, err)
			}
		}
	}
}

func TestUndefinedSpreads(t *testing.T) {
	huge := parse(t, "exp(200000)")
	x := huge.Mul(huge).Mul(exact.Real{}).Add(huge).Neg()
	require.ErrorIs(t, x.Err(), poly.ErrLimit)
	_, isRational := x.Rat()
	assert.False(t, isRational || x.Ball(64).Finite())
	_, err := x.Cmp(t.Context(), x)
	require.ErrorIs(t, err, poly.ErrLimit)

	ctx, pi := t.Context(), exact.Pi()
	second := func(_ any, err error) error { return err }
	for k, err := range []error{
		second(x.Cmp(ctx, pi)), second(pi.Cmp(ctx, x)), second(x.Exp(ctx)), second(x.Log(ctx)), second(x.Cos(ctx)),
		second(x.Pow(ctx, new(big.Rat))), second(pi.Quo(ctx, x)),
	} {
		assert.ErrorIs(t, err, poly.ErrLimit, "case %d", k)
	}
	assert.Equal(t, "undefined", x.String())
	assert.Error(t, exact.Rat(nil).Err())
	assert.Error(t, second(pi.Pow(ctx, nil)))
}

func TestAComplexNumberIsRationalOnlyInBothParts(t *testing.T) {
	one := exact.Rat(big.NewRat(1, 1))
	for want, z := range map[string]exact.Complex{"pi": {Re: exact.Pi()}, "pi*i": {Im: exact.Pi()}, "1+1*i": {Re: one, Im: one}} {
		_, isRational := z.Number()
		assert.Equal(t, []any{want, want == "1+1*i"}, []any{z.String(), isRational})
	}
}

// draw returns a random constant, and its ball by the same steps with no rewriting.
func draw(t *rapid.T, depth int) (x exact.Real, plain ball.Ball) {
	const p = ball.Prec(600)
	ctx := t.Context()
	r := big.NewRat(rapid.Int64Range(-12, 12).Draw(t, "top"), rapid.Int64Range(1, 12).Draw(t, "bottom"))
	if depth == 0 {
		if rapid.Bool().Draw(t, "pi") {
			return exact.Pi().Mul(exact.Rat(r)), p.Mul(p.Pi(), p.Rat(r))
		}
		return exact.Rat(r), p.Rat(r)
	}
	x, a := draw(t, depth-1)
	y, b := draw(t, rapid.IntRange(0, depth-1).Draw(t, "depth"))
	var err error
	switch step := rapid.IntRange(0, 8).Draw(t, "step"); {
	case step == 0:
		x, plain = x.Sub(y), p.Sub(a, b)
	case step == 1:
		x, plain = x.Mul(y), p.Mul(a, b)
	case step == 2 && b.Sign() != 0:
		x, err = x.Quo(ctx, y)
		plain = p.Quo(a, b)
	case step == 3 && a.Sign() > 0:
		x, err = x.Pow(ctx, r)
		plain = p.Pow(a, p.Rat(r))
	case step == 3 && a.Sign() < 0:
		n := rapid.Int64Range(-3, 3).Draw(t, "power")
		x, err = x.Pow(ctx, big.NewRat(n, 1))
		plain = mp.PowInt(p, a, int(n))
	case step == 4 && a.Log2() < 6:
		x, err = x.Exp(ctx)
		plain = p.Exp(a)
	case step == 5 && a.Sign() > 0:
		x, err = x.Log(ctx)
		plain = p.Log(a)
	case step == 6 && a.Log2() < 30:
		x, err = x.Sin(ctx)
		plain, _ = p.SinCos(a)
	case step == 7 && a.Log2() < 30:
		x, err = x.Cos(ctx)
		_, plain = p.SinCos(a)
	default:
		x, plain = x.Add(y), p.Add(a, b)
	}
	if err = cmp.Or(err, x.Err()); errors.Is(err, poly.ErrLimit) {
		t.Skip(err)
	}
	require.NoError(t, err)
	return x, plain
}

func TestRewritingAndWritingKeepTheValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, plain := draw(t, rapid.IntRange(1, 5).Draw(t, "levels"))
		again, err := read.Constant(t.Context(), x.String())
		require.NoError(t, err, x)
		for _, y := range []exact.Real{x, again.Re} {
			enclosure := y.Ball(ball.Prec(rapid.IntRange(2, 300).Draw(t, "bits")))
			require.True(t, enclosure.Finite() && enclosure.Overlaps(plain), "%v: %v, not %v", y, enclosure, plain)
		}
		if order, err := x.Cmp(t.Context(), exact.Real{}); plain.Sign() != 0 {
			require.NoError(t, err)
			require.Equal(t, plain.Sign(), order, x)
		}
	})
}

func ExampleReal() {
	ctx := context.Background()
	x, _ := exact.Pi().Mul(exact.Rat(big.NewRat(3, 4))).Cos(ctx)
	mid, _, _ := x.Ball(64).Rounded(10)
	fmt.Println(x, mid, exact.Complex{Re: x.Mul(x), Im: x.Add(exact.Pi())})
	// Output: -sqrt(2)/2 -0.7071067812 0.5+(-sqrt(2)/2+pi)*i
}

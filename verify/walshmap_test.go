package verify_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"
	"pgregory.net/rapid"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/poly"
	"mpwalsh/verify"
)

// mapSets has every layout and every kind of potential.
var mapSets = []string{fiveIntervals, "(z^2-1.01^2)^2", "0.9T_3(z^2(z-3))", "i(z^3-z^2)", "(z^2+z+2)^2", "(1+i)z^3+1/2", "3z-1", "[-1,-0.3] [0.1,1]"}

type mapCase struct {
	text        string
	walsh       *verify.Map
	certificate *verify.Certificate
}

func eachMap(t *testing.T, texts []string, property func(t *rapid.T, c mapCase)) {
	for _, text := range texts {
		t.Run(text, func(t *testing.T) {
			t.Parallel()
			walsh, err := verify.NewMap(t.Context(), anySet(t, text))
			require.NoError(t, err)
			c := mapCase{text, walsh, certify(t, anySet(t, text), 40)}
			rapid.Check(t, func(t *rapid.T) { property(t, c) })
		})
	}
}

// at skips a point of the set.
func (c mapCase) at(t *rapid.T, z poly.Number) verify.MapValue {
	value, err := c.walsh.At(t.Context(), z, 45)
	if errors.Is(err, verify.ErrInside) {
		t.Skip()
	}
	require.NoError(t, err)
	return value
}

func drawPoint(t *rapid.T) poly.Number {
	return number(t, fmt.Sprintf("%d/97 + %s i", rapid.IntRange(-250, 250).Draw(t, "re"),
		rapid.SampledFrom([]string{"0", "1e-9", "-0.013", "0.31", "-0.8", "1.4"}).Draw(t, "im")))
}

func TestInverseUndoesTheMapAndGreensFunctionsAgree(t *testing.T) {
	long(t)
	eachMap(t, mapSets, func(t *rapid.T, c mapCase) {
		z := drawPoint(t)
		value := c.at(t, z)
		w, plane := enclosePoint(t, value.W), wide.Complex()
		lemniscate := wide.Log(encloseBall(t, c.certificate.Capacity)).Neg()
		for _, component := range c.certificate.Components {
			distance := plane.Abs(plane.Sub(w, enclosePoint(t, component.Center)))
			lemniscate = wide.Add(lemniscate, wide.Mul(encloseBall(t, component.Exponent), wide.Log(distance)))
		}
		overlap(t, lemniscate, encloseBall(t, value.Green), "g_L(Φ(z))")

		// The midpoint is not Φ(z) itself, so its inverse may miss z by a little:
		// 1e-48 over Φ′, which is as small as 1e-18 at these points near a corner.
		back, err := c.walsh.Inverse(t.Context(), poly.NewNumber(rat(t, value.W.Re.Mid), rat(t, value.W.Im.Mid)), 20)
		require.NoError(t, err)
		slack, got := near(t, "1e-24", "0"), enclosePoint(t, back.Z)
		overlapPoints(t, z.Ball(wide), ball.Complex{Re: got.Re.Widen(slack), Im: got.Im.Widen(slack)}, "Φ⁻¹(Φ(z))")
	})
}

// Theorem 2.1 (i) to (iii).
func TestTheMapHasTheSymmetriesOfItsSet(t *testing.T) {
	eachMap(t, []string{"(z^2-1.01^2)^2", "z^2+2", "z^5-3z^3+2z", "[-3,-2] [-1,1] [2,3]"}, func(t *rapid.T, c mapCase) {
		z, plane := drawPoint(t), wide.Complex()
		w := enclosePoint(t, c.at(t, z).W)
		overlapPoints(t, plane.Conj(w), enclosePoint(t, c.at(t, z.Conj()).W))
		overlapPoints(t, plane.Neg(w), enclosePoint(t, c.at(t, z.Neg()).W))
		require.Equal(t, []int{z.Re().Sign(), z.Im().Sign()}, []int{w.Re.Sign(), w.Im.Sign()})
	})
}

// Theorem 2.1 (iv).
func TestTheMapIncreasesOnTheRealLine(t *testing.T) {
	eachMap(t, []string{fiveIntervals, "z^4(z-2)", "i(z^4-3z^2+z)", "[0,0.2] [1,1.1] [2,2.1]"}, func(t *rapid.T, c mapCase) {
		x := poly.NewNumber(drawPoint(t).Re(), nil)
		further := x.Add(number(t, rapid.SampledFrom([]string{"1e-15", "0.01", "0.3"}).Draw(t, "step")))
		require.True(t, encloseBall(t, c.at(t, x).W.Re).Less(encloseBall(t, c.at(t, further).W.Re)))
	})
}

func TestTheMapIsNormalisedAtInfinity(t *testing.T) {
	for _, text := range mapSets {
		for _, at := range []string{"1e3+1e3i", "-1e10", "3e30-1e30i"} {
			z, plane := number(t, at).Ball(wide), wide.Complex()
			product := plane.Abs(plane.Mul(z, plane.Sub(enclosePoint(t, mapAt(t, anySet(t, text), at, 70).W), z)))
			assert.True(t, product.Less(wide.Int(1)), "%s at %s: %v", text, at, product)
		}
	}
}

// Example 3.5: Φ(z)² = (z² + αβ + √((z²-α²)(z²-β²)))/2, here with α = 1 and β = 3.
func TestHardPointsAgainstTheExplicitMap(t *testing.T) {
	long(t)
	plane := wide.Complex()
	for _, text := range []string{"(z^2-5)/4", "[-3,-1] [1,3]"} {
		for _, at := range []string{"1e-30", "1e-30i", "1e-45+1e-45i", "0.5+1e-60i", "1-1e-30", "1+1e-30i", "2+1e-30i", "3+1e-30", "1e30", "1e30+1e30i"} {
			z, root := number(t, at).Ball(wide), plane.Real(wide.Int(1))
			for _, end := range []int{-3, -1, 1, 3} {
				root = plane.Mul(root, plane.Sqrt(plane.Sub(z, plane.Real(wide.Int(end)))))
			}
			square := plane.Ldexp(plane.Add(plane.Add(plane.Mul(z, z), plane.Real(wide.Int(3))), root), -1)
			want := plane.Mul(z, plane.Sqrt(plane.Quo(square, plane.Mul(z, z))))
			overlapPoints(t, want, enclosePoint(t, mapAt(t, anySet(t, text), at, 50).W), text, at)
		}
	}
}

// Example 3.2: the critical point (3-α²)/6 goes to (a_1 + 2·a_2)/3.
func TestTheCriticalPointGoesToTheSaddle(t *testing.T) {
	long(t)
	for _, s := range []string{"1+(z-1)(2z+1.01)^2/0.99^2", "[-1,0.395] [0.595,1]"} {
		c := certify(t, anySet(t, s), 60)
		saddle := wide.Quo(wide.Add(encloseBall(t, c.Components[0].Center.Re), encloseBall(t, c.Components[1].Center.Re).Ldexp(1)), wide.Int(3))
		overlap(t, saddle, encloseBall(t, mapAt(t, anySet(t, s), "299/600", 50).W.Re))
		assert.True(t, saddle.Less(encloseBall(t, mapAt(t, anySet(t, s), "299/600+1e-40", 50).W.Re)))
		assert.True(t, encloseBall(t, mapAt(t, anySet(t, s), "299/600-1e-40", 50).W.Re).Less(saddle))
	}
}

func TestOneMapServesManyGoroutines(t *testing.T) {
	s := parse(t, "z^4(z-2)+1/2")
	walsh, err := verify.NewMap(t.Context(), s)
	require.NoError(t, err)
	var group errgroup.Group
	values := make([]verify.MapValue, 6)
	for k := range values {
		group.Go(func() (err error) {
			values[k], err = walsh.At(t.Context(), poly.Int(3+k), 10+20*k)
			return err
		})
	}
	require.NoError(t, group.Wait())
	for k, value := range values {
		assert.Equal(t, mapAt(t, s, fmt.Sprint(3+k), 10+20*k), value)
	}
}

func TestPointsOfTheSetsAreRefused(t *testing.T) {
	for _, c := range []struct {
		set, at string
		inverse bool
	}{
		{"T_3(z)", "1", false}, {"z^2", "0.5i", false}, {"z^4", "(1+i)/2", false}, {"[0,1] [2,3]", "2", false}, {"z^2+2", "1.5i", false},
		{"T_3(z)", "0.3+0.4i", true}, {"[-5,-3] [3,5]", "4", true}, {fiveIntervals, "-0.08+0.01i", true}, {"z^2/4", "1+i", true},
	} {
		walsh, err := verify.NewMap(t.Context(), anySet(t, c.set))
		require.NoError(t, err)
		evaluate := walsh.At
		if c.inverse {
			evaluate = walsh.Inverse
		}
		_, err = evaluate(t.Context(), number(t, c.at), 10)
		assert.ErrorIs(t, err, verify.ErrInside, c)
	}
}

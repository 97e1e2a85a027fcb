package series

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
)

func between(from, to complex128) Outline { return Segment(fine, exactly(from), exactly(to)) }

func TestGapIsJustBelowTheDistance(t *testing.T) {
	slant := 0.6 + 0.8i
	for name, c := range map[string]struct {
		own, other Outline
		distance   float64
	}{
		"discs":          {unitDisc, outline(3+4i, 2, 0), 2},
		"close discs":    {unitDisc, outline(2+0x1p-30, 1, 0), 0x1p-30},
		"parallel":       {unitSegment, between(-0.5+0.005i, 2+0.005i), 0.005},
		"a tip":          {unitSegment, between(0.3+0.01i, 0.5+1i), 0.01},
		"in line":        {unitSegment, between(1.5, 4), 0.5},
		"a tilted side":  {outline(0, 1.5*slant, 0.5*slant), outline(2.5i*slant, 1, 0), 0.5},
		"a tilted end":   {outline(0, 1.5*slant, 0.5*slant), outline(3.5*slant, 1, 0), 0.5},
		"tiny":           {outline(0, 1e-300, 0), outline(5e-300, 1e-300, 1e-300), 2e-300},
		"tiny and far":   {outline(0, 1e-300, 0), outline(1e300i, 1e-300, 1e-300), 1e300},
		"touching":       {unitDisc, outline(2, 1, 0), 0},
		"crossing":       {unitSegment, between(0.5-1i, 0.5+2i), 0},
		"concentric":     {unitDisc, outline(0, 0.5, 0), 0},
		"a vague center": {unitDisc, Outline{Center: plane.Real(fine.Int(4).Widen(fine.Int(1))), A: exactly(1)}, 1},
		"a vague radius": {unitDisc, Outline{Center: exactly(4), A: plane.Real(fine.Int(1).Widen(fine.Int(1)))}, 1},
	} {
		for _, pair := range [][2]Outline{{c.own, c.other}, {c.other, c.own}} {
			gap, _ := Gap(pair[0], pair[1])
			assert.True(t, 0.99*c.distance <= float(gap) && float(gap) <= c.distance && gap.Rad().IsZero(), "%s: %v", name, gap)
		}
	}
	gap, _ := Gap(unitDisc, outline(cmplx.NaN(), 1, 0))
	assert.Zero(t, gap.Sign())
	assert.InDelta(t, 0.9985, strip(ball64.Real(1), 8, shadow{}, shadow{}), 0.0006)
}

func TestReachAndDetour(t *testing.T) {
	o := outline(7, 3+4i, -0.75+1i)
	assert.True(t, 6.25 <= float(o.Reach()) && float(o.Reach()) < 6.2501)
	length, turn := o.Detour()
	assert.InDelta(t, 12.5*math.Pi, float(length), 1e-5)
	assert.InDelta(t, 2*math.Pi, float(turn), 1e-9)
	vague := Outline{A: ball.Complex{Re: fine.Int(1).Widen(ball.Pow2(-3))}}
	assert.GreaterOrEqual(t, float(vague.Reach()), 1.125)
	assert.False(t, outline(0, 1, 1i).isDisc() || unitSegment.isDisc())
}

func TestClearanceIsBehindATangent(t *testing.T) {
	slant := 0.6 + 0.8i
	o := outline(0, 1.5*slant, 0.5*slant)
	assert.InDelta(t, 1, float(o.clearance(fine, exactly(3*slant), exactly(4*slant))), 1e-12)
	assert.InDelta(t, 2, float(o.clearance(fine, exactly(3i*slant), exactly(4i*slant))), 1e-12)
}

func branchOf(o Outline, start complex128) branch {
	return newBranch(viewOf(bound, o, Frame{Radius: fine.Int(1)}, narrow, roughOne, roughHalf), ball64.Exact(start))
}

// Through the segment from above, 1/u is z - i·√(1-z²), which is then the larger root.
func TestBranchContinuesAcrossASegment(t *testing.T) {
	for _, turn := range []complex128{1, 1i, 0.6 + 0.8i} {
		b := branchOf(outline(0, turn/2, turn/2), turn*(0.3+0.1i))
		for _, z := range []complex128{0.3 + 0.1i, 0.5 + 2i, 0.3, 0.3 - 0.1i, -0.4 - 0.7i} {
			v, log := b.at(ball64.Complex{Mid: turn * z, Rad: 1e-12})
			want := z - 1i*cmplx.Sqrt(1-z*z)
			requireInDisc(t, v, exactly(want))
			assert.Less(t, v.Rad, 1e-9)
			assert.GreaterOrEqual(t, log, cmplx.Abs(cmplx.Log(turn/2/want)))
		}
	}
}

func TestBranchIsSharpBesideTheCenterOfASegment(t *testing.T) {
	from := viewOf(bound, unitSegment, Frame{Radius: fine.Int(1)}, narrow, roughOne, roughHalf)
	for _, side := range []complex128{1i, -1i} {
		start := ball64.Complex{Mid: 1e-9 * side, Rad: 1e-16}
		b := newBranch(from, start)
		v, _ := b.at(start)
		assert.Less(t, v.Rad, 1e-13)
		assert.InDelta(t, 0, cmplx.Abs(v.Mid-(1e-9-1)*side), 1e-13)
	}
}

func TestBranchRefusesItsCuts(t *testing.T) {
	segment, disc := branchOf(unitSegment, 0.5+0.5i), branchOf(unitDisc, 2i)
	for name, c := range map[string]struct {
		b branch
		w ball64.Complex
	}{
		"a tip": {segment, ball64.Complex{Mid: 1.01, Rad: 0.02}}, "the other tip": {segment, ball64.Complex{Mid: -1.01, Rad: 0.02}},
		"behind a tip": {segment, ball64.Exact(1.5 - 0.5i)}, "behind the other": {segment, ball64.Exact(-2.5 - 0.5i)},
		"a center": {disc, ball64.Complex{Mid: 0.1i, Rad: 0.2}}, "behind a center": {disc, ball64.Exact(-3i)},
		"no point": {disc, ball64.Complex{Rad: math.NaN()}}, "a start on the cut": {branchOf(unitSegment, 0.5), ball64.Exact(1i)},
	} {
		v, log := c.b.at(c.w)
		assert.False(t, v.Finite() || log < math.Inf(1), name)
	}
}

func TestBranchBoundsItsLogarithm(t *testing.T) {
	for _, c := range [][2]complex128{{1, 1e60}, {1, 1e-10}, {1e-300, 1}, {1e300, 1}} {
		frame := Frame{Radius: fine.Float(real(c[0]))}
		b := newBranch(viewOf(bound, outline(0, c[0]/4, 0), frame, narrow, roughOne, roughHalf), ball64.Real(1))
		for _, rad := range []float64{0, 0.9} {
			_, log := b.at(ball64.Complex{Mid: c[1], Rad: rad * real(c[1])})
			assert.GreaterOrEqual(t, log, 2*math.Pi+math.Abs(math.Log(real(c[0]*c[1]))))
		}
	}
	for _, c := range []struct{ scale, mid, end float64 }{{0x1p40, 1e12, 1.9e12}, {0x1p-40, 1, 1.1e-11}} {
		b := newBranch(viewOf(bound, outline(0, complex(c.scale/4, 0), 0), Frame{Radius: fine.Float(c.scale)}, narrow, roughOne, roughHalf), roughOne)
		_, log := b.at(ball64.Complex{Mid: complex(c.mid, 0), Rad: c.mid * (1 - 1e-11)})
		assert.GreaterOrEqual(t, log, math.Abs(math.Log(c.scale*c.end)))
	}
	b := branchOf(outline(0, 0.25, 0), 1)
	_, log := b.at(ball64.Real(1))
	assert.GreaterOrEqual(t, log, 2*math.Pi)
	for _, mid := range []float64{1, 1e12} {
		_, log = b.at(ball64.Complex{Mid: complex(mid, 0), Rad: mid * (1 - 1e-11)})
		require.Less(t, log, 100.0)
		assert.GreaterOrEqual(t, log, 25.0)
	}
}

func TestAnyRootHoldsOne(t *testing.T) {
	requireInDisc(t, anyRoot(ball64.Real(-4)), exactly(2i))
	requireInDisc(t, anyRoot(ball64.Exact(3+4i)), exactly(2+1i))
	requireInDisc(t, anyRoot(ball64.Complex{Rad: 0.25}), exactly(0.5i))
}

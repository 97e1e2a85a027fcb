package series

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/arith/ball64"
	"mpwalsh/verify/internal/proved/arith/fixed"
	"mpwalsh/verify/internal/proved/shapes/exterior"
)

// The map of an arc is ξ = (u²+1)/(u-pole). So u is the larger root of a quadratic.
func arcInverse(pole, xi ball.Complex) ball.Complex {
	return plainInverse(Outline{A: exactly(1), B: plane.Add(exactly(1), plane.Mul(xi, pole))}, xi)
}

func arcValue(pole, u ball.Complex) (xi, slope ball.Complex) {
	bottom := plane.Sub(u, pole)
	xi = plane.Quo(plane.Add(plane.Mul(u, u), exactly(1)), bottom)
	return xi, plane.Quo(plane.Sub(plane.Ldexp(u, 1), xi), bottom)
}

// plainArcRest is the terms as docs/proof-shapes.md writes them, plus m·log(u/ξ).
func plainArcRest(o Outline, nodes []Node, m ball.Ball, zeta ball.Complex) ball.Complex {
	pole, xi := o.Map.Points[0], plane.Quo(zeta, o.A)
	u := arcInverse(pole, xi)
	rest := plane.Scale(plane.Log(plane.Quo(u, xi)), m)
	for _, node := range nodes {
		t := plane.Inv(node.At)
		there, slope := arcValue(pole, t)
		pair := plane.Mul(t, plane.Sub(plane.Quo(slope, plane.Sub(xi, there)), plane.Inv(plane.Sub(u, t))))
		image := plane.Quo(plane.Conj(node.Weight), plane.Sub(plane.Mul(plane.Conj(t), u), exactly(1)))
		rest = plane.Add(rest, plane.Sub(plane.Mul(node.Weight, pair), image))
	}
	return rest
}

// arcLocator solves that quadratic, and then lies if it is told how.
type arcLocator struct {
	pole ball.Complex
	lie  func(ball.Complex) ball.Complex
	grid fixed.Prec // of its guesses, unless that is 0
}

func (l arcLocator) locate(zeta, a ball.Complex) ball.Complex {
	v := plane.Inv(arcInverse(l.pole, plane.Quo(plane.Mid(zeta), plane.Mid(a))))
	if l.lie != nil {
		v = l.lie(v)
	}
	return plane.Mid(v)
}

func (l arcLocator) Coarse(zeta, a complex128) complex128 {
	return narrow(l.locate(exactly(zeta), exactly(a))).Mid
}

func (l arcLocator) Fine(atlas *exterior.Atlas[fixed.Complex], zeta, a fixed.Complex) fixed.Complex {
	if l.grid > 0 {
		return l.grid.Of(l.locate(zeta.Ball(), a.Ball()))
	}
	return atlas.Field.Of(l.locate(zeta.Ball(), a.Ball()))
}

// bow is the arc through center, whose tips are center + half·(±1 - i·bulge).
func bow(center, half complex128, bulge float64) Outline {
	m, size := exterior.Arc(fine, fine.Float(bulge))
	m.Locator = arcLocator{pole: m.Points[0]}
	return Outline{Center: exactly(center), A: plane.Scale(exactly(half), size), Map: m,
		Path: Arc(fine, Piece{plane.Mul(exactly(half), exactly(complex(0, -bulge))), exactly(half), fine.Float(bulge)})}
}

func nodes(pairs ...complex128) (t Terms) {
	for i := 0; i < len(pairs); i += 2 {
		t.Nodes = append(t.Nodes, Node{exactly(pairs[i]), exactly(pairs[i+1])})
	}
	return t
}

// withNodes is [arbitrary] for shapes that may be arcs.
func withNodes(outlines ...Outline) Series {
	s := arbitrary(outlines...)
	for k, o := range outlines {
		if o.Map != nil {
			s.Terms[k] = nodes(0.25+0.125i, 0.5-0.25i, -0.625i, -0.125+0.375i)
		}
	}
	return s
}

func TestNodesHoldThePlainSeries(t *testing.T) {
	s := withNodes(bow(0.5i, 1, 0.75), bow(3, 1e-5+2e-5i, -2))
	require.NoError(t, s.Validate())
	e, rough := s.In(60), s.Rough()
	// The first arc lies on the circle of the radius 25/24 about 0.5i - 25i/24, and has a tip at 1 - 0.25i.
	for z, distance := range map[complex128]float64{0.55i: 0.05, 0.4i: 0.1, 1 - 0.75i: 0.5, 3 + 1i: 1, 3.0001: 1e-4, -40i: 39.77} {
		got := e.At(exactly(z))
		requireBothNear(t, got.Rest, plainRest(s, exactly(z)), -55)
		requireBothNear(t, got.Slope, plainSlope(s, exactly(z), 0), -40)
		rest, slope, clearance := rough.At(ball64.Exact(z))
		requireInDisc(t, rest, plainRest(s, exactly(z)))
		requireInDisc(t, slope, plainSlope(s, exactly(z), 0))
		for _, room := range []float64{clearance, min(float(got.Clearances[0]), float(got.Clearances[1]))} {
			assert.True(t, 0.4*distance < room && room < distance, "%v at %v", room, z)
		}
	}
	want := plane.Ldexp(plainRest(s, exactly(0x1p150)), 150)
	for k, o := range s.Outlines {
		want = plane.Sub(want, plane.Scale(o.Center, s.Exponents[k]))
	}
	requireBothNear(t, e.Mean(), plane.Neg(want), -55)
}

// Beyond the tip of a segment, and near it, the distance is half of |ψ′|·(|u|-1).
func TestKoebesClearanceIsAQuarter(t *testing.T) {
	e := alone(bow(0, 1, 0), 1, 0, Terms{}).In(30)
	from := e.view(0, Frame{Anchor: exactly(1.25)}) // where u = 2, and ψ′ = 3/8
	_, _, room := e.shapes[0].nodes.sample(&from, from.apart, e.one)
	assert.InDelta(t, 0.995, math.Ldexp(room, from.unit)/(0.375/4), 0.005)
}

func TestAPathHasNoValueOnItself(t *testing.T) {
	s := withNodes(bow(0, 1, 0))
	e, rough := s.In(30), s.Rough()
	for _, z := range []complex128{0, 0.5, 1, cmplx.NaN()} {
		rest, slope, clearance := rough.At(ball64.Exact(z))
		assert.False(t, e.At(exactly(z)).Clearances[0].Sign() > 0 || rest.Finite() || slope.Finite() || clearance != 0, z)
	}
}

func TestAWrongLocatorHoldsTheTruthOrGivesNoClearance(t *testing.T) {
	o, z := bow(0, 1, 0.75), exactly(0.5+1i)
	s, pole := withNodes(o), o.Map.Points[0]
	for name, c := range map[string]struct {
		l      arcLocator
		isNear bool
	}{
		"slightly off":    {arcLocator{pole, func(v ball.Complex) ball.Complex { return plane.Add(v, exactly(1e-7)) }, 0}, true},
		"on another grid": {arcLocator{pole, nil, fixed.AtLeast(448)}, true},
		"opposite":        {arcLocator{pole, plane.Neg, 0}, false},
		"inside":          {arcLocator{pole, plane.Inv, 0}, false},
		"undefined":       {arcLocator{pole, func(ball.Complex) ball.Complex { return plane.NaN() }, 0}, false},
	} {
		o.Map.Locator = c.l
		got := s.In(30).At(z)
		rest, _, clearance := s.Rough().At(narrow(z))
		require.True(t, got.Clearances[0].Sign() > 0 == c.isNear && clearance > 0 == c.isNear, name)
		if c.isNear {
			requireBothNear(t, got.Rest, plainRest(s, z), -10)
			requireInDisc(t, rest, plainRest(s, z))
		}
	}
}

func TestNodesMustLieOutsideTheCircle(t *testing.T) {
	o := bow(0, 1, 0)
	for _, terms := range []Terms{nodes(1i, 1), nodes(0.5, 1, 2, 1e-30, 0.25, 1), nodes(0, 1), nodes(cmplx.NaN(), 1), nodes(0.5, cmplx.NaN())} {
		s := alone(o, 1, 0, terms)
		sup, err := boundaryOf(t, s, 16).Sup(t.Context())
		rest, _, _ := s.Rough().At(ball64.Exact(3i))
		assert.False(t, err == nil && sup.Finite() || rest.Finite() || plane.Finite(s.In(16).At(exactly(3i)).Rest), terms)
	}
}

func TestValidateTellsTheKindsApart(t *testing.T) {
	o := bow(0, 1, 0)
	for name, s := range map[string]Series{
		"no map": alone(Outline{Path: o.Path}, 1, 0, Terms{}), "no path": alone(Outline{Map: o.Map}, 1, 0, Terms{}),
		"nodes of a disc": alone(unitDisc, 1, 0, nodes(0.5, 1)), "powers of a path": alone(o, 1, 0, powers(1)),
	} {
		assert.Error(t, s.Validate(), name)
	}
}

// The three fractions are not large together in any example, so T is held to its formula.
func TestTheSizeOfNodes(t *testing.T) {
	e := alone(bow(0, 1, 0), 0, 0, nodes(0.75i, 3+4i, -0.5, -1)).In(16)
	assert.InDelta(t, 1.005, e.shapes[0].nodes.size/(6*(5/0.25+1/0.5)), 0.005)
	assert.GreaterOrEqual(t, float(e.outerOf(t.Context(), 0).size), e.shapes[0].nodes.size)
}

func TestTheTraceOfAPathHoldsThePlainSeries(t *testing.T) {
	s := withNodes(bow(0, 1, 0.75), bow(2.5i, 1i, 0.5), bow(40, 1, -0.75), outline(-3, 0.5, 0.25), outline(50i, 1, 0))
	c := boundaryOf(t, s, 24)
	require.Len(t, c.near, 2)
	for j, piece := range s.Outlines[0].Path.Pieces {
		w, v := c.bentOf(piece).nodes(0.5, 0.5, 4)(j % 5)
		z := plane.Scale(plane.Mid(w.Ball()), c.frame.Radius)
		require.InDelta(t, 25.0/24, cmplx.Abs(narrow(z).Mid+25i/24), 1e-14)
		// The plain inverse takes either side of the arc, on which the real part is the same.
		want := plainGreen(s, plane.Add(z, exactly(1e-30+1e-30i)))
		requireNear(t, c.at(w, v), want.Widen(ball.Pow2(-45)), -20)
	}
}

// On the segment the residual is Re(q·(t·h(t)/(ξ-ξ(t)) + 1)). Its peak lies under the node, and is about q/(|t|-1).
func TestSupSeesThePeakOfANode(t *testing.T) {
	o := bow(0, 1, 0)
	for _, angle := range []float64{0.3, 2.9} {
		s := alone(o, 1, -math.Ln2, nodes(cmplx.Rect(1/1.001, angle), 1e-6))
		sup, peak := supOf(t, s, 20), math.Abs(float(plainGreen(s, exactly(complex(math.Cos(angle), 1e-30)))))
		assert.True(t, 0.9e-3 < peak && peak < sup && sup < 6*peak, "%v and %v", peak, sup)
	}
}

func TestTheMajorantHoldsEachPartOfAPath(t *testing.T) {
	// For t = 2i the segment has ξ(t) = 1.5i, and the residue t·h(t) = 2.5i.
	c := boundaryOf(t, alone(bow(0, 1, 0), 1, 0, nodes(-0.5i, 1)), 16)
	own, scale := c.majorantNear(ball64.Real(0)), float(c.frame.Radius)
	assert.InDelta(t, 1.005, own(ball64.Complex{Rad: 0.25 / scale}, ball64.Undefined)/2.5, 0.005)
	assert.False(t, own(ball64.Complex{Rad: 0.76 / scale}, ball64.Undefined) < math.Inf(1))

	beside := func(s Series, w ball64.Complex) float64 {
		trace, _ := onUnit(t, s)
		return trace.majorantNear(ball64.Real(0))(w, ball64.Undefined)
	}
	o := bow(2i, 1, 0)
	assert.GreaterOrEqual(t, beside(alone(o, 0, 0, nodes(0.5, 1)), roughOne), 12.0)
	assert.GreaterOrEqual(t, beside(alone(o, -2, 0, Terms{}), roughOne), 4*96*math.Pi)
	assert.GreaterOrEqual(t, beside(alone(bow(2i, 1e-100, 0), 1, 0, Terms{}), roughOne), 2*96*math.Pi+100*math.Ln10)
	for _, w := range []ball64.Complex{{Mid: 1.5i, Rad: 0.6}, {Mid: 1.1 + 2i, Rad: 0.11}, {Rad: math.NaN()}} {
		assert.False(t, beside(alone(o, 0, 0, Terms{}), w) < math.Inf(1), w)
	}
}

// Just below a power of 2, the two views of a neighbour round its distance to different units.
func TestADiscMustMissAPathInEitherUnit(t *testing.T) {
	differ := 0
	for j := range 8 {
		o := bow(0, 1, 0)
		o.Center.Im = fine.Add(fine.Float(2-float64(j)*0x1p-30), ball.Pow2(-70))
		trace, _ := onUnit(t, alone(o, 1, 0, Terms{}))
		n := &trace.near[0]
		if n.fine.unit != n.rough.unit {
			differ++
		}
		assert.Zero(t, roomAmong(n.chords, n.rough.offset(ball64.Complex{Mid: 0.9 + 2i, Rad: 0.01})))
		assert.Positive(t, roomAmong(n.chords, n.rough.offset(ball64.Complex{Mid: 1.1 + 2i, Rad: 0.01})))
	}
	assert.Positive(t, differ)
}

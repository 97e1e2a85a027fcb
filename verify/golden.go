package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/conformal"
	"mpwalsh/verify/internal/unproved/samples"
	"mpwalsh/verify/set"
)

// GoldenData is what a golden case holds beyond a certificate.
type GoldenData struct {
	// Name and Description are labels, and the only fields that are not proved.
	Name        string `json:"name"`
	Description string `json:"description"`
	// Coefficients are those of P, highest degree first. Intervals and shapes have none.
	Coefficients []Point `json:"coefficients"`
	// Shapes are the values of those in the input.
	Shapes []StoredShape[Point] `json:"shapes,omitempty"`
	// Endpoints are the two ends of each component's trace on the real line. There
	// are none for shapes, nor unless each component is symmetric about that line.
	Endpoints []Ball `json:"endpoints"`
	// CriticalPoints are the z_j, and Saddles their images w_j, each repeated by its
	// multiplicity. Unless all are known to be real, ComplexSaddles replaces both.
	CriticalPoints []Ball      `json:"critical_points"`
	Saddles        []Ball      `json:"saddles"`
	ComplexSaddles []Saddle    `json:"complex_saddles,omitempty"`
	Map            []MapSample `json:"map"`
	Rounding       Rounding    `json:"float64_rounding"`
}

// Saddle is a critical point Z of the Green's function, with W = Φ(Z).
type Saddle struct {
	Z            Point `json:"z"`
	W            Point `json:"w"`
	Multiplicity int   `json:"multiplicity"`
}

// MapSample is a value of Φ at the exact point At.
type MapSample struct {
	At string `json:"at"`
	MapValue
}

// maxSamples bounds the work that the map values of a file can demand.
const maxSamples = 1000

// Golden is [Certify] with the data for testing another program: the coefficients,
// endpoints and critical points, a few values of the map, the nearest float64 of
// everything, and what rounding the input to float64 does.
//
// The result depends only on the arguments, not on the machine or the solver.
func Golden(ctx context.Context, s set.Set, digits int, name, description string) (*Certificate, error) {
	if err := checkDigits(digits); err != nil {
		return nil, err
	}
	d, err := newDerivation(ctx, s)
	if err != nil {
		return nil, err
	}
	if err := d.checkRoomForMap(digits); err != nil {
		return nil, err
	}
	golden, err := d.emptyGolden(ctx)
	if err != nil {
		return nil, err
	}
	golden.Name, golden.Description = name, description
	outline, err := d.certify(ctx, outlineDigits, nil)
	if err != nil {
		return nil, err
	}
	capacity, _ := outline.Capacity.decimals()
	for _, z := range samples.Points(d.Origin, capacity, centersOf(outline), golden.Shapes != nil) {
		if err := d.mapper.Admit(ctx, exact.FromNumber(z), false); err == nil {
			golden.Map = append(golden.Map, MapSample{At: z.String()})
		} else if !errors.Is(err, ErrInside) {
			return nil, err
		}
	}
	if golden.Rounding, err = d.rounding(ctx); err != nil {
		return nil, err
	}
	return d.certify(ctx, digits, golden)
}

// emptyGolden lays out the lists whose lengths the set decides.
func (d *derivation) emptyGolden(ctx context.Context) (*GoldenData, error) {
	endpoints, reals, others := 2*d.Components, d.Components-1, 0
	if d.kind.class() != onLine {
		var saddles []conformal.Saddle
		start := d.BitsFor(0)
		if err := loop.Refine(ctx, start, d.PrecisionLimit(start), func(bits int) (err error) {
			saddles, err = d.Saddles(ctx, bits)
			return err
		}); err != nil {
			return nil, err
		}
		if endpoints = 0; slices.ContainsFunc(saddles, func(s conformal.Saddle) bool { return !s.Z.FixedIm || !d.Origin.IsReal() }) {
			reals, others = 0, len(saddles)
		}
	}
	g := &GoldenData{Coefficients: []Point{}, Endpoints: make([]Ball, endpoints),
		CriticalPoints: make([]Ball, reals), Saddles: make([]Ball, reals), Map: []MapSample{}}
	d.kind.layOut(g)
	g.ComplexSaddles = slices.Grow(g.ComplexSaddles, others)[:others]
	return g, nil
}

type realList struct {
	field string
	balls []Ball
}

func (g *GoldenData) realLists() [3]realList {
	return [3]realList{{"golden.endpoints", g.Endpoints}, {"golden.critical_points", g.CriticalPoints}, {"golden.saddles", g.Saddles}}
}

// sampleBits returns what the longest point at which the map is sampled may cost.
func (d *derivation) sampleBits(ctx context.Context, g *GoldenData) (bits int) {
	if g != nil {
		for _, sample := range g.Map {
			z, _ := readPoint(ctx, "", sample.At) // a malformed one is refused elsewhere
			bits = max(bits, d.PointBits(z))
		}
	}
	return bits
}

func (d *derivation) walkGolden(ctx context.Context, bits int, g *GoldenData, v visitor) error {
	d.kind.walkInput(g, v, bits)
	chart, err := d.mapper.Chart(ctx, bits)
	if err != nil {
		return err
	}
	for k, x := range chart.Edges {
		truth, _ := d.point(chart.Prec, conformal.Point{Complex: ball.Complex{Re: x}})
		v.visit(fmt.Sprintf("golden.endpoints[%d]", k), &g.Endpoints[k], d.kind.endpoint(k, truth, bits))
	}
	if err := d.walkSaddles(ctx, bits, chart.Prec, g, v); err != nil {
		return err
	}
	for k := range g.Map {
		field := fmt.Sprintf("golden.map[%d].", k)
		z, err := readPoint(ctx, field+"at", g.Map[k].At)
		if err == nil {
			err = d.walkImage(ctx, bits, field, d.Settle(ctx, z), false, &g.Map[k].MapValue, v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (d *derivation) walkSaddles(ctx context.Context, bits int, p ball.Prec, g *GoldenData, v visitor) error {
	saddles, err := d.Saddles(ctx, bits)
	k := 0
	for j, saddle := range saddles {
		zRe, zIm := d.point(p, saddle.Z)
		wRe, wIm := d.point(p, saddle.W)
		if len(g.ComplexSaddles) > 0 {
			field, slot := fmt.Sprintf("golden.complex_saddles[%d].", j), &g.ComplexSaddles[j]
			v.count(field+"multiplicity", &slot.Multiplicity, saddle.Multiplicity)
			visitPoint(v, field+"z", &slot.Z, zRe, zIm)
			visitPoint(v, field+"w", &slot.W, wRe, wIm)
			continue
		}
		for range saddle.Multiplicity {
			v.visit(fmt.Sprintf("golden.critical_points[%d]", k), &g.CriticalPoints[k], zRe)
			v.visit(fmt.Sprintf("golden.saddles[%d]", k), &g.Saddles[k], wRe)
			k++
		}
	}
	return err
}

func (d *derivation) checkGoldenStructure(ctx context.Context, g *GoldenData) error {
	want, err := d.emptyGolden(ctx)
	if err != nil {
		return err
	}
	if err := checkLength("golden.complex_saddles", len(g.ComplexSaddles), len(want.ComplexSaddles)); err != nil {
		return err
	}
	if err := checkLength("golden.coefficients", len(g.Coefficients), len(want.Coefficients)); err != nil {
		return err
	}
	if err := checkShapeLists(g.Shapes, want.Shapes); err != nil {
		return err
	}
	for kind, list := range g.realLists() {
		if err := checkLength(list.field, len(list.balls), len(want.realLists()[kind].balls)); err != nil {
			return err
		}
	}
	if len(g.Map) > maxSamples {
		return fmt.Errorf("golden.map: %w: there may be at most 1,000 values", ErrLimit)
	}
	for k, sample := range g.Map {
		field := fmt.Sprintf("golden.map[%d].at", k)
		z, err := readPoint(ctx, field, sample.At)
		if err == nil {
			err = d.mapper.Admit(ctx, d.Settle(ctx, z), false)
		}
		if errors.Is(err, ErrInside) {
			return mismatch(field, "the point lies in the set")
		} else if err != nil {
			return err
		}
	}
	return nil
}

package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/internal/enclose"
	"mpwalsh/verify/set"
)

// GoldenData is what a golden case holds beyond a certificate.
type GoldenData struct {
	// Name and Description are labels, and the only fields that are not proved.
	Name        string `json:"name"`
	Description string `json:"description"`
	// Coefficients are those of P, highest degree first. Intervals have none.
	Coefficients []Point `json:"coefficients"`
	// Endpoints are the two ends of each component's trace on the real line. There
	// are none unless each component is symmetric about that line.
	Endpoints []Ball `json:"endpoints"`
	// CriticalPoints are the z_j, and Saddles their images w_j.
	CriticalPoints []Ball      `json:"critical_points"`
	Saddles        []Ball      `json:"saddles"`
	Map            []MapSample `json:"map"`
	Rounding       Rounding    `json:"float64_rounding"`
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
	golden := d.emptyGolden()
	golden.Name, golden.Description = name, description
	outline, err := d.certify(ctx, outlineDigits, nil)
	if err != nil {
		return nil, err
	}
	for _, z := range d.samplePoints(outline) {
		if err := d.mapper.Admit(ctx, z, false); err == nil {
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
func (d *derivation) emptyGolden() *GoldenData {
	endpoints := 0
	if d.Layout == green.Symmetric {
		endpoints = 2 * d.Components
	}
	return &GoldenData{Coefficients: make([]Point, d.Poly.Degree()+1), Endpoints: make([]Ball, endpoints),
		CriticalPoints: make([]Ball, d.Components-1), Saddles: make([]Ball, d.Components-1), Map: []MapSample{}}
}

// samplePoints returns short decimals above, close below, right of and far from the
// set, placed by the printed centers alone.
func (d *derivation) samplePoints(outline *Certificate) []poly.Number {
	size, _ := outline.Capacity.decimals()
	for _, component := range outline.Components {
		offset := centerOf(component).Sub(d.Origin)
		for _, part := range []*big.Rat{offset.Re(), offset.Im()} {
			if reach, _, _ := ball.Prec(64).Rat(part).Outward(3); reach.CmpAbs(size) > 0 {
				size = reach
			}
		}
	}
	unit := ball.NewDecimal(big.NewInt(1), size.Round(1).Decade()).Rat()
	snap := func(x *big.Rat) *big.Rat { // down to a multiple of the unit
		steps := new(big.Rat).Quo(x, unit)
		return steps.Mul(steps.SetInt(new(big.Int).Div(steps.Num(), steps.Denom())), unit)
	}
	base := poly.NewNumber(snap(d.Origin.Re()), snap(d.Origin.Im()))
	radius := poly.NewNumber(new(big.Rat).Abs(size.Round(1).Rat()), nil)
	var points []poly.Number
	for _, offset := range [][2]int64{{300, 400}, {-700, -1}, {9000, 0}, {-200_000, 1_000_000}} {
		points = append(points, base.Add(radius.Mul(poly.NewNumber(big.NewRat(offset[0], 1000), big.NewRat(offset[1], 1000)))))
	}
	return points
}

// centerOf returns the midpoint of a center that this package printed.
func centerOf(c Component) poly.Number {
	re, _ := c.Center.Re.decimals()
	im, _ := c.Center.Im.decimals()
	return poly.NewNumber(re.Rat(), im.Rat())
}

type realList struct {
	field string
	balls []Ball
}

func (g *GoldenData) realLists() [3]realList {
	return [3]realList{{"golden.endpoints", g.Endpoints}, {"golden.critical_points", g.CriticalPoints}, {"golden.saddles", g.Saddles}}
}

// pointBits returns the size of the longest point at which the map is sampled.
func (g *GoldenData) pointBits() (bits int) {
	if g != nil {
		for _, sample := range g.Map {
			z, _ := poly.ReadNumber(sample.At) // a malformed one is refused elsewhere
			bits = max(bits, z.Bits())
		}
	}
	return bits
}

func (d *derivation) walkGolden(ctx context.Context, bits int, l *enclose.Lemniscate, g *GoldenData, v visitor) error {
	for k := range g.Coefficients {
		visitNumber(v, fmt.Sprintf("golden.coefficients[%d]", k), &g.Coefficients[k], d.Poly.Coefficient(d.Poly.Degree()-k))
	}
	chart, err := d.mapper.Chart(ctx, bits)
	if err != nil {
		return err
	}
	const endpoints, saddles = 0, 2
	truths := [3][]ball.Ball{chart.From.Edges, chart.From.Saddles, chart.To.Saddles}
	for kind, list := range g.realLists() {
		for k, x := range truths[kind] {
			atOrigin := d.isMiddle(k, len(list.balls)) || kind == saddles && d.Layout == green.ConjugatePair
			truth, _ := d.point(l.Prec, ball.Complex{Re: x}, atOrigin, true)
			if kind == endpoints && d.Ends != nil {
				truth = exactly(d.Ends[k])
			}
			v.visit(fmt.Sprintf("%s[%d]", list.field, k), &list.balls[k], truth)
		}
	}
	for k := range g.Map {
		field := fmt.Sprintf("golden.map[%d].", k)
		z, err := readNumber(field+"at", g.Map[k].At)
		if err == nil {
			err = d.walkImage(ctx, bits, field, z, false, &g.Map[k].MapValue, v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (d *derivation) checkGoldenStructure(ctx context.Context, g *GoldenData) error {
	want := d.emptyGolden()
	if err := checkLength("golden.coefficients", len(g.Coefficients), len(want.Coefficients)); err != nil {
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
		z, err := readNumber(field, sample.At)
		if err == nil {
			err = d.mapper.Admit(ctx, z, false)
		}
		if errors.Is(err, ErrInside) {
			return mismatch(field, "the point lies in the set")
		} else if err != nil {
			return err
		}
	}
	return nil
}

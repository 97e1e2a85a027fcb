package verify

import (
	"encoding/json"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"

	"mpwalsh/mp/ball"
)

// The versions of the format. A certificate has the first one that can hold it.
const (
	Format = "mpwalsh/1"
	// Format2 adds critical points that are not real, shapes, and constants such as sqrt(2)/2.
	Format2 = "mpwalsh/2"
	// Format3 adds polygons, polylines and circular arcs.
	Format3 = "mpwalsh/3"
)

func formatFor(c *Certificate) string {
	if slices.ContainsFunc(c.Input.Shapes, StoredShape[string].isPath) || c.Golden != nil && slices.ContainsFunc(c.Golden.Shapes, StoredShape[Point].isPath) {
		return Format3
	}
	if c.Input.Shapes != nil || c.Golden != nil && c.Golden.Shapes != nil {
		return Format2
	}
	if slices.ContainsFunc(c.Input.Intervals, func(pair []string) bool { return slices.ContainsFunc(pair, isConstant) }) {
		return Format2
	}
	if g := c.Golden; g != nil && (len(g.ComplexSaddles) > 0 || slices.ContainsFunc(g.Map, func(s MapSample) bool { return isConstant(s.At) })) {
		return Format2
	}
	return Format
}

// Certificate is a proved result, in the form in which it is stored. See
// docs/format.md.
type Certificate struct {
	Format string `json:"format"`
	Input  Input  `json:"input"`
	// Digits is D: every radius is at most 10^-D of its midpoint, or a coordinate is a ball
	// around zero with a radius of at most 10^-2D of the capacity.
	Digits   int  `json:"digits"`
	Capacity Ball `json:"capacity"`
	// Components are ordered by the real and then the imaginary part of the center.
	Components []Component `json:"components"`
	// Preimage holds the coefficients of P, highest degree first, if intervals were
	// recognised as P⁻¹([-1,1]).
	Preimage []string    `json:"preimage,omitempty"`
	Golden   *GoldenData `json:"golden,omitempty"`

	// Doubt is set if rounding of the input would explain some gaps. It is advice,
	// and is not stored.
	Doubt *Doubt `json:"-"`
}

// Input is the exact set. Its numbers are read by poly.ReadNumber, and those that are
// constants by a strict grammar; see docs/format.md.
type Input struct {
	// Coefficients are those of P, highest degree first, after any closing of gaps.
	Coefficients []string `json:"coefficients,omitempty"`
	CloseGaps    *Closing `json:"close_gaps,omitempty"`
	// Intervals are pairs of endpoints, sorted but not merged.
	Intervals [][]string `json:"intervals,omitempty"`
	// Shapes are in the order given, which need not be that of the components.
	Shapes []StoredShape[string] `json:"shapes,omitempty"`
}

// Closing says that P is another polynomial over Divisor; see set.Set.CloseGaps.
type Closing struct {
	Tolerance string `json:"tolerance"`
	Divisor   string `json:"divisor"`
}

// Doubt counts the gaps that rounding of the decimals typed would explain.
type Doubt struct {
	Gaps      int
	Tolerance string // for set.Set.CloseGaps, to close them
}

// Component is the data of one component.
type Component struct {
	Center   Point `json:"center"`
	Exponent Ball  `json:"exponent"`
	// Zeros counts those of P in the component. It is 0 for intervals and shapes.
	Zeros int `json:"zeros,omitempty"`
}

// Point is a complex number.
type Point struct {
	Re Ball `json:"re"`
	Im Ball `json:"im"`
}

// Ball says that a number lies in Mid ± Rad, two decimals, exactly as written.
type Ball struct {
	Mid string `json:"mid"`
	Rad string `json:"rad"`
	// Nearest is the float64 nearest to the number. Only golden data have it, and
	// only where that is finite.
	Nearest *float64 `json:"float64,omitempty"`
}

// decimals returns the midpoint and the radius, or zeros if they are malformed.
func (b Ball) decimals() (mid, rad ball.Decimal) {
	mid, _ = ball.ParseDecimal(b.Mid)
	rad, _ = ball.ParseDecimal(b.Rad)
	return mid, rad
}

// Text returns the midpoint rounded to that many significant digits, which is wrong by
// at most a unit in the last place. Only an exact value comes out shorter, though not every one does. A ball that does
// not have so many digits gives "mid ± rad", and a malformed one "NaN".
func (b Ball) Text(digits int) string {
	mid, midErr := ball.ParseDecimal(b.Mid)
	rad, radErr := ball.ParseDecimal(b.Rad)
	if midErr != nil || radErr != nil || rad.Sign() < 0 {
		return "NaN"
	}
	rounded := mid.Round(digits)
	if halfUnit := ball.NewDecimal(big.NewInt(5), rounded.Unit()-1); rad.Sign() != 0 &&
		(mid.Sign() == 0 || rounded.Len() < digits || rad.CmpAbs(halfUnit) > 0) {
		return mid.String() + " ± " + b.Rad
	}
	return rounded.String()
}

// Big returns the midpoint to that many bits, or nil if it is malformed.
func (b Ball) Big(bits int) *big.Float {
	mid, err := ball.ParseDecimal(b.Mid)
	if err != nil {
		return nil
	}
	if x := ball.Prec(bits + 64).Decimal(mid).Big(); x != nil {
		return x.SetPrec(uint(max(bits, 2)))
	}
	return nil
}

// Float64 returns Nearest if that is set, and otherwise the float64 nearest to the
// midpoint, or NaN if that is malformed.
func (b Ball) Float64() float64 {
	if b.Nearest != nil {
		return *b.Nearest
	}
	mid := b.Big(256)
	if mid == nil {
		return math.NaN()
	}
	nearest, _ := mid.Float64()
	return nearest
}

// Text joins the [Ball.Text] of both parts, as in "0.5 - 1.25i". It leaves out an
// imaginary part that is exactly zero.
func (p Point) Text(digits int) string { return joinBalls(p.Re.Text(digits), p.Im.Text(digits)) }

func joinBalls(re, im string) string {
	switch {
	case re == "NaN" || im == "NaN":
		return "NaN"
	case im == "0":
		return re
	}
	bracket := func(text string) string {
		if strings.Contains(text, "±") {
			return "(" + text + ")"
		}
		return text
	}
	return joinParts(bracket(re), bracket(im))
}

func joinParts(re, im string) string {
	if size, negative := strings.CutPrefix(im, "-"); negative {
		return re + " - " + size + "i"
	}
	return re + " + " + im + "i"
}

// Complex128 returns the Float64 of both parts.
func (p Point) Complex128() complex128 { return complex(p.Re.Float64(), p.Im.Float64()) }

// WriteJSON writes the certificate. Equal certificates give equal bytes.
func (c *Certificate) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(c)
}

// String returns "mid ± rad", or the midpoint alone if it is exact.
func (b Ball) String() string {
	if b.Rad == "0" {
		return b.Mid
	}
	return b.Mid + " ± " + b.Rad
}

// String joins the [Ball.String] of both parts, as [Point.Text] does.
func (p Point) String() string { return joinBalls(p.Re.String(), p.Im.String()) }

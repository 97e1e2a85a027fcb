package schwarz

import (
	"context"
	"math"
	"math/cmplx"
	"sync"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/shapes/exterior"
	"mpwalsh/verify/internal/proved/shapes/series"
)

// Figure is a polygon, a polyline or an arc in the plane of ξ, with its map in float64. It is safe for concurrent use.
type Figure struct {
	// Corners holds the vertices or the tips, and Probes those with the middle of each piece.
	Corners, Probes []complex128
	Reach           float64

	atlas    func() *exterior.Atlas[Plain]
	shift    ball.Complex
	points   []ball.Complex // as in the map
	vertices []ball.Complex // of those points but the first; an arc has none
	plain    outline[Plain]
	pieces   []piece
	isFilled bool
	last     lastHit
}

// piece is a [series.Piece].
type piece struct{ middle, half, bend complex128 }

func (p piece) at(t complex128) complex128 { return p.middle + p.half*(t+p.bend)/(1+p.bend*t) }

// NewFigure takes an outline with its map. The polygon starts where the map does, and is nil for an arc.
func NewFigure(o series.Outline, polygon exterior.Polygon) *Figure {
	m := o.Map
	f := &Figure{shift: m.Shift, points: m.Points, isFilled: len(polygon) == len(o.Path.Pieces)}
	f.atlas = sync.OnceValue(func() *exterior.Atlas[Plain] { return exterior.NewAtlas(context.Background(), allBits, m) })
	plane := ball.Prec(min(max(m.Shift.Re.Accuracy(), -m.Shift.Re.Rad().Log2(), 64), 1024) + 64).Complex()
	inXi := func(z ball.Complex) ball.Complex { return plane.Quo(z, plane.Mid(o.A)) }
	for _, corner := range polygon {
		f.vertices = append(f.vertices, inXi(corner.At))
	}
	f.plain = outlineIn(f, allBits)
	for j, p := range o.Path.Pieces {
		own := piece{complex128(allBits.Of(inXi(p.Middle))), complex128(allBits.Of(inXi(p.Half))), complex(0, floatOf(p.Bulge))}
		if f.pieces, f.Probes = append(f.pieces, own), append(f.Probes, own.at(-1), own.at(0)); polygon != nil || j == 0 {
			f.Corners = append(f.Corners, own.at(-1))
		}
	}
	if tip := f.pieces[len(f.pieces)-1].at(1); !f.isFilled {
		f.Corners, f.Probes = append(f.Corners, tip), append(f.Probes, tip)
	}
	for _, z := range f.Probes {
		f.Reach = max(f.Reach, cmplx.Abs(z))
	}
	return f
}

// At returns ξ/u and ξ′ for v = 1/u.
func (f *Figure) At(v complex128) (ratio, slope complex128) {
	at := f.atlas().At(Plain(v))
	return complex128(at.Ratio), complex128(at.Slope)
}

// LogRatio is At, with the logarithm of the ratio that is 0 at infinity.
func (f *Figure) LogRatio(v complex128) (ratio, slope, log complex128) {
	at := f.atlas().At(Plain(v))
	return complex128(at.Ratio), complex128(at.Slope), complex128(f.atlas().Log(at))
}

// Nearest returns about the point of the boundary that is nearest to ξ, and the mirror image of ξ
// in its piece. That is NaN if ξ does not face the piece.
func (f *Figure) Nearest(xi complex128) (foot, image complex128) {
	least := math.Inf(1)
	for _, p := range f.pieces {
		q := (xi - p.middle) / p.half
		t := (q - p.bend) / (1 - p.bend*q)
		along := real(t)
		if cmplx.Abs(p.bend*q) > 0.25 { // where t is no guide
			along = real(q)
		}
		near := p.at(complex(min(max(along, -1), 1), 0))
		if distance := cmplx.Abs(xi - near); distance < least {
			if least, foot, image = distance, near, p.at(cmplx.Conj(t)); math.Abs(along)-1 > 0.3*math.Abs(imag(t)) {
				image = cmplx.NaN()
			}
		}
	}
	return foot, image
}

// Holds reports whether ξ lies in a filled polygon.
func (f *Figure) Holds(xi complex128) (inside bool) {
	for j := 0; j < len(f.Corners) && f.isFilled; j++ {
		from, to := f.Corners[j]-xi, f.Corners[(j+1)%len(f.Corners)]-xi
		if (imag(from) > 0) != (imag(to) > 0) && (imag(cmplx.Conj(from)*to) > 0) == (imag(to) > 0) {
			inside = !inside
		}
	}
	return inside
}

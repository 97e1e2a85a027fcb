package sketch

import (
	"context"
	"errors"
	"math/cmplx"
	"slices"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/green"
	"mpwalsh/mp/loop"
)

// gridLines is the number of cells along the longer side of the window.
const gridLines = 28

// grid returns the lines of a grid and their images. The lines avoid the middle
// of the window, where a symmetric set may lie along them.
func (t tracer) grid(ctx context.Context) (grid, image Grid, err error) {
	middle, half := (t.window.Min+t.window.Max)/2, (t.window.Max-t.window.Min)/2
	cell := 2 * max(real(half), imag(half)) / gridLines
	var lines [][2]complex128
	for y := min(cell, imag(half)) / 2; y < imag(half); y += cell {
		for _, at := range []float64{-y, y} {
			lines = append(lines, [2]complex128{middle + complex(-real(half), at), middle + complex(real(half), at)})
		}
	}
	horizontal := len(lines)
	for x := min(cell, real(half)) / 2; x < real(half); x += cell {
		for _, at := range []float64{-x, x} {
			lines = append(lines, [2]complex128{middle + complex(at, -imag(half)), middle + complex(at, imag(half))})
		}
	}
	pens := make([]pen, len(lines))
	err = loop.Each(ctx, len(lines), func(i int) error {
		pens[i] = t.line(ctx, lines[i][0], lines[i][1])
		return ctx.Err()
	})
	for i, drawn := range pens {
		if i < horizontal {
			grid.Horizontal, image.Horizontal = append(grid.Horizontal, drawn.pieces...), append(image.Horizontal, drawn.images...)
		} else {
			grid.Vertical, image.Vertical = append(grid.Vertical, drawn.pieces...), append(image.Vertical, drawn.images...)
		}
	}
	return grid, image, err
}

// sample is a point and its image, which is NaN where there is none.
type sample struct {
	z, w complex128
	// flat is set near a multiple critical point, where float64 sees one value of W.
	flat bool
}

func (t tracer) sample(ctx context.Context, z complex128) sample {
	w, err := t.Float64(ctx, z, false)
	if err != nil {
		w = cmplx.NaN()
	}
	return sample{z, w, errors.Is(err, algo.ErrDiverged) && len(t.edges) == 0}
}

// probe returns the images of a coarse lattice in the window.
func (t tracer) probe(ctx context.Context) (Curve, error) {
	const side = 16
	images, size := make(Curve, side*side), (t.window.Max-t.window.Min)/(side-1)
	err := loop.Each(ctx, len(images), func(i int) error {
		images[i] = t.sample(ctx, t.window.Min+complex(real(size)*float64(i%side), imag(size)*float64(i/side))).w
		return ctx.Err()
	})
	return slices.DeleteFunc(images, cmplx.IsNaN), err
}

// pen collects the pieces of a line and of its image.
type pen struct {
	pieces, images []Curve
	down           bool
}

func (p *pen) draw(from, to sample) {
	if !p.down {
		p.pieces, p.images, p.down = append(p.pieces, Curve{from.z, from.z}), append(p.images, Curve{from.w}), true
	}
	last := len(p.pieces) - 1
	p.pieces[last][1], p.images[last] = to.z, append(p.images[last], to.w)
}

// line halves each step until the image moves little. Where that never happens, the
// line crosses the set and Φ jumps, so the pen is lifted.
func (t tracer) line(ctx context.Context, from, to complex128) (drawn pen) {
	at := func(z complex128) sample { return t.sample(ctx, z) }
	var follow func(a, b sample, halvings int)
	follow = func(a, b sample, halvings int) {
		switch near := cmplx.Abs(b.w-a.w) < 3*t.imageStep; {
		case near && (halvings > 0 || cmplx.Abs(b.w-a.w) < 1.5*cmplx.Abs(b.z-a.z)*(t.imageStep/t.step)) && !t.crossesBand(a.z, b.z) && !t.crossesAxis(a.z, b.z):
			drawn.draw(a, b)
		case halvings == 16 || cmplx.IsNaN(a.w) && cmplx.IsNaN(b.w):
			drawn.down = false
		default:
			middle := at((a.z + b.z) / 2)
			follow(a, middle, halvings+1)
			follow(middle, b, halvings+1)
		}
	}
	steps := int(cmplx.Abs(to-from)/(2*t.step)) | 1
	last, skipped := at(from), false
	for k := 1; k <= steps && ctx.Err() == nil; k++ {
		next := at(from + (to-from)*complex(float64(k)/float64(steps), 0))
		switch {
		case next.flat:
			skipped = true
			continue
		case skipped && !cmplx.IsNaN(last.w) && !cmplx.IsNaN(next.w) && !t.crossesAxis(last.z, next.z): // Φ is very smooth there
			drawn.draw(last, next)
		default:
			follow(last, next, 0)
		}
		last, skipped = next, false
	}
	return drawn
}

// crossesBand finds the jumps across the set's real part that are too small to see.
func (t tracer) crossesBand(a, b complex128) bool {
	if len(t.edges) == 0 || imag(a)*imag(b) > 0 {
		return false
	}
	_, inGap := green.Domain[float64]{Edges: t.edges}.Gap(mp.Float64{}, real(a))
	return !inGap
}

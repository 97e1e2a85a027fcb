package plots

import (
	"image/color"
	"math"
	"math/cmplx"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mpwalsh/verify/sketch"
)

// components draws L with its centers. Lines and dots shrink with their component, so that
// neither hides it. One with no room for its center is a black dot.
type components struct {
	boundary curves
	centers  []complex128
}

func (c components) Plot(canvas draw.Canvas, panel *plot.Plot) {
	x, y := panel.Transforms(&canvas)
	scale := float64(canvas.Size().X) / (panel.X.Max - panel.X.Min)
	for k, line := range c.boundary.lines {
		nearest, farthest := math.Inf(1), 0.0
		for _, w := range line {
			distance := scale * cmplx.Abs(w-c.centers[k])
			nearest, farthest = min(nearest, distance), max(farthest, distance)
		}
		center, outline := vg.Point{X: x(real(c.centers[k])), Y: y(imag(c.centers[k]))}, c.boundary
		if farthest < 0.9 {
			drawDot(canvas, center, 0.8, color.Black)
			continue
		}
		outline.lines, outline.dots = []sketch.Curve{line}, false
		outline.style.Width = min(outline.style.Width, vg.Length(max(nearest/3, 0.6)))
		outline.Plot(canvas, panel)
		drawDot(canvas, center, vg.Length(min(nearest/4, 1.5)), vermilion)
	}
}

func drawDot(canvas draw.Canvas, at vg.Point, radius vg.Length, ink color.Color) {
	canvas.DrawGlyph(draw.GlyphStyle{Color: ink, Radius: radius, Shape: draw.CircleGlyph{}}, at)
}

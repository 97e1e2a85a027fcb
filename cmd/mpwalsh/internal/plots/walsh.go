package plots

import (
	"fmt"
	"image/color"
	"math/cmplx"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mpwalsh/mp/poly"
	"mpwalsh/verify/sketch"
)

// curves draws polylines in one style. If dots is set, one too small to see becomes a dot.
type curves struct {
	lines []sketch.Curve
	style draw.LineStyle
	dots  bool
	fill  color.Color // of what they surround, if not nil
}

func (c curves) Plot(canvas draw.Canvas, panel *plot.Plot) {
	x, y := panel.Transforms(&canvas)
	for _, line := range c.lines {
		points, extent := make([]vg.Point, len(line)), 0.0
		for k, z := range line {
			points[k] = vg.Point{X: x(real(z)), Y: y(imag(z))}
			extent = max(extent, cmplx.Abs(complex(float64(points[k].X-points[0].X), float64(points[k].Y-points[0].Y))))
		}
		if c.fill != nil && len(points) > 2 {
			canvas.FillPolygon(c.fill, canvas.ClipPolygonXY(points))
		}
		if c.dots && extent < float64(c.style.Width) {
			canvas.DrawGlyph(draw.GlyphStyle{Color: c.style.Color, Radius: c.style.Width * 0.6, Shape: draw.CircleGlyph{}}, points[0])
		} else {
			canvas.StrokeLines(c.style, canvas.ClipLinesXY(points)...)
		}
	}
}

func (c curves) Thumbnail(canvas *draw.Canvas) {
	canvas.StrokeLine2(c.style, canvas.Min.X, canvas.Center().Y, canvas.Max.X, canvas.Center().Y)
}

// axisLabel names a coordinate as the sketch holds it, as in "(Re z - 1e20) / 1e-5".
func axisLabel(coordinate string, offset poly.Number, decade int) string {
	if !offset.IsZero() {
		sign := "-"
		if offset.Re().Sign() < 0 {
			sign, offset = "+", offset.Neg()
		}
		number := offset.String()
		if len(number) > 24 {
			number = "the offset"
		}
		if coordinate = fmt.Sprintf("%s %s %s", coordinate, sign, number); decade != 0 {
			coordinate = "(" + coordinate + ")"
		}
	}
	if decade != 0 {
		coordinate += fmt.Sprintf(" / 1e%d", decade)
	}
	return coordinate
}

// Walsh draws a set with a grid, beside its lemniscate with the grid's image.
func Walsh(name, title string, s *sketch.Sketch) ([]byte, error) {
	// The centers are drawn as curves of one point, which leave the axes alone.
	var centerDots []sketch.Curve
	for _, a := range s.Centers {
		centerDots = append(centerDots, sketch.Curve{a})
	}
	centers := curves{lines: centerDots, style: draw.LineStyle{Color: vermilion, Width: 2.2}, dots: true}
	across, up := draw.LineStyle{Color: blue, Width: 0.5}, draw.LineStyle{Color: orange, Width: 0.5}
	side := func(title, variable string, grid sketch.Grid, shape ...plot.Plotter) *plot.Plot {
		panel := newPanel(title, axisLabel("Re "+variable, poly.NewNumber(s.Offset.Re(), nil), s.Decade),
			axisLabel("Im "+variable, poly.NewNumber(s.Offset.Im(), nil), s.Decade))
		panel.Add(curves{lines: grid.Horizontal, style: across}, curves{lines: grid.Vertical, style: up})
		panel.Add(shape...)
		margin := (s.Window.Max - s.Window.Min) * 0.04
		low, high := s.Window.Min-margin, s.Window.Max+margin
		panel.X.Min, panel.X.Max, panel.Y.Min, panel.Y.Max = real(low), real(high), imag(low), imag(high)
		return panel
	}
	set := curves{lines: s.Set, style: draw.LineStyle{Color: color.Black, Width: 2}, dots: true}
	boundary := curves{lines: s.Boundary, style: draw.LineStyle{Color: color.Black, Width: 1.2}, dots: true}
	outlines := "E, and the boundary of L"
	if s.Filled {
		set.fill, boundary.fill, set.style.Width, outlines = color.Gray{215}, color.Gray{215}, 1.5, "the boundaries of E and L"
	}
	size := s.Window.Max - s.Window.Min
	dot := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: vermilion, Radius: 1.8, Shape: draw.CircleGlyph{}}}
	return figure{
		title: title, columns: 2, width: 400, height: 55 + 345*vg.Length(imag(size)/real(size)), equalScales: true,
		panels: []*plot.Plot{
			side("The set E and a grid", "z", s.Grid, set),
			side("The lemniscate L and the image of the grid", "w", s.Image, boundary, centers),
		},
		legend: []key{
			{outlines, []plot.Thumbnailer{boundary}}, {"centers", []plot.Thumbnailer{dot}},
			{"Im z constant", []plot.Thumbnailer{curves{style: across}}}, {"Re z constant", []plot.Thumbnailer{curves{style: up}}},
		},
	}.render(name)
}

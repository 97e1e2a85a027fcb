package plots

import (
	"fmt"
	"image/color"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mpwalsh/mp/poly"
	"mpwalsh/verify/sketch"
)

// curves draws polylines in one style. If dots is set, one too small to see becomes a dot.
type curves struct {
	lines     []sketch.Curve
	style     draw.LineStyle
	dots      bool
	bars      bool        // in place of dots, for intervals that dots would join
	fill      color.Color // of what they surround, if not nil
	skipsOpen bool        // a line that does not end at its start is not filled
}

func (c curves) Plot(canvas draw.Canvas, panel *plot.Plot) {
	x, y := panel.Transforms(&canvas)
	for _, line := range c.lines {
		points, extent := make([]vg.Point, len(line)), 0.0
		for k, z := range line {
			points[k] = vg.Point{X: x(real(z)), Y: y(imag(z))}
			extent = max(extent, cmplx.Abs(complex(float64(points[k].X-points[0].X), float64(points[k].Y-points[0].Y))))
		}
		if c.fill != nil && len(points) > 2 && (!c.skipsOpen || line[0] == line[len(line)-1]) {
			canvas.FillPolygon(c.fill, canvas.ClipPolygonXY(points))
		}
		switch {
		case c.bars && extent < 0.4:
			canvas.StrokeLines(c.style, canvas.ClipLinesXY([]vg.Point{points[0].Sub(vg.Point{X: 0.2}), points[0].Add(vg.Point{X: 0.2})})...)
		case c.dots && !c.bars && extent < float64(c.style.Width):
			drawDot(canvas, points[0], c.style.Width*0.6, c.style.Color)
		default:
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

// levelCaption lists the levels that have a curve, with the digits that tell them apart.
func levelCaption(levels []sketch.Level) string {
	levels = slices.DeleteFunc(slices.Clone(levels), func(l sketch.Level) bool { return l.Curves == nil })
	if len(levels) == 0 {
		return ""
	}
	digits := 4
	for k := 1; k < len(levels); k++ {
		digits = max(digits, int(math.Log10(levels[k].Value/(levels[k].Value-levels[k-1].Value)))+2)
	}
	values := make([]string, len(levels))
	for k, level := range levels {
		if values[k] = fmt.Sprintf("%.*g", digits, level.Value); level.Critical {
			values[k] += " (critical)"
		}
	}
	return "g = " + strings.Join(values, ", ")
}

// Walsh draws a set with a grid, beside its lemniscate with the grid's image.
func Walsh(name, title string, s *sketch.Sketch) ([]byte, error) {
	across, up := draw.LineStyle{Color: blue, Width: 0.5}, draw.LineStyle{Color: orange, Width: 0.5}
	plain, critical := draw.LineStyle{Color: green, Width: 0.9}, draw.LineStyle{Color: darkPurple, Width: 0.9}
	caption := levelCaption(s.Levels)
	if caption != "" { // the grid steps back
		across.Color, up.Color = paleBlue, paleOrange
	}
	side := func(title, variable string, window sketch.Window, grid sketch.Grid, shape plot.Plotter) *plot.Plot {
		panel := newPanel(title, axisLabel("Re "+variable, poly.NewNumber(s.Offset.Re(), nil), s.Decade),
			axisLabel("Im "+variable, poly.NewNumber(s.Offset.Im(), nil), s.Decade))
		panel.Add(curves{lines: grid.Horizontal, style: across}, curves{lines: grid.Vertical, style: up})
		for _, level := range s.Levels {
			drawn := curves{lines: level.Curves, style: plain}
			if variable == "w" {
				drawn.lines = level.Images
			}
			if level.Critical {
				drawn.style = critical
			}
			panel.Add(drawn)
		}
		panel.Add(shape)
		margin := (window.Max - window.Min) * 0.04
		low, high := window.Min-margin, window.Max+margin
		panel.X.Min, panel.X.Max, panel.Y.Min, panel.Y.Max = real(low), real(high), imag(low), imag(high)
		return panel
	}
	set := curves{lines: s.Set, style: draw.LineStyle{Color: color.Black, Width: 2}, dots: true, skipsOpen: true}
	boundary := curves{lines: s.Boundary, style: draw.LineStyle{Color: color.Black, Width: 1.2}, dots: true}
	outlines := "E, and the boundary of L"
	if s.Filled {
		set.fill, boundary.fill, set.style.Width, outlines = color.Gray{215}, color.Gray{215}, 1.5, "the boundaries of E and L"
	} else if len(s.Set) > 12 { // thick lines would run together
		set.style.Width = vg.Length(max(24/float64(len(s.Set)), 0.6))
		if !slices.ContainsFunc(s.Set, func(c sketch.Curve) bool { return len(c) > 2 }) {
			set.style.Width, set.bars = 2, true
		}
	}
	dot := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: vermilion, Radius: 1.8, Shape: draw.CircleGlyph{}}}
	legend := []key{
		{outlines, []plot.Thumbnailer{boundary}}, {"centers", []plot.Thumbnailer{dot}},
		{"Im z constant", []plot.Thumbnailer{curves{style: across}}}, {"Re z constant", []plot.Thumbnailer{curves{style: up}}},
	}
	if slices.ContainsFunc(s.Levels, func(l sketch.Level) bool { return l.Curves != nil && !l.Critical }) {
		legend = append(legend, key{"g constant", []plot.Thumbnailer{curves{style: plain}}})
	}
	if slices.ContainsFunc(s.Levels, func(l sketch.Level) bool { return l.Curves != nil && l.Critical }) {
		legend = append(legend, key{"g critical", []plot.Thumbnailer{curves{style: critical}}})
	}
	size := s.Window.Max - s.Window.Min
	return figure{
		title: title, columns: 2, width: 400, height: 55 + 345*vg.Length(min(max(imag(size)/real(size), 0.4), 1.4)), equalScales: true,
		panels: []*plot.Plot{
			side("The set E and a grid", "z", s.Window, s.Grid, set),
			side("The lemniscate L and the image of the grid", "w", s.ImageWindow, s.Image, components{boundary, s.Centers}),
		},
		legend: legend, caption: caption,
	}.render(name)
}

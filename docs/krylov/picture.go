package main

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// picture draws the ratios beside the line factor^k.
func picture(factor float64, ratios []float64, name string) error {
	dots := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: color.RGBA{0, 114, 178, 255}, Radius: 1.8, Shape: draw.CircleGlyph{}}}
	line := &plotter.Line{LineStyle: draw.LineStyle{Color: color.RGBA{213, 94, 0, 255}, Width: 1.2}}
	for k, ratio := range ratios {
		dots.XYs = append(dots.XYs, plotter.XY{X: float64(k), Y: ratio})
		line.XYs = append(line.XYs, plotter.XY{X: float64(k), Y: math.Pow(factor, float64(k))})
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{230}, color.Gray{230}

	p := plot.New()
	p.Title.Text, p.X.Label.Text = "Faber-Walsh polynomials of E = "+spectrum, "degree k"
	p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, ticks(1e-8, 10, func(y float64) float64 { return 10 * y }, "%.0e")
	p.X.Tick.Marker = ticks(0, degree, func(k float64) float64 { return k + 20 }, "%.0f")
	p.Add(grid, line, dots)
	p.X.Max, p.Y.Min, p.Y.Max = degree+2, 1e-8, 10
	p.Title.Padding, p.Legend.Padding, p.Legend.Top = 10, 4, true
	p.Legend.Add("max |b_k| on E, over |b_k(0)|", dots)
	p.Legend.Add(fmt.Sprintf("%.6f^k", factor), line)
	return p.Save(7*vg.Inch, 4*vg.Inch, name)
}

func ticks(first, last float64, next func(float64) float64, format string) (all plot.ConstantTicks) {
	for value := first; value <= last; value = next(value) {
		all = append(all, plot.Tick{Value: value, Label: fmt.Sprintf(format, value)})
	}
	return all
}

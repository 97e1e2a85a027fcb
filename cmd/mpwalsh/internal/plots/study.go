package plots

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"mpwalsh/verify/study"
)

// Each method has its own colour, shape and size, so that equal results stay visible.
var marks = map[study.Method]draw.GlyphStyle{
	study.Paper:      {Color: vermilion, Radius: 4.2, Shape: draw.SquareGlyph{}},
	study.Kammerer:   {Color: blue, Radius: 3, Shape: draw.RingGlyph{}},
	study.Newton:     {Color: green, Radius: 1.6, Shape: draw.CircleGlyph{}},
	study.ClosedForm: {Color: purple, Radius: 3, Shape: draw.TriangleGlyph{}},
}

var conditionLine = draw.LineStyle{Color: color.Gray{90}, Width: 0.8, Dashes: []vg.Length{4, 3}}

func series(method study.Method, points plotter.XYs) (*plotter.Line, *plotter.Scatter) {
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: marks[method].Color, Width: 1}},
		&plotter.Scatter{XYs: points, GlyphStyle: marks[method]}
}

// groupBy splits rows by a key, in the order in which the keys first come.
func groupBy[K comparable](rows []study.Row, keyOf func(study.Row) K) (groups [][]study.Row) {
	places := map[K]int{}
	for _, row := range rows {
		if _, seen := places[keyOf(row)]; !seen {
			places[keyOf(row)], groups = len(groups), append(groups, nil)
		}
		groups[places[keyOf(row)]] = append(groups[places[keyOf(row)]], row)
	}
	return groups
}

func byMethod(r study.Row) study.Method { return r.Method }
func byBits(r study.Row) int            { return r.Bits }
func byFamily(r study.Row) string       { return r.Family }

func precisionName(bits int) string {
	if bits == study.Float64Bits {
		return "float64"
	}
	return fmt.Sprintf("%d bits", bits)
}

func studyPanel(title, xLabel, yLabel string) *plot.Plot {
	panel := newPanel(title, xLabel, yLabel)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{230}, color.Gray{230}
	panel.Add(grid)
	return panel
}

// digitsPanel draws the rows of one family and one precision. A failed run is at 0.
func digitsPanel(title string, rows []study.Row) *plot.Plot {
	families := study.Families()
	axis := families[max(0, slices.IndexFunc(families, func(f study.Family) bool { return f.Name == rows[0].Family }))].Axis
	panel, most := studyPanel(title, axis, "correct digits"), float64(rows[0].Bits)*math.Log10(2)
	for i, runs := range groupBy(rows, byMethod) {
		slices.SortStableFunc(runs, func(a, b study.Row) int { return cmp.Compare(a.Position, b.Position) })
		points, limits := make(plotter.XYs, len(runs)), make(plotter.XYs, len(runs))
		for k, r := range runs {
			points[k].X, limits[k] = r.Position, plotter.XY{X: r.Position, Y: min(max(most-r.Condition, 0), most)}
			if r.CorrectDigits != nil {
				points[k].Y = *r.CorrectDigits
			}
		}
		if i == 0 {
			panel.Add(&plotter.Line{XYs: limits, LineStyle: conditionLine})
		}
		panel.Add(series(runs[0].Method, points))
	}
	panel.Y.Min, panel.Y.Max = 0, most+2
	return panel
}

func convergencePanel(rows []study.Row) *plot.Plot {
	panel := studyPanel(precisionName(rows[0].Bits), "step", "log10 of the relative error")
	for _, r := range rows {
		var points plotter.XYs
		for step, digits := range r.History {
			points = append(points, plotter.XY{X: float64(step), Y: -digits})
		}
		if points != nil {
			panel.Add(series(r.Method, points))
		}
	}
	panel.X.Min, panel.X.Max = 0, max(panel.X.Max, 5)
	panel.Y.Min, panel.Y.Max = -float64(rows[0].Bits)*math.Log10(2)-2, 0
	return panel
}

// Study draws correct digits against the parameter: for one family a panel for each
// precision, and for several a panel for each, in float64 if that was tried. For a
// single set it draws the error against the step, under the given title.
func Study(name, title string, rows []study.Row, single bool) ([]byte, error) {
	if single {
		rows = slices.DeleteFunc(slices.Clone(rows), func(r study.Row) bool { return r.Method == study.ClosedForm })
	}
	if len(rows) == 0 {
		return nil, errors.New("there is nothing to plot, since no iteration applies to this set")
	}
	f := figure{title: title, columns: 2, width: 300, height: 210}
	switch families := groupBy(rows, byFamily); {
	case single:
		for _, group := range groupBy(rows, byBits) {
			f.panels = append(f.panels, convergencePanel(group))
		}
	case len(families) == 1:
		f.title = "Correct digits of the centers in the family " + rows[0].Family + " (0: the run failed)"
		for _, group := range groupBy(rows, byBits) {
			f.panels = append(f.panels, digitsPanel(precisionName(group[0].Bits), group))
		}
	default:
		precisions := groupBy(rows, byBits)
		rows = precisions[max(0, slices.IndexFunc(precisions, func(g []study.Row) bool { return g[0].Bits == study.Float64Bits }))]
		f.title = "Correct digits of the centers with " + precisionName(rows[0].Bits) + " (0: the run failed)"
		f.columns, f.width = 3, 260
		for _, group := range groupBy(rows, byFamily) {
			f.panels = append(f.panels, digitsPanel(group[0].Family, group))
		}
	}
	f.columns = min(f.columns, len(f.panels))
	for _, runs := range groupBy(rows, byMethod) {
		line, points := series(runs[0].Method, nil)
		f.legend = append(f.legend, key{string(runs[0].Method), []plot.Thumbnailer{line, points}})
	}
	if !single {
		f.legend = append(f.legend, key{"precision less log10 of the condition number", []plot.Thumbnailer{curves{style: conditionLine}}})
	}
	return f.render(name)
}

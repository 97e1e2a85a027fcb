// Package plots draws the pictures of mpwalsh with gonum/plot.
package plots

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Colours of Okabe and Ito, which people with any colour vision can tell apart.
var (
	blue      = color.RGBA{0, 114, 178, 255}
	orange    = color.RGBA{230, 159, 0, 255}
	vermilion = color.RGBA{213, 94, 0, 255}
	green     = color.RGBA{0, 158, 115, 255}
	purple    = color.RGBA{204, 121, 167, 255}
)

// Shades for level curves, and for the grid behind them.
var (
	darkPurple = color.RGBA{150, 50, 120, 255}
	paleBlue   = color.RGBA{150, 197, 223, 255}
	paleOrange = color.RGBA{243, 212, 140, 255}
)

// CheckName refuses a file name whose extension names no format.
func CheckName(name string) error {
	_, err := newCanvas(name, 1, 1)
	return err
}

func newCanvas(name string, width, height vg.Length) (vg.CanvasWriterTo, error) {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".svg":
		return vgsvg.New(width, height), nil
	case ".pdf":
		return vgpdf.New(width, height), nil
	case ".png":
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(130))}, nil
	}
	return nil, fmt.Errorf("the picture's name %q must end in .svg, .png or .pdf", name)
}

func textStyle(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: plot.DefaultTextHandler, XAlign: text.XCenter, YAlign: text.YCenter}
}

func newPanel(title, xLabel, yLabel string) *plot.Plot {
	panel := plot.New()
	panel.Title.Text, panel.X.Label.Text, panel.Y.Label.Text = title, xLabel, yLabel
	panel.Title.TextStyle.Font, panel.Title.Padding = textStyle(11).Font, 6
	for _, axis := range []*plot.Axis{&panel.X, &panel.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = textStyle(10).Font, textStyle(9).Font
	}
	panel.X.Tick.Marker, panel.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	return panel
}

// roundTicks steps by 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/8)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 8 {
			step *= factor
		}
	}
	digits := int(max(math.Log10(max(-low, high)/step)+2, 6))
	for k := range 10 {
		index := math.Ceil(low/step) + float64(k)
		// Long labels take every other tick. Adding 0 turns -0 into 0.
		if at := index*step + 0; at <= high && (digits < 8 || math.Mod(index, 2) == 0) {
			ticks = append(ticks, plot.Tick{Value: at, Label: fmt.Sprintf("%.*g", digits, at)})
		}
	}
	return ticks
}

// key is an entry of a legend.
type key struct {
	label  string
	sample []plot.Thumbnailer
}

// figure is panels in rows, under a title and above a legend, so neither hides data.
type figure struct {
	title         string
	panels        []*plot.Plot
	columns       int
	width, height vg.Length // of a panel
	legend        []key
	equalScales   bool
	caption       string // a line below the legend
}

// render returns the figure in the format that a file's name asks for.
func (f figure) render(name string) ([]byte, error) {
	const band = vg.Length(28)
	rows := (len(f.panels) + f.columns - 1) / f.columns
	width := max(f.width*vg.Length(f.columns), 600)
	foot := band
	if f.caption != "" {
		foot += band / 2
	}
	canvas, err := newCanvas(name, width, f.height*vg.Length(rows)+band+foot)
	if err != nil {
		return nil, err
	}
	page := draw.New(canvas)
	page.FillPolygon(color.White, []vg.Point{page.Min, {X: page.Max.X}, page.Max, {Y: page.Max.Y}})
	title, style := fitText(f.title, 12, width-band)
	page.FillText(style, vg.Point{X: width / 2, Y: page.Max.Y - band/2}, title)
	tiles := draw.Tiles{Rows: rows, Cols: f.columns, PadTop: band, PadBottom: foot, PadLeft: 8, PadRight: 14, PadX: 18, PadY: 12}
	for i, panel := range f.panels {
		tile := tiles.At(page, i%f.columns, i/f.columns)
		if f.equalScales {
			equalize(panel, tile)
		}
		panel.Draw(tile)
	}
	f.drawLegend(page, foot-band/2)
	if f.caption != "" {
		caption, style := fitText(f.caption, 10, width-band)
		page.FillText(style, vg.Point{X: width / 2, Y: band / 2.5}, caption)
	}
	var out bytes.Buffer
	_, err = canvas.WriteTo(&out)
	return out.Bytes(), err
}

// equalize widens one range of a panel until a unit is equally long on both axes.
// New ticks may move the axes a little, so it repeats that.
func equalize(panel *plot.Plot, tile draw.Canvas) {
	for range 4 {
		size := panel.DataCanvas(tile).Size()
		perPoint := max((panel.X.Max-panel.X.Min)/float64(size.X), (panel.Y.Max-panel.Y.Min)/float64(size.Y))
		for axis, length := range map[*plot.Axis]vg.Length{&panel.X: size.X, &panel.Y: size.Y} {
			middle, half := (axis.Min+axis.Max)/2, perPoint*float64(length)/2
			axis.Min, axis.Max = middle-half, middle+half
		}
	}
}

func (f figure) drawLegend(page draw.Canvas, y vg.Length) {
	const sample, space = vg.Length(24), vg.Length(6)
	style := textStyle(10)
	style.XAlign = text.XLeft
	x := page.Max.X / 2
	for _, entry := range f.legend {
		x -= (sample + 3*space + style.Width(entry.label)) / 2
	}
	for _, entry := range f.legend {
		box := draw.Canvas{Canvas: page.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: x, Y: y - space}, Max: vg.Point{X: x + sample, Y: y + space}}}
		for _, thumbnail := range entry.sample {
			thumbnail.Thumbnail(&box)
		}
		page.FillText(style, vg.Point{X: x + sample + space, Y: y}, entry.label)
		x += sample + 3*space + style.Width(entry.label)
	}
}

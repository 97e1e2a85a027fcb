package sketch

import (
	"math"

	"mpwalsh/verify/internal/unproved/stroke"
)

// tracePath returns the curve along some strokes, which is closed for a polygon.
func tracePath(strokes []stroke.Stroke, isClosed bool, zoom *Window) (curve Curve) {
	for _, s := range strokes {
		if s.Turn == 0 {
			curve = append(curve, s.Start)
		} else {
			curve = append(curve, traceSmooth(s.At, 1, 8+int(math.Abs(s.Turn)*cornersOfCircle/(2*math.Pi)), zoom)...)
		}
	}
	if isClosed {
		return append(curve, curve[0])
	}
	return append(curve, strokes[len(strokes)-1].At(1))
}

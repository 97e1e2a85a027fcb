package output

import (
	"math"
	"math/cmplx"
	"strconv"
	"strings"

	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

const unprovedNote = "UNPROVED: these values were computed in float64, and have no error bounds.\n"

// Estimates renders the result of map --float64. Every format says that it is unproved.
func Estimates(format Format, s set.Set, points []verify.MapEstimate, inverse bool) ([]byte, error) {
	switch format {
	case JSON:
		return estimatesJSON(points)
	case CSV:
		rows := table{strings.Fields("z_re z_im w_re w_im green status error")}
		for _, p := range points {
			rows.add(floatCell(real(p.Z)), floatCell(imag(p.Z)), floatCell(real(p.W)), floatCell(imag(p.W)), floatCell(p.Green), "unproved", errorCell(p.Err))
		}
		return rows.csv()
	}
	rows := table{{" z", " Φ(z)", "g(z)", "error"}}
	if inverse {
		rows[0][0], rows[0][1] = " w", " z = Φ⁻¹(w)"
	}
	for _, p := range points {
		if inverse {
			p.Z, p.W = p.W, p.Z
		}
		rows.add(complexCell(p.Z), complexCell(p.W), floatCell(p.Green), errorCell(p.Err))
	}
	return []byte(Heading(s) + "\n" + rows.text("llll") + "\n" + unprovedNote), nil
}

func estimatesJSON(points []verify.MapEstimate) ([]byte, error) {
	type point struct {
		Re float64 `json:"re"`
		Im float64 `json:"im"`
	}
	type row struct {
		Z     *point  `json:"z,omitempty"`
		W     *point  `json:"w,omitempty"`
		Green float64 `json:"green,omitempty"`
		Error string  `json:"error,omitempty"`
	}
	finite := func(z complex128) *point {
		if cmplx.IsNaN(z) || cmplx.IsInf(z) {
			return nil
		}
		return &point{real(z), imag(z)}
	}
	rows := make([]row, len(points))
	for i, p := range points {
		if rows[i] = (row{Z: finite(p.Z), W: finite(p.W), Error: errorCell(p.Err)}); p.Err == nil {
			rows[i].Green = p.Green
		}
	}
	return marshal(struct {
		Status     string `json:"status"`
		Arithmetic string `json:"arithmetic"`
		Points     []row  `json:"points"`
	}{"unproved", "float64", rows})
}

// floatCell writes the digits that read back as x, and nothing if it is not finite.
func floatCell(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return strconv.FormatFloat(x+0, 'g', -1, 64) // adding 0 turns -0 into 0
}

func complexCell(z complex128) string {
	switch {
	case cmplx.IsNaN(z) || cmplx.IsInf(z):
		return " none"
	case imag(z) < 0:
		return signed(floatCell(real(z))) + " - " + floatCell(-imag(z)) + "i"
	case imag(z) > 0:
		return signed(floatCell(real(z))) + " + " + floatCell(imag(z)) + "i"
	}
	return signed(floatCell(real(z)))
}

func errorCell(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

package output

import (
	"slices"
	"strings"

	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// Mapped is one row of map. If it has an error, only the given point is set.
type Mapped struct {
	Z     *verify.Point `json:"z,omitempty"`
	W     *verify.Point `json:"w,omitempty"`
	Green *verify.Ball  `json:"green,omitempty"`
	Error string        `json:"error,omitempty"`
}

// Points renders the result of map.
func Points(format Format, s set.Set, points []Mapped, digits int, inverse bool) ([]byte, error) {
	if format == JSON {
		return marshal(struct {
			Digits int      `json:"digits"`
			Points []Mapped `json:"points"`
		}{digits, points})
	}
	if format == CSV {
		cells := func(p *verify.Point) []string {
			if p == nil {
				return make([]string, 4)
			}
			return []string{p.Re.Mid, p.Re.Rad, p.Im.Mid, p.Im.Rad}
		}
		rows := table{strings.Fields("z_re z_re_rad z_im z_im_rad w_re w_re_rad w_im w_im_rad green green_rad error")}
		for _, point := range points {
			var green verify.Ball
			if point.Green != nil {
				green = *point.Green
			}
			rows.add(slices.Concat(cells(point.Z), cells(point.W), []string{green.Mid, green.Rad, point.Error})...)
		}
		return rows.csv()
	}
	var text strings.Builder
	text.WriteString(Heading(s))
	for _, point := range points {
		given, found, names := point.Z, point.W, []string{"z", "Φ(z)"}
		if inverse {
			given, found, names = point.W, point.Z, []string{"w", "z = Φ⁻¹(w)"}
		}
		lines := table{{names[0], signed(given.Text(digits))}}
		if point.Error != "" {
			lines.add(names[1], " none: "+point.Error)
		} else {
			lines.add(names[1], signed(found.Text(digits)))
			lines.add("g(z)", signed(point.Green.Text(digits)))
		}
		text.WriteString("\n" + lines.text("ll"))
	}
	return []byte(text.String() + "\n" + proved(digits)), nil
}

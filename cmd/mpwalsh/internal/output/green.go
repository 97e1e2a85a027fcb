package output

import (
	"slices"
	"strconv"
	"strings"

	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// Green renders the result of green.
func Green(format Format, s set.Set, r *verify.GreenResult) ([]byte, error) {
	switch format {
	case JSON:
		return marshal(r)
	case CSV:
		return greenTable(r).csv()
	case LaTeX:
		return []byte(greenLaTeX(s, r)), nil
	}
	return []byte(capacityText(s, r) + "\n" + criticalText(r) + pointsText(r)), nil
}

// Capacity renders the result of capacity, as that of green with nothing about critical points.
func Capacity(format Format, s set.Set, r *verify.CapacityResult) ([]byte, error) {
	green := &verify.GreenResult{Digits: r.Digits, Capacity: r.Capacity, Points: r.Points}
	switch format {
	case JSON:
		return marshal(r)
	case CSV, LaTeX:
		return Green(format, s, green)
	}
	return []byte(capacityText(s, green) + pointsText(green)), nil
}

func capacityText(s set.Set, r *verify.GreenResult) string {
	lines := heading(s)
	lines.add("Capacity", r.Capacity.Text(r.Digits))
	return lines.text("ll")
}

func criticalText(r *verify.GreenResult) string {
	if len(r.Critical) == 0 {
		return "g has no critical point outside E.\n"
	}
	rows := table{{"k", " critical point", "multiplicity", "g"}}
	for k, c := range r.Critical {
		rows.add(strconv.Itoa(k+1), signed(c.Z.Text(r.Digits)), strconv.Itoa(c.Multiplicity), c.Green.Text(r.Digits))
	}
	return rows.text("rlrl")
}

// pointsText has the given points, and the closing lines.
func pointsText(r *verify.GreenResult) (text string) {
	for _, p := range r.Points {
		text += "\n" + table{
			{"z", signed(p.Z.Text(r.Digits))},
			{"g(z)", signed(p.Green.Text(r.Digits))},
			{"exp(−g)", signed(p.Factor.Text(r.Digits))},
		}.text("ll")
	}
	legend := "exp(−g) is the convergence factor of E at z.\n"
	if len(r.Points) == 0 {
		legend = "Add --at Z for g and the convergence factor exp(−g) at Z.\n"
	}
	return text + "\n" + legend + proved(r.Digits)
}

// greenTable has a row for the capacity, then the critical points, then the given points.
func greenTable(r *verify.GreenResult) table {
	rows := table{strings.Fields("kind index z_re z_re_rad z_im z_im_rad multiplicity green green_rad factor factor_rad capacity capacity_rad")}
	add := func(kind string, index int, z verify.Point, multiplicity int, green, factor, capacity verify.Ball) {
		rows.add(slices.Concat([]string{kind, positive(index)}, ballCells(z.Re, z.Im), []string{positive(multiplicity)}, ballCells(green, factor, capacity))...)
	}
	var none verify.Ball
	add("capacity", 0, verify.Point{}, 0, none, none, r.Capacity)
	for k, c := range r.Critical {
		add("critical", k+1, c.Z, c.Multiplicity, c.Green, none, none)
	}
	for k, p := range r.Points {
		add("point", k+1, p.Z, 0, p.Green, p.Factor, none)
	}
	return rows
}

// ballCells returns the midpoint and the radius of each ball.
func ballCells(balls ...verify.Ball) (cells []string) {
	for _, b := range balls {
		cells = append(cells, b.Mid, b.Rad)
	}
	return cells
}

func greenLaTeX(s set.Set, r *verify.GreenResult) string {
	var critical, points table
	for _, c := range r.Critical {
		critical.add(mathMode(c.Z.Text(r.Digits)), mathMode(c.Green.Text(r.Digits)), strconv.Itoa(c.Multiplicity))
	}
	for _, p := range r.Points {
		points.add(mathMode(p.Z.Text(r.Digits)), mathMode(p.Green.Text(r.Digits)), mathMode(p.Factor.Text(r.Digits)))
	}
	var blocks []table
	if critical != nil {
		blocks = append(blocks, table{{"critical point $z$", "$g(z)$", "multiplicity"}}, critical)
	}
	if points != nil {
		blocks = append(blocks, table{{"point $z$", "$g(z)$", `convergence factor $\exp(-g(z))$`}}, points)
	}
	blocks = append(blocks, table{{"capacity " + mathMode(r.Capacity.Text(r.Digits))}})
	return latexComment(Heading(s)+proved(r.Digits)) + tabular("lll", blocks...)
}

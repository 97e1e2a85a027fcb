package golden

import (
	"fmt"
	"math/big"
	"strings"
)

// shapeLists write the examples that are shapes, for set.ParseShapes, from their parameters.
var shapeLists = map[string]func(v []*big.Rat) string{
	"two-discs": func(v []*big.Rat) string {
		return fmt.Sprintf("disc(-1-(%[1]v)/2, 1) disc(1+(%[1]v)/2, 1)", v[0])
	},
	"three-shapes": func([]*big.Rat) string { return "disc(0, 1) segment(3+i, 4+3i) ellipse(-3+2i, 1+i, 1/2)" },
	"four-discs": func(v []*big.Rat) string {
		return fmt.Sprintf("disc(1, %[1]v) disc(i, %[1]v) disc(-1, %[1]v) disc(-i, %[1]v)", v[0])
	},
	"l-shape": func([]*big.Rat) string { return "polygon(0, 2, 2+i, 1+i, 1+2i, 2i)" },
	"two-squares": func(v []*big.Rat) string {
		return fmt.Sprintf("rectangle(-1-(%[1]v)/2-i/2, -(%[1]v)/2+i/2) rectangle((%[1]v)/2-i/2, 1+(%[1]v)/2+i/2)", v[0])
	},
	"regular-polygon": func(v []*big.Rat) string {
		var vertices []string
		for k := range v[0].Num().Int64() {
			vertices = append(vertices, fmt.Sprintf("exp(2*pi*i*%d/%v)", k, v[0].Num()))
		}
		return "polygon(" + strings.Join(vertices, ", ") + ")"
	},
	"disc-grid": func(v []*big.Rat) string {
		var list strings.Builder
		size := v[0].Num().Int64()
		for k := range size * size {
			fmt.Fprintf(&list, "disc(%d+%di, %v)\n", k/size, k%size, v[1])
		}
		return list.String()
	},
}

package output

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"mpwalsh/verify"
	"mpwalsh/verify/sketch"
)

// Curves renders a sketch as CSV, one row a point. A curve and its image have the same number.
func Curves(s *sketch.Sketch) ([]byte, error) {
	re, err := coordinate(s.Offset.Re(), s.Decade)
	if err != nil {
		return nil, err
	}
	im, err := coordinate(s.Offset.Im(), s.Decade)
	if err != nil {
		return nil, err
	}
	rows, counts := table{strings.Fields("side kind curve level re im")}, map[[2]string]int{}
	add := func(side, kind, level string, curves ...sketch.Curve) {
		for _, curve := range curves {
			counts[[2]string{side, kind}]++
			number := strconv.Itoa(counts[[2]string{side, kind}])
			for _, z := range curve {
				rows.add(side, kind, number, level, re(real(z)), im(imag(z)))
			}
		}
	}
	add("z", "set", "0", s.Set...)
	add("z", "horizontal", "", s.Grid.Horizontal...)
	add("z", "vertical", "", s.Grid.Vertical...)
	for _, level := range s.Levels {
		add("z", "level", floatCell(level.Value), level.Curves...)
	}
	add("w", "boundary", "0", s.Boundary...)
	for _, center := range s.Centers {
		add("w", "center", "", sketch.Curve{center})
	}
	add("w", "horizontal", "", s.Image.Horizontal...)
	add("w", "vertical", "", s.Image.Vertical...)
	for _, level := range s.Levels {
		add("w", "level", floatCell(level.Value), level.Images...)
	}
	return rows.csv()
}

// coordinate returns the function that writes offset + x·10^decade with all the digits of x.
func coordinate(offset *big.Rat, decade int) (func(x float64) string, error) {
	if offset.Sign() == 0 {
		return func(x float64) string {
			if decade == 0 || x == 0 {
				return floatCell(x)
			}
			mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
			power, _ := strconv.Atoi(exponent)
			return mantissa + "e" + strconv.Itoa(power+decade)
		}, nil
	}
	const mostDigits = 1000
	places := max(19-decade, 1)
	if places+(offset.Num().BitLen()-offset.Denom().BitLen())*3/10 > mostDigits || max(decade, -decade) > mostDigits {
		return nil, fmt.Errorf("%w: the set's coordinates need more than 1,000 digits; move it nearer to 0", verify.ErrLimit)
	}
	unit := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(decade, -decade))), nil))
	if decade < 0 {
		unit.Inv(unit)
	}
	return func(x float64) string {
		sum := new(big.Rat).SetFloat64(x)
		if sum == nil {
			return ""
		}
		text := sum.Add(offset, sum.Mul(sum, unit)).FloatString(places)
		return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}, nil
}

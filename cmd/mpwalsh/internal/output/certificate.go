package output

import (
	"bytes"
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// Certificate renders the result of certify.
func Certificate(ctx context.Context, format Format, s set.Set, c *verify.Certificate) ([]byte, error) {
	switch format {
	case JSON:
		var out bytes.Buffer
		err := c.WriteJSON(&out)
		return out.Bytes(), err
	case CSV:
		return certificateTable(c).csv()
	case LaTeX:
		return []byte(certificateLaTeX(s, c)), nil
	}
	lines := heading(s)
	if c.Preimage != nil {
		p, _, err := s.Recognize(ctx)
		if err != nil {
			return nil, err
		}
		lines.add("Pre-image", "E = P⁻¹([-1,1]) for "+polynomialText(p)+", by Theorem 2.5")
	}
	lines.add("Components", strconv.Itoa(len(c.Components)))
	lines.add("Capacity", c.Capacity.Text(c.Digits))
	rows := table{{"k", " center", "exponent", "zeros"}}
	for k, component := range c.Components {
		rows.add(strconv.Itoa(k+1), signed(component.Center.Text(c.Digits)), exponentText(c, k), positive(component.Zeros))
	}
	return []byte(lines.text("ll") + "\n" + rows.text("rllr") + "\n" + proved(c.Digits)), nil
}

func proved(digits int) string {
	return fmt.Sprintf("Proved: each value to %s, within one unit of the last. Exact values may be shorter; a trailing 0 does not mean exact.\n", Plural(digits, "significant digit"))
}

// exponentText writes a fraction where the exponent is known to be one.
func exponentText(c *verify.Certificate, k int) string {
	if component := c.Components[k]; component.Zeros > 0 {
		return big.NewRat(int64(component.Zeros), int64(len(c.Input.Coefficients)-1)).RatString()
	}
	return c.Components[k].Exponent.Text(c.Digits)
}

func certificateTable(c *verify.Certificate) table {
	rows := table{strings.Fields("component center_re center_re_rad center_im center_im_rad exponent exponent_rad zeros capacity capacity_rad")}
	for k, part := range c.Components {
		re, im := part.Center.Re, part.Center.Im
		rows.add(strconv.Itoa(k+1), re.Mid, re.Rad, im.Mid, im.Rad, part.Exponent.Mid, part.Exponent.Rad,
			positive(part.Zeros), c.Capacity.Mid, c.Capacity.Rad)
	}
	return rows
}

func certificateLaTeX(s set.Set, c *verify.Certificate) string {
	var rows table
	for k, component := range c.Components {
		rows.add(strconv.Itoa(k+1), mathMode(component.Center.Text(c.Digits)), mathMode(exponentText(c, k)))
	}
	header, footer := table{{"$k$", "center $a_k$", "exponent $m_k$"}}, table{{"capacity " + mathMode(c.Capacity.Text(c.Digits))}}
	return latexComment(Heading(s)+proved(c.Digits)) + tabular("rll", header, rows, footer)
}

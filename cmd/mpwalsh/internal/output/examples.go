package output

import (
	"fmt"
	"strings"

	"mpwalsh/golden"
)

// Examples renders the named sets.
func Examples(format Format, examples []golden.Example) ([]byte, error) {
	if format == JSON {
		return marshal(map[string]any{"examples": examples})
	}
	rows := table{strings.Fields("name source description formula parameters range")}
	var text strings.Builder
	for _, e := range examples {
		var defaults []string
		for _, parameter := range e.Parameters {
			defaults = append(defaults, parameter.Name+"="+parameter.Default)
		}
		rows.add(e.Name, e.Source, e.Description, e.Formula, strings.Join(defaults, " "), e.Range)
		fmt.Fprintf(&text, "%s\n    %s\n", e.Name, strings.TrimPrefix(e.Source+": "+e.Description, ": "))
		if e.Formula != "" {
			fmt.Fprintf(&text, "    P(z) = %s\n", e.Formula)
		}
		if defaults != nil {
			fmt.Fprintf(&text, "    %s, with %s\n", strings.Join(defaults, " "), e.Range)
		}
	}
	if format == CSV {
		return rows.csv()
	}
	return []byte(text.String() + "\nUse one as in: mpwalsh certify --example two-intervals --param alpha=0.05\n"), nil
}

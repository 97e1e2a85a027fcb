package verify

import (
	"fmt"
	"strings"
)

// requiredFields lists what the schemas require of an object, by the name of the field
// that holds it. Any other object is a ball or a point, or is refused for its fields.
var requiredFields = map[string]string{
	"":                 "format input digits capacity components",
	"input":            "",
	"close_gaps":       "tolerance divisor",
	"shapes":           "",
	"disc":             "re im",
	"segment":          "re im",
	"ellipse":          "re im",
	"polygon":          "re im",
	"polyline":         "re im",
	"arc":              "re im",
	"components":       "center exponent",
	"golden":           "name description coefficients endpoints critical_points saddles float64_rounding",
	"complex_saddles":  "z w multiplicity",
	"map":              "at z w green",
	"float64_rounding": "outcome changes_shape",
	"center":           "re im",
	"coefficients":     "re im",
	"z":                "re im",
	"w":                "re im",
}

// missingField returns an error if the object under a name lacks a required field.
func missingField(name string, seen map[string]bool) error {
	required, known := requiredFields[name]
	if !known {
		required = "mid rad"
	}
	for field := range strings.FieldsSeq(required) {
		if !seen[field] {
			return fmt.Errorf("the field %q is missing", strings.TrimPrefix(name+"."+field, "."))
		}
	}
	return nil
}

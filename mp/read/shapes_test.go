package read_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
)

func shapes(ctx context.Context, text string) (string, error) {
	got, err := read.Shapes(ctx, text)
	return fmt.Sprint(got), err
}

var acceptedShapes = map[string][]string{
	"[{disc [0 1]} {segment [3+1*i -4+3*i]}]": {
		"disc(0, 1) segment(3+i, -4+3i)", "DISK(0,1),Segment(3+1j,-4+3im);", "disc(0,1)segment(3 + i, -4 + 3i)",
		"E = disc(0, 1) ∪ segment(3+i, -4+3i)", "Disk[0, 1] U segment(3+I, -4+3*I)", "[disc(0, 1),\n segment(3+i,\n -4+3i),\n]",
		"# center and radius\r\ndisc (0,\t1) % the unit disc\r\n\r\nsegment(complex(3, 1), −4+3i) // last\r\n",
	},
	"[{ellipse [0.5+sqrt(3)/2*i 1*i pi]}]": {"ellipse(exp(i*pi/3), i, pi)", "ellipse((1+sqrt(3)*i)/2, (i), π)"},
	"[{disc [0 1]}]":                       {"circle(0, 1)", "Circle[0, 1]"},
	"[{polygon [0 1 1*i 0]} {rectangle [2 3+1*i]} {polyline [4 5]} {arc [6 7+1*i 8]}]": {
		"polygon(0, 1, i, 0) rectangle(2, 3+i) polyline(4, 5) arc(6, 7+i, 8)", "Polygon(0,\n 1,\n i,\n 0,\n), RECTANGLE(2,3+1j); polyline(4,5) ∪ arc(6,7+i,8)",
	},
}

var refusedShapes = map[string]string{
	"":                                "column 1: a shape should stand here",
	"disc(0, 1) ∪":                    "a shape should stand here",
	"disc(0, 1),, disc(3, 1)":         "column 12: a shape should stand here",
	"disc(0, 1) 2":                    "a shape should stand here",
	"disc(0, 1) - disc(0, 1/2)":       "a shape should stand here",
	"disc(0, 1) ... disc(9, 1)":       "left out",
	"disc(0, 1)\nsquare(3, 1)":        `line 2, column 1: "square" is no shape`,
	"polygon(0, 1)":                   "at least three vertices",
	"polygon(0, 1, ..., i)":           "left out",
	"polygon(0 1 i)":                  "commas separate",
	"polyline(0)":                     "an argument is missing",
	"arc(0, 1)":                       "an argument is missing",
	"arc(0, 1, i, 2)":                 "too many",
	"rectangle(0, 0, 1, 1)":           "too many",
	"rectangle(0, 1)":                 "no area",
	"rectangle(sqrt(2), 2/sqrt(2)+i)": "no area",
	"disc 0, 1":                       "brackets should follow",
	"disc(0)":                         "an argument is missing",
	"disc(,1)":                        "an argument is missing",
	"ellipse(0, 1)":                   "an argument is missing",
	"disc(0, 0, 1)":                   "column 12: there are too many",
	"disc(0 1)":                       "commas separate",
	"disc(1 -2, 1)":                   "commas separate",
	"disc(r=1, c=2)":                  "no names",
	"segment(1,000)":                  "ambiguous",
	"disc(0, 1":                       "column",
	"disc(0, 1))":                     "unexpected",
	"disc(z, 1)":                      "column 6",
	"disc(0, 0)":                      "column 9: shape 1: the radius must be real and positive",
	"disc(0, 1-sqrt(2))":              "positive",
	"disc(0, 1+i)":                    "real",
	"segment(sqrt(2), 2/sqrt(2))":     "length 0",
	"ellipse(0, 0, 1)":                "first semi-axis is 0",
	"ellipse(0, 1, 0)":                "positive",
	"# in thousands\ndisc(0, 1)":      "scaled",
}

func TestShapesAreReadOrRefusedByName(t *testing.T) {
	for want, texts := range acceptedShapes {
		for _, text := range texts {
			got, err := shapes(t.Context(), text)
			assert.NoError(t, err, text)
			assert.Equal(t, want, got, text)
		}
	}
	for text, want := range refusedShapes {
		_, err := shapes(t.Context(), text)
		assert.ErrorContains(t, err, want, text)
	}
	_, err := shapes(t.Context(), "disc(0, sin(1)^2+cos(1)^2-1)")
	assert.ErrorIs(t, err, loop.ErrPrecision)
}

func TestTooManyShapesAreRefusedBeforeAnyIsEvaluated(t *testing.T) {
	_, err := shapes(t.Context(), strings.Repeat("disc(0, 1) ", 256))
	require.NoError(t, err)
	_, err = shapes(t.Context(), strings.Repeat("disc(1/0, 1) ", 257))
	require.ErrorIs(t, err, poly.ErrLimit)
}

func TestTooManyVerticesAreRefused(t *testing.T) {
	path := func(name string, n int, last string) string {
		return name + "(0, " + strings.Repeat("1, ", n-2) + last + ") "
	}
	full := strings.Repeat(path("polygon", 257, "0"), 3)
	for text, isRefused := range map[string]bool{
		full + path("polyline", 256, "2"): false, full + path("polyline", 253, "2") + "arc(0, 1, i) disc(0, 1)": false,
		path("polygon", 257, "2"): true, path("polygon", 258, "1/0"): true, path("polyline", 257, "1/0"): true,
		full + path("polyline", 253, "1/0") + "rectangle(0, 1+i)": true, full + path("polygon", 254, "2") + "arc(0, 1, i)": true,
	} {
		if _, err := shapes(t.Context(), text); isRefused {
			assert.ErrorIs(t, err, poly.ErrLimit)
		} else {
			assert.NoError(t, err)
		}
	}
}

func FuzzShapes(f *testing.F) {
	for _, texts := range acceptedShapes {
		for _, text := range texts {
			f.Add(text)
		}
	}
	for _, texts := range otherForms {
		for _, text := range texts {
			f.Add(strings.TrimPrefix(text, "!"))
		}
	}
	for text := range refusedShapes {
		f.Add(text)
	}
	fuzz(f, shapes)
}

package read_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/read"
)

// otherForms are texts by what they mean. A text that begins with ! is read with a warning.
var otherForms = map[string][]string{
	"disc(0, 1) disc(3-i, 1/2)": {
		"x,y,r\n0,0,1\n3,-1,0.5\n", "Radius;X;Y\n1;0;0\n0,5;3;-1", "center\tdiameter\n0\t2\n3-1i\t1", "# x y r\n0 0 1\n3 -1 5e-1", "# cx,cy,radius\n0,0,1\n3,-1,0.5",
		"My discs\ntype,x,y,r,name,id\ndisc,0,0,1,big one,7\nCircle,3,-1,0.5,small,9", "kind xc yc r\ndisc 0 0 1\ndisc 3 -1 0.5", ",x,y,r\n0,0,0,1\n1,3,-1,0.5",
		"   x  y    r\n0  0  0  1.0\n1  3 -1  0.5", "   cx  cy    r\n0  0  0  1.0\n1  3 -1  0.5", `"","x","y","r"` + "\n\"1\",0,0,1\n\"2\",3,-1,0.5",
		"{Disk[{0, 0}, 1], Disk[{3, -1}, 1/2]}", "RegionUnion[Disk[], Circle[{3, -1}, Rational[1, 2]]]", "Graphics[{Disk[{0, 0}], Disk[{3, -1}, .5]}]",
		"[Circle(Point2D(0, 0), 1), sympy.Circle(Point(3, -1), Rational(1, 2))]", "disk([0,0],1), disk([3,-1],0.5)", "# x y\ndisc((0, 0), 1) disc([3 -1], 0.5)",
		`[{"disc": ["0", "1"]}, {"disc": ["3-1*i", "0.5"]}]`, `"shapes": [{"disc": ["0", "1"]}, {"disc": ["3-1*i", "0.5"]}]`,
		`[{"center": [0, 0], "radius": 1}, {"type": "circle", "center": {"x": 3, "y": -1}, "r": 0.5}]`, `{"x": [0, 3], "y": [0, -1], "r": [1, 0.5]}`,
		`{"discs": [{"x": 0, "y": 0, "r": 1}, {"x": 3, "y": -1, "r": 0.5}]}`, `{"shapes": [{"disc": {"c": 0, "r": 1}}, {"disc": [[3, -1], 0.5]}]}`,
	},
	"segment(1+2i, 3+4i)": {
		"x1,y1,x2,y2\n1,2,3,4", "# x1 x2 y1 y2\n1 3 2 4", "type,x0,y0,x1,y1\nline,1,2,3,4", "Line[{{1, 2}, {3, 4}}]", "Segment2D(Point2D(1, 2), Point2D(3, 4))",
		"line([1 3], [2 4])", "!line([1, 2], [3, 4])", "LINESTRING (1 2, 3 4)", "MULTILINESTRING ((1 2, 3 4))", `{"start": [1, 2], "end": [3, 4]}`,
	},
	"disc(0, 1) segment(2, 3)": {
		"disc(0,1) ∪ [2,3]", "[disc(0,1), [2, 3]]", "disc(0,1), 2..3", "Union(Circle((0, 0), 1), Interval(2, 3))", "{Disk[], Interval[{2, 3}]}",
		"type,x,y,r,x2,y2\ndisc,0,0,1,,\nsegment,2,0,,3,0",
	},
	"polygon(0, 4, 1-3i)": {
		"polygon([0; 4; 1-3i])", "polygon([0, 4,\n 1-3i])", "polygon([0 0; 4 0; 1 -3])", "polygon([0 0\n4 0\n1 -3])", "polygon([0 4 1; 0 0 -3]')", "polyshape([0 4 1], [0 0 -3])",
		"Polygon[{{0, 0}, {4, 0}, {1, -3}}]", "Triangle(Point2D(0, 0), Point2D(4, 0), Point2D(1, -3))", "Polygon(np.array([[0, 0], [4, 0], [1, -3]]))",
		"!x,y\n0,0\n4,0\n1,-3", "!id,x,y\n1,0,0\n2,4,0\n3,1,-3", `![{"x": 0, "y": 0}, {"x": 4, "y": 0}, {"x": 1, "y": -3}]`, `{"type": "polygon", "vertices": [[0, 0], [4, 0], [1, -3]]}`,
	},
	"polygon(0, 9, -9i, 0)": {
		"POLYGON ((0 0, 9 0, 0 -9, 0 0))", "!POLYGON((0 0,9 0,0 -9,0 0),(0 0,2 -1,1 -2,0 0))", "x y\n0 0\n9 0\n0 -9\n0 0",
		`{"type": "Polygon", "coordinates": [[[0, 0], [9, 0], [0, -9], [0, 0]]]}`,
	},
	"polygon(0, 1, i) polygon(3, 4, 4+2i)": {
		"polygon,x,y\n1,0,0\n1,1,0\n1,0,1\n2,3,0\n2,4,0\n2,4,2", "!name;x;y\nA;0;0\nA;1;0\nA;0;1\nB;3;0\nB;4;0\nB;4;2", "Polygon[{{{0,0},{1,0},{0,1}}, {{3,0},{4,0},{4,2}}}]",
	},
	"polygon(0, 1, i, 0) polyline(-3, -4, -4+i/10) arc(5, 6+i, 7)": {
		"GEOMETRYCOLLECTION (MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0))), LINESTRING (-3 0, -4 0, -4 0.1), CIRCULARSTRING (5 0, 6 1, 7 0))",
	},
	"ellipse(1+2i, 3, 4)":   {"Disk[{1, 2}, {3, 4}]", "Ellipse(Point2D(1, 2), 3, 4)", "ellipse([1, 2], 3, 4)", "kind,x,y,a,b\nellipse,1,2,3,4"},
	"rectangle(1+2i, 2+3i)": {"Rectangle[{1, 2}]", "Rectangle[{1, 2}, {2, 3}]", "xmin,xmax,ymin,ymax\n1,2,2,3"},
}

var refusedForms = map[string]string{
	"x,y,r,":                          "no numbers",
	"00,A,A,":                         "column",
	"polyline([0 1 2 3])":             "in turn",
	`{"polygons": []}`:                "three vertices",
	"id,name,x,y\n1,A,0,0":            "says again",
	"x,y,r,angle\n0,0,1,2":            `"angle" is no known column`,
	"x,y,z\n0,0,1":                    "give no shape",
	"x,y,r\n0,0,1\n3,0,":              "empty cell",
	"x y r\n0 0 1\n3 0":               "this row has 2 cells",
	"x,y,r\n0,0,1\nbig,3,1":           "line 3",
	"x,x,y,r\n0,0,0,1":                "says again",
	"cx,cy\n0,0\n1,0\n0,1":            "give no shape",
	"x,y,a,b\n0,0,1,2":                "need a type",
	"type,x,y,r\nsquare,0,0,1":        "no kind of shape",
	"type,x,y,r\nsegment,0,0,1":       "need a type",
	"vertex,x,y\n1,0,0\n3,1,0\n2,0,1": "do not count up",
	"polyline,x,y\n1,0,0\n1,1,0\n2,3,0\n2,4,0\n1,0,1": "parted",
	"0,0,1\n3,0,1":                                         "header",
	"[[0, 1], [2, 3], [4, 5]]":                             "intervals or vertices",
	"disc(0, 1) [3, 2]":                                    "lesser end first",
	"disc(0, 1) [3, 4+i]":                                  "two real ends",
	"disc(0, 1) (2, 3)":                                    "a shape should stand here",
	"Circle[{0, 0}, 1, {0, Pi}]":                           "angles",
	"Disk[{0, 0, 0}, 1]":                                   "3 entries",
	"Disk[{0, 0}, {}]":                                     "0 entries",
	"Rectangle[{}]":                                        "0 entries",
	"Ellipse((0, 0), 2, 1)":                                "Matplotlib",
	"Rectangle((0, 0), 2, 1)":                              "mixed",
	"rectangle('Position', [0 0 2 1])":                     "Position",
	"Line(Point2D(0, 0), Point2D(1, 1))":                   "no ends",
	"polyshape([0 1 1], [0 0 1 1])":                        "equally long",
	"polygon([0 4 1; 0 0 3])":                              "3 entries",
	"POLYGON ((0 0, 4 0, 1 3))":                            "does not end where it began",
	"POLYGON ((0 0, 4 0, 1 3, 0 0), (5 0, 6 0, 6 1, 5 0))": "outside its polygon",
	"POLYGON Z ((0 0 0, 4 0 0, 1 3 0, 0 0 0))":             "two dimensions",
	"LINESTRING (0 0 1, 1 1 1)":                            "3 entries",
	"CIRCULARSTRING (0 0, 1 1, 2 0, 3 -1, 4 0)":            "one arc",
	`{"center": [0, 0], "radius": 1, "scale": 2}`:          "no known column or field",
	`{"format": "mpwalsh/2", "digits": 5}`:                 "--set",
}

func TestOtherFormsOfShapesAreReadAsTheirPlainNotation(t *testing.T) {
	for plain, texts := range otherForms {
		want, err := shapes(t.Context(), plain)
		require.NoError(t, err)
		for _, text := range texts {
			text, warns := strings.CutPrefix(text, "!")
			warnings := ""
			got, err := shapes(read.WithWarnings(t.Context(), func(message string) { warnings += message }), text)
			if assert.NoError(t, err, text) {
				assert.Equal(t, want, got, text)
				assert.Equal(t, warns, strings.Contains(warnings, "read as"), text)
			}
		}
	}
}

func TestOtherFormsOfShapesAreRefusedByName(t *testing.T) {
	for text, want := range refusedForms {
		_, err := shapes(t.Context(), text)
		assert.ErrorContains(t, err, want, text)
	}
}

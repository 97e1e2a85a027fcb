package read_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
)

// pasted is text as another program prints it. It has a clean form, or a word of its refusal.
type pasted struct {
	Form, Reader, Text, Refusal string
	Clean                       [2]string // a reader, and its text
}

var readers = map[string]reader{"coefficients": coefficients, "ascending": ascending, "polynomial": polynomial,
	"intervals": intervals, "points": points, "point": point, "claims": centers}

func loadPasted(t require.TestingT) (cases []pasted) {
	text, err := os.ReadFile("testdata/pasted.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &cases))
	require.NotEmpty(t, cases)
	return cases
}

func TestPastedTextIsReadRightOrRefusedByName(t *testing.T) {
	for _, c := range loadPasted(t) {
		got, err := readers[c.Reader](t.Context(), c.Text)
		if c.Refusal != "" {
			assert.ErrorContains(t, err, c.Refusal, c.Form)
		} else if assert.NoError(t, err, c.Form) {
			want, err := readers[c.Clean[0]](t.Context(), c.Clean[1])
			require.NoError(t, err)
			assert.Equal(t, want, got, c.Form)
		}
	}
}

// inert matches what the rules let stand for nothing, written out apart from the tokenizer.
var inert = regexp.MustCompile(`(?m)#.*|In ?\[\d+\].*|// \w+$|^\S*\d+\s*(=|\]:?=?|\]:|\))|^(My cubic|Data set|Exported|Created).*|` + // comments, prompts and titles
	`(?i:float|int|complex|poly)\d+|E0\b|^0//1|\ba[_(]?\d|x\^2,x,1|"id": \d`) // names of types, the exponent of 0, and labels

func TestEveryDigitCounts(t *testing.T) {
	type sample struct {
		read reader
		text string
	}
	var samples []sample
	for _, group := range accepted {
		for _, text := range group.texts {
			samples = append(samples, sample{group.read, text})
		}
	}
	for _, c := range loadPasted(t) {
		if c.Refusal == "" {
			samples = append(samples, sample{readers[c.Reader], c.Text})
		}
	}
	// These have columns that a header names as asides, or zeros with an exponent.
	asides := regexp.MustCompile(`mpwalsh/1|Proved|^k,|^component|\b0\.(0*)[eE]|\b0x\^|"degree": 2|^n = `)
	samples = slices.DeleteFunc(samples, func(s sample) bool { return asides.MatchString(s.text) })
	rapid.Check(t, func(t *rapid.T) {
		for _, s := range samples {
			var digits []int
			for i, c := range inert.ReplaceAllStringFunc(s.text, func(skipped string) string { return strings.Repeat(" ", len(skipped)) }) {
				if '0' <= c && c <= '9' {
					digits = append(digits, i)
				}
			}
			if digits == nil {
				continue
			}
			at := rapid.SampledFrom(digits).Draw(t, "place")
			changed := s.text[:at] + string('0'+(s.text[at]-'0'+rapid.ByteRange(1, 9).Draw(t, "step"))%10) + s.text[at+1:]
			want, _ := s.read(t.Context(), s.text)
			if got, err := s.read(t.Context(), changed); err == nil {
				require.NotEqual(t, want, got, "%q and %q", s.text, changed)
			}
		}
	})
}

// fuzz requires that a reader ends, places each refusal, and ignores what cannot matter.
func fuzz(f *testing.F, readers ...reader) {
	for _, group := range append(accepted, refused...) {
		for _, text := range group.texts {
			f.Add(text[:min(len(text), 200)])
		}
	}
	for _, c := range loadPasted(f) {
		f.Add(c.Text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Count(text, "^")+strings.Count(text, "**") > 1 || len(text) > 400 {
			return
		}
		for _, read := range readers {
			ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
			got, err := read(ctx, text)
			if refusal := (*poly.SyntaxError)(nil); ctx.Err() == nil && err != nil {
				require.ErrorAs(t, err, &refusal)
				require.Regexp(t, `^line \d+, column \d+: `, err.Error())
			} else if again, err := read(ctx, text+"\n\n"); ctx.Err() == nil {
				require.NoError(t, err)
				require.Equal(t, got, again, "empty rows at the end")
			}
			cancel()
		}
	})
}

func FuzzCoefficients(f *testing.F) { fuzz(f, coefficients, chebyshev) }
func FuzzIntervals(f *testing.F)    { fuzz(f, intervals) }
func FuzzPoints(f *testing.F)       { fuzz(f, points, point, centers) }

func BenchmarkRefusalPastALimit(b *testing.B) {
	for name, text := range map[string]string{
		"many entries": strings.Repeat("1,", 16<<20), "long entries": strings.Repeat(strings.Repeat("7", 5000)+"\n", 6000),
		"one literal": strings.Repeat("7", 31<<20) + "e100001", "one sum": strings.Repeat("1+", 16<<20), "degree": strings.Repeat("1+2i\n", 190_000),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := coefficients(b.Context(), text); !errors.Is(err, poly.ErrLimit) {
					b.Fatal(err)
				}
			}
		})
	}
}

func ExampleCoefficients() {
	e, err := read.Coefficients(context.Background(), "[Fraction(1, 2), 0, 3]", read.Descending, read.Chebyshev)
	fmt.Println(e.Poly, err)
	_, err = read.Coefficients(context.Background(), "# lowest degree first\n1, 2", read.Descending, read.Monomial)
	fmt.Println(err)
	// Output:
	// z^2 + 2.5 <nil>
	// line 1, column 1: this says that the lowest degree comes first; add --ascending, or remove these words if they mean something else
	//   # lowest degree first
	//   ^
}

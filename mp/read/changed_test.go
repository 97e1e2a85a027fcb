package read_test

import (
	"context"
	"hash/crc32"
	"math/cmplx"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"mpwalsh/mp/read"
)

const changesPerText = 40

var (
	// prose matches comments, commands above a result, labels, and the lines of words above the numbers.
	prose = regexp.MustCompile(`(?m)(#|% |// +([^\d ]|3rd)).*|/\*.*\*/|^(>>>?|\?|julia>|In ?\[\d+\]:=?|\(%i\d\))(.*\n|\s*\z)|^(>>?|\(%i\d\)|Out\[\d\][:=]|%\d =|\(%o\d\))|` +
		`\A(([ ,"$]*[\pL][^\n=(\[{\\*]*|[ ,"]*)\n)+`)
	// freeWords matches the texts with a comment, a command, a name or a column of words, which the rules let stand.
	freeWords = regexp.MustCompile(`[#%>?:=]|//|/\*|^name,|,note\n`)
	// layoutProse matches the texts whose reading rests on a decimal comma, or on a header with columns to spare.
	layoutProse = regexp.MustCompile(`[\t;]-?\d,\d|^k,left|^component,`)
	piece       = regexp.MustCompile(`\\?\pL+|\\.|[^\d]`)

	otherSymbols = strings.Split(`\|\ | \ |\\|\,|\(|\)|$|&| & |!|?|@|_|~|'|"|:|=|<|.|,|;|+|-|*|/|^|(|)|[|]|{|}|±|°|½|∩|∖|²|`+"`| |", "|")
	otherWords   = strings.Fields(`pi i E x to and not minus pi.pi i.pi x.sqrt \frac{1}{2} \setminus \cap \pm sqrt Abs roots`)
	// proseWords would each change what the numbers below them mean.
	proseWords = strings.Fields("roots diameter dx rho reversed negated squared")
)

// A change replaces text[from:to].
type change struct {
	from, to int
	with     string
}

func (c change) apply(text string) string { return text[:c.from] + c.with + text[c.to:] }

func drawChange(random *rand.Rand, text string, pieces [][]int) change {
	at := pieces[random.IntN(len(pieces))]
	c := change{at[0], at[1], otherSymbols[random.IntN(len(otherSymbols))]}
	if isWord := len(strings.Trim(strings.ToLower(text[c.from:c.to]), `\abcdefghijklmnopqrstuvwxyz`)) == 0; isWord || random.IntN(6) == 0 {
		c.with = otherWords[random.IntN(len(otherWords))]
	}
	if random.IntN(3) == 0 {
		c.from = c.to
	}
	return c
}

func isReader(a, b reader) bool { return reflect.ValueOf(a).Pointer() == reflect.ValueOf(b).Pointer() }

// original is an accepted text.
type original struct {
	read         reader
	text, result string
	decimalComma bool
}

// values gives a result as the strict reader would.
func (o original) values(result string) []complex128 {
	if isReader(o.read, polynomial) || isReader(o.read, coefficients) {
		z, _ := strictPolynomial(result)
		return z
	}
	rows, _ := strictRows(result, false)
	return slices.Concat(rows...)
}

// agrees reports whether the strict reader takes a whole text, and finds that result in it.
func (o original) agrees(text, result string) bool {
	text = prose.ReplaceAllString(text, "\n")
	rows, ok := strictRows(text, o.decimalComma)
	cells := slices.Concat(rows...)
	arePairs := !slices.ContainsFunc(rows, func(row []complex128) bool { return len(row) != 2 || imag(row[0]) != 0 || imag(row[1]) != 0 })
	switch {
	case isReader(o.read, polynomial):
		cells, ok = strictPolynomial(text)
	case isReader(o.read, coefficients):
		z := 0i
		for _, c := range cells {
			z = z*probe + c
		}
		cells = []complex128{z}
	case isReader(o.read, intervals):
	case isReader(o.read, point) && (!ok || !arePairs || len(o.values(result)) == 1 && imag(o.values(result)[0]) == 0):
		if z, isOne := strictPolynomial(text); isOne {
			cells, ok = z, true
		}
	case arePairs && (len(rows) > 1 || !isReader(o.read, centers) && !strings.ContainsAny(strings.ReplaceAll(text, "{1}{2}", ""), "[{")):
		cells = nil
		for _, row := range rows {
			cells = append(cells, row[0]+1i*row[1])
		}
	}
	return ok && areClose(cells, o.values(result))
}

func areClose(a, b []complex128) bool {
	return slices.EqualFunc(a, b, func(x, y complex128) bool { return cmplx.Abs(x-y) <= 1e-10*(1+cmplx.Abs(x)) })
}

// agreesInField serves where the layout is beyond the strict reader. That reads the field that was
// changed, and the result must be that of the text with plain decimals in this field.
func (o original) agreesInField(ctx context.Context, c change, result string) bool {
	const ends = "\n\t,;:=[]{}\"'"
	return slices.ContainsFunc([]string{ends, ends + "()", ends + " "}, func(ends string) bool { return o.agreesUpTo(ctx, ends, c, result) })
}

func (o original) agreesUpTo(ctx context.Context, ends string, c change, result string) bool {
	text := c.apply(o.text)
	from := strings.LastIndexAny(text[:c.from], ends) + 1
	to := c.from + len(c.with) + strings.IndexAny(text[c.from+len(c.with):]+"\n", ends)
	if from > 0 && strings.HasPrefix(text[from-1:], `,\ `) {
		from += 2
	}
	rows, ok := strictRows(text[from:to], false)
	var plain []string
	for _, z := range slices.Concat(rows...) {
		plain = append(plain, strings.Trim(strings.Replace(strconv.FormatComplex(z, 'f', -1, 128), "+0i", "", 1), "()"))
	}
	field := strings.Join(plain, " ")
	return ok && slices.ContainsFunc([]string{field, " " + field, strings.ReplaceAll(field, ".", ",")}, func(field string) bool {
		want, err := o.read(ctx, text[:from]+field+text[to:])
		return err == nil && areClose(o.values(want), o.values(result))
	})
}

func originals(t *testing.T) (all []original) {
	add := func(read reader, text string) {
		result, err := read(t.Context(), text)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		o := original{read: read, text: text, result: result}
		if !o.agrees(text, result) {
			o.decimalComma = true
			o.decimalComma = o.agrees(text, result)
		}
		all = append(all, o)
	}
	for _, group := range slices.Concat(accepted, symbolsInPlace) {
		for _, text := range group.texts {
			add(group.read, text)
		}
	}
	for _, c := range loadPasted(t) {
		if c.Refusal == "" && len(c.Text) < 400 {
			add(readers[c.Reader], c.Text)
		}
	}
	return all
}

func TestAChangedTextIsRefusedWarnedOfOrReadStrictly(t *testing.T) {
	warned := false
	ctx := read.WithWarnings(t.Context(), func(string) { warned = true })
	all, whole, judged := originals(t), 0, 0
	for _, o := range all {
		random, pieces, spans := rand.New(rand.NewPCG(1, uint64(crc32.ChecksumIEEE([]byte(o.text))))), piece.FindAllStringIndex(o.text, -1), prose.FindAllStringIndex(o.text, -1)
		isWhole := o.agrees(o.text, o.result)
		if isWhole {
			whole++
		}
		if layoutProse.MatchString(o.text) {
			continue
		}
		for range changesPerText {
			c := drawChange(random, o.text, pieces)
			inProse := slices.ContainsFunc(spans, func(span []int) bool { return c.from <= span[1] && span[0] < c.to })
			if inProse {
				if freeWords.MatchString(o.text) || c.to-c.from < 3 || o.text[c.from]|0x20 < 'a' || o.text[c.from]|0x20 > 'z' {
					continue
				}
				c.with = proseWords[random.IntN(len(proseWords))]
			}
			text := c.apply(o.text)
			warned = false
			got, err := o.read(ctx, text)
			if err != nil || warned || text == o.text {
				continue
			}
			judged++
			switch {
			case inProse:
				t.Errorf("no warning of the words in %q", text)
			case o.agrees(text, got):
			case !isWhole && got == o.result: // the change is in a name, or in a column beside the numbers
			case isWhole || !o.agreesInField(ctx, c, got):
				t.Errorf("%q, changed to %q, was read as %s", o.text, text, got)
			}
		}
	}
	t.Logf("%d texts, %d read whole by the strict reader, %d changes accepted", len(all), whole, judged)
	if 2*whole < len(all) {
		t.Errorf("the strict reader takes only %d of %d texts", whole, len(all))
	}
}

package goldencsv

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/golden"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// small returns a quick golden case, and the text of its table.
func small(t *testing.T, polynomial string) (*verify.Certificate, string) {
	s, err := set.Parse(t.Context(), polynomial)
	require.NoError(t, err)
	c, err := verify.Golden(t.Context(), s, 4, "own", "")
	require.NoError(t, err)
	text, err := output.Flat([]*verify.Certificate{c})
	require.NoError(t, err)
	return c, string(text)
}

func TestEachFaultOfATableIsNamed(t *testing.T) {
	c, table := small(t, "1.1z^2-3")
	const capacity, shift = `(?m)^(own,capacity,,,)([^,]*),([^,]*),(.*)\n`, `(?m)^(own,float64_rounding,,center_shift,).*\n`
	for k, fault := range [][3]string{
		{capacity, "$0", ""},
		{capacity, "", "capacity,,: the row is missing"},
		{capacity, "$0$0", "repeats line"},
		{capacity, "${1}$2,$3\n", "6 cells"},
		{capacity, "${0}own,capacity,1,,1,0,1\n", "the row is extra"},
		{capacity, "${1}x,$3,$4\n", "not a decimal"},
		{capacity, "${1}7.25,$3,$4\n", "capacity,,: line 2"},
		{capacity, "${1}$2,0.001,$4\n", "4 digits are usual"},
		{capacity, "${1}$2,$3,\n", "not a float64"},
		{capacity, "${1}$2,$3,NaN\n", "not a float64"},
		{capacity, "${1}$2,$3,Inf\n", "not a float64"},
		{capacity, "${1}$2,$3,1\n", "the nearest float64 is"},
		{capacity, "\"$0", "quote"},
		{shift, "", "center_shift: the row is missing"},
		{shift, "${1}1,0,1\n", "should end in"},
	} {
		pattern := regexp.MustCompile(fault[0])
		require.Regexp(t, pattern, table)
		cases, err := Read(strings.NewReader(pattern.ReplaceAllString(table, fault[1])))
		if err == nil {
			assert.Equal(t, fault[2] == "", cases[0].Restates(c), "case %d", k)
			err = cases[0].Prove(t.Context(), c.Input)
		}
		if fault[2] == "" {
			assert.NoError(t, err)
			assert.False(t, cases[0].Restates(new(verify.Certificate)))
			assert.Error(t, cases[0].Prove(t.Context(), verify.Input{}))
			assert.Equal(t, c.Input, cases[0].StatedInput())
		} else {
			assert.ErrorContains(t, err, fault[2], "case %d", k)
		}
	}
	assert.False(t, HasHeader(strings.NewReader("a,b\n")) || HasHeader(strings.NewReader("")))
}

// Beyond float64 a ball has no nearest one, and no cell may claim it.
func TestARowCannotAddAFloat64(t *testing.T) {
	var slot verify.Ball
	require.NoError(t, row{cells: []string{midColumn: "1e400", "0", "1"}}.replace(&slot))
	assert.NotNil(t, slot.Nearest)
}

func TestATableHasTheCasesThatItsNamePromises(t *testing.T) {
	named := func(names ...string) (cases []*Case) {
		for _, name := range names {
			cases = append(cases, &Case{Name: name, rows: []row{{cells: []string{name}}}})
		}
		return cases
	}
	suite := golden.Names()
	for k, c := range []struct {
		stem    string
		cases   []*Case
		isSuite bool
		fault   string
	}{
		{"own", named("OWN"), false, ""},
		{"copy", named(suite[0]), false, ""},
		{"suite", named("suite"), false, ""},
		{"copy", named(suite...), true, ""},
		{"own", nil, false, "missing"},
		{"own", named("other", "own"), false, "other: line 0: the row is extra"},
		{"copy", named("a", "b"), false, "the row is extra"},
		{"suite", named(suite[0]), true, "every row of this case is missing"},
		{"suite", named(append(suite, "own")...), true, "the row is extra"},
	} {
		isSuite, err := CheckRoster(c.stem, c.cases)
		if assert.Equal(t, c.isSuite, isSuite, "case %d", k); c.fault == "" {
			assert.NoError(t, err, "case %d", k)
		} else {
			assert.ErrorContains(t, err, c.fault, "case %d", k)
		}
	}
}

func TestATableStatesItsPaths(t *testing.T) {
	c, points := &Case{Name: "paths", byKey: map[string]row{}}, []string{"0+1*i", "1+1*i", "2+1*i", "3+1*i"}
	for k, kind := range []string{"polygon", "polyline", "arc"} {
		for place := range len(points) - k/2 {
			for part, mid := range map[string]string{"re": strconv.Itoa(place), "im": "1"} {
				cells := []string{c.Name, "shapes", strconv.Itoa(k), kind + "[" + strconv.Itoa(place) + "]." + part, mid, "0", mid}
				c.byKey[keyOf(cells)] = row{cells: cells}
				c.rows = append(c.rows, row{cells: cells})
			}
		}
	}
	assert.Equal(t, []verify.StoredShape[string]{{Polygon: points}, {Polyline: points}, {Arc: points[:3]}}, c.StatedInput().Shapes)
}

func TestATableIsReadAsASpreadsheetSavesIt(t *testing.T) {
	c, table := small(t, "1.1z^2-3")
	for name, save := range map[string]*strings.Replacer{
		"semicolons":     strings.NewReplacer(",", ";"),
		"decimal commas": strings.NewReplacer(",", ";", ".re", ".re", ".im", ".im", ".", ",", "e-", "E-0"),
		"tabs":           strings.NewReplacer(",", "\t", "\n", "\r\n"),
		"CR":             strings.NewReplacer("\n", "\r"),
		"title":          strings.NewReplacer("case,", "sep=,\n,,,\nCase,", "\n", ",\n,,\n"),
	} {
		for _, text := range []string{table, strings.Replace(table, "own,capacity,,,", "own,capacity,,,1", 1)} {
			cases, err := Read(strings.NewReader(save.Replace(text)))
			require.NoError(t, err, name)
			if err := cases[0].Prove(t.Context(), c.Input); text == table {
				assert.NoError(t, err, name)
			} else {
				assert.ErrorContains(t, err, "own,capacity,,: line ", name)
			}
		}
	}
}

package goldencsv

import (
	_ "embed"
	"slices"
	"strings"

	"mpwalsh/golden"
	"mpwalsh/verify"
)

// earlierSuites has a paragraph for each smaller suite that was released, the oldest
// first, with the names of the cases that it added.
//
//go:embed earlier-suites.txt
var earlierSuites string

// CheckRoster tests that a table has the cases that its file's stem promises: the one of
// that name, or all of a suite. It reports whether the table is meant as the suite.
func CheckRoster(stem string, cases []*Case) (isSuite bool, err error) {
	if len(cases) == 0 {
		return false, missing(stem + ",capacity,,")
	}
	own := slices.IndexFunc(cases, func(c *Case) bool { return strings.EqualFold(c.Name, stem) })
	isSuite = own < 0 && (stem == "suite" || len(cases) > 1 && slices.Contains(golden.Names(), cases[0].Name))
	want := []string{cases[max(own, 0)].Name}
	if isSuite {
		want = suiteOf(cases)
	}
	for _, c := range cases {
		if !slices.Contains(want, c.Name) {
			return isSuite, c.rows[0].mismatch("the row is extra: this table has no such case")
		}
	}
	for _, name := range want {
		if !slices.ContainsFunc(cases, func(c *Case) bool { return c.Name == name }) {
			return isSuite, &verify.Mismatch{Field: name + ",capacity,,", Reason: "every row of this case is missing"}
		}
	}
	return isSuite, nil
}

// suiteOf returns the names in the oldest suite that has all the cases, or else in today's.
func suiteOf(cases []*Case) (names []string) {
	for added := range strings.SplitSeq(strings.ReplaceAll(earlierSuites, "\r", ""), "\n\n") {
		names = append(names, strings.Fields(added)...)
		if !slices.ContainsFunc(cases, func(c *Case) bool { return !slices.Contains(names, c.Name) }) {
			return names
		}
	}
	return golden.Names()
}

package verify_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// listed returns the names in the first cells of a page's tables.
func listed(page string) map[string]bool {
	names := map[string]bool{}
	for _, cell := range regexp.MustCompile(`(?m)^\|[^|]*`).FindAllString(page, -1) {
		for _, name := range regexp.MustCompile("`(.*?)`").FindAllStringSubmatch(cell, -1) {
			names[name[1]] = true
		}
	}
	return names
}

func TestTrustedCodeIsListedAndImportsNoSolver(t *testing.T) {
	root := os.DirFS("..")
	page, err := fs.ReadFile(root, "docs/trusted.md")
	require.NoError(t, err)
	first, second, _ := strings.Cut(string(page), "## Not trusted")
	trusted, others, seen := listed(first), listed(second), map[string]bool{}
	require.NoError(t, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && (name == "docs" || strings.HasPrefix(entry.Name(), ".") || entry.Name() == "testdata") {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") {
			return err
		}
		folder := path.Dir(name)
		seen[folder] = true
		assert.NotEqual(t, trusted[folder], others[folder], "docs/trusted.md must list %s once", folder)
		if !trusted[folder] || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		if folder == "verify" {
			seen[entry.Name()] = true
			assert.True(t, trusted[entry.Name()], "docs/trusted.md must list %s", name)
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../"+name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, imported := range file.Imports {
			assert.NotRegexp(t, `^"(mpwalsh/algo|github.com/ALTree/bigfloat)`, imported.Path.Value, name)
		}
		return nil
	}))
	for name := range listed(string(page)) {
		assert.True(t, seen[name], "docs/trusted.md lists %s, which is gone", name)
	}
}

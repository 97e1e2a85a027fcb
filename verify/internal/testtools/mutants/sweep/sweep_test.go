package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheSweepFindsWhatNoTestGuards(t *testing.T) {
	list, err := parseSurvivors("package testdata/bound\nfile *.go\n1 radius: One is allowed.")
	require.NoError(t, err)
	results, err := sweep(t.Context(), "testdata/bound", list, &options{slowest: time.Minute, only: *regexp.MustCompile("")})
	require.NoError(t, err)
	var out strings.Builder
	assert.Equal(t, 1, report(&out, "bound", results, false))
	assert.Equal(t, `unreached testdata/bound/bound.go:5:19 radius: defect < 0 → false
survives testdata/bound/bound.go:8:9 radius: defect/slope + rounding → defect/slope
# bound: 5 changes, 3 caught, 0 stall a test, 2 survive, 1 without an excuse
`, out.String())
}

func TestAnExcuseNeedsAFileACountAndAReason(t *testing.T) {
	for _, text := range []string{"file a.go", "package p\n1: Why.", "package p\nfile a.go\nsome f: Why.", "package p\nfile a.go\n1 f:"} {
		_, err := parseSurvivors(text)
		assert.ErrorContains(t, err, "line", text)
	}
}

func TestEveryExcuseNamesFunctionsThatExist(t *testing.T) {
	list, err := parseSurvivors(survivorsText)
	require.NoError(t, err)
	for _, e := range list.excuses {
		names, err := filepath.Glob(filepath.Join("../../../../..", e.file))
		require.NoError(t, err)
		require.NotEmpty(t, names, e.file)
		file, err := parser.ParseFile(token.NewFileSet(), names[0], nil, 0)
		require.NoError(t, err)
		for _, name := range e.functions {
			assert.True(t, slices.ContainsFunc(file.Decls, func(d ast.Decl) bool {
				function, ok := d.(*ast.FuncDecl)
				return ok && function.Name.Name == name
			}), "%s has no %s", e.file, name)
		}
	}
}

package output_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/verify/set"
)

func TestWriteFileKeepsLinksAndModesAndLeavesNothingBehind(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and Unix modes")
	}
	directory := t.TempDir()
	target, link := filepath.Join(directory, "target"), filepath.Join(directory, "link")
	require.NoError(t, os.WriteFile(target, []byte("old"), 0o600))
	require.NoError(t, os.Symlink(target, link))
	require.NoError(t, output.WriteFile(link, []byte("new")))
	text, err := os.ReadFile(target)
	require.NoError(t, err)
	info, err := os.Stat(target)
	require.NoError(t, err)
	entries, err := os.ReadDir(directory)
	require.NoError(t, err)
	assert.Equal(t, []any{"new", os.FileMode(0o600), 2}, []any{string(text), info.Mode(), len(entries)})
	assert.ErrorContains(t, output.WriteFile(filepath.Join(directory, "no", "file"), nil), filepath.Join("no", "file"))
}

func TestUsersTextStaysText(t *testing.T) {
	files := []output.Checked{{File: "=cmd()", Status: "pass"}, {File: "-1.5", Status: "fail", Message: "a\x1b[2J\nb"}}
	table, err := output.Checks(output.CSV, files)
	require.NoError(t, err)
	assert.Contains(t, string(table), "pass,'=cmd(),,\nfail,-1.5,")
	text, err := output.Checks(output.Text, files)
	require.NoError(t, err)
	assert.Contains(t, string(text), "a [2J b")
}

func TestLongSetsAreShortened(t *testing.T) {
	s, err := set.Parse(t.Context(), "T_300(z)")
	require.NoError(t, err)
	text := output.Describe(s)
	assert.Less(t, len(text), 200)
	assert.True(t, strings.HasSuffix(text, "z^298 … - 45000z^2 + 1  (degree 300)"), text)
}

package files_test

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/cmd/mpwalsh/internal/files"
)

func claim(t *testing.T, ledger *files.Ledger, name string) files.Result {
	to, err := ledger.Claim(name)
	require.NoError(t, err)
	return files.Result{To: to, Content: []byte("new")}
}

func assertHolds(t *testing.T, name, text string, entries int) {
	content, err := os.ReadFile(name)
	require.NoError(t, err)
	assert.Equal(t, text, string(content))
	all, err := os.ReadDir(filepath.Dir(name))
	require.NoError(t, err)
	assert.Len(t, all, entries)
}

func TestWriteKeepsLinksAndModes(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and Unix modes")
	}
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("target", []byte("old"), 0o600))
	require.NoError(t, os.Symlink("target", "link"))
	ledger := files.NewLedger(nil, io.Discard, io.Discard)
	require.NoError(t, ledger.Write(claim(t, ledger, "link")))
	assertHolds(t, "target", "new", 2)
	info, err := os.Stat("target")
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o600), info.Mode())
}

func TestAFailedOrLateWriteChangesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("first", []byte("old"), 0o600))
	require.NoError(t, os.Mkdir("gone", 0o777))
	ledger := files.NewLedger(nil, io.Discard, io.Discard)
	first, second := claim(t, ledger, "first"), claim(t, ledger, "gone/second")
	require.NoError(t, os.Remove("gone"))
	require.ErrorContains(t, ledger.Write(first, second), "cannot write gone/second")
	ledger.Close()
	require.Error(t, ledger.Write(first))
	assertHolds(t, "first", "old", 1)
}

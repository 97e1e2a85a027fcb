package verify_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/verify"
)

func TestFilesOfAReleaseOpenWholeAndPass(t *testing.T) {
	names, err := filepath.Glob("testdata/release-*/*.json")
	require.NoError(t, err)
	require.Len(t, names, 8)
	for _, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			text, err := os.ReadFile(name)
			require.NoError(t, err)
			c, err := verify.Read(bytes.NewReader(text))
			require.NoError(t, err)
			var again bytes.Buffer
			require.NoError(t, c.WriteJSON(&again))
			assert.JSONEq(t, string(text), again.String())
			assert.NoError(t, verify.Check(t.Context(), c))
		})
	}
}

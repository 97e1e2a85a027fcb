package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each command of the page is followed by its whole output.
func TestTheKrylovPageShowsWhatItsCommandsPrint(t *testing.T) {
	page, err := os.ReadFile("../../docs/krylov.md")
	require.NoError(t, err)
	shown := regexp.MustCompile("```sh\nmpwalsh (.*)\n```\n\n```text\n([^`]*)```").FindAllStringSubmatch(string(page), -1)
	require.NotEmpty(t, shown)
	require.Len(t, shown, strings.Count(string(page), "\nmpwalsh "))
	for _, block := range shown {
		code, stdout, stderr := execute(t.Context(), shellWords(block[1])...)
		assert.Equal(t, exitDone, code, stderr)
		assert.Equal(t, block[2], stdout, block[1])
	}
}

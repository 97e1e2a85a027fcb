package img

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func read(t *testing.T, name string) string {
	text, err := os.ReadFile(name)
	require.NoError(t, err)
	return string(text)
}

func TestEachPictureIsDrawnByTheCommandThatItsPageShows(t *testing.T) {
	pages, err := filepath.Glob("../*.md")
	require.NoError(t, err)
	manual := read(t, "../../README.md")
	for _, page := range pages {
		manual += read(t, page)
	}
	var drawn []string
	for _, match := range regexp.MustCompile(`//go:generate (.* (\S+\.png))`).FindAllStringSubmatch(read(t, "generate.go"), -1) {
		command, name := strings.Replace(match[1], "../", "./docs/", 1), match[2]
		assert.True(t, strings.Contains(manual, command), "no page shows the command %s", command)
		assert.True(t, strings.Contains(manual, "img/"+name+")"), "no page shows %s", name)
		drawn = append(drawn, name)
	}
	pictures, err := filepath.Glob("*.png")
	require.NoError(t, err)
	assert.ElementsMatch(t, drawn, pictures)
}

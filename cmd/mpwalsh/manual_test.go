package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	shellWord  = regexp.MustCompile(`"[^"]*"|\S+`)
	fencedCode = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")
)

func shellWords(command string) []string {
	words := shellWord.FindAllString(command, -1)
	for k, word := range words {
		words[k] = strings.Trim(word, `"`)
	}
	return words
}

func readFromRoot(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join("..", "..", name))
	require.NoError(t, err)
	return string(text)
}

// runShown runs each line of a text that calls the program, and returns how many did and what
// they printed. A line must succeed, unless its comment is "exits 1".
func runShown(t *testing.T, text string) (count int, printed string) {
	for line := range strings.Lines(text) {
		line = strings.Replace(strings.TrimSpace(line), "go run ./cmd/mpwalsh", "mpwalsh", 1)
		if command, comment, _ := strings.Cut(line, "  # "); strings.HasPrefix(command, "mpwalsh ") {
			want := exitDone
			if comment == "exits 1" {
				want = exitWrong
			}
			code, stdout, stderr := execute(t.Context(), shellWords(command)[1:]...)
			assert.Equal(t, want, code, "%s\n%s", line, stderr)
			count, printed = count+1, printed+stdout
		}
	}
	return count, printed
}

func TestEveryCommandsExampleWorks(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	t.Chdir(t.TempDir())
	for _, cmd := range new(app).rootCommand().Commands() {
		// The test of fresh golden data writes the whole suite.
		count, _ := runShown(t, strings.Replace(cmd.Example, "golden -o data --digits 20", "golden -o data z --digits 20", 1))
		assert.Positive(t, count, cmd.Name())
	}
}

// A text block that follows a block of commands is their whole output.
func TestPagesShowWhatTheirCommandsPrint(t *testing.T) {
	for _, name := range []string{"README.md", "docs/tutorial.md", "docs/krylov.md"} {
		t.Run(filepath.Base(name), func(t *testing.T) {
			if testing.Short() && name != "docs/krylov.md" {
				t.Skip("long")
			}
			blocks := fencedCode.FindAllStringSubmatch(readFromRoot(t, name), -1)
			t.Chdir(t.TempDir())
			compared := 0
			for k, block := range blocks {
				if block[1] != "sh" {
					continue
				}
				if count, printed := runShown(t, block[2]); count > 0 && k+1 < len(blocks) && blocks[k+1][1] == "text" {
					assert.Equal(t, blocks[k+1][2], printed, block[2])
					compared++
				}
			}
			assert.Positive(t, compared)
		})
	}
}

// The steps run in their order, in a new module and without the network.
func TestTheREADMEsGoStepsWork(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	clone, err := filepath.Abs(filepath.Join("..", ".."))
	require.NoError(t, err)
	module := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(module, "go.sum"), []byte(readFromRoot(t, "go.sum")), 0o666))
	_, section, _ := strings.Cut(readFromRoot(t, "README.md"), "\n## From Go\n")
	var printed string
	for _, block := range fencedCode.FindAllStringSubmatch(section, -1) {
		switch block[1] {
		case "go":
			require.NoError(t, os.WriteFile(filepath.Join(module, "main.go"), []byte(block[2]), 0o666))
		case "sh":
			for line := range strings.Lines(block[2]) {
				printed = runOffline(t, module, shellWords(line), clone)
			}
		case "text":
			assert.Equal(t, block[2], printed)
			return
		}
	}
	t.Fatal("the section shows no output")
}

// runOffline runs a Go command in a module, with the clone in place of ../mpwalsh.
func runOffline(t *testing.T, module string, words []string, clone string) string {
	for k, word := range words {
		words[k] = strings.Replace(word, "../mpwalsh", clone, 1)
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	cmd.Dir, cmd.Stderr = module, &stderr
	cmd.Env = append(cmd.Environ(), "GOFLAGS=-mod=mod", "GOPROXY=off", "GOWORK=off")
	stdout, err := cmd.Output()
	require.NoError(t, err, "%v\n%s", words, &stderr)
	return string(stdout)
}

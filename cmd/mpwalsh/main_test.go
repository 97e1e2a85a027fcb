package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// execute runs the program in this process.
func execute(ctx context.Context, args ...string) (code int, stdout, stderr string) {
	var out, errs bytes.Buffer
	code = run(ctx, args, strings.NewReader(""), &out, &errs)
	return code, out.String(), errs.String()
}

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"mpwalsh": main}) }

// Scripts run the real program. "exits N ARGS" requires an exit code, and
// "edit FROM TO REGEXP TEXT" copies a file with a replacement.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"edit": edit, "exits": func(ts *testscript.TestScript, _ bool, args []string) {
			got := "0"
			if err := ts.Exec("mpwalsh", args[1:]...); err != nil {
				got = strings.TrimPrefix(err.Error(), "exit status ")
			}
			if got != args[0] {
				ts.Fatalf("the exit code is %s, not %s", got, args[0])
			}
		}},
	})
}

func edit(ts *testscript.TestScript, _ bool, args []string) {
	before := ts.ReadFile(args[0])
	after := regexp.MustCompile("(?m)"+args[2]).ReplaceAllString(before, args[3])
	if after == before {
		ts.Fatalf("the edit changes nothing")
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(after), 0o666))
}

func TestCommittedGoldenDataIsFreshForAnyNumberOfThreads(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	fresh := t.TempDir()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	code, _, stderr := execute(t.Context(), "golden", "-o", fresh)
	require.Equal(t, exitDone, code, stderr)
	read := func(directory string) map[string]string {
		entries, err := os.ReadDir(directory)
		require.NoError(t, err)
		files := map[string]string{}
		for _, entry := range entries {
			text, err := os.ReadFile(filepath.Join(directory, entry.Name()))
			require.NoError(t, err)
			files[entry.Name()] = string(text)
		}
		return files
	}
	want, got := read(fresh), read("../../golden/data")
	assert.Len(t, got, len(want))
	for name, text := range want {
		assert.True(t, got[name] == text, "golden/data/%s is stale; run go generate ./golden", name)
	}
}

func TestInterruptStopsACommandThatWaitsForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stdin, keyboard := io.Pipe()
	defer keyboard.Close()
	go func() {
		_, _ = keyboard.Write([]byte("z")) // returns once the command is reading
		cancel()
	}()
	var out bytes.Buffer
	assert.Equal(t, exitInterrupted, run(ctx, []string{"certify", "@-"}, stdin, &out, io.Discard))
	assert.Empty(t, out.String())
}

// A unit must be equally long on both axes, so the round lemniscate of an interval is round.
func TestPlotsHaveEqualScales(t *testing.T) {
	name := filepath.Join(t.TempDir(), "disc.svg")
	code, _, stderr := execute(t.Context(), "plot", "z", "-o", name)
	require.Equal(t, exitDone, code, stderr)
	svg, err := os.ReadFile(name)
	require.NoError(t, err)
	path := regexp.MustCompile(`<path d="M([^"]{1000,})"[^>]*stroke:#000000;stroke-width:1.2`).FindSubmatch(svg)
	require.NotNil(t, path)
	low, high := [2]float64{1e9, 1e9}, [2]float64{}
	for k, text := range strings.FieldsFunc(string(path[1]), func(r rune) bool { return r == ',' || r == 'L' }) {
		x, err := strconv.ParseFloat(text, 64)
		require.NoError(t, err)
		low[k%2], high[k%2] = min(low[k%2], x), max(high[k%2], x)
	}
	assert.InEpsilon(t, high[0]-low[0], high[1]-low[1], 0.005)
}

func BenchmarkPlot(b *testing.B) {
	name := filepath.Join(b.TempDir(), "five.png")
	for b.Loop() {
		code, _, stderr := execute(b.Context(), "plot", "--example", "five-intervals", "-o", name)
		require.Equal(b, exitDone, code, stderr)
	}
}

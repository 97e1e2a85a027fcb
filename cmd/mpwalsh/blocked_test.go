//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func newPipe(t *testing.T) string {
	name := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(name, 0o666))
	return name
}

func TestTimeoutEndsAWaitForAReader(t *testing.T) {
	code, _, _ := execute(t.Context(), "examples", "-o", newPipe(t), "--timeout", "100ms")
	assert.Equal(t, exitUnproved, code)
}

func TestTimeoutEndsAWriteToFullStreams(t *testing.T) {
	reader, full := io.Pipe()
	defer func() { _ = reader.Close() }()
	assert.Equal(t, exitUnproved, run(t.Context(), []string{"examples", "--timeout", "100ms"}, strings.NewReader(""), full, full))
}

func TestSignalsEndAWriteToAFullPipe(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		name := newPipe(t)
		cmd := exec.CommandContext(t.Context(), "mpwalsh", "map", "z", "--digits", "1", "--format", "json", "-o", name)
		for range 500 { // more than a pipe holds
			cmd.Args = append(cmd.Args, "--at=2")
		}
		require.NoError(t, cmd.Start())
		pipe, err := os.Open(name)
		require.NoError(t, err)
		defer pipe.Close()
		_, err = pipe.Read(make([]byte, 1))
		require.NoError(t, err, "the probe must not open and close the pipe")
		require.NoError(t, cmd.Process.Signal(signal))
		require.Error(t, cmd.Wait())
		assert.Equal(t, exitInterrupted, cmd.ProcessState.ExitCode())
		entries, err := os.ReadDir(filepath.Dir(name))
		require.NoError(t, err)
		assert.Len(t, entries, 1)
	}
}

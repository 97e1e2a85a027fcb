package main

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// newTerminal returns both ends of a pseudo-terminal.
func newTerminal(t *testing.T) (keyboard, terminal *os.File) {
	keyboard, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Skip("there are no pseudo-terminals: ", err)
	}
	t.Cleanup(func() { _ = keyboard.Close() })
	var number uint32 // 0 unlocks
	for _, request := range []uintptr{syscall.TIOCSPTLCK, syscall.TIOCGPTN} {
		_, _, errno := syscall.Syscall(syscall.SYS_IOCTL, keyboard.Fd(), request, uintptr(unsafe.Pointer(&number)))
		require.Zero(t, errno)
	}
	terminal, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	require.NoError(t, err)
	t.Cleanup(func() { _ = terminal.Close() })
	return keyboard, terminal
}

func TestCtrlCOnATerminalKillsByTheSignal(t *testing.T) {
	keyboard, terminal := newTerminal(t)
	name := newPipe(t)
	cmd := exec.CommandContext(t.Context(), "mpwalsh", "certify", "@"+name)
	cmd.Stdin, cmd.SysProcAttr = terminal, &syscall.SysProcAttr{Setsid: true, Setctty: true}
	require.NoError(t, cmd.Start())
	pipe, err := os.OpenFile(name, os.O_WRONLY, 0) // returns once the command is reading
	require.NoError(t, err)
	defer pipe.Close()
	_, err = keyboard.WriteString("\x03")
	require.NoError(t, err)
	assert.EqualError(t, cmd.Wait(), "signal: interrupt")
}

package main

import (
	"errors"
	"os"
	"strings"

	"mpwalsh/cmd/mpwalsh/internal/input"
)

// value resolves @FILE.
func (a *app) value(argument string) (string, error) {
	if name, isFile := strings.CutPrefix(argument, "@"); isFile {
		if name == "-" && a.stdinRead {
			return "", errors.New("standard input can be read only once")
		}
		a.stdinRead = a.stdinRead || name == "-"
		if err := a.protect(name); err != nil {
			return "", err
		}
		defer a.pauseIfTyped(name)()
	}
	return input.Value(argument, a.stdin)
}

// protect keeps outputs off an input. The ledger knows standard input already.
func (a *app) protect(name string) error {
	if name == "-" {
		return nil
	}
	return a.ledger.Protect(name)
}

// pauseIfTyped hides the progress display if someone may be typing an input: at a
// terminal, or into a program that feeds a pipe.
func (a *app) pauseIfTyped(name string) (resume func()) {
	if name != "-" && isRegular(name) {
		return func() {}
	}
	return a.progress.pause()
}

func isRegular(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

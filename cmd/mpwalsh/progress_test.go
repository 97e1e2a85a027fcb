package main

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/cmd/mpwalsh/internal/files"
	"mpwalsh/mp/loop"
)

func TestProgressFitsTheTerminalAndKeepsItsCount(t *testing.T) {
	var screen bytes.Buffer
	p := newProgress(&screen)
	p.report(loop.Progress{Stage: "counting the zeros in each component", Done: 3, Total: 40})
	for columns := 80; columns > 0; columns-- {
		screen.Reset()
		p.draw(p.start.Add(time.Minute), columns)
		for line := range strings.SplitSeq(screen.String(), "\r") {
			assert.Less(t, utf8.RuneCountInString(line), columns)
		}
		if columns >= 14 {
			assert.Contains(t, screen.String(), "3 of 40")
		}
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(buffer []byte) (int, error) { return f(buffer) }

func TestProgressIsHiddenWhileInputIsTyped(t *testing.T) {
	var screen bytes.Buffer
	a := &app{progress: newProgress(&screen), ledger: files.NewLedger(nil, nil, nil)}
	later := time.Now().Add(time.Hour)
	a.stdin = readerFunc(func([]byte) (int, error) {
		a.progress.draw(later, 80)
		return 0, io.EOF
	})
	_, _ = a.value("@-")
	_, err := a.readCertificate("-")
	require.Error(t, err)
	assert.Empty(t, screen.String())
	a.progress.draw(later, 80)
	assert.NotEmpty(t, screen.String())
}

// Package files decides where a run may write, and writes there without losing anything.
package files

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
)

// Ledger knows the inputs and outputs of one run, and keeps them apart. Only
// [Ledger.Close] may be called while another method runs.
type Ledger struct {
	stdout, stderr io.Writer
	inputs         []fs.FileInfo
	outputs        []*Output

	mu     sync.Mutex // held while a temporary file exists
	closed bool
}

// NewLedger counts standard input as an input, whether or not it is read.
func NewLedger(stdin io.Reader, stdout, stderr io.Writer) *Ledger {
	return &Ledger{stdout: stdout, stderr: stderr, inputs: []fs.FileInfo{statOf(stdin)}}
}

// Protect records an input, and fails if it is an output too.
func (l *Ledger) Protect(name string) error {
	if info, err := os.Stat(name); err == nil { // any error is the reader's to report
		l.inputs = append(l.inputs, info)
		for _, o := range l.outputs {
			if err := o.spare(info); err != nil {
				return err
			}
		}
	}
	return nil
}

// Claim records an output, and fails if it could not be written or would destroy an
// input or another output. The names "" and "-" are standard output.
func (l *Ledger) Claim(name string) (*Output, error) {
	if name == "" || name == "-" {
		return l.record(&Output{stream: l.stdout, info: statOf(l.stdout)})
	}
	o, err := l.locate(name)
	if err == nil && o.stream == nil {
		err = l.probe(o)
	}
	if err != nil {
		return nil, cannotWrite(name, err)
	}
	return l.record(o)
}

func (l *Ledger) record(o *Output) (*Output, error) {
	for _, input := range l.inputs {
		if err := o.spare(input); err != nil {
			return nil, err
		}
	}
	for _, other := range l.outputs {
		if o.collides(other) {
			return nil, fmt.Errorf("will not write both %v and %v: they are one file, or are so where names ignore case", other, o)
		}
	}
	l.outputs = append(l.outputs, o)
	return o, nil
}

// spare fails if the output is this input. Plain standard output is the shell's choice.
func (o *Output) spare(input fs.FileInfo) error {
	if o.name != "" && sameRegularFile(o.info, input) {
		return fmt.Errorf("will not overwrite the input file %s", o.name)
	}
	return nil
}

// collides lets two outputs share a device, a pipe, or descriptors named as such.
func (o *Output) collides(other *Output) bool {
	if o.path != "" && other.path != "" && strings.EqualFold(absolute(o.path), absolute(other.path)) {
		return true
	}
	return (o.path != "" || other.path != "") && sameRegularFile(o.info, other.info)
}

// Close waits until no temporary file exists, and admits no new one. It does not wait
// for a pipe or a device.
func (l *Ledger) Close() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.closed = true
}

// withTemporaries runs work that [Ledger.Close] must wait for.
func (l *Ledger) withTemporaries(work func() error) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		return fs.ErrClosed
	}
	return work()
}

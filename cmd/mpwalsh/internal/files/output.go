package files

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Output is a place for a result: an open stream, a regular file to be replaced, or
// else a pipe or device to be opened by name.
type Output struct {
	name   string      // as given; empty for plain standard output
	stream io.Writer   // set if it is open already
	path   string      // set if the name leads to a regular file, or to none yet
	info   fs.FileInfo // nil if nothing is there yet
}

func (o *Output) String() string { return cmp.Or(o.name, "standard output") }

// IsStdout reports whether an output ends up where standard output does.
func (l *Ledger) IsStdout(o *Output) bool {
	return o.stream == l.stdout || os.SameFile(o.info, statOf(l.stdout))
}

// locate finds what a name denotes.
func (l *Ledger) locate(name string) (*Output, error) {
	path, followErr := follow(name)
	number, own, isDescriptor := descriptorOf(path)
	if own {
		stream, err := l.descriptor(number)
		return &Output{name: name, stream: stream, info: statOf(stream)}, err
	}
	info, err := os.Stat(name)
	if err != nil && (isDescriptor || !errors.Is(err, fs.ErrNotExist)) {
		return nil, err
	}
	o := &Output{name: name, info: info}
	for _, stream := range []io.Writer{l.stderr, l.stdout} {
		if os.SameFile(info, statOf(stream)) {
			o.stream = stream
		}
	}
	if isDescriptor || info != nil && !info.Mode().IsRegular() {
		return o, nil
	}
	o.path = path
	return o, followErr
}

func (l *Ledger) descriptor(number int) (io.Writer, error) {
	switch number {
	case 1:
		return l.stdout, nil
	case 2:
		return l.stderr, nil
	}
	return inherited(number)
}

// probe fails where writing would, and changes nothing.
func (l *Ledger) probe(o *Output) error {
	if o.info != nil {
		if err := probeExisting(o.name, o.info); err != nil || o.path == "" {
			return err
		}
	}
	given, _ := filepath.Split(o.name)
	for _, directory := range []string{cmp.Or(given, "."), filepath.Dir(o.path)} {
		if info, err := os.Stat(directory); err != nil || !info.IsDir() {
			return fmt.Errorf("there is no directory %s", filepath.Clean(directory))
		}
	}
	return l.withTemporaries(func() error {
		file, err := createBeside(o.path)
		if err != nil {
			return err
		}
		return errors.Join(file.Close(), os.Remove(file.Name()))
	})
}

func probeExisting(name string, info fs.FileInfo) error {
	switch {
	case info.IsDir():
		return errors.New("it is a directory")
	case info.Mode().Perm()&0o222 == 0: // which would not stop root
		return errors.New("it is read-only")
	case info.Mode()&fs.ModeNamedPipe != 0:
		return probePipe(name)
	}
	file, err := os.OpenFile(name, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// cannotWrite names the output in place of any temporary file.
func cannotWrite(name string, err error) error {
	var pathErr *fs.PathError
	var linkErr *os.LinkError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	} else if errors.As(err, &linkErr) {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", name, err)
}

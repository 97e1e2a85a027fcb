package files

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Result is the content of an output.
type Result struct {
	To      *Output
	Content []byte
}

// Write replaces the regular files, none before all are complete under temporary
// names. Then it writes to the other outputs in order, which may block.
func (l *Ledger) Write(results ...Result) error {
	var replaced, streamed []Result
	for _, r := range results {
		if r.To.stream == nil && r.To.path != "" {
			replaced = append(replaced, r)
		} else {
			streamed = append(streamed, r)
		}
	}
	if err := l.withTemporaries(func() error { return replace(replaced) }); err != nil {
		return err
	}
	for _, r := range streamed {
		if err := r.send(); err != nil {
			return cannotWrite(r.To.String(), err)
		}
	}
	return nil
}

func (r Result) send() error {
	if r.To.stream != nil {
		_, err := r.To.stream.Write(r.Content)
		return err
	}
	mode := os.O_WRONLY
	if r.To.info.Mode().IsRegular() { // behind another process's descriptor
		mode |= os.O_APPEND
	}
	file, err := os.OpenFile(r.To.name, mode, 0)
	if err != nil {
		return err
	}
	_, err = file.Write(r.Content)
	return errors.Join(err, file.Close())
}

func replace(results []Result) error {
	var temporaries []string
	defer func() {
		for _, name := range temporaries {
			_ = os.Remove(name) // the first error is the one to report
		}
	}()
	for _, r := range results {
		file, err := createBeside(r.To.path)
		if err == nil {
			temporaries = append(temporaries, file.Name())
			err = errors.Join(r.fill(file), file.Close())
		}
		if err != nil {
			return cannotWrite(r.To.name, err)
		}
	}
	for _, r := range results {
		if err := os.Rename(temporaries[0], r.To.path); err != nil {
			return cannotWrite(r.To.name, err)
		}
		temporaries = temporaries[1:]
	}
	return nil
}

// fill gives a temporary file the content, and the mode of the file it replaces.
func (r Result) fill(file *os.File) error {
	if old, err := os.Stat(r.To.path); err == nil {
		if err := file.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	if _, err := file.Write(r.Content); err != nil {
		return err
	}
	return file.Sync()
}

func createBeside(path string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".mpwalsh-%016x.tmp", rand.Uint64()))
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

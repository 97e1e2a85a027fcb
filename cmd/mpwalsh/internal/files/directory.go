package files

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Directory is a place for several outputs. It need not exist yet.
type Directory struct {
	ledger  *Ledger
	path    string
	exists  bool
	entries []string
	claimed map[string]*Output
}

// ClaimDirectory fails if a directory is not there and could not be made.
func (l *Ledger) ClaimDirectory(name string) (*Directory, error) {
	path, err := follow(name)
	if err != nil {
		return nil, cannotWrite(name, err)
	}
	d := &Directory{ledger: l, path: path, claimed: map[string]*Output{}}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = l.withTemporaries(func() error { return probeNewDirectory(path) })
	case err == nil && !info.IsDir():
		err = errors.New("it is not a directory")
	case err == nil:
		d.exists = true
		entries, _ := os.ReadDir(path) // one may write where one may not list
		for _, entry := range entries {
			d.entries = append(d.entries, entry.Name())
		}
	}
	if err != nil {
		return nil, cannotWrite(name, err)
	}
	return d, nil
}

// probeNewDirectory makes the missing levels under a temporary name, since another run
// may be making the real ones.
func probeNewDirectory(path string) error {
	parent, missing := path, ""
	for parent != filepath.Dir(parent) {
		if _, err := os.Stat(parent); err == nil {
			break
		}
		parent, missing = filepath.Dir(parent), filepath.Join(filepath.Base(parent), missing)
	}
	temporary, err := os.MkdirTemp(parent, ".mpwalsh-*.tmp")
	if err != nil {
		return err
	}
	return errors.Join(os.MkdirAll(filepath.Join(temporary, missing), 0o777), os.RemoveAll(temporary))
}

// Claim is [Ledger.Claim] for a file of the directory, and may be repeated. It refuses
// a new name that differs from an old one only in case.
func (d *Directory) Claim(base string) (o *Output, err error) {
	if o = d.claimed[base]; o != nil {
		return o, nil
	}
	name := filepath.Join(d.path, base)
	twin := slices.IndexFunc(d.entries, func(entry string) bool { return strings.EqualFold(entry, base) })
	switch {
	case twin >= 0 && !slices.Contains(d.entries, base):
		err = fmt.Errorf("will not write %s: it is the file %s where names ignore case", name, d.entries[twin])
	case d.exists:
		o, err = d.ledger.Claim(name)
	default:
		o, err = d.ledger.record(&Output{name: name, path: name})
	}
	d.claimed[base] = o
	return o, err
}

// Make creates the directory, if it is not there.
func (d *Directory) Make() error {
	return d.ledger.withTemporaries(func() error { return os.MkdirAll(d.path, 0o777) })
}

// Package output renders results as text, JSON, CSV and LaTeX, and writes files safely.
package output

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// WriteFile replaces a file through a temporary name, so that a failure leaves the
// old one whole. It follows a link, keeps the mode, and writes straight to a device.
func WriteFile(name string, content []byte) (err error) {
	defer func() {
		var pathErr *fs.PathError
		if errors.As(err, &pathErr) { // which would name the temporary file
			err = fmt.Errorf("cannot write %s: %w", name, pathErr.Err)
		}
	}()
	target := name
	old, statErr := os.Stat(name)
	if statErr == nil {
		if !old.Mode().IsRegular() {
			return os.WriteFile(name, content, 0o666)
		}
		if target, err = filepath.EvalSymlinks(name); err != nil {
			return err
		}
	}
	temporary := filepath.Join(filepath.Dir(target), fmt.Sprintf(".mpwalsh-%016x.tmp", rand.Uint64()))
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if _, err = file.Write(content); err == nil && statErr == nil {
		err = file.Chmod(old.Mode().Perm())
	}
	if err == nil {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(temporary, target)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one to report
	}
	return err
}

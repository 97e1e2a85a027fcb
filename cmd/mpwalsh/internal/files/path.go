package files

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

const separator = string(filepath.Separator)

// follow returns where a name leads, even if nothing is there yet. It stops at an
// entry of a descriptor table, whose link does not lead to the open file.
func follow(name string) (string, error) {
	steps := 255
	return followWithin(name, &steps)
}

func followWithin(name string, steps *int) (string, error) {
	for ; *steps > 0; *steps-- {
		parent, base := filepath.Split(cmp.Or(strings.TrimRight(filepath.FromSlash(name), separator), name))
		directory, err := filepath.EvalSymlinks(cmp.Or(parent, "."))
		if errors.Is(err, fs.ErrNotExist) {
			*steps--
			directory, err = followWithin(parent, steps)
		}
		if err != nil {
			return "", err
		}
		name = filepath.Join(directory, base)
		target, _ := os.Readlink(name) // empty unless it is a link
		if _, _, isDescriptor := descriptorOf(name); target == "" || isDescriptor {
			return name, nil
		}
		if name = target; !filepath.IsAbs(target) {
			name = directory + separator + target // Join would cancel ".." against a link
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

// absolute differs from filepath.Abs in that it brings in no link from $PWD.
func absolute(path string) string {
	if here, err := syscall.Getwd(); err == nil && !filepath.IsAbs(path) {
		return filepath.Join(here, path)
	}
	return path
}

// statOf describes the file behind a stream, and is nil if there is none.
func statOf(stream any) fs.FileInfo {
	if file, isFile := stream.(*os.File); isFile {
		if info, err := file.Stat(); err == nil {
			return info
		}
	}
	return nil
}

func sameRegularFile(a, b fs.FileInfo) bool {
	return a != nil && b != nil && a.Mode().IsRegular() && os.SameFile(a, b)
}

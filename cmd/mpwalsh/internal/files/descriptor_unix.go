//go:build unix

package files

import (
	"errors"
	"os"
	"regexp"
	"strconv"
	"syscall"
)

var descriptorPath = regexp.MustCompile(`^/(?:dev|proc/(\d+)(?:/task/\d+)?)/fd/(0|[1-9]\d{0,8})$`)

// descriptorOf reports whether a path without links names a descriptor, and whether
// that is one of this process.
func descriptorOf(path string) (number int, own, found bool) {
	match := descriptorPath.FindStringSubmatch(absolute(path))
	if match == nil {
		return 0, false, false
	}
	number, _ = strconv.Atoi(match[2]) // the pattern admits only numbers
	self, _ := os.Readlink("/proc/self")
	return number, match[1] == "" || match[1] == self, true
}

// inherited returns a copy of a descriptor that the program was given for writing.
// Those that it opened itself are close-on-exec.
func inherited(number int) (*os.File, error) {
	flags, _, errno := syscall.Syscall(syscall.SYS_FCNTL, uintptr(number), syscall.F_GETFD, 0)
	mode, _, _ := syscall.Syscall(syscall.SYS_FCNTL, uintptr(number), syscall.F_GETFL, 0)
	if errno != 0 || flags&syscall.FD_CLOEXEC != 0 || mode&syscall.O_ACCMODE == syscall.O_RDONLY {
		return nil, errors.New("the descriptor is not open for writing")
	}
	duplicate, err := syscall.Dup(number)
	if err != nil {
		return nil, err
	}
	syscall.CloseOnExec(duplicate)
	return os.NewFile(uintptr(duplicate), strconv.Itoa(number)), nil
}

// probePipe does not open the pipe, since its reader would take that for the end.
func probePipe(name string) error {
	const writable = 2
	return syscall.Access(name, writable)
}

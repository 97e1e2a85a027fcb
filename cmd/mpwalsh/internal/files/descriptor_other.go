//go:build !unix

package files

import (
	"errors"
	"os"
)

// descriptorOf finds nothing here, since descriptors have no paths.
func descriptorOf(string) (number int, own, found bool) { return 0, false, false }

func inherited(int) (*os.File, error) { return nil, errors.ErrUnsupported }

func probePipe(string) error { return nil }

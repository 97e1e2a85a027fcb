//go:build unix

package main

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// dieByInterrupt returns only if the program was started with SIGINT ignored.
func dieByInterrupt() {
	signal.Reset(os.Interrupt)
	if syscall.Kill(os.Getpid(), syscall.SIGINT) == nil {
		time.Sleep(grace) // another thread may take the signal
	}
}

//go:build !unix

package main

// dieByInterrupt does nothing here, where a process ends only with a code.
func dieByInterrupt() {}

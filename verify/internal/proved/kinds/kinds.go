// Package kinds lists the kinds of set, and is the one place that tells them apart.
//
// Code that differs between the kinds has an interface, a type for each kind, and one call of [Match]
// that makes them. A new kind adds an argument there, so nothing compiles until each such place serves it.
package kinds

import (
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/proved/shapes"
)

// Match calls the function for the kind of a set. A pre-image has two, as its centers are on the real line or not.
func Match[R any](s analysis.Set, onLine, inPlane func(*preimage.Set) R, ofIntervals func(*intervals.Set) R, ofShapes func(*shapes.Set) R) R {
	switch s := s.(type) {
	case *intervals.Set:
		return ofIntervals(s)
	case *shapes.Set:
		return ofShapes(s)
	case *preimage.Set:
		if s.OnLine {
			return onLine(s)
		}
		return inPlane(s)
	}
	panic("kinds: a type of this module is missing in Match") // no input leads here
}

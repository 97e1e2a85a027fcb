package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"

	"mpwalsh/mp/read"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

// numberList is the start of a list of numbers, whether or not the rest can be read.
var numberList = regexp.MustCompile(`^\s*[\[({][\[({\s]*[-+]?[\d.][^,()\[\]]*,`)

var shapeList = lazyRegexp(`(?im)^[\s\[{]*(dis[ck]|circle|segment|ellipse|polygon|rectangle|polyline|arc)\s*[(\[]`)

// explainList names the flag for a list that was given in place of a polynomial. For any
// other text it returns the cause.
func explainList(ctx context.Context, text string, cause error) error {
	if errors.Is(cause, verify.ErrLimit) {
		return cause
	}
	if shapeList().MatchString(text) {
		return errors.New("this reads as shapes, not as a polynomial; give them with --shapes, as one argument")
	}
	_, err := set.ParseIntervals(ctx, text)
	areIntervals := err == nil
	_, err = set.ParseCoefficients(ctx, text, read.Descending, read.Monomial)
	areCoefficients := err == nil
	advice := "give intervals with --intervals, or coefficients with --coeffs"
	switch {
	case areIntervals && !areCoefficients:
		advice = "give intervals with --intervals"
	case areCoefficients && !areIntervals:
		advice = "give coefficients with --coeffs"
	case !areIntervals && !numberList.MatchString(text):
		return cause
	}
	return fmt.Errorf("this reads as a list, not as a polynomial; %s, as one argument", advice)
}

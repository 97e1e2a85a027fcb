package main

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"mpwalsh/mp/exact"
	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
)

// pointsHelp describes --at.
const pointsHelp = "a `point` such as 0.3+0.2i or sqrt(2), or @FILE with points in one or two columns"

// realFlag reads the value of a flag as a rational number.
func realFlag(ctx context.Context, name, text string) (*big.Rat, error) {
	x, err := poly.ParseNumber(ctx, text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if !x.IsReal() {
		return nil, fmt.Errorf("%s must be real", name)
	}
	return x.Re(), nil
}

// readPoints returns the points of all --at flags, in order.
func (a *app) readPoints(ctx context.Context, arguments []string) (all []exact.Complex, err error) {
	for _, argument := range arguments {
		reader := read.Point
		if strings.HasPrefix(argument, "@") {
			reader = read.Points
		}
		text, err := a.value(argument)
		var points []exact.Complex
		if err == nil {
			points, err = reader(a.warning(ctx), text)
		}
		if err != nil {
			return nil, fmt.Errorf("--at %.40q: %w", argument, err)
		}
		all = append(all, points...)
	}
	return all, nil
}

// warning returns a context in which the readers say on standard error what they assumed.
func (a *app) warning(ctx context.Context) context.Context {
	return read.WithWarnings(ctx, func(message string) { a.note("warning: %s", message) })
}

// Package study measures, against certified centers, how many digits a precision
// delivers and which stage of the computation loses the rest.
package study

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"mpwalsh/mp/loop"
	"mpwalsh/mp/poly"
)

// Method is a way to compute the centers.
type Method string

// The methods. The first two share one iteration.
const (
	// Paper is Algorithm 5.1 as the paper ran it: in product form, with step 2 by a
	// general root finder on monomial coefficients.
	Paper Method = "paper"
	// Kammerer is Algorithm 5.1 in logarithms, on the shifted and scaled set.
	Kammerer Method = "kammerer"
	// Newton is the O(ℓ²) Newton iteration.
	Newton Method = "newton"
	// ClosedForm is the simplest closed form that applies.
	ClosedForm Method = "closed-form"
)

// Methods returns all methods.
func Methods() []Method { return []Method{Paper, Kammerer, Newton, ClosedForm} }

// Status says how a run ended.
type Status string

// The ends of a run. A method that does not apply to a set has no row.
const (
	OK              Status = "ok"
	Diverged        Status = "diverged"
	Overflow        Status = "overflow"
	WrongComponents Status = "wrong-components"
)

// The precisions that a study admits. 53 bits is the hardware's float64, and every
// other is math/big, whose exponents do not overflow.
const (
	MinBits     = 8
	MaxBits     = 16384
	Float64Bits = 53
)

// Options are those of [Run]. A zero field takes its default.
type Options struct {
	Bits    []int    // 24, 53, 113 and 256
	Methods []Method // all
	Target  int      // 15: the digits for which the findings name a precision
}

// Row is one run. Digits are -log10 of the largest error in a center, over
// max(capacity, largest |center|). They are nil where a run failed.
type Row struct {
	Family    string  `json:"family"`
	Parameter string  `json:"parameter"`
	Position  float64 `json:"-"`
	Method    Method  `json:"method"`
	Bits      int     `json:"bits"`
	Steps     int     `json:"steps"`
	// CorrectDigits is the result with every stage at this precision.
	CorrectDigits *float64 `json:"correct_digits"`
	Status        Status   `json:"status"`

	// The next three are the results with one stage at this precision and the others
	// at a far higher one: rounding the coefficients, endpoints or shapes, finding the
	// critical values, the integrals or the series, and the iteration.
	InputDigits     *float64 `json:"input_digits"`
	CriticalDigits  *float64 `json:"critical_digits"`
	IterationDigits *float64 `json:"iteration_digits"`
	// Condition is log10 of the first-order change in the centers, over relative
	// changes in the input: the digits that rounding the input may cost any method.
	Condition float64 `json:"log10_condition"`

	// History holds the digits at the start and after each update.
	History []float64 `json:"history,omitempty"`
}

// Result is the outcome of a study. It does not depend on the number of cores.
type Result struct {
	Rows     []Row    `json:"rows"`
	Findings []string `json:"findings"` // in plain words, from the rows
}

func (o *Options) complete() error {
	if len(o.Bits) == 0 {
		o.Bits = []int{24, Float64Bits, 113, 256}
	}
	if len(o.Methods) == 0 {
		o.Methods = Methods()
	}
	if o.Target == 0 {
		o.Target = 15
	}
	o.Bits = slices.Compact(slices.Sorted(slices.Values(o.Bits)))
	switch {
	case o.Bits[0] < MinBits || o.Bits[len(o.Bits)-1] > MaxBits:
		return fmt.Errorf("%w: a precision must be from %d to %d bits", poly.ErrLimit, MinBits, MaxBits)
	case o.Target < 0:
		return errors.New("the target number of digits must be positive")
	}
	for _, method := range o.Methods {
		if !slices.Contains(Methods(), method) {
			return fmt.Errorf("unknown method %q; there are %v", method, Methods())
		}
	}
	o.Methods = slices.DeleteFunc(Methods(), func(m Method) bool { return !slices.Contains(o.Methods, m) })
	return nil
}

// Run studies the cases on all cores. The rows are ordered by case, precision and
// method. A run that breaks down is a row, not an error.
func Run(ctx context.Context, cases []Case, options Options) (*Result, error) {
	if err := options.complete(); err != nil {
		return nil, err
	}
	precisions := len(options.Bits)
	quiet := loop.WithProgress(ctx, nil)
	finished := loop.Count(ctx, "running the study", len(cases)*(1+precisions))
	// Later cases and precisions cost more, so they go first.
	subjects := make([]*subject, len(cases))
	err := loop.Each(ctx, len(cases), func(i int) (err error) {
		i = len(cases) - 1 - i
		subjects[i], err = newSubject(quiet, cases[i], options.Bits[precisions-1])
		finished()
		return err
	})
	if err != nil {
		return nil, err
	}
	rows := make([][]Row, len(cases)*precisions)
	err = loop.Each(ctx, len(rows), func(i int) (err error) {
		i = len(rows) - 1 - i
		rows[i], err = subjects[i/precisions].stages.measure(quiet, options.Bits[i%precisions], options.Methods)
		finished()
		return err
	})
	if err != nil {
		return nil, err
	}
	result := &Result{Rows: append([]Row{}, slices.Concat(rows...)...)}
	result.Findings = findings(result.Rows, options)
	return result, nil
}

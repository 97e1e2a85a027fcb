package input

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mpwalsh/mp/poly"
	"mpwalsh/verify/set"
)

// The names that a header may give to each kind of column.
const (
	degreeNames      = "degree deg power exponent order"
	coefficientNames = "coefficient coefficients coeff coeffs coef value c"
	realNames        = "re real real_part x center_re z_re"
	imaginaryNames   = "im imag imaginary imaginary_part y center_im z_im"
	pointNames       = "center centers centre centres a z w point points value"
	leftNames        = "left lower low lo start from min a"
	rightNames       = "right upper high hi end to max b"

	columnNames = degreeNames + " " + coefficientNames + " " + realNames + " " + imaginaryNames + " " + pointNames + " " + leftNames + " " + rightNames
)

func joinComplex(re, im string) string {
	if strings.Trim(im, "+-0.") == "" && strings.Contains(im, "0") {
		return re
	}
	return "(" + re + ")+(" + im + ")*i"
}

// namedNumbers returns the numbers under one of the names, or under a real and an
// imaginary header.
func (t table) namedNumbers(names string) (numbers []string, found bool, err error) {
	ims, hasImaginary, imErr := t.column(imaginaryNames)
	if numbers, found, err = t.column(names); found && !hasImaginary {
		return numbers, true, err
	}
	if numbers, found, err = t.column(realNames); !found {
		return nil, false, nil
	}
	if err = errors.Join(err, imErr); err != nil {
		return nil, true, err
	}
	for k := range ims {
		numbers[k] = joinComplex(numbers[k], ims[k])
	}
	return numbers, hasImaginary, nil
}

// hasOnlyLabelsBeside reports whether no column but the named ones holds numbers,
// which might be degrees or further coefficients.
func (t table) hasOnlyLabelsBeside(names string) bool {
	for k, name := range t.header {
		if !slices.Contains(strings.Fields(names), name) &&
			!slices.ContainsFunc(t.rows, func(row []string) bool { return k >= len(row) || !isNumber(row[k]) }) {
			return false
		}
	}
	return true
}

// list returns the cells of a single row or column.
func (t table) list() ([]string, error) {
	cells, last := t.cells(), len(t.rows)-1
	// A row that a program wrapped has equal lines, but for a shorter last one.
	ragged := len(t.rows[0]) > 2 && len(t.rows[last]) < len(t.rows[0]) && table{rows: t.rows[:last]}.hasWidth(len(t.rows[0]))
	switch {
	case slices.Contains(cells, ""):
		return nil, errEmptyCell
	case last == 0 || t.hasWidth(1) || !t.grouped && !t.matrix && (t.wrapped || t.bracketed || ragged && len(t.header) < 2):
		return cells, nil
	}
	if k := slices.IndexFunc(cells[:min(len(cells), 100)], isTitle); k >= 0 {
		return nil, fmt.Errorf("entry %d, %.30q, is not a number", k+1, cells[k])
	}
	return nil, errors.New(`this is a table, not one row or column; name its columns in a header such as ` +
		`"degree,coefficient" or "re,im", or if its commas are decimal marks, write points`)
}

// Coefficients reads a polynomial from a list, highest degree first unless
// ascending is set, or from a table with a column of degrees.
func Coefficients(ctx context.Context, text string, ascending bool) (poly.Expression, error) {
	t, err := readTable(text, false)
	if err != nil {
		return poly.Expression{}, err
	}
	degrees, hasDegrees, degreeErr := t.column(degreeNames)
	cells, named, err := t.namedNumbers(coefficientNames)
	switch err = errors.Join(degreeErr, err); {
	case err != nil && hasDegrees:
	case hasDegrees && named:
		cells, err = byDegree(degrees, cells)
		ascending = true
	case hasDegrees:
		err = errors.New(`the table has degrees, but no column named "coefficient"`)
	case !named || err != nil || !t.hasOnlyLabelsBeside(coefficientNames+" "+realNames+" "+imaginaryNames):
		if cells, err = t.list(); err == nil {
			err = checkOrder(t.header, ascending)
		}
	}
	if err != nil {
		return poly.Expression{}, err
	}
	if ascending {
		slices.Reverse(cells)
	}
	return poly.ParseCoefficients(ctx, cells)
}

// checkOrder refuses a row under a header like a0,a1,a2 that is read the other way.
func checkOrder(header []string, ascending bool) error {
	isConstant := func(name string) bool { return strings.TrimLeft(name, "abcdefghijklmnopqrstuvwxyz_^") == "0" }
	switch {
	case len(header) > 1 && !ascending && isConstant(header[0]):
		return errors.New("the header puts the constant term first; add --ascending")
	case len(header) > 1 && ascending && isConstant(header[len(header)-1]):
		return errors.New("the header puts the constant term last; drop --ascending")
	}
	return nil
}

// byDegree returns the coefficients lowest degree first, with 0 for a missing degree.
func byDegree(degrees, coefficients []string) (cells []string, err error) {
	for i, text := range degrees {
		whole, fraction, _ := strings.Cut(text, ".")
		degree, err := strconv.Atoi(whole)
		switch {
		case degree > poly.MaxDegree:
			return nil, fmt.Errorf("%w: the degree may be at most 5,000", poly.ErrLimit)
		case err != nil || degree < 0 || strings.Trim(fraction, "0") != "":
			return nil, fmt.Errorf("row %d: the degree %.20q is not a whole number from 0 up", i+1, text)
		case degree < len(cells) && cells[degree] != "":
			return nil, fmt.Errorf("row %d: the degree %d comes twice", i+1, degree)
		}
		cells = append(cells, make([]string, max(0, degree+1-len(cells)))...)
		cells[degree] = coefficients[i]
	}
	for k := range cells {
		if cells[k] == "" {
			cells[k] = "0"
		}
	}
	return cells, nil
}

// Intervals reads pairs of endpoints.
func Intervals(ctx context.Context, text string) ([]set.Interval, error) {
	t, err := readTable(text, true)
	if err != nil {
		return nil, err
	}
	cells := t.cells()
	lefts, hasLefts, leftErr := t.column(leftNames)
	rights, hasRights, rightErr := t.column(rightNames)
	switch {
	case hasLefts && hasRights:
		cells, err = nil, errors.Join(leftErr, rightErr)
		for k := 0; k < len(lefts) && err == nil; k++ {
			cells = append(cells, lefts[k], rights[k])
		}
	case len(cells)%2 == 1:
		err = fmt.Errorf("there is an odd number of endpoints (%d); each interval needs two", len(cells))
	case t.hasWidth(2) && !slices.Contains(cells, ""):
	case t.grouped:
		err = errors.New("each pair of brackets must hold two endpoints")
	default:
		cells, err = t.list()
	}
	if err == nil && len(cells) > 2*set.MaxIntervals {
		err = fmt.Errorf("%w: there may be at most 1,024 intervals", poly.ErrLimit)
	}
	if err != nil {
		return nil, err
	}
	ends, err := parseCells(ctx, "endpoint", cells)
	var intervals []set.Interval
	for k := 0; k < len(ends); k += 2 {
		if !ends[k].IsReal() || !ends[k+1].IsReal() {
			return nil, fmt.Errorf("interval %d has an endpoint that is not real", k/2+1)
		}
		intervals = append(intervals, set.Interval{Left: ends[k].Re(), Right: ends[k+1].Re()})
	}
	return intervals, err
}

// parseCells reads numbers, and names one that fails by its role and its place.
func parseCells(ctx context.Context, role string, cells []string) ([]poly.Number, error) {
	numbers := make([]poly.Number, len(cells))
	for k, cell := range cells {
		var err error
		if numbers[k], err = poly.ParseNumber(ctx, cell); err != nil {
			return nil, fmt.Errorf("%s %d, %w", role, k+1, err)
		}
	}
	return numbers, nil
}

// complexCells reads one column of numbers or two of their parts. A lone row of two
// real numbers is one point if lonePair is set.
func (t table) complexCells(lonePair bool) ([]string, error) {
	if cells, named, err := t.namedNumbers(pointNames); named && (len(t.header) > 1 || err == nil) {
		return cells, err
	}
	cells := t.cells()
	if !t.hasWidth(2) || t.wrapped || len(t.rows) == 1 && !lonePair || slices.ContainsFunc(cells, isImaginary) {
		return t.list()
	}
	if slices.Contains(cells, "") {
		return nil, errEmptyCell
	}
	joined := make([]string, len(t.rows))
	for i, row := range t.rows {
		joined[i] = joinComplex(row[0], row[1])
	}
	return joined, nil
}

var centerLabel = pattern(`\pL_?\{?\d+\}?\s*&?=|\pL\(\d+\)\s*=`)

// Centers reads claimed centers, as texts for poly.ParseNumber. They may be labelled, as in "a_1 = 0.5".
func Centers(text string) ([]string, error) {
	if strings.Count(text, "=") > 0 && countFields(text) <= maxFields {
		text = centerLabel().ReplaceAllString(text, "")
	}
	t, err := readTable(text, false)
	if err != nil {
		return nil, err
	}
	return t.complexCells(false)
}

// Points reads the points of a file, in one column or two.
func Points(ctx context.Context, text string) ([]poly.Number, error) {
	t, err := readTable(text, true)
	if err != nil {
		return nil, err
	}
	cells, err := t.complexCells(!t.bracketed || strings.HasPrefix(strings.TrimSpace(text), "("))
	if err != nil {
		return nil, err
	}
	if len(cells) > 100_000 {
		return nil, fmt.Errorf("%w: there may be at most 100,000 points", poly.ErrLimit)
	}
	return parseCells(ctx, "point", cells)
}

// Point reads a point that was typed on the command line, or else a list of them.
func Point(ctx context.Context, text string) ([]poly.Number, error) {
	if commaNumber().MatchString(strings.TrimSpace(text)) {
		return nil, ambiguous(text, "the comma may be a decimal mark, or may separate x from y (write x+yi)")
	}
	z, err := poly.ParseNumber(ctx, text)
	words := strings.Fields(text)
	isPair := len(words) == 2 && isSigned(words[1]) && !isImaginary(words[0]) && !isImaginary(words[1])
	if isPair || err != nil && (len(words) > 1 || strings.ContainsAny(text, ",;")) && !errors.Is(err, poly.ErrLimit) {
		if points, listErr := Points(ctx, text); listErr == nil || isPair {
			return points, listErr
		}
	}
	return []poly.Number{z}, err
}

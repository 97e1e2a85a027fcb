package verify

import (
	"fmt"
	"math"
)

// The limits on products of sizes, each of which is within its own limit. They keep the numbers that
// a run holds at once, with the garbage between two collections, below about 2 GB.
const (
	// MaxComponentDigits bounds the digits times the number of components. For a [Map] of a
	// pre-image, the degree stands for that number.
	MaxComponentDigits = 20_000_000
	// MaxPointDigits bounds the digits times the number of points.
	MaxPointDigits = 40_000_000
	// MaxSeriesSize bounds (ℓ+10)·K·(D+K), for K terms of [Series] or the degree K of [Faber], with D
	// digits and ℓ components. The inverse series adds √K to ℓ.
	MaxSeriesSize = 500_000_000
)

// CheckPointDigits returns [ErrLimit] if that many points with that many digits are past [MaxPointDigits].
// [Green] and [Capacity] call it, and so may a caller that collects the values of a [Map].
func CheckPointDigits(points, digits int) error {
	return checkProduct(points, "points", digits, MaxPointDigits)
}

func (d *derivation) checkRoom(digits int) error {
	return checkProduct(d.Components, "components", digits, MaxComponentDigits)
}

// checkRoomForMap allows for the zeros of a polynomial, which the map holds.
func (d *derivation) checkRoomForMap(digits int) error {
	if p, isPreimage := d.set.Polynomial(); isPreimage {
		return checkProduct(p.Degree(), "zeros", digits, MaxComponentDigits)
	}
	return d.checkRoom(digits)
}

func checkProduct(count int, things string, digits, limit int) error {
	if count <= 0 || digits <= limit/count {
		return nil
	}
	return fmt.Errorf("%w: to bound the memory, %s × digits may be at most %d million; %d %s allow %d digits",
		ErrLimit, things, limit/1e6, count, things, limit/count)
}

// checkSeriesSize counts the lists of coefficients: one for each component, the powers that an
// inversion keeps, and ten for the recurrences and the text. Each term costs about a digit of precision.
func checkSeriesSize(components, terms, digits int, inverse bool) error {
	lists, formula := components+10, "(components + 10)"
	if inverse {
		lists, formula = lists+int(math.Sqrt(float64(terms))), "(components + 10 + √terms)"
	}
	most := MaxSeriesSize/(lists*max(terms, 1)) - terms
	if digits <= most {
		return checkProduct(components, "components", digits, MaxComponentDigits)
	}
	advice := "ask for fewer terms"
	if most > 0 {
		advice += fmt.Sprintf(", or for at most %d digits", most)
	}
	return fmt.Errorf("%w: to bound the memory, %s × terms × (digits + terms) may be at most %d million; %s", ErrLimit, formula, MaxSeriesSize/1_000_000, advice)
}

package green

import (
	"math"

	"mpwalsh/mp"
)

// Layout says how the components of a set lie.
//
// Deprecated: Leave it zero. [mpwalsh/algo.PlaneMap] maps any other pre-image, and needs no layout.
type Layout int

// The layouts.
//
// Deprecated: See [Layout].
const (
	// Symmetric components are each symmetric about the real line.
	Symmetric Layout = iota
	// ConjugatePair is two components that mirror each other in the real line.
	ConjugatePair
	// Single is one component without symmetry.
	Single
)

// sheets returns k if W is defined only up to multiples of 2πi/k, and else 0.
func (l Layout) sheets() int {
	switch l {
	case Single:
		return 1
	case ConjugatePair:
		return 2
	}
	return 0
}

// Residual returns value-target, less the nearest multiple of W's period.
//
// Deprecated: In the zero [Layout], it is value-target.
func Residual[T any](ar mp.Arithmetic[T], layout Layout, value, target mp.Complex[T]) mp.Complex[T] {
	residual := mp.Over(ar).Sub(value, target)
	if sheets := layout.sheets(); sheets > 0 {
		turns := math.Round(mp.ToFloat64(ar, residual.Im) * float64(sheets) / (2 * math.Pi))
		residual.Im = ar.Sub(residual.Im, ar.Mul(ar.Float(2*turns/float64(sheets)), ar.Pi()))
	}
	return residual
}

// symmetric reports whether the real line mirrors the set, as it does in the zero layout.
func (p Preimage[T]) symmetric() bool { return p.Layout != Single }

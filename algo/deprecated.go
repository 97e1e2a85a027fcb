package algo

import (
	"mpwalsh/mp"
	"mpwalsh/mp/green"
)

// symmetric reports whether the real line mirrors the set, as it does in the zero layout.
func (m Map[T]) symmetric() bool { return m.Layout != green.Single }

// residual is value-target in the zero layout.
func (m Map[T]) residual(value, target mp.Complex[T]) mp.Complex[T] {
	return green.Residual(m.Arithmetic, m.Layout, value, target)
}

// intoStrip moves the ends of a ray into 0 < Im W < π for a conjugate pair, whose W maps into that strip.
func (m Map[T]) intoStrip(far, target mp.Complex[T]) (from, to mp.Complex[T]) {
	if ar := m.Arithmetic; m.Layout == green.ConjugatePair {
		far.Im = ar.Ldexp(ar.Pi(), -1)
		target = mp.Over(ar).Add(far, m.residual(target, far))
	}
	return far, target
}

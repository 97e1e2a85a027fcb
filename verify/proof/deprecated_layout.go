package proof

import (
	"mpwalsh/mp/ball"
	"mpwalsh/mp/green"
)

// symmetric reports whether the real line mirrors the set, as it does in the zero layout.
func (m Map) symmetric() bool { return m.Layout != green.Single }

// residual is value-target in the zero layout.
func (m Map) residual(value, target ball.Complex) ball.Complex {
	return green.Residual(m.Prec, m.Layout, value, target)
}

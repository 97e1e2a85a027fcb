package syntax

import (
	"slices"
	"strings"
)

// modules are the packages, with their usual aliases, and the classes that a name may be taken from.
var modules = strings.Fields(`np numpy jnp jax cp cupy torch tf pd pandas sp scipy sc constants special linalg emath ma
	sympy sym sy smp symengine se sage all math cmath mp mpm mpmath iv fp gmpy gmpy2 flint fractions decimal builtins
	polynomial polynomials poly npp nppoly chebyshev cheb legendre hermite hermite_e laguerre interval
	base core main mathconstants staticarrays intervalsets intervalarithmetic java lang system std`)

// CheckPrefix refuses a dotted name at token i, unless modules are all that [Source.Name] drops from it.
// A letter is taken for an alias only if aliases is set, as it may otherwise be a factor.
func (s Source) CheckPrefix(i int, aliases bool) error {
	_, next := s.Name(i)
	if next == i {
		return nil
	}
	name := s.Text[s.At(i).Start:s.At(next-1).End]
	parts := strings.Split(name, ".")
	for _, part := range parts[:len(parts)-1] {
		if !slices.Contains(modules, lower(part)) && (!aliases || len(part) > 1 || isUnit(part)) {
			return Errorf(s.At(i), "%.30q is not known as a module; write %.30s alone, or * for a product", part, parts[len(parts)-1])
		}
	}
	return nil
}

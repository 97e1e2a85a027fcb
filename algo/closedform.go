package algo

import "mpwalsh/mp"

// The closed forms. Each runs in any arithmetic, and in balls it encloses the
// centers. Each assumes that the set is of its kind, which verify.Compare decides
// exactly, and returns nil if the data do not even have the right size.

// root returns the positive n-th root.
func root[T any](ar mp.Arithmetic[T], x T, n int) T {
	return ar.Pow(x, ar.Quo(ar.Int(1), ar.Int(n)))
}

// OneComponent returns the center -p_(n-1)/(n·p_n) of a connected pre-image.
func OneComponent[T any](ar mp.Arithmetic[T], degree int, lead, second mp.Complex[T]) []mp.Complex[T] {
	if degree < 1 {
		return nil
	}
	plane := mp.Over(ar)
	return []mp.Complex[T]{plane.Quo(second, plane.Scale(lead, ar.Int(-degree)))}
}

// TwoComponents is Theorem 3.1: two components, each symmetric about the real line.
func TwoComponents[T any](ar mp.Arithmetic[T], set Preimage[T]) []mp.Complex[T] {
	if len(set.Counts) != 2 || len(set.Values) != 1 {
		return nil
	}
	n := total(set.Counts)
	distance := func(own, other int) T {
		ratio := ar.Pow(ar.Quo(ar.Int(other), ar.Int(own)), ar.Quo(ar.Int(own), ar.Int(n)))
		return ar.Mul(ratio, root(ar, set.height(ar, 0), n))
	}
	n1, n2 := set.Counts[0], set.Counts[1]
	return mp.Over(ar).Reals([]T{ar.Sub(set.Mean, distance(n1, n2)), ar.Add(set.Mean, distance(n2, n1))})
}

// ConjugatePair returns μ ± i·exp(c_1), for two components that mirror each other
// in the real line. It extends the second case of Theorem 3.3.
func ConjugatePair[T any](ar mp.Arithmetic[T], set Preimage[T]) []mp.Complex[T] {
	if len(set.Values) != 1 {
		return nil
	}
	distance := root(ar, set.height(ar, 0), total(set.Counts))
	return []mp.Complex[T]{{Re: set.Mean, Im: ar.Neg(distance)}, {Re: set.Mean, Im: distance}}
}

// EvenPair is Theorem 3.3 (ii): two components of a real even polynomial with the
// leading coefficient p_n and the constant term p_0. They are conjugate in the
// theorem's second case.
func EvenPair[T any](ar mp.Arithmetic[T], degree int, lead, constant T, conjugate bool) []mp.Complex[T] {
	set := Preimage[T]{Counts: []int{degree}, Lead: ar.Abs(lead), Mean: ar.Int(0), Values: []T{ar.Abs(constant)}}
	centers := ConjugatePair(ar, set)
	if conjugate {
		return centers
	}
	return mp.Over(ar).Reals([]T{centers[0].Im, centers[1].Im})
}

// EvenPairMap is Theorem 3.3 (iii): Φ(z) = √(a_2² + exp(2·W(z))), where W is the
// set's complex potential (see package green). Taking the 2/n-th power through W
// gives the right branch, which the principal root does not. The outer root lies
// in the quadrant of z.
func EvenPairMap[T any](ar mp.Arithmetic[T], center, z, potential mp.Complex[T]) mp.Complex[T] {
	plane := mp.Over(ar)
	square := plane.Add(plane.Mul(center, center), plane.Exp(plane.Ldexp(potential, 1)))
	if ar.IsZero(plane.Abs(z)) {
		return z
	}
	// Φ(z)/z has a positive real part, so it is the principal root of its square.
	return plane.Mul(z, plane.Sqrt(plane.Quo(square, plane.Mul(z, z))))
}

// ThreeSymmetric is the formula of Theorem 4.2, which Example 4.3 uses: three
// components, each symmetric about the real line, with E = -E.
func ThreeSymmetric[T any](ar mp.Arithmetic[T], set Preimage[T]) []mp.Complex[T] {
	if len(set.Counts) != 3 || len(set.Values) != 2 {
		return nil
	}
	n, n2, n3 := total(set.Counts), set.Counts[1], set.Counts[2]
	divisor := ar.Mul(ar.Pow(ar.Int(n2), ar.Quo(ar.Int(n2), ar.Int(2*n))), ar.Pow(ar.Int(2*n3), ar.Quo(ar.Int(n3), ar.Int(n))))
	outer := ar.Quo(ar.Mul(ar.Sqrt(ar.Int(n)), root(ar, set.height(ar, 1), n)), divisor)
	return mp.Over(ar).Reals([]T{ar.Neg(outer), ar.Int(0), outer})
}

// Chebyshev returns the centers for P = α·T_n with α > 1:
// a_k = -s·cos((2k-1)π/2n), where sⁿ = (α+√(α²-1))/(2α).
func Chebyshev[T any](ar mp.Arithmetic[T], degree int, alpha T) []mp.Complex[T] {
	if degree < 1 || degree > maxDegree {
		return nil
	}
	s := root(ar, Preimage[T]{Lead: alpha, Values: []T{alpha}}.height(ar, 0), degree)
	var centers []T
	for k := range degree {
		// As a sine, which is exactly zero in the middle.
		sin, _ := ar.SinCos(ar.Quo(ar.Mul(ar.Pi(), ar.Int(2*k+1-degree)), ar.Int(2*degree)))
		centers = append(centers, ar.Mul(s, sin))
	}
	return mp.Over(ar).Reals(centers)
}

// Binomial returns the centers for P = α(z-c)ⁿ + β with β outside [-1,1]. They solve
// 2α(w-c)ⁿ = -(β+√(β²-1)), with the root that makes the sum larger.
func Binomial[T any](ar mp.Arithmetic[T], degree int, alpha, beta, c mp.Complex[T]) []mp.Complex[T] {
	if degree < 1 || degree > maxDegree {
		return nil
	}
	plane := mp.Over(ar)
	power := plane.Quo(plane.Mul(beta, outerFactor(ar, plane.Inv(beta))), alpha)
	// Any argument will do, so take one that no ball can straddle.
	angle := ar.Atan2(ar.Neg(power.Im), ar.Neg(power.Re))
	if ar.Sign(ar.Mid(power.Re)) > 0 {
		angle = ar.Add(ar.Pi(), ar.Atan2(power.Im, power.Re))
	}
	radius := root(ar, plane.Abs(power), degree)
	var centers []mp.Complex[T]
	for k := range degree {
		turn := plane.Cis(ar.Quo(ar.Add(angle, ar.Mul(ar.Pi(), ar.Int(2*k))), ar.Int(degree)))
		centers = append(centers, plane.Add(c, plane.Scale(turn, radius)))
	}
	return centers
}

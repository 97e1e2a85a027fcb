// Package ray follows rays to infinity, with proof, and reads their labels there. See
// docs/proof-plane.md.
//
// Both sides of Walsh's map are served by a monic polynomial Π of degree n, with
// Λ = log Π. A ray is the lift of the curve
//
//	Λ(τ) - Λ(0) = d·τ + Log(1+q·exp(-2dτ)) - Log(1+q),    τ ≥ 0, d = 1+iκ.
//
// For the lemniscate, Π = Q and q = 0. For the set, Π = P/p_n and q = (P+√(P²-1))⁻² at the
// start. Either way n·W = Λ - Log(1+q·exp(-2dτ)) rises by d·τ.
//
// # Glossary
//
// What is followed:
//
//   - field: the polynomial Π, given by its zeros and critical points.
//   - surface: a potential W = Σ m_k·log(z-c_k) + rest with real exponents, which has no Π. W takes the part of Λ.
//   - rest: the part of W that has no branches. A lemniscate has none.
//   - reach: a radius about 0 that holds the zeros, or the set.
//   - course: what fixes the rays from one point: the tilt κ, the damping q, and the phase, which is near Im n·W at the start.
//   - curve: the path of Λ(τ)-Λ(0), among values. The ray is its lift, among points. Its heading is d.
//   - rise: Λ less its value at the start of the ray.
//   - mark: the point of the curve at one time τ.
//   - sag: a bound on how far the curve strays from its chord between two marks.
//
// How it is followed:
//
//   - station: a disc about an exact point y, of a radius r so small that Λ is one-to-one on it.
//   - unit: r·Λ′(y), the scale of a station's values. In a view it is the exponent of the scale of lengths.
//   - place: the x for which a value is Λ(y) + x·unit. Its point is near y + r·x.
//   - covered: said of a place so small that the station is proved to take its value.
//   - link: the proof that two stations have the same point for one mark, where the ray passes from one to the next.
//   - chain: what follows a ray through linked stations.
//   - trail: a chain on a surface.
//   - stride, step, pace: guesses of log2 of the time to the next mark and of the next station's center, and a factor
//     that shortens both after a failure.
//   - far: said of a station from which |z| only grows along the ray. The chain ends there.
//   - lost: said of a ray that could not be followed. That is a refusal, and proves nothing.
//
// What is read:
//
//   - label: for a field, which of the n branches of W at infinity the ray arrives on; see [Course].
//   - bearings: for each c_k, arg(z-c_k) counted in quadrants. They choose a branch of W.
//   - sheets: multiples of 2πi between two branches of a logarithm. On a surface, one for each c_k gives the label.
//   - turn: an argument, known roughly, but well enough to choose a branch.
//   - winding: a product that counts the quadrants through which it turns.
//
// At a critical point:
//
//   - saddle: a disc about it on which the function is a power times 1+η. The order is that power's exponent.
//   - rim: the boundary of that disc.
//   - wobble: the bound on |η|.
//   - peak: a critical point of a Green's function that is enclosed, with the first coefficient of W′ there.
//   - neck: a path near a critical point that is not enclosed, because the field is too weak there. Its pass holds that point's
//     value and sheets, a gate is the station that a ray from one end crosses at a level above all necks, and the floor is g there.
//   - swing: a bound on the change of the function near the critical point.
//
// In the arithmetic:
//
//   - discs, balls: the two kinds of numbers of a chain, in float64 and at any precision.
//   - view: the points of a field in float64, as seen from one point. A rough view rounds them and then subtracts,
//     and a close view subtracts in balls first.
//   - shadow: a point rounded to float64.
//   - blur: a bound on the absolute error of a point or a value.
//   - horizon: log2 of the distance beyond which a view draws points in. The view's excess sums the exponents so removed.
//   - survey: a product of differences at y, with its logarithmic derivative (bend), a bound on the second-order
//     term (spread), and one on the reciprocal of the distance to the nearest point (nearness).
//   - reading: the value and slope of a surface at a point, and its clearance, a lower bound on the distance to the set.
package ray

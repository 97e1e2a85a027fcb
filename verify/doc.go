// Package verify is the front door of mpwalsh. It proves the data of Walsh's
// conformal map Φ from the outside of a set E onto the outside of the lemniscate
// L = {w : ∏|w-a_k|^m_k ≤ cap E}.
//
//   - [Certify] proves the centers a_k, the exponents m_k and the capacity.
//   - [Golden] adds what a test of another program needs.
//   - [Read] and [Check] prove a stored certificate again.
//   - [Green] proves the Green's function and its critical points, without the centers.
//   - [Capacity] proves the capacity and the Green's function, without the critical points.
//   - [Map] proves values of Φ and of its inverse, and [Series] their coefficients at infinity.
//   - [Faber] proves the coefficients of a Faber-Walsh polynomial.
//   - [Compare] and [Judge] count the correct digits of unproved results.
//
// [Map.Float64] and [FaberPolynomial] give values in float64, without proof.
//
// Sets come from package [mpwalsh/verify/set]. Everything is safe for concurrent
// use, and stops with the context's error when that ends.
package verify

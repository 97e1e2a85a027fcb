package fit

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// site is a point of the unit disc near which the terms of a shape should be singular, from a level on.
type site struct {
	at    complex128
	level float64 // log2 of its strength
}

const (
	// fading is the bits by which an image in a neck is weaker than the one before.
	fading    = 2
	maxImages = 4096
	// widest is the spacing of sites that reach the circle, in the disc's own metric. Each costs a division at every point.
	widest = 0.55
)

// image returns the parameter of the mirror image of z in a shape. The point belongs to the source, and
// lies in it or on its second sheet. That counts only if the way to it leads between the source's foci.
func (o outline) image(z complex128, source outline, onSecondSheet bool) (b complex128, seen bool) {
	au, _ := o.invert(z)
	b = cmplx.Conj(o.a / au)
	if size := cmplx.Abs(b); !(size < 1) || !onSecondSheet {
		return b, size < 1
	}
	focus := cmplx.Sqrt(4 * source.a * source.b)
	from, to := (o.point(b/complex(cmplx.Abs(b), 0))-source.center)/focus, (z-source.center)/focus
	return b, imag(from)*imag(to) < 0 && math.Abs(real(from)+(real(to)-real(from))*imag(from)/(imag(from)-imag(to))) < 1.01
}

func (o outline) point(u complex128) complex128 { return o.center + o.a*u + o.b/u }

func (o outline) isOnSecondSheet(u complex128) bool { return norm(u)*cmplx.Abs(o.a) < cmplx.Abs(o.b) }

// images follows the foci or corners of each shape of a pair through their reflections in both, and returns those in the own.
//
// The field continues into a shape by reflection, so its singularities there are such images. Those that
// run into a neck cancel each other, and matter only at a high accuracy.
func (p pair) images() (sites []site) {
	shapes := [2]outline{p.own, p.other}
	for start, first := range shapes {
		for _, z := range first.singularities() {
			source, hidden, last, level := start, false, complex(1, 0), 0.0
			for range maxImages {
				mirror := shapes[1-source]
				b, seen := mirror.image(z, shapes[source], hidden)
				if !seen || b == 0 {
					break
				}
				if source == 1 {
					if norm(b) > norm(last) {
						level -= 2 * fading
					}
					if norm(b-last) < 1e-4*norm(complex(1-norm(b), 0))/float64(maxImages) {
						break
					}
					// The other shape's terms are singular at both solutions of ψ(u) = z, and the own must cancel them.
					sites, last = append(sites, site{b, level}, site{cmplx.Conj(b) * mirror.b / mirror.a, level}), b
				}
				if z, hidden, source = mirror.mirrored(z, b), mirror.isOnSecondSheet(b), 1-source; cmplx.IsNaN(z) {
					break
				}
			}
		}
	}
	return sites
}

// sitesOf returns well-spaced points on a tree that joins 0 to the images in shape k. The function has
// branch points there, and the tree stands for its cuts.
func (l *layout) sitesOf(k int) (tree []site, spacing float64) {
	var all []site
	for i, p := range l.pairs[k] {
		if i != k && p.gap < 8*p.own.reach() {
			all = append(all, p.images()...)
		}
	}
	slices.SortStableFunc(all, func(x, y site) int { return cmp.Compare(y.level, x.level) })
	for _, s := range all {
		spacing = max(spacing, widest*cmplx.Abs(s.at))
	}
	spacing = max(spacing, 0.02)
	tree = []site{{}}
	for _, s := range all {
		from := slices.MinFunc(tree, func(x, y site) int { return cmp.Compare(apartSquared(x.at, s.at), apartSquared(y.at, s.at)) }).at
		way := (s.at - from) / (1 - cmplx.Conj(from)*s.at)
		length := math.Atanh(min(cmplx.Abs(way), 1-finestGap/16))
		if length < 0.7*spacing {
			continue
		}
		steps := math.Round(length / spacing)
		for step := 1.0; step <= steps; step++ {
			move := way * complex(math.Tanh(length*step/steps)/cmplx.Abs(way), 0)
			tree = append(tree, site{(from + move) / (1 + cmplx.Conj(from)*move), s.level})
		}
	}
	return tree, spacing
}

// apartSquared is the squared distance between two points in the disc's own metric, which is below 1.
func apartSquared(p, q complex128) float64 { return norm(p-q) / norm(1-cmplx.Conj(p)*q) }

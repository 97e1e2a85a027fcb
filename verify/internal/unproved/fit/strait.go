package fit

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// strait is the line midway between two close shapes, in the units of their pair. The field fades
// along it from both ends, by π/width for each unit of length.
type strait struct {
	k, i   int
	points []complex128
	depths []float64 // the bits by which it has faded from the first point
	rooms  []float64 // the distances to the shapes
	// corners are the indices of the points between which the line is straight.
	corners []int
}

func (s strait) depth() float64 { return s.depths[len(s.depths)-1] }

// across returns the distances to both shapes, and their normals of the length 1.
func (p *pair) across(z complex128) (distances [2]float64, normals [2]complex128) {
	for j, o := range [2]outline{p.own, p.other} {
		distances[j], normals[j] = o.nearest(z)
	}
	return distances, normals
}

// midway moves a point to where both shapes are equally far. It returns the direction of the line there,
// and reports whether the shapes still face each other.
func (p *pair) midway(z complex128) (_, direction complex128, facing bool) {
	for range 6 {
		d, n := p.across(z)
		direction = n[0] - n[1]
		if facing = d[0] > 0 && d[1] > 0 && norm(direction) > 3.3; !facing {
			break
		}
		z += direction * complex((d[1]-d[0])/norm(direction), 0)
	}
	return z, direction * complex(0, 1/cmplx.Abs(direction)), facing
}

// narrowest finds that point of the line that parts the shapes. The sum of the distances is convex along it.
func (p *pair) narrowest() complex128 {
	if p.hasFigure() {
		return p.middle
	}
	n, reach := p.normal, 1.1*p.own.reach()
	origin := n * complex(cmplx.Abs(cmplx.Conj(n)*p.own.a+n*cmplx.Conj(p.own.b))+p.gap/2, 0)
	width := func(t float64) float64 {
		d, _ := p.across(origin + n*complex(0, t))
		return d[0] + d[1]
	}
	low, high := -reach, reach
	for range 70 {
		left, right := 0.6*low+0.4*high, 0.4*low+0.6*high
		switch excess := width(right) - width(left); {
		case excess > 1e-3*p.gap:
			high = right
		case excess < -1e-3*p.gap:
			low = left
		default:
			low, high = (low+left)/2, (right+high)/2
		}
	}
	return origin + n*complex(0, low)
}

const stepsOfAChord = 16

// chords follows the line from a point to one end, in steps as long as its width allows.
func (l *layout) chords(k, i int, z, heading complex128) (corners []complex128) {
	p := &l.pairs[k][i]
	room := func(z complex128) float64 {
		d, _ := p.across(z)
		return min(d[0], d[1])
	}
	step := min(p.own.reach(), p.other.reach())
	for range 400 {
		next, direction, facing := p.midway(z + heading*complex(step, 0))
		here, there := room(z), room(next)
		if !facing || there > 6*here || here > 6*there || room((z+next)/2) < 0.6*min(here, there) || real(quo(next-z, heading)) < step/2 || l.isBlocked(k, i, z, next, min(here, there)) {
			if step /= 2; step < here/2 {
				break
			}
			continue
		}
		if heading = direction; real(quo(next-z, direction)) < 0 {
			heading = -direction
		}
		z, corners, step = next, append(corners, next), 4*step
	}
	return corners
}

// isBlocked reports whether a third shape comes within some room of a chord between shapes k and i.
func (l *layout) isBlocked(k, i int, from, to complex128, room float64) bool {
	for j, third := range l.pairs[k] {
		scale := complex(math.Ldexp(1, min(max(l.pairs[k][i].exp-third.exp, -500), 500)), 0)
		if j == k || j == i || third.gap > 4*third.own.reach() {
			continue
		}
		for t := 0.0; t <= 1; {
			z := (from + (to-from)*complex(t, 0)) * scale
			distance, _ := third.other.nearest(z)
			if distance /= real(scale); !(distance > room/2) {
				return true
			}
			t += max(distance/cmplx.Abs(to-from)/2, 1.0/1024)
		}
	}
	return false
}

// straitOf reports false if the shapes do not face each other.
func (l *layout) straitOf(k, i int) (s strait, ok bool) {
	p := &l.pairs[k][i]
	start, heading, facing := p.midway(p.narrowest())
	if !facing {
		return s, false
	}
	back := l.chords(k, i, start, -heading)
	slices.Reverse(back)
	corners := slices.Concat(back, []complex128{start}, l.chords(k, i, start, heading))
	s = strait{k: k, i: i}
	lastWidth := 0.0
	add := func(z complex128) {
		d, _ := p.across(z)
		depth := 0.0
		if n := len(s.points) - 1; n >= 0 {
			depth = s.depths[n] + math.Pi/math.Ln2*cmplx.Abs(z-s.points[n])/math.Sqrt(lastWidth*(d[0]+d[1]))
		}
		s.points, s.depths, s.rooms, lastWidth = append(s.points, z), append(s.depths, depth), append(s.rooms, min(d[0], d[1])), d[0]+d[1]
	}
	for j, corner := range corners {
		for step := 1.0; j > 0 && step < stepsOfAChord; step++ {
			add(corners[j-1] + (corner-corners[j-1])*complex(step/stepsOfAChord, 0))
		}
		add(corner)
		s.corners = append(s.corners, len(s.points)-1)
	}
	return s, len(corners) > 1 && s.depth() > 0
}

// at returns the point of a depth, and the index of the first listed point that is not before it.
func (s strait) at(depth float64) (complex128, int) {
	j, _ := slices.BinarySearch(s.depths, depth)
	j = min(max(j, 1), len(s.depths)-1)
	share := min(max((depth-s.depths[j-1])/(s.depths[j]-s.depths[j-1]), 0), 1)
	return s.points[j-1] + (s.points[j]-s.points[j-1])*complex(share, 0), j
}

// straits returns those of the close pairs, deepest first.
func (l *layout) straits() (all []strait) {
	for _, v := range l.close {
		if s, ok := l.straitOf(v[0], v[1]); ok {
			all = append(all, s)
		}
	}
	slices.SortStableFunc(all, func(x, y strait) int { return cmp.Compare(y.depth(), x.depth()) })
	return all
}

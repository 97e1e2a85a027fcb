package geometry

import (
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
)

// skeleton describes a union of shapes, whatever the way in which its paths were typed.
type skeleton struct {
	// nodes are the discs, segments and ellipses, and the ends and corners of the paths as segments of length 0.
	nodes []Shape
	// links are the pieces between corners, in both directions, by the indices of their ends.
	links map[[2]int]piece
}

func skeletonOf(ctx context.Context, shapes []Shape) skeleton {
	s := skeleton{links: map[[2]int]piece{}}
	for _, f := range shapes {
		if !f.IsPath() {
			s.nodes = append(s.nodes, f)
			continue
		}
		pieces := join(f.Kind, f.corners(ctx))
		if f.Kind == Polyline && len(pieces) == 1 {
			s.nodes = append(s.nodes, pieces[0].chord())
			continue
		}
		indices := map[*point]int{}
		for _, v := range pieces {
			for _, end := range []*point{v.p, v.q} {
				if _, known := indices[end]; !known {
					indices[end], s.nodes = len(s.nodes), append(s.nodes, Shape{Kind: Segment, Center: end.exactly})
				}
			}
			i, j := indices[v.p], indices[v.q]
			s.links[[2]int{i, j}], s.links[[2]int{j, i}] = v, piece{v.q, v.m, v.p}
		}
	}
	return s
}

// corners returns the vertices, without those that are proved to lie between their neighbors.
func (f Shape) corners(ctx context.Context) (corners []*point) {
	v, n := pointsOf(f.Vertices...), len(f.Vertices)
	for k, z := range v {
		isEnd := f.Kind != Polygon && (k == 0 || k == n-1)
		if isEnd || !not(turns(ctx, v[(k+n-1)%n], z, v[(k+1)%n])).holds {
			corners = append(corners, z)
		}
	}
	return corners
}

// keepsLinks reports whether a motion that takes node i to node images[i] is proved to take each link to one.
func (s skeleton) keepsLinks(ctx context.Context, images []int, mirrors bool) bool {
	for ends, f := range s.links {
		g, found := s.links[[2]int{images[ends[0]], images[ends[1]]}]
		if mirrors { // that conjugates the bend, as the other direction does
			f.p, f.q = f.q, f.p
		}
		if !found || !decide(ctx, func(r ring[ball.Ball]) truth { return r.bendAlike(f, g) }, func(r ring[exact.Real]) truth { return r.bendAlike(f, g) }).holds {
			return false
		}
	}
	return true
}

func (r ring[T]) bendAlike(f, g piece) truth {
	ratio := r.over(r.bend(f), r.bend(g))
	return and(r.positive(ratio[0]), not(r.nonzero(ratio[1])))
}

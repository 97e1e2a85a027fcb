package conformal

import (
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/analysis"
)

// Landmark is a critical point of the Green's function, with its value there.
type Landmark struct {
	Point
	Multiplicity int
	Green        ball.Ball
}

// Landmarks encloses the capacity, and the distinct critical points in their order. It does not
// solve for the centers.
func (s *Solver) Landmarks(ctx context.Context, bits int) (capacity ball.Ball, landmarks []Landmark, err error) {
	found, err := s.Set.Landmarks(ctx, bits)
	if err != nil {
		return capacity, nil, err
	}
	points, order, err := s.geometry.inOrder(found)
	if err != nil {
		return capacity, nil, err
	}
	for _, j := range order {
		landmarks = append(landmarks, Landmark{points[j], found.Critical[j].Multiplicity, found.Greens[j]})
	}
	return found.Capacity, landmarks, nil
}

func (g *line) inOrder(found analysis.Landmarks) ([]Point, []int, error) {
	xs := make([]ball.Ball, len(found.Critical))
	for j, root := range found.Critical {
		xs[j] = root.At.Re
	}
	return g.points(xs), indices(len(xs)), nil
}

func (g *planar) inOrder(found analysis.Landmarks) (points []Point, order []int, err error) {
	critical, err := arrange(g.facts.Symmetry, found.Critical)
	if err == nil {
		order, err = critical.order(found.Capacity)
	}
	return critical.points, order, err
}

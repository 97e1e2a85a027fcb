package conformal

import (
	"context"

	"mpwalsh/mp/ball"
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
	found, err := s.Shape.Landmarks(ctx, bits)
	if err != nil {
		return capacity, nil, err
	}
	var points []Point
	order := indices(len(found.Critical))
	if onLine, ok := s.geometry.(*line); ok {
		xs := make([]ball.Ball, len(order))
		for j, root := range found.Critical {
			xs[j] = root.At.Re
		}
		points = onLine.points(xs)
	} else {
		critical, err := arrange(s.Symmetry, found.Critical)
		if err == nil {
			order, err = critical.order(found.Capacity)
		}
		if points = critical.points; err != nil {
			return capacity, nil, err
		}
	}
	for _, j := range order {
		landmarks = append(landmarks, Landmark{points[j], found.Critical[j].Multiplicity, found.Greens[j]})
	}
	return found.Capacity, landmarks, nil
}

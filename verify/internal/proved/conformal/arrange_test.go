package conformal

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/mp/ball"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/plane/ray"
)

func boxes(radius float64, mids ...complex128) (roots []ray.Root) {
	for _, z := range mids {
		r := rough.Float(radius)
		roots = append(roots, ray.Root{At: ball.Complex{Re: rough.Float(real(z)).Widen(r), Im: rough.Float(imag(z)).Widen(r)}})
	}
	return roots
}

func TestOnlySymmetriesFixCoordinates(t *testing.T) {
	horizontal, vertical, turn := analysis.Symmetry{Horizontal: true}, analysis.Symmetry{Vertical: true}, analysis.Symmetry{Turn: true}
	for _, c := range []struct {
		symmetry analysis.Symmetry
		centers  []complex128
		re, im   []bool
	}{
		{analysis.Symmetry{}, []complex128{0, 1, -1}, []bool{false, false, false}, []bool{false, false, false}},
		{analysis.Symmetry{}, []complex128{0}, []bool{true}, []bool{true}},
		{horizontal, []complex128{-2, 1 + 1i, 1 - 1i}, []bool{false, false, false}, []bool{true, false, false}},
		{horizontal, []complex128{1i, -1i}, []bool{true, true}, []bool{false, false}},
		{horizontal, []complex128{1, -1}, []bool{false, false}, []bool{true, true}},
		{vertical, []complex128{-2i, 1 + 1i, -1 + 1i}, []bool{true, false, false}, []bool{false, false, false}},
		{vertical, []complex128{1, -1}, []bool{false, false}, []bool{true, true}},
		{turn, []complex128{1i, -1i}, []bool{false, false}, []bool{false, false}},
		{turn, []complex128{1, 0, -1}, []bool{false, true, false}, []bool{false, true, false}},
	} {
		a, err := arrange(c.symmetry, boxes(0.01, c.centers...))
		require.NoError(t, err)
		a.useMean()
		for k, point := range a.points {
			assert.Equal(t, []bool{c.re[k], c.im[k], c.re[k], c.im[k]}, []bool{point.FixedRe, point.FixedIm, point.Re.IsZero(), point.Im.IsZero()}, "%v", c)
		}
	}
}

func TestCrowdedPointsAreNotFixed(t *testing.T) {
	for symmetry, mids := range map[analysis.Symmetry][]complex128{
		{Horizontal: true}: {1 + 0.005i, 1 - 0.005i},
		{Vertical: true}:   {1, 2},
		{Turn: true}:       {0.005, -0.012},
	} {
		_, err := arrange(symmetry, boxes(0.01, mids...))
		assert.Same(t, errCrowded, err, "%v", symmetry)
	}
}

// Float64 cannot tell these apart.
func TestCloseMirrorImagesAreMatchedInBalls(t *testing.T) {
	near := func(re, im int) ray.Root {
		return ray.Root{At: ball.Complex{Re: ball.Prec(200).Add(rough.Int(1), rough.Int(re).Ldexp(-99)), Im: rough.Int(im).Ldexp(-99)}}
	}
	a, err := arrange(analysis.Symmetry{Horizontal: true}, []ray.Root{near(0, 1), near(1, 0), near(0, -1), near(0, 0)})
	require.NoError(t, err)
	assert.Equal(t, []int{2, 1, 0, 3}, a.above)
}

func TestTiesAreRelativeToTheCapacity(t *testing.T) {
	a, err := arrange(analysis.Symmetry{}, boxes(1e-200, 1i, 1e-110-1i))
	require.NoError(t, err)
	order, err := a.order(rough.Float(1e-20))
	assert.Equal(t, []any{[]int{0, 1}, nil}, []any{order, err})
}

func TestOrder(t *testing.T) {
	for name, c := range map[string]struct {
		symmetry analysis.Symmetry
		points   []ray.Root
		want     []int // nil if it is undecided
	}{
		"by real parts":        {points: boxes(0.01, 2, -1+5i, 1-1i), want: []int{1, 2, 0}},
		"mirror images":        {analysis.Symmetry{Horizontal: true}, boxes(0.01, 1+1i, 1-1i, -2), []int{2, 1, 0}},
		"a possible tie":       {points: boxes(0.01, 1i, -1i)},
		"a tie":                {points: boxes(1e-120, 1i, 1e-110-1i), want: []int{1, 0}},
		"nearly a tie":         {points: boxes(1e-120, 1i, 1e-90-1i), want: []int{0, 1}},
		"close along a line":   {points: boxes(1e-300, 1e-110, 1e-250i), want: []int{1, 0}},
		"far from a line":      {points: boxes(1e-300, 1e-110, 1e-150i), want: []int{0, 1}},
		"one point twice":      {points: boxes(0, 1, 1)},
		"past a wide neighbor": {points: append(boxes(0.001, 0, 0.1), boxes(0.5, 0.9+1i, 9)...)},
	} {
		a, err := arrange(c.symmetry, c.points)
		require.NoError(t, err)
		got, err := a.order(rough.Int(1))
		assert.Equal(t, c.want, got, name)
		assert.Equal(t, c.want == nil, err != nil, name)
	}
}

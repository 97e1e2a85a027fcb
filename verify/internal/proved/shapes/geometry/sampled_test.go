package geometry_test

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mpwalsh/verify/internal/unproved/closest"
	"mpwalsh/verify/set"
)

// sampled is a shape's text, points along its boundary, and a test for its inside.
type sampled struct {
	text   string
	points []complex128
	covers func(z complex128) bool
}

// spacing bounds the distance of neighboring samples.
const spacing = 0.04

func (s *sampled) follow(length float64, at func(float64) complex128) {
	n := int(length/spacing) + 1
	for k := range n + 1 {
		s.points = append(s.points, at(float64(k)/float64(n)))
	}
}

func drawSampled(t *rapid.T) (s sampled) {
	draw := func() complex128 {
		return complex(float64(rapid.IntRange(-2, 2).Draw(t, "re")), float64(rapid.IntRange(-2, 2).Draw(t, "im")))
	}
	p, m, q, kind := draw(), draw(), draw(), rapid.SampledFrom(strings.Fields("arc arc polyline polygon ellipse")).Draw(t, "kind")
	s.text, s.covers = fmt.Sprintf("%s(%v,%v,%v)", kind, p, m, q), func(complex128) bool { return false }
	if kind == "ellipse" {
		s.text = fmt.Sprintf("ellipse(%v,%v,1/2)", p, m/2)
	}
	if _, err := set.ParseShapes(context.Background(), s.text); err != nil {
		t.Skip()
	}
	side := func(p, q complex128) {
		s.follow(cmplx.Abs(q-p), func(x float64) complex128 { return p + (q-p)*complex(x, 0) })
	}
	switch kind {
	case "arc":
		w := (q - p) / (m - p)
		center := p + (m-p)*(w-w*cmplx.Conj(w))/complex(0, 2*imag(w))
		turn := math.Copysign(math.Mod(math.Copysign(1, imag(w))*cmplx.Phase((q-center)/(p-center))+2*math.Pi, 2*math.Pi), imag(w))
		s.follow(math.Abs(turn)*cmplx.Abs(p-center), func(x float64) complex128 { return center + (p-center)*cmplx.Rect(1, turn*x) })
	case "ellipse":
		unit := m / complex(cmplx.Abs(m), 0)
		s.follow(10, func(x float64) complex128 {
			return p + unit*complex(cmplx.Abs(m)*math.Cos(2*math.Pi*x), math.Sin(2*math.Pi*x))/2
		})
		s.covers = func(z complex128) bool { return math.Hypot(real((z-p)/m), imag((z-p)/unit)) < 0.5 }
	case "polygon":
		side(q, p)
		s.covers = func(z complex128) bool {
			return math.Abs(cmplx.Phase((m-z)/(p-z))+cmplx.Phase((q-z)/(m-z))+cmplx.Phase((p-z)/(q-z))) > 6
		}
		fallthrough
	default:
		side(p, m)
		side(m, q)
	}
	return s
}

func TestPathsAgreeWithSampling(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, g := drawSampled(t), drawSampled(t)
		text, square := f.text+" "+g.text, math.Inf(1)
		for _, z := range f.points {
			for _, w := range g.points {
				square = min(square, real(z-w)*real(z-w)+imag(z-w)*imag(z-w))
			}
		}
		gap := math.Sqrt(square)
		if isNested := f.covers(g.points[0]) || g.covers(f.points[0]); !disjoint(t, text) {
			require.True(t, gap < spacing || isNested, text)
		} else {
			require.False(t, isNested, text)
			_, _, distance, err := closest.Pair(context.Background(), shapes(t, text))
			require.NoError(t, err)
			rough, _ := distance.Float64()
			require.Greater(t, rough, 1e-7, text)
			require.InDelta(t, gap, rough, spacing, text)
		}
	})
}

package algo

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/mp"
)

// slitsOf makes the data of a known lemniscate with simple saddles, by following its rays outwards.
func slitsOf(t testing.TB, centers []complex128, exponents []float64) Slits[float64] {
	t.Helper()
	ar := mp.Float64{}
	s, points := Slits[float64]{Exponents: exponents, Tilt: 0.1234}, make([]mp.Complex[float64], len(centers))
	var mean complex128
	for k, center := range centers {
		points[k], mean = fromShadow(ar, center), mean+complex(exponents[k], 0)*center
	}
	s.Mean = fromShadow(ar, mean)
	derivatives := func(z complex128) (first, second, poles complex128) {
		for k, center := range centers {
			inverse := 1 / (z - center)
			term := complex(exponents[k], 0) * inverse
			first, second, poles = first+term, second-term*inverse, poles+inverse
		}
		return first, second, poles
	}
	var saddles []mp.Complex[float64]
	for j := range len(centers) - 1 { // Newton's method, with the known saddles divided out
		z := centers[j] + 0.01 + 0.013i
		for range 500 {
			first, second, poles := derivatives(z)
			for _, known := range saddles {
				poles -= 1 / (z - shadow(ar, known))
			}
			z -= first / (second + first*poles)
		}
		saddles = append(saddles, fromShadow(ar, z))
	}
	ground, heading := newTerrain(ar, points, saddles, exponents, nil), complex(1, s.Tilt)
	for j, saddle := range saddles {
		top := ground.standAt(saddle, make([]float64, len(centers)))
		_, second, _ := derivatives(shadow(ar, saddle))
		_, room := ground.obstacles.nearest(saddle, len(centers)+j)
		out := cmplx.Rect(math.Exp2(room-6), cmplx.Phase(heading/second)/2)
		var rays [][]int
		for _, offset := range []complex128{out, -out} {
			h := &hiker[float64]{stance: ground.standAt(fromShadow(ar, shadow(ar, saddle)+offset), top.phases), start: top.value, heading: fromShadow(ar, heading)}
			h.time = h.value.Re - top.value.Re
			require.NoError(t, ground.walk(t.Context(), h, 1, false, func() bool { return h.value.Re > farRadius }))
			sheets := make([]int, len(centers))
			for k, phase := range h.phases {
				sheets[k] = int(math.Round((h.phases[0] - phase) / (2 * math.Pi)))
			}
			rays = append(rays, sheets)
		}
		s.Levels, s.Sheets = append(s.Levels, top.value), append(s.Sheets, rays)
	}
	return s
}

// scattered returns a bent grid within the unit square, with exponents over that many decades.
func scattered(side int, decades float64) (centers []complex128, exponents []float64) {
	sum := 0.0
	for k := range side * side {
		at := complex(float64(k%side), float64(k/side)) + cmplx.Rect(0.3, float64(k*k))
		weight := math.Pow(10, -decades*math.Mod(float64(k)*math.Phi, 1))
		centers, exponents, sum = append(centers, at/complex(float64(side), 0)), append(exponents, weight), sum+weight
	}
	for k := range exponents {
		exponents[k] /= sum
	}
	return centers, exponents
}

func TestSlitsGiveBackAKnownLemniscate(t *testing.T) {
	for side := 2; side <= 5; side++ {
		for _, decades := range []float64{0, 1, 3, 6} {
			t.Run(fmt.Sprint(side, " by ", side, " over ", decades, " decades"), func(t *testing.T) {
				centers, exponents := scattered(side, decades)
				_, result, err := slitsOf(t, centers, exponents).Solve(t.Context(), mp.Float64{})
				require.NoError(t, err)
				for k, center := range result.Centers {
					require.Less(t, cmplx.Abs(shadow(mp.Float64{}, center)-centers[k]), 1e-7)
				}
				require.Less(t, result.Steps, 1000)
			})
		}
	}
}

func TestSlitsRefuseChordsThatCrossOrRepeat(t *testing.T) {
	nothing, level := []int{0, 0, 0, 0}, mp.Complex[float64]{Re: -1}
	for _, second := range [][]int{{0, 1, 1, 0}, {1, 1, 0, 0}} {
		s := Slits[float64]{Exponents: []float64{0.25, 0.25, 0.25, 0.25}, Levels: []mp.Complex[float64]{level, level, level},
			Sheets: [][][]int{{nothing, {1, 1, 0, 0}}, {nothing, second}, {nothing, {1, 0, 0, 0}}}}
		_, _, err := s.Solve(t.Context(), mp.Float64{})
		require.ErrorIs(t, err, ErrComponents)
	}
}

func BenchmarkSlits(b *testing.B) {
	centers, exponents := scattered(10, 3)
	s := slitsOf(b, centers, exponents)
	for b.Loop() {
		_, result, err := s.Solve(b.Context(), mp.Float64{})
		require.NoError(b, err)
		b.ReportMetric(float64(result.Steps), "steps")
	}
}

package conformal

import (
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/proof"
)

// The guides supply approximations. Nothing relies on what they say. Their errors may come from loop.More.

// LineGuide approximates for one set whose centers are real.
type LineGuide interface {
	// Centers aims at that many bits of each gap.
	Centers(ctx context.Context, system analysis.System, hint []ball.Complex, bits int) (centers, saddles []ball.Ball, err error)
	Images(ctx context.Context, m proof.Map) (Images, error)
}

// CenterGuide approximates for one set whose centers are anywhere.
type CenterGuide interface {
	// Lemniscate aims at a proof of that many bits, and says how many more that takes.
	// The saddles are in the order of the set's levels.
	Lemniscate(ctx context.Context, bits int) (guess plane.Lemniscate, slack int, err error)
	// Reject says that the last guess was a solution, but not Walsh's.
	Reject()
}

// PlaneGuide is that of a pre-image.
type PlaneGuide interface {
	CenterGuide
	Images(m *plane.Map) (Images, error)
}

// WeightedGuide is that of shapes. Center k belongs to shape k.
type WeightedGuide interface {
	CenterGuide
	Images(m *plane.WeightedMap) (Images, error)
}

// Images approximates Φ, or Φ⁻¹, in normal form. It is safe for concurrent use.
type Images interface {
	// Float64 does all its arithmetic in float64.
	Float64(ctx context.Context, z complex128, inverse bool) (complex128, error)
	// Guess finds the image at that precision, where 53 is float64.
	Guess(ctx context.Context, x ball.Complex, inverse bool, bits int) (ball.Complex, error)
}

// guessAtRisingPrecisions tries a guess from float64, and then from math/big up to prec.
func guessAtRisingPrecisions(prec ball.Prec, try func(bits int) error) (err error) {
	for bits := 53; ; bits = min(max(2*bits, 128), prec.Prec()) {
		if err = try(bits); !loop.WantsMore(err) || bits >= prec.Prec() {
			return err
		}
	}
}

package shapes

import (
	"cmp"
	"context"

	"mpwalsh/mp/ball"
	"mpwalsh/mp/loop"
	"mpwalsh/verify/internal/proved/plane"
	"mpwalsh/verify/internal/proved/plane/ray"
	"mpwalsh/verify/internal/proved/shapes/harmonic"
	"mpwalsh/verify/internal/proved/shapes/series"
)

func (e *Set) precision(accuracy int) ball.Prec { return ball.Prec(accuracy + 32 + e.closeBits) }

func (e *Set) series(ctx context.Context, accuracy int) (series.Series, error) {
	outlines, err := e.Mapped(ctx, accuracy)
	if err != nil {
		return series.Series{}, err
	}
	loop.Report(ctx, loop.Progress{Stage: "solving for the series"})
	return e.guess.Series(ctx, e.precision(accuracy), outlines, accuracy)
}

// potential encloses the Green's function to about 2^-accuracy.
func (e *Set) potential(ctx context.Context, accuracy int) (*harmonic.Function, error) {
	if accuracy <= e.accuracy {
		return e.function, nil
	}
	guess, err := e.series(ctx, accuracy)
	if err != nil {
		return nil, err
	}
	loop.Report(ctx, loop.Progress{Stage: "bounding the residual"})
	layout, err := harmonic.NewLayout(ctx, e.Outlines(accuracy+256))
	if err != nil {
		return nil, err
	}
	function, err := layout.Enclose(ctx, guess, accuracy)
	if err == nil {
		e.function, e.accuracy = function, accuracy
	}
	return function, err
}

// Locate makes all later data enclose every critical point.
func (e *Set) Locate() {
	if e.located = true; len(e.data.Critical) < len(e.data.Levels) {
		e.bits = 0
	}
}

func (e *Set) Data(ctx context.Context, bits int) (plane.Weighted, error) {
	if bits <= e.bits {
		return e.data, nil
	}
	layout, layoutErr := harmonic.NewLayout(ctx, e.Outlines(128))
	demand := Demand{Bits: bits, InputBits: e.Bits, Located: e.located}
	if layoutErr == nil && (e.Components > 1 || !e.Shapes[0].IsPath()) { // the center of a lone path is in its map
		demand.Loss = layout.Loss()
	}
	know := func(accuracy int) {
		if e.pivotOrder > 0 {
			demand.Known = ray.Root{At: e.Normal(e.precision(accuracy)+256+ball.Prec(e.OriginBits()), e.pivot), Multiplicity: e.pivotOrder}
		}
	}
	know(0)
	if err := e.solveMaps(ctx, demand.Bits+demand.Loss); err != nil {
		return plane.Weighted{}, err
	}
	start, err := e.guess.Plan(ctx, e.Outlines(128), demand) // whose error names the shapes
	if err = cmp.Or(err, layoutErr); err != nil {
		return plane.Weighted{}, err
	}
	// A field may be far weaker than the bits that are asked for. The guesser ends this loop.
	err = loop.Refine(ctx, max(start, e.accuracy+8), loop.MaxBits, func(accuracy int) error {
		know(accuracy)
		data, err := e.enclose(ctx, accuracy, layout.Reach, demand)
		if err == nil {
			// A caller asks for bits to spare, so a few are not worth another series.
			e.data, e.bits = data, max(bits, bitsOf(data))+14
		} else if loop.WantsMore(err) {
			err = e.guess.Reject(err, demand)
		}
		return err
	})
	return e.data, err
}

// bitsOf returns about the accuracy of the levels.
func bitsOf(data plane.Weighted) int {
	widest := data.LogCapacity.Rad().Log2()
	for _, level := range data.Levels {
		widest = max(widest, level.Im.Rad().Log2())
	}
	return -widest
}

func (e *Set) enclose(ctx context.Context, accuracy int, reach float64, demand Demand) (data plane.Weighted, err error) {
	if _, err = e.series(ctx, accuracy); err != nil {
		return data, err
	}
	loop.Report(ctx, loop.Progress{Stage: "finding the critical points"})
	found, err := e.guess.Critical(ctx, e.precision(accuracy), demand)
	if err != nil {
		return data, err
	}
	f, err := e.potential(ctx, accuracy)
	if err != nil {
		return data, err
	}
	var known []ray.Root
	if demand.Known.Multiplicity > 0 && !found.KnownInNeck {
		known = append(known, demand.Known)
	}
	domain := ray.Domain{Exponents: f.Exponents, Rest: f, Reach: reach, Necks: make([]ray.Neck, len(found.Necks))}
	if domain.Peaks, err = f.Critical(ctx, known, found.Critical); err != nil {
		return data, err
	}
	for j, path := range found.Necks {
		if domain.Necks[j], err = f.Neck(ctx, path); err != nil {
			return data, err
		}
	}
	for _, o := range f.Series.Outlines {
		domain.Centers = append(domain.Centers, o.Center)
	}
	data = plane.Weighted{Exponents: f.Exponents, Mean: f.Mean, LogCapacity: f.LogCapacity()}
	err = data.FollowRays(ctx, e.precision(accuracy), domain, e.data)
	return data, err
}

// Series is the last one that was bounded. It serves unproved runs.
func (e *Set) Series() series.Series { return e.function.Series }

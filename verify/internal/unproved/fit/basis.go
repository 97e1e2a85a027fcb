package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
)

// basis is the sequence of poles of one shape, with a model of what further terms will gain.
//
// The error of a series is about the size of its last product at the singularities of the true
// function. The sites stand for those, and each new term takes the site at which the model's error is
// largest, as Leja's points do. The residual corrects the model, and shows where a site is missing.
type basis struct {
	poles []complex128 // the sites in use, of which the first is 0
	picks []int

	sites   []site // with the model's error
	spacing float64
	isPlain bool    // powers of 1/u serve, and 0 is the only site
	rate    float64 // the bits that such a power gains at least
	level   float64 // log2 of the residual, as last seen
	// promised is the gain that the model expected of the last terms, and stride the most to ask of the next.
	promised, stride float64
	scale            float64 // the true gain over the model's
}

const (
	// blur is the share of the spacing within which a site stands for the singularities.
	blur = 0.33
	// poor is the share of the model's gain below which a site must be missing.
	poor = 0.5
	// lateBits is the accuracy by which the model's small errors may have added up.
	lateBits = 320
)

func newBasis(l *layout, k int) basis {
	b := basis{poles: []complex128{0}, stride: 24, scale: 1, rate: l.rates[k]}
	enough := 1.8         // the bits that a power of 1/u must gain
	if len(l.pairs) > 4 { // each pole costs a division for each other shape
		enough = 1
	}
	if b.rate > enough {
		b.usePowers()
	} else {
		b.sites, b.spacing = l.sitesOf(k)
	}
	return b
}

// usePowers makes all further terms powers of 1/u, whose gain is sure.
func (b *basis) usePowers() {
	b.isPlain, b.sites, b.spacing, b.stride, b.scale = true, []site{{level: b.level}}, 0.5, 64, 1
	b.scale = 1.1 * b.rate / b.gain(0, 0)
}

func (b basis) clone() basis {
	b.poles, b.picks, b.sites = slices.Clone(b.poles), slices.Clone(b.picks), slices.Clone(b.sites)
	return b
}

// gain is the bits by which a term with the pole p lowers the model's error at q.
func (b *basis) gain(p, q complex128) float64 {
	least := blur * blur * b.spacing * b.spacing
	return -b.scale * math.Log2(least+(1-least)*apartSquared(p, q)) / 2
}

func (b *basis) worst() site {
	return slices.MaxFunc(b.sites, func(x, y site) int { return cmp.Compare(x.level, y.level) })
}

// extend adds terms until the model has the level, or has taken its stride.
func (b *basis) extend(target float64) {
	const margin = 0.7
	if b.promised = 0; b.level <= target {
		return
	}
	target = max(target-margin, b.level-b.stride)
	for range 4096 {
		worst := b.worst()
		if b.promised = b.level - worst.level; worst.level <= target {
			return
		}
		if !slices.Contains(b.poles, worst.at) {
			b.poles = append(b.poles, worst.at)
		}
		b.picks = append(b.picks, slices.Index(b.poles, worst.at))
		for i, s := range b.sites {
			b.sites[i].level -= b.gain(worst.at, s.at)
		}
	}
}

// observe takes the residual that a correction leaves, in units of 2^unit. Below 2^noise it is noise.
func (b *basis) observe(at *boundary, rest []complex128, unit, noise float64) {
	level, expected := math.Log2(cmplxs.Norm(rest, math.Inf(1)))+unit, b.worst().level
	visible := level > noise
	level = max(level, noise)
	share, isStuck := (b.level-level)/b.promised, false
	switch {
	case b.promised < 3:
	case !visible:
		if level <= expected {
			b.scale *= 1.15
		}
		b.stride *= 2
	case level < -lateBits && share < 0.8 && b.rate > 0.25: // the sure gain needs no correction, whatever else holds the residual up
		b.level = level
		b.usePowers()
		return
	case share*b.scale < poor && !b.isPlain || share < 0.25:
		b.stride, b.scale, isStuck = max(b.promised*share*1.5, 4), b.scale*0.85, true
	default:
		b.stride, b.scale = max(b.stride, 2*b.promised*min(share, 1)), b.scale*math.Pow(min(share, 2), 0.8)
	}
	if !b.isPlain {
		b.scale = min(max(b.scale, poor), 3)
	}
	var fresh []complex128
	if isStuck && !b.isPlain {
		var known []complex128
		for _, s := range b.sites {
			known = append(known, s.at)
		}
		fresh = at.missingPoles(rest, known, b.spacing)
	}
	shift := level - expected
	if len(fresh) > 0 { // what a new site explains, the others do not
		shift = max(shift-2, 0)
	}
	for i := range b.sites {
		b.sites[i].level += shift
	}
	for _, pole := range fresh {
		b.sites = append(b.sites, site{pole, level})
	}
	b.level = level
}

// Package misuse tests that the public packages below verify neither panic nor hang on odd input.
package misuse

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/require"

	"mpwalsh/algo"
	"mpwalsh/mp"
	"mpwalsh/mp/ball"
	"mpwalsh/mp/exact"
	"mpwalsh/mp/green"
	"mpwalsh/mp/poly"
	"mpwalsh/verify/proof"
	"mpwalsh/verify/set"
)

// supply draws arguments: from its samples of a type, and otherwise field by field.
type supply struct {
	*rand.Rand
	samples map[reflect.Type][]reflect.Value
	// size is the ℓ of a call. Most slices have the length ℓ or ℓ-1, so that some calls pass validation.
	size int
}

func offer[T any](s *supply, values ...T) {
	for k := range values {
		s.samples[reflect.TypeFor[T]()] = append(s.samples[reflect.TypeFor[T]()], reflect.ValueOf(&values[k]).Elem())
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newSupply(ctx context.Context) *supply {
	s := &supply{Rand: rand.New(rand.NewPCG(1, 2)), samples: map[reflect.Type][]reflect.Value{}}
	offer(s, ctx)
	offer(s, false, true)
	offer(s, 0, 1i, complex(math.NaN(), 0))
	offer(s, 0, 1, 1, 1, 2, 3, -1, math.MaxInt, math.MinInt, math.MaxInt32, math.MinInt32)
	offer(s, 0, 1, -2.5, math.NaN(), math.Inf(-1), math.MaxFloat64, math.SmallestNonzeroFloat64)
	offer(s, "", "1", "z^2-2", "1/0", "-", "*i", "1e999999999", "z^99999999999999999999", "\xff(", "disc(0,1) disc(")
	offer(s, nil, errors.New("cause"))
	offer(s, nil, new(big.Int), big.NewInt(-70))
	offer(s, nil, new(big.Rat), big.NewRat(-1, 3), big.NewRat(5, 2))
	offer(s, nil, new(big.Float), big.NewFloat(1.5), big.NewFloat(math.Inf(1)))
	offer[ball.Prec](s, 0, -1, 64, 64, 200, math.MaxInt, math.MinInt)
	offer(s, green.Symmetric, green.ConjugatePair, green.Single, -1)
	offer(s, algo.Stable, algo.AsPublished, -1)
	offer(s, ball.Ball{}, ball.Pow2(0).Widen(ball.Pow2(3)), ball.Pow2(math.MaxInt>>3), ball.Pow2(-(math.MaxInt >> 3)), ball.Pow2(99-math.MaxInt>>3))
	for _, exp := range []int{0, -3, math.MaxInt, math.MinInt} {
		offer(s, ball.NewDecimal(nil, exp), ball.NewDecimal(big.NewInt(-990), exp))
	}
	typed := must(poly.Parse(ctx, "z^3-2.125z"))
	offer(s, poly.Number{}, poly.Int(math.MinInt), poly.NewNumber(nil, big.NewRat(1, 3)))
	offer(s, poly.Poly{}, poly.Constant(poly.Int(2)), poly.Z(), typed.Poly)
	offer(s, poly.Expression{}, typed)
	root := must(exact.Rat(big.NewRat(2, 1)).Pow(ctx, big.NewRat(1, 2)))
	offer(s, exact.Real{}, exact.Rat(nil), exact.Rat(big.NewRat(-1, 3)), exact.Pi(), root, root.Sub(exact.Pi()))
	offer(s, [2]exact.Real{}, [2]exact.Real{{}, root}, [2]exact.Real{root, exact.Pi()}, [2]exact.Real{root, exact.Rat(nil)})
	offer(s, append(must(typed.Poly.Roots(ctx)), poly.Root{})...)
	offer(s, append(must(typed.Poly.CriticalPoints(ctx)), poly.CriticalPoint{}, poly.CriticalPoint{Root: must(poly.Z().Roots(ctx))[0]})...)
	offer(s, set.Set{}, must(set.Typed(typed)), must(set.Union(set.Interval{Left: new(big.Rat), Right: big.NewRat(1, 1)})))
	shapes := must(set.ParseShapes(ctx, "disc(0, 1) segment(3+i, 4+3i) ellipse(-3+2i, 1+i, 1/2)"))
	offer(s, shapes)
	paths := must(set.ParseShapes(ctx, "polygon(0, 1, i) polyline(2, 3, 3+i) arc(4, 5+i, 6) disc(9, 1)"))
	offer(s, paths)
	offer(s, append(paths.Figures(), nil, set.Path{}, set.Polygon(), set.Arc(exact.Complex{}, exact.Complex{}, exact.Complex{Re: exact.Rat(nil)}), (*set.Path)(nil))...)
	offer(s, set.KindDisc, set.KindSegment, set.KindEllipse, set.KindPolygon, set.KindPolyline, set.KindArc, 200)
	offer(s, append(shapes.Shapes(), set.Shape{}, set.Shape{Kind: 200}, set.Disc(exact.Complex{}, exact.Rat(nil)))...)
	// A sum of big.Floats takes time in proportion to the difference of their exponents.
	offer(s, algo.Scaled[*big.Float]{}, algo.Scaled[*big.Float]{Frac: mp.Over(mp.Big(64)).Real(big.NewFloat(1)), Exp: 2000})
	offerNumbers(ctx, s, mp.Float64{})
	offerNumbers(ctx, s, mp.Big(64))
	offerNumbers(ctx, s, ball.Prec(64))
	return s
}

func offerNumbers[T any](ctx context.Context, s *supply, ar mp.Arithmetic[T]) {
	half, reals := ar.Float(0.5), mp.Over(ar).Reals
	offer(s, ar)
	offer(s, ar.NaN(), ar.Int(0), ar.Int(1), ar.Int(-1), half, half, ar.Int(5))
	rule := must(green.NewRule(ctx, ar, 8))
	offer(s, nil, new(green.Rule[T]), rule, rule)
	offer[func(int, T, T)](s, nil, func(int, T, T) {})
	ends := []T{ar.Int(-1), ar.Neg(half), half, ar.Int(1)}
	intervals, _, _ := green.Intervals[T]{Rule: rule, Endpoints: ends, Zeros: []T{ar.Int(0)}}.Measure(ctx)
	offer[green.Potential[T]](s, nil, green.Intervals[T]{}, green.Preimage[T]{}, green.Lemniscate[T]{}, green.Domain[T]{}, intervals,
		green.Lemniscate[T]{Arithmetic: ar, Centers: reals(ends[1:3]), Exponents: []T{half, half}})
	discs := green.Series[T]{Shapes: []green.Shape[T]{{Center: reals(ends)[0], A: reals(ends)[2], B: reals([]T{ar.Int(0)})[0]}}, Exponents: ends[3:], Terms: make([][]mp.Complex[T], 1), LogCapacity: ends[0]}
	offer(s, nil, new(green.Evaluator[T]), must(discs.In(ar)))
	offer(s, nil, must(discs.In(ar)).At, func(mp.Complex[T]) (empty green.Sample[T]) { return empty })
	offer[func(mp.Complex[T]) bool](s, nil, func(mp.Complex[T]) bool { return false })
	offer(s, algo.ShapeMap[T]{}, must(algo.NewShapeMap(ar, discs, nil, algo.PlaneIterate[T]{Centers: reals(ends[:1])})))
	monic := algo.Monic[T]{Zeros: reals(ends[1:3]), Critical: reals([]T{ar.Int(0)})}
	offer(s, algo.PlaneMap[T]{}, must(algo.NewPlaneMap(ar, algo.Scaled[T]{Frac: mp.Over(ar).Real(half)}, monic, monic)))
}

func (s *supply) draw(t reflect.Type) reflect.Value {
	if samples := s.samples[t]; samples != nil {
		return samples[s.IntN(len(samples))]
	}
	value := reflect.New(t).Elem()
	switch t.Kind() {
	case reflect.Slice:
		if length := []int{s.size, s.size, s.size - 1, s.size - 1, 2 * s.size, -1}[s.IntN(6)]; length >= 0 {
			value = reflect.MakeSlice(t, length, length)
		}
		for k := range value.Len() {
			value.Index(k).Set(s.draw(t.Elem()))
		}
	case reflect.Pointer:
		value = reflect.New(t.Elem())
		value.Elem().Set(s.draw(t.Elem()))
	case reflect.Struct:
		for k := range t.NumField() {
			if value.Field(k).CanSet() && s.IntN(12) > 0 {
				value.Field(k).Set(s.draw(t.Field(k).Type))
			}
		}
	default:
		panic("no samples of " + t.String())
	}
	return value
}

// call tries a function, first with a zero receiver if it is a method.
func (s *supply) call(t *testing.T, name string, function reflect.Value, isMethod bool) {
	tries := 400
	if testing.Short() {
		tries = 40
	}
	t.Run(name, func(t *testing.T) {
		for try := range tries {
			s.size = s.IntN(4)
			args := make([]reflect.Value, function.Type().NumIn())
			for k := range args {
				args[k] = s.draw(function.Type().In(k))
			}
			if isMethod && try < 10 && args[0].Kind() != reflect.Pointer {
				args[0] = reflect.Zero(args[0].Type())
			}
			func() {
				defer func() {
					if cause := recover(); cause != nil {
						t.Fatalf("try %d: %v\n%s", try, cause, debug.Stack())
					}
				}()
				if function.Type().IsVariadic() {
					function.CallSlice(args)
				} else {
					function.Call(args)
				}
			}()
		}
	})
}

// generic lists the generic functions, and a value of each generic type with methods.
func generic[T any]() []any {
	return []any{green.NewRule[T], green.Residual[T], green.Intervals[T]{}, green.Lemniscate[T]{}, green.Domain[T]{}, green.Preimage[T]{},
		algo.Sensitivity[T], algo.OneComponent[T], algo.TwoComponents[T], algo.ConjugatePair[T], algo.EvenPair[T], algo.EvenPairMap[T],
		algo.ThreeSymmetric[T], algo.Chebyshev[T], algo.Binomial[T], algo.GapZeros[T], algo.Kammerer[T], algo.Newton[T], algo.NewPlaneMap[T],
		algo.PlaneNewton[T], algo.StartBetween[T], algo.StartAtMidpoints[T], algo.StartByContinuation[T], algo.Roots[T],
		algo.PlaneMap[T]{}, algo.PlanePreimage[T]{}, algo.Preimage[T]{}, algo.Polynomial[T]{}, algo.Problem[T]{}, algo.Map[T]{},
		green.Shape[T]{}, green.Series[T]{}, &green.Evaluator[T]{}, green.ConvertSeries[T, float64],
		algo.SolveShapes[T], algo.NewShapeMap[T], algo.ShapeResult[T]{}, algo.ShapeMap[T]{}, algo.ShapePotential[T]{}, algo.Slits[T]{}}
}

func TestOddInputNeitherPanicsNorHangs(t *testing.T) {
	cauchyAt := func(p ball.Prec, points, weights []ball.Ball, x ball.Ball) {
		p.Cauchy(points, weights)(x)
		p.CauchySums(points, weights)(x)
		p.LogSums(points, weights)(x)
		p.PowerSeries(p.Complex().Reals(points))(ball.Complex{Re: x})
	}
	productAt := func(p ball.Prec, points []ball.Ball, counts []int, x ball.Ball) { p.Products(points, counts)(x) }
	for group, subjects := range map[string][]any{
		"float64": generic[float64](), "big": generic[*big.Float](), "balls": generic[ball.Ball](),
		"plain": {ball.New, ball.Pow2, ball.NewDecimal, ball.ParseDecimal, ball.DecimalOf, ball.DigitBits, cauchyAt, productAt, ball.Prec(0), ball.Ball{}, ball.Decimal{},
			poly.Chebyshev, poly.DividesComposition, poly.GCD, poly.NewNumber, poly.Int, poly.ReadNumber, poly.Parse, poly.ParseNumber,
			poly.ParseCoefficients, poly.New, poly.Constant, poly.CriticalPoint{}, poly.Expression{}, poly.Root{}, poly.Number{}, poly.Poly{}, &poly.SyntaxError{},
			exact.Rat, exact.Pi, exact.FromNumber, exact.Real{}, exact.Complex{}, set.UnionOf,
			algo.RefinePlane, proof.Centers, proof.Saddles, proof.GapZeros, proof.Map{},
			set.Union, set.Parse, set.Preimage, set.Typed, set.Set{}, set.Interval{},
			set.Disc, set.Segment, set.Ellipse, set.Shapes, set.ParseShapes, set.Shape{}, set.KindDisc,
			set.Polygon, set.Rectangle, set.Polyline, set.Arc, set.Figures, set.Path{}},
	} {
		t.Run(group, func(t *testing.T) {
			s := newSupply(t.Context())
			for _, subject := range subjects {
				value := reflect.ValueOf(subject)
				if value.Kind() == reflect.Func {
					s.call(t, runtime.FuncForPC(value.Pointer()).Name(), value, false)
				}
				for k := range value.NumMethod() {
					method := value.Type().Method(k)
					s.call(t, value.Type().String()+"."+method.Name, method.Func, true)
				}
			}
		})
	}
}

func TestZeroValuesClaimNothing(t *testing.T) {
	const p = ball.Prec(64)
	ctx, far := t.Context(), ball.Complex{Re: p.Int(9), Im: p.Int(1)}
	for _, w := range []green.Potential[ball.Ball]{green.Intervals[ball.Ball]{}, green.Intervals[ball.Ball]{Rule: new(green.Rule[ball.Ball])},
		green.Preimage[ball.Ball]{}, green.Lemniscate[ball.Ball]{}, green.Lemniscate[ball.Ball]{Arithmetic: p}, green.Domain[ball.Ball]{}} {
		require.False(t, w.Value(ctx, far).Re.Finite() || w.Level(ctx, far.Re).Finite() || w.Slope(far).Im.Finite(), "%T", w)
	}
	require.True(t, math.IsNaN(green.Intervals[float64]{}.Density(1)))
	require.False(t, poly.Root{}.Ball().Re.Finite())
	_, inGap := green.Domain[ball.Ball]{}.Gap(p, p.NaN())
	require.False(t, inGap)
	_, err := proof.Map{}.Off(ctx, far, far)
	require.Error(t, err)
	_, err = algo.Map[float64]{}.At(ctx, mp.Complex[float64]{})
	require.Error(t, err)
}

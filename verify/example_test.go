package verify_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"mpwalsh/mp/poly"
	"mpwalsh/mp/read"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleCertify() {
	ctx := context.Background()
	s := must(set.Parse(ctx, "26z^5 + 5z^4 - 32z^3 - 5z^2 + 7z + 1/2"))
	c := must(verify.Certify(ctx, s, 15))
	fmt.Println(len(c.Components), c.Components[0].Center.Text(15), c.Components[0].Center.Re)
	// Output: 5 -0.957893296657925 -0.957893296657924815 ± 5e-19
}

func ExampleCheck() {
	ctx := context.Background()
	var file bytes.Buffer
	if err := must(verify.Certify(ctx, must(set.Parse(ctx, "z^2 - 3")), 20)).WriteJSON(&file); err != nil {
		log.Fatal(err)
	}
	c := must(verify.Read(&file))
	fmt.Println(verify.Check(ctx, c))
	c.Components[1].Zeros = 2
	fmt.Println(verify.Check(ctx, c))
	// Output:
	// <nil>
	// components[1].zeros: there are 2, but the input gives 1
}

func ExampleGolden() {
	ctx := context.Background()
	c := must(verify.Golden(ctx, must(set.Parse(ctx, "(z^2 - 5)/4")), 20, "pair", "two symmetric intervals"))
	fmt.Println(c.Golden.Endpoints[0].Float64(), c.Golden.Rounding.Outcome)
	// Output: -3 exact
}

func ExampleCompare() {
	ctx := context.Background()
	report := must(verify.Compare(ctx, must(set.Parse(ctx, "3(z-1000)^3 - 4(z-1000) + 0.1")), verify.Options{}))
	for _, row := range report.Rows[:4] {
		fmt.Println(row.Name, row.Status)
	}
	// Output:
	// Kammerer, float64 fail
	// Newton, float64 fail
	// Kammerer, math/big pass
	// Newton, math/big pass
}

func ExampleJudge() {
	ctx := context.Background()
	report := must(verify.Judge(ctx, must(set.Parse(ctx, "(z^2 - 5)/4")), []string{"-2", "2.000031"}, verify.Options{}))
	fmt.Println(report.OK, report.Rows[1].Claim, *report.Rows[1].Digits)
	// Output: false 2.0000[3]1 4.8
}

func ExampleCapacity() {
	ctx := context.Background()
	s := must(set.ParseIntervals(ctx, "[-2,-1] [1,2]"))
	r := must(verify.Capacity(ctx, s, must(read.Point(ctx, "0")), 10))
	fmt.Println(r.Capacity.Text(10), r.Points[0].Factor.Text(10)) // √3/2 and 1/√3
	// Output: 0.8660254038 0.5773502692
}

func ExampleMap() {
	ctx := context.Background()
	walsh := must(verify.NewMap(ctx, must(set.Parse(ctx, "(z^2 - 1.01^2)^2"))))
	value := must(walsh.At(ctx, must(poly.ParseNumber(ctx, "0.5+0.1i")), 10))
	fmt.Println(value.W.Text(10))
	// Output: 0.4976365010 + 0.3550091757i
}

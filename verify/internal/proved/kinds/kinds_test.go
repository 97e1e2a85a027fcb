package kinds_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"mpwalsh/verify/internal/proved/analysis"
	"mpwalsh/verify/internal/proved/intervals"
	"mpwalsh/verify/internal/proved/kinds"
	"mpwalsh/verify/internal/proved/preimage"
	"mpwalsh/verify/internal/proved/shapes"
	"mpwalsh/verify/internal/testtools/kindtest"
)

func TestEachKindGetsItsOwnFunction(t *testing.T) {
	for text, want := range map[string]string{"z^2-2": "line", "z^2+2": "plane", "[0,1]": "intervals", "disc(0,1)": "shapes"} {
		assert.Equal(t, want, kinds.Match(kindtest.Must[analysis.Set](t, text),
			func(*preimage.Set) string { return "line" }, func(*preimage.Set) string { return "plane" },
			func(*intervals.Set) string { return "intervals" }, func(*shapes.Set) string { return "shapes" }))
	}
}

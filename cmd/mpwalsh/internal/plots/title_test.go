package plots

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/plot/vg"
)

func TestTitlesAreCutBetweenTheirParts(t *testing.T) {
	for room := vg.Length(200); room < 300; room += 7 {
		title, _ := fitText("E = "+strings.Repeat("[1234, 5678] ∪ ", 30), 12, room)
		assert.True(t, strings.HasSuffix(title, "5678] U ..."), title)
	}
}

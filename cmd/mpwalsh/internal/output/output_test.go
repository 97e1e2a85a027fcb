package output_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/verify/set"
)

func TestUsersTextStaysText(t *testing.T) {
	files := []output.Checked{{File: "=cmd()", Status: "pass"}, {File: "-1.5", Status: "fail", Message: "a\x1b[2J\nb"}}
	table, err := output.Checks(output.CSV, files)
	require.NoError(t, err)
	assert.Contains(t, string(table), "pass,'=cmd(),,\nfail,-1.5,")
	text, err := output.Checks(output.Text, files)
	require.NoError(t, err)
	assert.Contains(t, string(text), "a [2J b")
}

func TestLongSetsAreShortened(t *testing.T) {
	s, err := set.Parse(t.Context(), "T_300(z)")
	require.NoError(t, err)
	text := output.Describe(s)
	assert.Less(t, len(text), 200)
	assert.True(t, strings.HasSuffix(text, "z^298 … - 45000z^2 + 1  (degree 300)"), text)
	vertices := "0"
	for k := 1; k < 100; k++ {
		vertices += fmt.Sprintf(", %d+%di", k, k*k)
	}
	s, err = set.ParseShapes(t.Context(), "polygon("+vertices+") arc(-1, -2+i, -3)")
	require.NoError(t, err)
	assert.Equal(t, "E = polygon(0, 1+i, …[97 more vertices]…, 99+9801i) ∪ arc(-1, -2+i, -3)", output.Describe(s))
}

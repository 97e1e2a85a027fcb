package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryChangeStillApplies(t *testing.T) {
	all, err := readLists(".")
	require.NoError(t, err)
	require.NotEmpty(t, all)
	for _, m := range all {
		_, err := m.apply("../../../..")
		assert.NoError(t, err, "%s: %s", m.file, m.name)
	}
}

func TestAListIsReadOrRefused(t *testing.T) {
	all, err := parseList("# note\nfile a.go\n\nchange drop b\ntest TestB\n- a +\n- \tb\n+ a\n")
	require.NoError(t, err)
	require.Equal(t, []mutant{{"drop b", "a.go", "TestB", "a +\n\tb", "a"}}, all)
	_, err = parseList("- a")
	require.ErrorContains(t, err, "line 1")
}

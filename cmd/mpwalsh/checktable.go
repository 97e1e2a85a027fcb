package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"mpwalsh/cmd/mpwalsh/internal/goldencsv"
	"mpwalsh/cmd/mpwalsh/internal/input"
	"mpwalsh/golden"
	"mpwalsh/verify"
)

func hasExtension(name string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
}

// isTable reports whether a file is delimited text with golden's header. A CSV that cannot be
// opened may be, and so is not passed over.
func isTable(name string) bool {
	if !hasExtension(name, ".csv", ".tsv", ".txt") || !isRegular(name) {
		return false
	}
	file, err := os.Open(name)
	if err != nil {
		return hasExtension(name, ".csv")
	}
	defer file.Close()
	return goldencsv.HasHeader(input.Stream(file))
}

func readTable(name string) ([]*goldencsv.Case, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return goldencsv.Read(input.Stream(file))
}

func stemOf(name string) string { return strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)) }

// companionOf names the JSON file of a table's case: by the case, or as the table if
// both files were renamed.
func companionOf(table string, c *goldencsv.Case) string {
	directory, _ := filepath.Split(table)
	if renamed := directory + stemOf(table) + ".json"; !isRegular(directory+c.Name+".json") && isRegular(renamed) {
		return renamed
	}
	return directory + filepath.Base(c.Name+".json")
}

func (k *checker) checkTable(ctx context.Context, name string) error {
	cases, err := readTable(name)
	if err != nil {
		return err
	}
	isSuite, err := goldencsv.CheckRoster(stemOf(name), cases)
	if err != nil {
		return err
	}
	var worst error
	for _, c := range cases {
		if worst = worse(worst, k.checkCase(ctx, c, companionOf(name, c), isSuite)); exitCode(worst) == exitWrong || ctx.Err() != nil {
			break
		}
	}
	return worst
}

// checkCase passes rows that restate a right certificate. Others may be true all the
// same, since a later run may have rewritten the JSON file alone.
func (k *checker) checkCase(ctx context.Context, c *goldencsv.Case, companion string, isSuite bool) error {
	beside, readErr := k.readCertificate(companion)
	if readErr == nil && c.Restates(beside) && k.checkCertificate(ctx, companion) == nil {
		return nil
	}
	stored, _ := golden.Load(c.Name) // nil unless the suite has this name
	var inputs []verify.Input
	switch {
	case readErr != nil && stored == nil:
		return fmt.Errorf("the input of %.100s is unknown: %w", c.Name, readErr)
	case stored == nil:
		inputs = append(inputs, beside.Input)
	case readErr == nil && !reflect.DeepEqual(beside.Input, stored.Input):
		if isSuite {
			inputs = append(inputs, stored.Input)
		}
		inputs = append(inputs, beside.Input)
	case isSuite:
		inputs = append(inputs, stored.Input)
	default: // the suite may have replaced the JSON of another set with this name
		inputs = append(inputs, stored.Input, c.StatedInput())
	}
	var first error
	for _, in := range inputs {
		err := c.Prove(ctx, in)
		if err == nil {
			return nil
		}
		first = cmp.Or(first, err)
	}
	return first
}

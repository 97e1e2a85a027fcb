// Command mutants makes each listed change to the trusted code in turn, and requires that a test in
// that package fails. Run it from the module's root; see README.md. It changes no file.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

func main() {
	if err := run(context.Background(), strings.Join(os.Args[1:], "|")); err != nil {
		fmt.Fprintln(os.Stderr, "mutants:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, pattern string) error {
	chosen, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	all, err := readLists(filepath.Join("verify", "internal", "testtools", "mutants"))
	if err != nil {
		return err
	}
	tried, caught := 0, 0
	for _, m := range all {
		if label := m.file + ": " + m.name; chosen.MatchString(label) {
			tried++
			if test, err := m.try(ctx); err != nil {
				fmt.Printf("NOT CAUGHT %s: %v\n", label, err)
			} else {
				fmt.Printf("caught %s, by %s\n", label, test)
				caught++
			}
		}
	}
	if fmt.Printf("%d of %d changes are caught\n", caught, tried); caught < tried || tried == 0 {
		return errors.New("every change needs a test that fails; is this the module's root?")
	}
	return nil
}

var failedTest = regexp.MustCompile(`--- FAIL: (\w+)`)

// try returns the test that fails. Code that does not build, and a test that does not end, prove nothing.
func (m mutant) try(ctx context.Context) (test string, err error) {
	changed, err := m.apply(".")
	if err != nil {
		return "", err
	}
	scratch, err := os.MkdirTemp("", "mutant")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	source, overlay := filepath.Join(scratch, "changed.go"), filepath.Join(scratch, "overlay.json")
	replace, err := json.Marshal(map[string]map[string]string{"Replace": {m.file: source}})
	if err := errors.Join(err, os.WriteFile(source, []byte(changed), 0o600), os.WriteFile(overlay, replace, 0o600)); err != nil {
		return "", err
	}
	command := exec.CommandContext(ctx, "go", "test", "-overlay", overlay, "-vet=off", "-ldflags=-s -w", "-failfast", "-timeout=60s", "-run", m.tests, "./"+filepath.Dir(m.file))
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "RAPID_SHRINKTIME=0s")
	out, failure := command.CombinedOutput()
	if failed := failedTest.FindSubmatch(out); failed != nil {
		return string(failed[1]), nil
	}
	if failure == nil {
		return "", errors.New("the tests pass")
	}
	return "", fmt.Errorf("%w: %.400s", failure, out)
}

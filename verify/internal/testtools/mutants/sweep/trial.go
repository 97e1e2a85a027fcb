package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// test is one test function, as it runs on the unchanged code.
type test struct {
	name    string
	time    time.Duration
	reaches map[int]bool
}

// suite runs the tests of one package against its changes.
type suite struct {
	program, folder string
	tests           []*test  // the quickest first
	lastCatch       sync.Map // the test that last caught a change in each function
}

func (s *suite) command(ctx context.Context, flag, variable string) *exec.Cmd {
	command := exec.CommandContext(ctx, s.program, "-test.short", "-test.failfast", flag)
	command.Dir = s.folder
	command.Env = append(os.Environ(), "RAPID_SHRINKTIME=0s", "RAPID_NOFAILFILE=true", "GOMAXPROCS=2", variable)
	return command
}

// newSuite runs each test once, and keeps those that take at most the given time. All must pass.
func newSuite(ctx context.Context, program, folder string, slowest time.Duration) (*suite, error) {
	s, log := &suite{program: program, folder: folder}, filepath.Join(filepath.Dir(program), "log")
	names, err := s.command(ctx, "-test.list=^(Test|Example|Fuzz)", "SWEEP_LOG="+log).Output()
	if err != nil {
		return nil, fmt.Errorf("%s has no tests to list: %w", folder, err)
	}
	for name := range strings.FieldsSeq(string(names)) {
		start := time.Now()
		if out, err := s.command(ctx, "-test.run=^"+name+"$", "SWEEP_LOG="+log).CombinedOutput(); err != nil {
			return nil, fmt.Errorf("%s fails on the unchanged code: %.2000s", name, out)
		}
		t := &test{name, time.Since(start), map[int]bool{}}
		if t.time > slowest {
			continue
		}
		reached, err := os.ReadFile(log)
		if err != nil {
			return nil, err
		}
		for number := range strings.FieldsSeq(string(reached)) {
			k, _ := strconv.Atoi(number)
			t.reaches[k] = true
		}
		s.tests = append(s.tests, t)
	}
	slices.SortStableFunc(s.tests, func(a, b *test) int { return cmp.Compare(a.time, b.time) })
	return s, nil
}

// outcome is what became of a change.
type outcome string

const (
	caught    outcome = "caught"
	stalled   outcome = "stalls" // a test ran far beyond its time, which counts as caught
	survived  outcome = "survives"
	unreached outcome = "unreached" // no test comes by it, or makes its condition differ
)

func (o outcome) isAlive() bool { return o == survived || o == unreached }

func (s *suite) try(ctx context.Context, number int, function string) (outcome, error) {
	tests := slices.DeleteFunc(slices.Clone(s.tests), func(t *test) bool { return !t.reaches[number] })
	if len(tests) == 0 {
		return unreached, nil
	}
	if last, ok := s.lastCatch.Load(function); ok {
		if at := slices.Index(tests, last.(*test)); at > 0 && tests[at].time < 100*time.Millisecond {
			tests = slices.Insert(slices.Delete(tests, at, at+1), 0, last.(*test))
		}
	}
	for _, t := range tests {
		limited, cancel := context.WithTimeout(ctx, time.Second+10*t.time)
		err := s.command(limited, "-test.run=^"+t.name+"$", "SWEEP_CHANGE="+strconv.Itoa(number)).Run()
		late := limited.Err() != nil
		cancel()
		switch _, failed := errors.AsType[*exec.ExitError](err); {
		case ctx.Err() != nil:
			return "", ctx.Err()
		case late:
			return stalled, nil //nolint:nilerr // the test ran out of time, not the sweep
		case failed:
			s.lastCatch.Store(function, t)
			return caught, nil
		case err != nil:
			return "", err
		}
	}
	return survived, nil
}

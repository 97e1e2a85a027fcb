// Command sweep deletes every condition and every term of the trusted packages in turn, and requires
// that a test in that package fails. Run it from the module's root; see ../README.md. It changes no file.
package main

import (
	"context"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"
)

//go:embed survivors.txt
var survivorsText string

type options struct {
	verbose bool
	slowest time.Duration
	only    regexp.Regexp
}

func main() {
	var o options
	flag.BoolVar(&o.verbose, "v", false, "print the survivors that have an excuse too")
	flag.DurationVar(&o.slowest, "slowest", 2*time.Second, "leave out the tests that take longer")
	flag.TextVar(&o.only, "only", regexp.MustCompile(""), "try only the changes whose description matches this `pattern`")
	flag.Parse()
	if err := run(flag.Args(), &o); err != nil {
		fmt.Fprintln(os.Stderr, "sweep:", err)
		os.Exit(1)
	}
}

func run(folders []string, o *options) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	list, err := parseSurvivors(survivorsText)
	if err != nil {
		return err
	}
	if len(folders) == 0 {
		folders = list.folders
	}
	unexcused := 0
	for _, folder := range folders {
		results, err := sweep(ctx, folder, list, o)
		if err != nil {
			return err
		}
		unexcused += report(os.Stdout, folder, results, o.verbose)
	}
	if unexcused > 0 {
		return fmt.Errorf("%d survivors need a test, or a reason in survivors.txt", unexcused)
	}
	return nil
}

// sweep tries the changes of one package.
func sweep(ctx context.Context, folder string, list survivors, o *options) (results []*result, err error) {
	code, err := load(ctx, folder)
	if err != nil {
		return nil, err
	}
	var changes []change
	for _, c := range code.changes() {
		r := &result{change: code.describe(c), excuse: list.excuseFor(code.name(c.file), c.function)}
		if o.only.MatchString(r.change) && (r.excuse == nil || r.excuse.most != unswept) {
			changes, results = append(changes, c), append(results, r)
		}
	}
	if changes == nil {
		return nil, nil
	}
	scratch, err := os.MkdirTemp("", "sweep")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	program, err := code.build(ctx, changes, scratch)
	if err != nil {
		return nil, err
	}
	tests, err := newSuite(ctx, program, folder, o.slowest)
	if err != nil {
		return nil, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, c := range changes {
		group.Go(func() (err error) {
			results[i].outcome, err = tests.try(ctx, i+1, c.function)
			return err
		})
	}
	return results, group.Wait()
}

package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"mpwalsh/cmd/mpwalsh/internal/output"
	"mpwalsh/mp/read"
	"mpwalsh/verify"
	"mpwalsh/verify/set"
)

func (a *app) verifyCommand() *cobra.Command {
	var flags setFlags
	var claims, at []string
	var tolerance string
	cmd := &cobra.Command{
		Use:   "verify SET",
		Short: "Count the correct digits of float64 runs, closed forms or your own centers",
		Long: `Run Kammerer's and Newton's iterations in float64 and in math/big, and every closed
form that applies, and count their correct digits against the certified centers.
For shapes, run the series in place of the iterations.
With --claim, judge your own centers instead. Exit 1 if any row fails.`,
		Example: `  mpwalsh verify --example two-intervals --at 0.3+0.2i
  mpwalsh verify --intervals "[-5,-3] [3,5]" --claim "-4, 4.0000000000001"`,
	}
	flags.register(cmd)
	cmd.Flags().StringArrayVar(&claims, "claim", nil, "a `list` of centers to judge")
	cmd.Flags().StringVar(&tolerance, "tol", "1e-12", "the relative `error` allowed to float64 runs and to claims")
	cmd.Flags().StringArrayVar(&at, "at", nil, "also test the unproved map at this `point`, or at those in @FILE")
	return a.command(cmd, func(ctx context.Context, args []string) error {
		if claims != nil && at != nil {
			return errors.New("--claim judges centers alone, and does not go with --at")
		}
		s, err := a.readSet(ctx, &flags, args)
		if err != nil {
			return err
		}
		options := verify.Options{Digits: a.digits}
		if options.Tolerance, err = realFlag(ctx, "--tol", tolerance); err != nil {
			return err
		}
		if options.AtExact, err = a.readPoints(ctx, at); err != nil {
			return err
		}
		report, err := a.compare(ctx, s, claims, options)
		if err != nil {
			return err
		}
		a.warnOfDoubt(report.Certificate)
		content, err := output.Report(a.outputFormat(), s, report, tolerance)
		if err := a.emit(ctx, content, err); err != nil || report.OK {
			return err
		}
		return exitError{exitWrong, errors.New("some rows fail")}
	})
}

func (a *app) compare(ctx context.Context, s set.Set, claims []string, options verify.Options) (*verify.Report, error) {
	if claims == nil {
		return verify.Compare(ctx, s, options)
	}
	var centers []string
	for _, claim := range claims {
		text, err := a.value(claim)
		var listed []string
		if err == nil {
			listed, err = read.Claims(a.warning(ctx), text)
		}
		if err != nil {
			return nil, fmt.Errorf("--claim: %w", err)
		}
		centers = append(centers, listed...)
	}
	return verify.Judge(ctx, s, centers, options)
}

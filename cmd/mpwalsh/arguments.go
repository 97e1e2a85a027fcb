package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
)

var (
	// flagLike is an argument such as -d, -d20 or -digits=20. A few, such as -z, are polynomials too.
	flagLike     = regexp.MustCompile(`^-([A-Za-z]+(?:-[a-z]{2,})*)(\d+|=.*)?$`)
	unknownShort = regexp.MustCompile(`^unknown shorthand flag: .* in (-.*)$`)
	longFlag     = regexp.MustCompile(`(?m)^ +(?:-\w, )?--([\w-]+)`)
)

// protectExpression turns a bare polynomial that starts with a minus into a value
// of --poly, so that it is not taken for a flag.
func protectExpression(root *cobra.Command, args []string) []string {
	cmd, _, err := root.Find(args[:min(len(args), 1)])
	if err != nil || cmd.Flags().Lookup("poly") == nil {
		return args
	}
	dashed, others := setArguments(cmd, args)
	stray := -1
	if len(dashed)+others > 1 { // they cannot all be the set
		stray = likeliestFlag(args, dashed)
	}
	args = slices.Clone(args)
	for _, i := range dashed {
		if args[i] == "-help" {
			args[i] = "--help"
		} else if i != stray {
			args[i] = "--poly=" + args[i]
		}
	}
	return args
}

// setArguments returns the places of the arguments that start with a minus but are no
// known flag, and counts the others that name a set.
func setArguments(cmd *cobra.Command, args []string) (dashed []int, others int) {
	for i := 1; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			return dashed, others + len(args[i+1:])
		case arg == "-o":
			i++
		case strings.HasPrefix(arg, "--"):
			name, _, hasValue := strings.Cut(arg[2:], "=")
			if slices.Contains([]string{"poly", "coeffs", "intervals", "shapes", "set", "example", "family"}, name) {
				others++
			}
			if flag := cmd.Flags().Lookup(name); flag != nil && flag.NoOptDefVal == "" && !hasValue {
				i++ // its value
			}
		case arg == "-h":
		case len(arg) > 2 && arg[:2] == "-o" && (unicode.IsLetter(rune(arg[2])) || strings.ContainsAny(arg[2:3], "=./")):
		case len(arg) > 1 && arg[0] == '-':
			dashed = append(dashed, i)
		default:
			others++
		}
	}
	return dashed, others
}

// likeliestFlag returns the first place that looks like a flag with a value, else the
// last that looks like a flag, else -1.
func likeliestFlag(args []string, places []int) int {
	last := -1
	for _, i := range places {
		match, next := flagLike.FindStringSubmatch(args[i]), ""
		if i+1 < len(args) {
			next = args[i+1]
		}
		switch {
		case match == nil || next == "-" || strings.IndexAny(next, "+*^") == 0: // a polynomial without quotes
		case match[2] != "" || next != "" && next[0] != '-':
			return i
		default:
			last = i
		}
	}
	return last
}

// explainFlagError offers the long flags that an unknown short one may stand for.
func explainFlagError(cmd *cobra.Command, err error) error {
	if unknown := unknownShort.FindStringSubmatch(err.Error()); unknown != nil {
		if match := flagLike.FindStringSubmatch(unknown[1]); match != nil {
			var meant []string
			for _, long := range longFlag.FindAllStringSubmatch(cmd.Flags().FlagUsages(), -1) {
				if strings.HasPrefix(long[1], strings.ToLower(match[1])) {
					meant = append(meant, "--"+long[1])
				}
			}
			if meant != nil {
				return fmt.Errorf("unknown flag -%s; did you mean %s?", match[1], strings.Join(meant, " or "))
			}
			err = fmt.Errorf("unknown flag -%s", match[1])
		}
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}

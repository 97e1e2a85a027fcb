package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// switchboard joins the package. SWEEP_CHANGE turns one change on. Without it, the program writes
// to SWEEP_LOG the changes that it comes by, and of conditions only those that would differ.
const switchboard = `package %s

import ("fmt"; "os"; "strconv")

var (
	sweepChange, _ = strconv.Atoi(os.Getenv("SWEEP_CHANGE"))
	sweepLog, _ = os.Create(os.Getenv("SWEEP_LOG"))
	sweepSeen [%d]bool
)

func sweepOn(k int) bool {
	if !sweepSeen[k] {
		sweepNote(k)
	}
	return k == sweepChange
}

func sweepNote(k int) { sweepSeen[k] = true; fmt.Fprintln(sweepLog, k) }

func sweepIf(k int, forced, value bool) bool { return value != (value != forced && sweepOn(k)) }
`

// build compiles the package's tests once, with a switch on each change. Their numbers start at 1.
func (s *source) build(ctx context.Context, changes []change, scratch string) (program string, err error) {
	texts := map[string]string{path.Join(s.folder, "sweep.go"): fmt.Sprintf(switchboard, s.pkg.Name(), len(changes)+1)}
	for _, file := range s.files {
		texts[s.name(file)] = s.withSwitches(file, changes)
	}
	replace := map[string]string{}
	for name, text := range texts {
		replace[name] = filepath.Join(scratch, path.Base(name))
		if err := os.WriteFile(replace[name], []byte(text), 0o600); err != nil {
			return "", err
		}
	}
	overlay, err := json.Marshal(map[string]any{"Replace": replace})
	if err != nil {
		return "", err
	}
	program = filepath.Join(scratch, "tests.exe")
	if err := os.WriteFile(program+".json", overlay, 0o600); err != nil {
		return "", err
	}
	_, err = goTool(ctx, "test", "-c", "-o", program, "-overlay", program+".json", "-vet=off", "-ldflags=-s -w", "./"+s.folder)
	return program, err
}

// insertion is text that goes into a file. Those at one offset go in the order of their rank.
type insertion struct {
	offset, rank int
	text         string
}

func (s *source) withSwitches(file *ast.File, changes []change) string {
	var insertions []insertion
	imports := map[string]bool{}
	qualify := func(pkg *types.Package) string {
		if pkg == s.pkg {
			return ""
		}
		if !imports[pkg.Path()] {
			imports[pkg.Path()] = true
			insertions = append(insertions, insertion{s.offset(file.Name.End()), 0, fmt.Sprintf("; import sweep_%s %q", pkg.Name(), pkg.Path())})
		}
		return "sweep_" + pkg.Name()
	}
	for i, c := range changes {
		if c.file != file {
			continue
		}
		before, after := fmt.Sprintf("func() { if !sweepOn(%d) { ", i+1), " } }()"
		if c.forcesCondition() {
			before, after = fmt.Sprintf("sweepIf(%d, %s, ", i+1, c.with), ")"
		} else if e, ok := c.node.(ast.Expr); ok {
			before, after = fmt.Sprintf("func() %s { if sweepOn(%d) { return %s }; return ", types.TypeString(s.info.TypeOf(e), qualify), i+1, c.with), " }()"
		}
		// Outer nodes open first and close last.
		start, end := s.offset(c.node.Pos()), s.offset(c.node.End())
		insertions = append(insertions, insertion{start, start - end, before}, insertion{end, end - start, after})
	}
	slices.SortStableFunc(insertions, func(a, b insertion) int { return cmp.Or(a.offset-b.offset, a.rank-b.rank) })
	var out strings.Builder
	done := 0
	for _, in := range insertions {
		out.WriteString(s.text[file][done:in.offset] + in.text)
		done = in.offset
	}
	return out.String() + s.text[file][done:]
}

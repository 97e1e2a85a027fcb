package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// mutant is one small change that makes trusted code unsound.
type mutant struct {
	name     string
	file     string // from the module's root
	tests    string // a pattern for go test -run, in the file's own package
	old, new string
}

// readLists reads all lists in a folder. README.md has their format.
func readLists(folder string) (all []mutant, err error) {
	paths, err := filepath.Glob(filepath.Join(folder, "*.txt"))
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		own, err := parseList(string(text))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		all = append(all, own...)
	}
	return all, nil
}

func parseList(text string) (all []mutant, err error) {
	file := ""
	for n, line := range strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n") {
		mark, rest, _ := strings.Cut(line, " ")
		switch last := len(all) - 1; {
		case strings.TrimSpace(line) == "" || mark == "#":
		case mark == "file":
			file = rest
		case mark == "change" && file != "":
			all = append(all, mutant{name: rest, file: file})
		case mark == "test" && last >= 0:
			all[last].tests = rest
		case mark == "-" && last >= 0:
			all[last].old += "\n" + rest
		case mark == "+" && last >= 0:
			all[last].new += "\n" + rest
		default:
			return nil, fmt.Errorf("line %d: %.40q is out of place", n+1, line)
		}
	}
	for i, m := range all {
		all[i].old, all[i].new = strings.TrimPrefix(m.old, "\n"), strings.TrimPrefix(m.new, "\n")
	}
	return all, nil
}

// apply returns the changed file.
func (m mutant) apply(root string) (string, error) {
	text, err := os.ReadFile(filepath.Join(root, m.file))
	if err != nil {
		return "", err
	}
	if count := strings.Count(string(text), m.old); count != 1 || m.old == m.new {
		return "", fmt.Errorf("its text must change, and stand once in the file, not %d times", count)
	}
	return strings.Replace(string(text), m.old, m.new, 1), nil
}

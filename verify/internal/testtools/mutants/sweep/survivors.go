package main

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
)

// excuse says why changes to some functions of a file may survive. ../README.md has the format.
type excuse struct {
	file      string   // a pattern for path.Match
	functions []string // nil for all others of the file
	most      int      // how many may survive, or unswept
}

const unswept = -1

// survivors is the list of packages to sweep, with their excuses.
type survivors struct {
	folders []string
	excuses []*excuse
}

func parseSurvivors(text string) (list survivors, err error) {
	file := ""
	for n, line := range strings.Split(text, "\n") {
		head, reason, _ := strings.Cut(line, ":")
		words := strings.Fields(head)
		switch {
		case len(words) == 0 || words[0] == "#":
		case words[0] == "package" && len(words) == 2:
			list.folders, file = append(list.folders, words[1]), ""
		case words[0] == "file" && len(words) == 2 && list.folders != nil:
			file = path.Join(list.folders[len(list.folders)-1], words[1])
		default:
			most, err := strconv.Atoi(words[0])
			if words[0] == "skip" {
				most, err = unswept, nil
			}
			if err != nil || file == "" || strings.TrimSpace(reason) == "" {
				return list, fmt.Errorf("line %d: %.40q needs a file above it, a count or \"skip\", and a reason", n+1, line)
			}
			list.excuses = append(list.excuses, &excuse{file, append([]string(nil), words[1:]...), most})
		}
	}
	return list, nil
}

// excuseFor returns the first that covers a function, or nil.
func (list survivors) excuseFor(file, function string) *excuse {
	for _, e := range list.excuses {
		if matches, _ := path.Match(e.file, file); matches && (e.functions == nil || slices.Contains(e.functions, function)) {
			return e
		}
	}
	return nil
}

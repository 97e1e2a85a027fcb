package verify_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// sourceFile is a Go file that is no test. Paths of this module are written from its root.
type sourceFile struct {
	name    string
	lines   int
	imports map[string]string // by the name that the file uses
	syntax  *ast.File
}

func (f *sourceFile) isDeprecated() bool { return strings.HasPrefix(path.Base(f.name), "deprecated") }

// symbol is a name at the top level of a package.
type symbol struct{ folder, name string }

// declaration is that of a symbol, or of a method of it.
type declaration struct {
	symbol
	method string
	file   *sourceFile
	syntax ast.Node
}

type module struct {
	files        []*sourceFile
	declarations []*declaration
}

var parseModule = sync.OnceValues(func() (m module, err error) {
	root := os.DirFS("..")
	err = fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "testdata") {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		text, err := fs.ReadFile(root, name)
		if err != nil {
			return err
		}
		f := &sourceFile{name: name, lines: strings.Count(string(text), "\n"), imports: map[string]string{}}
		if f.syntax, err = parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution); err == nil {
			m.add(f)
		}
		return err
	})
	return m, err
})

func (m *module) add(f *sourceFile) {
	m.files = append(m.files, f)
	declare := func(name, method string, syntax ast.Node) {
		m.declarations = append(m.declarations, &declaration{symbol{path.Dir(f.name), name}, method, f, syntax})
	}
	ast.Inspect(f.syntax, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.ImportSpec:
			folder := strings.TrimPrefix(strings.Trim(n.Path.Value, `"`), "mpwalsh/")
			name := path.Base(folder)
			if n.Name != nil {
				name = n.Name.Name
			}
			f.imports[name] = folder
		case *ast.TypeSpec:
			declare(n.Name.Name, "", n)
		case *ast.ValueSpec:
			for _, name := range n.Names {
				declare(name.Name, "", n)
			}
		case *ast.FuncDecl:
			if n.Recv == nil {
				declare(n.Name.Name, "", n)
			} else {
				receiver, _ := f.mentions(n.Recv.List[0].Type)
				declare(receiver[0].name, n.Name.Name, n)
			}
		default:
			return true
		}
		return false
	})
}

// mentions returns the symbols that a node may refer to, and the names that it selects from values.
func (f *sourceFile) mentions(node ast.Node) (symbols []symbol, selected []string) {
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			symbols = append(symbols, symbol{path.Dir(f.name), n.Name})
		case *ast.Field: // its names refer to nothing
			ast.Inspect(n.Type, visit)
			return false
		case *ast.SelectorExpr:
			if x, isName := n.X.(*ast.Ident); isName && f.imports[x.Name] != "" { // unless a variable hides the package
				symbols = append(symbols, symbol{f.imports[x.Name], n.Sel.Name})
			}
			selected = append(selected, n.Sel.Name)
			ast.Inspect(n.X, visit)
			return false
		}
		return true
	}
	ast.Inspect(node, visit)
	return symbols, selected
}

// reach returns each declaration that the roots may reach, with one that leads to it. It errs
// toward too many: a method counts once its type is reached, if it is exported or its name is selected anywhere.
func (m module) reach(roots ...symbol) map[*declaration]*declaration {
	reached, named, selected := map[*declaration]*declaration{}, map[symbol]*declaration{}, map[string]bool{}
	for _, root := range roots {
		named[root] = nil
	}
	for before := -1; before < len(reached); {
		before = len(reached)
		for _, d := range m.declarations {
			_, isDone := reached[d]
			from, isNamed := named[d.symbol]
			_, isImported := named[symbol{d.folder, ""}]
			isRun := d.name == "init" && isImported
			if isDone || !isRun && (!isNamed || d.method != "" && !ast.IsExported(d.method) && !selected[d.method]) {
				continue
			}
			reached[d] = from
			symbols, names := d.file.mentions(d.syntax)
			for _, s := range append(symbols, symbol{d.folder, ""}) {
				if _, isNamed := named[s]; !isNamed {
					named[s] = d
				}
			}
			for _, name := range names {
				selected[name] = true
			}
		}
	}
	return reached
}

// patterns returns what a cell of the page names: folders, folders with /..., or files.
func patterns(cell string) (all []string) {
	folder := ""
	for _, match := range regexp.MustCompile("`(.*?)`(:?)").FindAllStringSubmatch(cell, -1) {
		switch name := match[1]; {
		case match[2] == ":":
			folder = name
		case strings.HasSuffix(name, ".go"):
			all = append(all, path.Join(folder, name))
		default:
			all = append(all, name)
		}
	}
	return all
}

func isWithin(name, folder string) bool { return strings.HasPrefix(name+"/", folder+"/") }

// fit is 0 if a pattern does not name a file, and otherwise the greater the more specific it is.
func fit(pattern, file string) int {
	folder, isTree := strings.CutSuffix(pattern, "/...")
	switch matches, _ := path.Match(pattern, file); {
	case matches:
		return len(file) + 1
	case pattern == path.Dir(file):
		return len(file)
	case isTree && isWithin(file, folder):
		return len(folder)
	}
	return 0
}

const notTrusted = 5 // after the four tiers

// exception lets the files of one pattern use those of another.
type exception struct{ from, to string }

type trustedPage struct {
	tiers      map[string]int // by pattern
	lines      [notTrusted]int
	exceptions []exception
}

func readTrustedPage(t *testing.T) (trustedPage, module) {
	text, err := os.ReadFile("../docs/trusted.md")
	require.NoError(t, err)
	page := trustedPage{tiers: map[string]int{}}
	for section := range strings.SplitSeq(string(text), "\n## ") {
		tier := notTrusted
		if match := regexp.MustCompile(`^Tier ([1-4]):.*\s+About ([0-9,]+) lines`).FindStringSubmatch(section); match != nil {
			tier = int(match[1][0] - '0')
			page.lines[tier], err = strconv.Atoi(strings.ReplaceAll(match[2], ",", ""))
			require.NoError(t, err)
		}
		for _, cells := range regexp.MustCompile(`(?m)^\|([^|]*)\|([^|]*)`).FindAllStringSubmatch(section, -1) {
			for _, pattern := range patterns(cells[1]) {
				if strings.HasPrefix(section, "Exceptions") {
					for _, to := range patterns(cells[2]) {
						page.exceptions = append(page.exceptions, exception{pattern, to})
					}
					continue
				}
				require.NotContains(t, page.tiers, pattern, "docs/trusted.md must list it once")
				page.tiers[pattern] = tier
			}
		}
	}
	m, err := parseModule()
	require.NoError(t, err)
	return page, m
}

// row returns the most specific pattern that names a file, or "".
func (p trustedPage) row(f *sourceFile) (best string) {
	for pattern := range p.tiers {
		if fit(pattern, f.name) > fit(best, f.name) {
			best = pattern
		}
	}
	return best
}

func (p trustedPage) tier(f *sourceFile) int {
	if f.isDeprecated() {
		return notTrusted
	}
	return p.tiers[p.row(f)]
}

func TestTrustedPageListsEveryFileAndTrueSizes(t *testing.T) {
	page, m := readTrustedPage(t)
	var lines [notTrusted + 1]int
	used := map[string]bool{}
	for _, f := range m.files {
		assert.NotZero(t, page.tier(f), "docs/trusted.md must list %s", f.name)
		used[page.row(f)] = true
		lines[page.tier(f)] += f.lines
	}
	for pattern := range page.tiers {
		assert.True(t, used[pattern], "docs/trusted.md lists %s, which holds no file", pattern)
	}
	for tier := 1; tier < notTrusted; tier++ {
		t.Logf("tier %d has %d lines", tier, lines[tier])
		assert.InEpsilon(t, lines[tier], page.lines[tier], 0.1, "the size of tier %d in docs/trusted.md", tier)
	}
}

func TestTrustedTiersImportOnlyEarlierOnes(t *testing.T) {
	page, m := readTrustedPage(t)
	tiers, homes, used := map[*sourceFile]int{}, map[symbol][]*sourceFile{}, map[exception]bool{}
	for _, f := range m.files {
		tiers[f] = page.tier(f)
	}
	for _, d := range m.declarations {
		if d.method == "" {
			homes[d.symbol] = append(homes[d.symbol], d.file)
		}
	}
	for _, f := range m.files {
		symbols, _ := f.mentions(f.syntax)
		for _, s := range symbols {
			for _, home := range homes[s] {
				if s.folder == path.Dir(f.name) || tiers[home] <= tiers[f] {
					continue
				}
				k := slices.IndexFunc(page.exceptions, func(e exception) bool { return fit(e.from, f.name) > 0 && fit(e.to, home.name) > 0 })
				if k < 0 {
					t.Errorf("%s, of tier %d, uses %s of %s, which is later or not trusted", f.name, tiers[f], s.name, home.name)
				} else {
					used[page.exceptions[k]] = true
				}
			}
		}
	}
	for _, e := range page.exceptions {
		assert.True(t, used[e], "docs/trusted.md needs no exception for %s to use %s", e.from, e.to)
	}
}

func TestTrustedCodeImportsNoSolver(t *testing.T) {
	page, m := readTrustedPage(t)
	for _, f := range m.files {
		isProved := isWithin(f.name, "verify/internal/proved")
		if !isProved && page.tier(f) == notTrusted {
			continue
		}
		for name, folder := range f.imports {
			isSolver := isWithin(folder, "algo") || isWithin(folder, "github.com/ALTree/bigfloat")
			assert.False(t, isSolver || isProved && isWithin(folder, "verify/internal/unproved"), "%s imports %s", f.name, folder)
			assert.NotEqual(t, ".", name, "%s hides its uses of %s from these tests", f.name, folder)
		}
	}
}

func TestTrustedCheckReachesNoLenientParser(t *testing.T) {
	m, err := parseModule()
	require.NoError(t, err)
	// wayTo returns a chain of declarations from the roots into one of the folders, or "".
	wayTo := func(folders []string, roots ...symbol) (way string) {
		reached := m.reach(roots...)
		for d := range reached {
			if slices.Contains(folders, d.folder) {
				for ; d != nil; d = reached[d] {
					way = "\n" + d.file.name + ": " + d.name + " " + d.method + way
				}
				break
			}
		}
		return way
	}
	lenient, read, check := []string{"mp/read", "mp/internal/syntax"}, symbol{"verify", "Read"}, symbol{"verify", "Check"}
	assert.Empty(t, wayTo(lenient, read, check))
	// The search does find what is there.
	assert.NotEmpty(t, wayTo([]string{"verify/internal/proved/stored"}, check))
	assert.NotEmpty(t, wayTo([]string{"verify/internal/proved/plane/ray"}, check))
	assert.NotEmpty(t, wayTo(lenient, symbol{"verify/set", "Parse"}))
}

package main

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path"
	"strings"
)

// source is a package without its tests, parsed and typed.
type source struct {
	folder    string // from the module's root
	positions *token.FileSet
	files     []*ast.File
	text      map[*ast.File]string
	info      *types.Info
	pkg       *types.Package
}

func goTool(ctx context.Context, args ...string) (string, error) {
	command := exec.CommandContext(ctx, "go", args...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0")
	out, err := command.Output()
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("go %s: %.2000s", args[0], failure.Stderr)
	}
	return string(out), err
}

func load(ctx context.Context, folder string) (*source, error) {
	listing, err := goTool(ctx, "list", "-export", "-deps", "-f", `{{.ImportPath}}|{{.Export}}|{{join .GoFiles " "}}`, "./"+folder)
	if err != nil {
		return nil, err
	}
	archives, own := map[string]string{}, []string{}
	for line := range strings.Lines(listing) {
		own = strings.Split(strings.TrimSpace(line), "|") // the package itself comes last
		archives[own[0]] = own[1]
	}
	s := &source{folder: folder, positions: token.NewFileSet(), text: map[*ast.File]string{}}
	for name := range strings.FieldsSeq(own[2]) {
		name = path.Join(folder, name)
		text, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(s.positions, name, text, 0)
		if err != nil {
			return nil, err
		}
		s.files, s.text[file] = append(s.files, file), string(text)
	}
	s.info = &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
	config := types.Config{Importer: importer.ForCompiler(s.positions, "gc", func(name string) (io.ReadCloser, error) { return os.Open(archives[name]) })}
	s.pkg, err = config.Check(own[0], s.positions, s.files, s.info)
	return s, err
}

func (s *source) name(file *ast.File) string { return s.positions.File(file.Pos()).Name() }

func (s *source) offset(at token.Pos) int { return s.positions.Position(at).Offset }

func (s *source) textOf(file *ast.File, node ast.Node) string {
	return s.text[file][s.offset(node.Pos()):s.offset(node.End())]
}

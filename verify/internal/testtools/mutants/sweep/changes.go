package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// change forces a condition, puts an operand in the place of its operation, or skips a statement.
type change struct {
	file     *ast.File
	function string
	node     ast.Node
	with     string // the text in its place: a truth value, an operand, or nothing for a statement
}

func (c change) forcesCondition() bool { return c.with == "true" || c.with == "false" }

// describe says where a change is, and what it does.
func (s *source) describe(c change) string {
	oneLine := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	whole, with := oneLine(s.textOf(c.file, c.node)), oneLine(c.with)
	if len(with) > 30 && strings.Contains(whole, with) {
		whole, with = strings.Replace(whole, with, "⟨kept⟩", 1), "⟨kept⟩"
	}
	if _, bound := opposite[strings.TrimSuffix(with[strings.LastIndex(with, ".")+1:], "()")]; bound && !strings.Contains(whole, with) {
		with = "the opposite bound"
	}
	at := s.positions.Position(c.node.Pos())
	return fmt.Sprintf("%s:%d:%d %s: %.110s → %s", at.Filename, at.Line, at.Column, c.function, whole, cmp.Or(with, "nothing"))
}

func (s *source) changes() (all []change) {
	for _, file := range s.files {
		for _, declaration := range file.Decls {
			if function, ok := declaration.(*ast.FuncDecl); ok && function.Body != nil {
				f := finder{source: s, at: change{file: file, function: function.Name.Name}}
				ast.Inspect(function.Body, f.visit)
				all = append(all, f.found...)
			}
		}
	}
	return all
}

// finder collects the changes of one function.
type finder struct {
	*source
	at    change
	found []change
}

func (f *finder) add(node ast.Node, with string) {
	f.found = append(f.found, change{f.at.file, f.at.function, node, with})
}

func (f *finder) visit(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.DeferStmt, *ast.GoStmt:
		return false
	case *ast.IfStmt:
		f.guard(node.Cond, node.Body.List)
	case *ast.CaseClause:
		for _, condition := range node.List {
			f.guard(condition, node.Body)
		}
	case *ast.ReturnStmt:
		for _, result := range node.Results {
			f.verdict(result)
		}
	case *ast.BinaryExpr:
		f.binary(node)
	case *ast.CallExpr:
		f.call(node)
	case *ast.AssignStmt:
		if slices.Contains([]token.Token{token.ADD_ASSIGN, token.SUB_ASSIGN, token.MUL_ASSIGN}, node.Tok) && f.isQuantity(node.Lhs[0]) {
			f.add(node, "")
		}
	case *ast.ExprStmt:
		if call, ok := node.X.(*ast.CallExpr); ok && !slices.Contains([]string{"panic", "loop.Report"}, f.textOf(f.at.file, call.Fun)) {
			f.add(node, "")
		}
	case *ast.IncDecStmt:
		if f.isQuantity(node.X) {
			f.add(node, "")
		}
	}
	return true
}

func (f *finder) isCondition(e ast.Expr) bool {
	typed := f.info.Types[e]
	basic, ok := typed.Type.(*types.Basic)
	return ok && typed.IsValue() && typed.Value == nil && basic.Info()&types.IsBoolean != 0
}

// joins returns && or || if e is such an operation.
func joins(e ast.Expr) token.Token {
	if binary, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && (binary.Op == token.LAND || binary.Op == token.LOR) {
		return binary.Op
	}
	return token.ILLEGAL
}

// guard deletes a branch. One that returns is also taken always, as it may be the one that accepts.
func (f *finder) guard(condition ast.Expr, body []ast.Stmt) {
	if !f.isCondition(condition) || f.asksContext(condition) {
		return
	}
	if joins(condition) == token.ILLEGAL || joins(condition) == token.LAND {
		f.add(condition, "false")
	}
	if len(body) > 0 && joins(condition) == token.ILLEGAL && f.textOf(f.at.file, condition) != "err != nil" {
		if _, returns := body[len(body)-1].(*ast.ReturnStmt); returns {
			f.add(condition, "true")
		}
	}
}

// asksContext reports whether a condition only asks if the context has ended. Work that goes on is no fault of a proof.
func (f *finder) asksContext(condition ast.Expr) bool {
	text := f.textOf(f.at.file, condition)
	return text == "ctx.Err() == nil" || text == "ctx.Err() != nil" ||
		text == "err != nil" && strings.HasSuffix(f.text[f.at.file][:f.offset(condition.Pos())], "ctx.Err(); ")
}

// verdict makes a predicate always true, and always false.
func (f *finder) verdict(result ast.Expr) {
	if f.isCondition(result) && joins(result) == token.ILLEGAL {
		f.add(result, "true")
		f.add(result, "false")
	}
}

func (f *finder) binary(e *ast.BinaryExpr) {
	switch e.Op {
	case token.LAND, token.LOR:
		for _, operand := range []ast.Expr{e.X, e.Y} {
			if joins(operand) != e.Op && f.isCondition(operand) && !f.asksContext(operand) {
				f.add(operand, fmt.Sprint(e.Op == token.LAND))
			}
		}
	case token.ADD, token.MUL:
		f.keepOneOf(e, e.X, e.Y)
	case token.SUB, token.QUO:
		f.keepOneOf(e, e.X)
	}
}

// harmless are calls that a ball still contains its number without.
var harmless = []string{"Round", "trim", "Mid", "mid"}

// opposite pairs the bounds from above with those from below.
var opposite = map[string]string{"AbsUpper": "AbsLower", "AbsLower": "AbsUpper", "Upper": "Lower", "Lower": "Upper", "upper": "lower", "lower": "upper"}

func (f *finder) call(e *ast.CallExpr) {
	operands := e.Args
	if method, ok := e.Fun.(*ast.SelectorExpr); ok {
		if slices.Contains(harmless, method.Sel.Name) {
			return
		}
		receiver := f.textOf(f.at.file, method.X)
		if other := opposite[method.Sel.Name]; other != "" && f.hasMethod(method.X, other) {
			f.add(e, receiver+"."+other+"()")
		}
		if receiver == "bits" && len(e.Args) == 3 && f.isQuantity(e.Args[2]) {
			f.add(e.Args[2], "0") // a carry
		}
		operands = append([]ast.Expr{method.X}, operands...)
	}
	if !f.info.Types[e.Fun].IsType() {
		f.keepOneOf(e, operands...)
	}
}

func (f *finder) hasMethod(receiver ast.Expr, name string) bool {
	method, _, _ := types.LookupFieldOrMethod(f.info.TypeOf(receiver), true, f.pkg, name)
	return method != nil
}

// keepOneOf keeps each operand that has the type of the whole, unless it is a constant.
func (f *finder) keepOneOf(e ast.Expr, operands ...ast.Expr) {
	if !f.isQuantity(e) {
		return
	}
	var kept []string
	for _, operand := range operands {
		typed, text := f.info.Types[operand], f.textOf(f.at.file, operand)
		if typed.IsValue() && typed.Value == nil && types.Identical(typed.Type, f.info.TypeOf(e)) && !slices.Contains(kept, text) {
			kept = append(kept, text)
			f.add(e, text)
		}
	}
}

// isQuantity reports whether e can carry an error term: a float, a machine word, or a value such as a ball.
// Ints count bits and rows, and pointers are the exact numbers of math/big.
func (f *finder) isQuantity(e ast.Expr) bool {
	typed := f.info.Types[e]
	if typed.Type == nil || typed.Value != nil {
		return false
	}
	switch t := typed.Type.Underlying().(type) {
	case *types.Basic:
		return t.Info()&(types.IsFloat|types.IsComplex) != 0 || t.Kind() == types.Uint64
	case *types.Struct, *types.Array:
		return true
	}
	_, generic := typed.Type.(*types.TypeParam)
	return generic
}

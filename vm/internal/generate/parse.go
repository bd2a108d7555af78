package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// An opcode is one line of opcodes.txt. Operations and kinds go by their names in packages ssa and bytecode, which
// the generator does not import, so that it still builds when its output does not.
type opcode struct {
	name, meaning string
	operands      []string // as written; a slot comes first if there is one
	steps         []step
	relation      string // of a jump that has only one
	temporaries   int
}

type step struct {
	op, result string
	args       []string
}

var (
	operators = map[token.Token]string{token.ADD: "Add", token.SUB: "Sub", token.MUL: "Mul", token.QUO: "Div", token.REM: "Rem", token.SHR: "Shift", token.AND: "Mask"}
	functions = map[string]string{
		"take": "Take", "load": "Load", "store": "Store", "orzero": "OrZero", "require": "Require", "and": "And", "or": "Or",
		"compare": "Compare", "pick": "Select", "jump": "Branch", "table": "Switch", "call": "Call", "ret": "Return", "halt": "Halt", "enter": "Enter",
		"length": "Length", "newarray": "NewArray", "release": "Release", "declarearray": "DeclareArray", "requirearray": "RequireArray",
		"read": "Read", "readbool": "ReadBool", "print": "Print", "printbool": "PrintBool", "printtext": "PrintText", "putc": "Putc", "fail": "Fail",
	}
	kindWords = map[string]int{"Wide": 2, "Power": 3, "Divisor": 5, "Test": 4, "Order": 4}
)

func parseOpcodes(text string) (opcodes []*opcode, err error) {
	for line := range strings.Lines(text) {
		name, meaning, _ := strings.Cut(strings.TrimSpace(line), " ")
		if name == "" || name == "#" {
			continue
		}
		o := &opcode{name: name, meaning: strings.TrimSpace(meaning)}
		function, err := parser.ParseExpr("func() {" + meaning + "}")
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		for _, statement := range function.(*ast.FuncLit).Body.List {
			o.statement(statement)
		}
		o.listOperands()
		opcodes = append(opcodes, o)
	}
	return opcodes, nil
}

func (o *opcode) statement(s ast.Stmt) {
	assignment, ok := s.(*ast.AssignStmt)
	if !ok {
		o.operation(s.(*ast.ExprStmt).X, "")
	} else if element, ok := assignment.Lhs[0].(*ast.IndexExpr); ok {
		o.add("SetElement", "", element.X, element.Index, assignment.Rhs[0])
	} else {
		o.operation(assignment.Rhs[0], assignment.Lhs[0].(*ast.Ident).Name)
	}
}

func (o *opcode) operation(e ast.Expr, result string) {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		o.add(operators[e.Op], result, e.X, e.Y)
	case *ast.IndexExpr:
		o.add("Element", result, e.X, e.Index)
	case *ast.CallExpr:
		op, args := functions[e.Fun.(*ast.Ident).Name], e.Args
		if op == "Branch" && len(args) == 0 {
			op = "Jump"
		} else if op == "Branch" && len(args) == 1 {
			test := args[0].(*ast.BinaryExpr)
			o.relation, args = test.Op.String(), []ast.Expr{test.X, test.Y}
		}
		o.add(op, result, args...)
	default:
		o.add("Copy", result, e)
	}
}

// add appends a step after those for its arguments. Its temporaries are free again once it has read them.
func (o *opcode) add(op, result string, args ...ast.Expr) {
	s, before := step{op: op, result: result}, o.temporaries
	for _, arg := range args {
		if name, ok := arg.(*ast.Ident); ok {
			s.args = append(s.args, name.Name)
			continue
		}
		temporary := [...]string{"t", "u"}[o.temporaries]
		o.operation(arg, temporary)
		s.args, o.temporaries = append(s.args, temporary), o.temporaries+1
	}
	o.steps, o.temporaries = append(o.steps, s), before
}

func isTemporary(name string) bool { return name == "t" || name == "u" }

// listOperands puts the slots first, then the other named operands, then those that steps imply.
func (o *opcode) listOperands() {
	var implied []string
	for _, s := range o.steps {
		for _, name := range append(slices.Clone(s.args), s.result) {
			if name != "" && !isTemporary(name) && !slices.Contains(o.operands, name) {
				o.operands = append(o.operands, name)
			}
		}
		if s.compares() && o.relation == "" && s.args[1] != "test" {
			implied = append(implied, "order")
		}
		switch s.op {
		case "Jump", "Branch":
			implied = append(implied, "target")
		case "Switch":
			implied = append(implied, "count", "target")
		case "Call":
			implied = append(implied, "target", "count", "count2", "count3")
		}
	}
	slices.SortFunc(o.operands, func(x, y string) int {
		if (len(x) == 1) != (len(y) == 1) {
			return len(x) - len(y)
		}
		return strings.Compare(x, y)
	})
	o.operands = append(o.operands, implied...)
}

func (s step) compares() bool { return s.op == "Compare" || s.op == "Select" || s.op == "Branch" }

func kindOf(operand string) string {
	if len(operand) == 1 {
		return "Slot"
	}
	return strings.ToUpper(operand[:1]) + strings.TrimRight(operand[1:], "23")
}

// word returns the index of an operand's first word, or the instruction's size if there is no such operand.
func (o *opcode) word(operand string) int {
	at := 1
	if len(o.operands) > 0 && kindOf(o.operands[0]) == "Slot" {
		at = 0
	}
	for _, name := range o.operands {
		if name == operand {
			break
		}
		at += max(kindWords[kindOf(name)], 1)
	}
	return at
}

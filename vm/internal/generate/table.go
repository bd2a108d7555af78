package main

import (
	"fmt"
	"slices"
	"strings"
)

func tableSource(opcodes []*opcode) string {
	var constants, rows strings.Builder
	for i, o := range opcodes {
		if o.name == "Halt" {
			i = 255
		}
		fmt.Fprintf(&constants, "%s Op = %d // %s\n", o.name, i, o.meaning)
		fmt.Fprintf(&rows, "%s: {%[1]q, []Kind{%s}, []Step{%s}, %s},\n", o.name, list(o.operands, kindOf, ", "), list(o.steps, o.stepSource, ", "), o.relationSource(opcodes))
	}
	return fmt.Sprintf("package bytecode\n\nimport (\n\"impvm/internal/num\"\n\"impvm/internal/ssa\"\n)\n\n// The opcodes.\nconst (\n%s)\n\nvar table = [256]Info{\n%s}\n", &constants, &rows)
}

var relations = map[string]struct{ name, opposite string }{
	"==": {"Equal", "!="}, "<": {"Less", ">="}, "<=": {"LessEqual", ">"},
	"!=": {"NotEqual", "=="}, ">=": {"GreaterEqual", "<"}, ">": {"Greater", "<="},
}

// relationSource gives the opcode with the opposite relation, and o's own.
func (o *opcode) relationSource(opcodes []*opcode) string {
	if o.relation == "" {
		return o.name + ", 0"
	}
	negated := strings.Replace(o.meaning, " "+o.relation+" ", " "+relations[o.relation].opposite+" ", 1)
	i := slices.IndexFunc(opcodes, func(other *opcode) bool { return other.meaning == negated })
	return opcodes[i].name + ", num." + relations[o.relation].name
}

func (o *opcode) stepSource(s step) string {
	return fmt.Sprintf("{ssa.%s, %s, [4]Place{%s}}", s.op, o.place(s.result), list(s.args, o.place, ", "))
}

func (o *opcode) place(name string) string {
	switch {
	case name == "":
		return "None"
	case isTemporary(name):
		return strings.ToUpper(name)
	}
	return string(rune('A' + slices.Index(o.operands, name)))
}

func list[T string | step](items []T, source func(T) string, separator string) string {
	var parts []string
	for _, item := range items {
		parts = append(parts, source(item))
	}
	return strings.Join(parts, separator)
}

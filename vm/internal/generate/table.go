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
		fmt.Fprintf(&rows, "%s: {%[1]q, []Kind{%s}, []Step{%s}},\n", o.name, list(o.operands, kindOf), list(o.steps, o.stepSource))
	}
	return fmt.Sprintf("package bytecode\n\nimport \"impvm/internal/ssa\"\n\n// The opcodes.\nconst (\n%s)\n\nvar table = [256]Info{\n%s}\n", &constants, &rows)
}

func (o *opcode) stepSource(s step) string {
	return fmt.Sprintf("{ssa.%s, %s, [4]Place{%s}}", s.op, o.place(s.result), list(s.args, o.place))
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

func list[T string | step](items []T, source func(T) string) string {
	var parts []string
	for _, item := range items {
		parts = append(parts, source(item))
	}
	return strings.Join(parts, ", ")
}

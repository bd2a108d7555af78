package vm

import (
	_ "embed"
	"strings"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/runenv/sample"
	"impvm/vm/internal/bytecode"
)

// Count is Run, several times slower, and also adds every instruction that it runs to counts.
func (p *Program) Count(env *runenv.Env, counts *sample.Counts) *diag.Error {
	m := p.start(env)
	defer m.saveMemory()
	for op := range counts.Names {
		counts.Names[op] = bytecode.Op(op).String()
	}
	previous := -1
	return m.drive(func(fuel int64) (err *diag.Error) {
		for ; err == nil && fuel > 0 && !m.halted; fuel-- {
			op := bytecode.Op(m.code[m.pc])
			counts.Opcodes[op]++
			if previous >= 0 {
				counts.Pairs[previous][op]++
			}
			previous = int(op)
			m.steps++
			if m.dispatch(1) > 0 && !m.halted {
				counts.Slow[op]++
				err = m.finishInstruction()
			}
		}
		return err
	})
}

// A Go profile knows the dispatch loop only by its line numbers, so the loop's text is the map to its opcodes.
//
//go:embed dispatch.go
var dispatchSource string

// DispatchLines says which part of the dispatch loop each line of its source file belongs to: the opcodes of a
// case, a labelled tail that cases share, or "" for fetching and leaving. The first line has the index 1.
func DispatchLines() []string {
	parts, part := []string{""}, ""
	for line := range strings.Lines(dispatchSource) {
		text, _, _ := strings.Cut(strings.TrimSpace(line), " //")
		indent := len(line) - len(strings.TrimLeft(line, "\t"))
		label, isLabel := strings.CutSuffix(text, ":")
		switch constants, isCase := strings.CutPrefix(label, "case bytecode."); {
		case isLabel && isCase:
			part = strings.ReplaceAll(constants, "bytecode.", "")
		case isLabel && indent == 1 && !strings.HasPrefix(text, "//"):
			part = "(shared: " + label + ")"
		case text == "}" && indent <= 2:
			part = ""
		}
		parts = append(parts, part)
	}
	return parts
}

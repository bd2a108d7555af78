package ir

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"impvm/internal/ssa"
)

// Write prints f in the text form. Blocks and values are numbered in order of appearance.
// Top-level variables are @name, and locals are %name.index.
func Write(w io.Writer, f *ssa.Func) error {
	_, err := io.WriteString(w, whole(f).String())
	return err
}

// WriteDOT draws the control-flow graph of f as a Graphviz subgraph, whose nodes have names of their own.
// The caller puts "digraph {" and "}" around all of a program's.
func WriteDOT(w io.Writer, f *ssa.Func, caption string) error { return whole(f).WriteDOT(w, caption) }

type printer struct {
	f              *ssa.Func
	values, blocks []int // printed numbers, by ID
}

func newPrinter(f *ssa.Func) *printer {
	p := &printer{f, make([]int, f.NumValues()), make([]int, f.NumBlocks())}
	count := 0
	for i, b := range f.Blocks {
		p.blocks[b.ID] = i
		for v := range b.All {
			if v.Op.Has(ssa.HasResult) {
				count++
				p.values[v.ID] = count
			}
		}
	}
	return p
}

func (p *printer) heading() string {
	proc, heading := p.f.Proc, "main"
	if proc.Index >= 0 {
		heading = "proc " + proc.Name + "(" + strings.Join(proc.Locals[:proc.Params], ", ") + ")"
	}
	if p.f.Label != 0 {
		heading += fmt.Sprint(" piece ", p.f.Label)
	}
	return heading
}

func (p *printer) block(b *ssa.Block) string { return "b" + strconv.Itoa(p.blocks[b.ID]) }

func (p *printer) value(v *ssa.Value) string {
	switch v.Op {
	case ssa.Const:
		return p.f.Int(v).String()
	case ssa.Unset:
		return "unset"
	}
	return "v" + strconv.Itoa(p.values[v.ID])
}

func (p *printer) variable(variable int32) string {
	if p.f.Program.IsGlobal(variable) {
		return "@" + p.f.Program.Globals[variable]
	}
	local, name := int(variable)-len(p.f.Program.Globals), ""
	if local < len(p.f.Proc.Locals) {
		name = p.f.Proc.Locals[local]
	}
	return "%" + name + "." + strconv.Itoa(local)
}

func (p *printer) line(v *ssa.Value) string {
	text := strings.TrimSpace(v.Op.String() + " " + strings.Join(p.operands(v), ", "))
	if v.Op.Has(ssa.HasResult) {
		text = p.value(v) + " = " + text
	}
	return text + v.Hints.String()
}

func (p *printer) operands(v *ssa.Value) (list []string) {
	switch {
	case v.Op == ssa.Load || v.Op == ssa.Store:
		list = append(list, p.variable(v.Aux))
	case v.Op == ssa.Call:
		list = append(list, p.f.Program.Procs[v.Aux].Name)
	case v.Op == ssa.Param || v.Op == ssa.Goto:
		list = append(list, strconv.Itoa(int(v.Aux)))
	case v.Op.Has(ssa.Named):
		list = append(list, strconv.Quote(p.f.Strings[v.Aux]))
	}
	for i, arg := range v.Args {
		switch {
		case v.Op == ssa.Phi:
			list = append(list, p.block(v.Block.Preds[i])+": "+p.value(arg))
		case v.Op.Has(ssa.Compares) && i == 1:
			list[0] += " " + v.Rel.String() + " " + p.value(arg)
		default:
			list = append(list, p.value(arg))
		}
	}
	if v == v.Block.Exit {
		for _, succ := range v.Block.Succs {
			list = append(list, p.block(succ))
		}
	}
	return list
}

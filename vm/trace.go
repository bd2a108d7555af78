package vm

import (
	"strconv"
	"strings"

	"impvm/internal/diag"
	"impvm/internal/render/trace"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
	"impvm/vm/internal/bytecode"
)

// Trace is Run, and writes each configuration to w, which must be env's output. If p was compiled from
// unoptimized, so that locals keep their own slots, that tree lets them be shown by name. Otherwise it is nil.
func (p *Program) Trace(env *runenv.Env, w *trace.Writer, unoptimized *tree.Program) *diag.Error {
	t := newTracer(p.code, env, newLocals(unoptimized))
	defer t.saveMemory()
	return w.Follow(env, t, func() *diag.Error {
		for !t.halted {
			if err := t.traceStep(w); err != nil {
				return err
			}
		}
		return nil
	})
}

// A tracer describes a machine from the outside, so that an untraced run pays nothing for it.
type tracer struct {
	*machine
	heights []int32           // of the results stack, by address
	handles map[*tree.Var]int // of the top-level arrays
	locals  *locals
}

func newTracer(p *bytecode.Program, env *runenv.Env, locals *locals) *tracer {
	t := &tracer{machine: newMachine(p, env), heights: stackHeights(p), handles: map[*tree.Var]int{}, locals: locals}
	for _, v := range p.Globals {
		if v.Type == tree.Array {
			t.handles[v] = len(t.handles)
		}
	}
	return t
}

func (t *tracer) traceStep(w *trace.Writer) *diag.Error {
	if _, err := t.poll(); err != nil {
		return err
	}
	rule, pos := bytecode.Op(t.code[t.pc]).String(), t.position()
	wrote, err := t.runOne()
	if err != nil {
		return err
	}
	return w.Step(trace.Step{Rule: rule, Pos: pos, Wrote: wrote})
}

// runOne runs an instruction, and returns the variable that it set, if any.
func (t *tracer) runOne() (*tree.Var, *diag.Error) {
	var in bytecode.Instruction
	in.Decode(t.code, t.pc)
	depth := t.depth
	if in.Op == bytecode.Return && depth > 0 {
		in.Decode(t.code, int(t.returns[depth].call)) // its result is written now
	}
	if err := t.advance(1); err != nil {
		return nil, err
	}
	if t.depth > depth {
		t.locals.enter(t.proc(), t.base)
		return nil, nil
	}
	v := t.target(&in)
	if v != nil && !v.Global {
		t.locals.set[t.base+t.firstLocal(t.proc())+int(v.Index)] = true
	}
	return v, nil
}

func (t *tracer) position() source.Pos { return t.program.AppendFrames(nil, t.pc, 0)[0].Pos }

func (t *tracer) proc() *bytecode.Proc { return t.program.ProcAt(t.pc) }

// firstLocal returns the slot, within a frame of proc, of its first local variable.
func (t *tracer) firstLocal(proc *bytecode.Proc) int {
	if proc.Index < 0 {
		return len(t.program.Globals) + 1
	}
	return 0
}

// target returns the variable that an instruction of the running procedure sets, if any.
func (t *tracer) target(in *bytecode.Instruction) *tree.Var {
	if in.Op == bytecode.SetGlobal {
		return t.program.Globals[in.Operand(bytecode.B)]
	}
	result := in.Op.Info().Steps[0].Result
	if result == bytecode.None || result.IsTemporary() {
		return nil
	}
	slot, proc := int(in.Operand(result)), t.proc()
	if proc.Index < 0 && slot < len(t.program.Globals) {
		return t.program.Globals[slot]
	}
	if i, vars := slot-t.firstLocal(proc), t.locals.of(proc); 0 <= i && i < len(vars) {
		return vars[i]
	}
	return nil
}

func (t *tracer) Locals() []*tree.Var {
	if t.halted {
		return nil
	}
	return t.locals.of(t.proc())
}

func (t *tracer) Cell(v *tree.Var) runenv.Cell {
	slot := scratchSlots + int(v.Index)
	if !v.Global {
		slot = t.base + t.firstLocal(t.proc()) + int(v.Index)
		if !t.locals.holds(v, slot, t.position()) {
			return runenv.Cell{}
		}
	}
	if v.Type != tree.Array {
		return t.cell(slot)
	}
	handle := t.slots[slot] & t.handleMask
	if v.Global {
		handle = int64(t.handles[v])
	}
	if array := &t.arrays[handle]; array.Words != nil {
		return runenv.Cell{Set: true, Array: array}
	}
	return runenv.Cell{}
}

func (t *tracer) Parts() []trace.Part {
	return []trace.Part{trace.Stack("control", t.controlItems), trace.Stack("results", t.resultItems)}
}

// controlItems yields the next instruction, and then the return points.
func (t *tracer) controlItems(yield func(typeset.Item) bool) {
	next := func(width int) string {
		return "(" + typeset.Clip(strconv.Itoa(t.pc)+": "+t.meaning(t.pc), width-len("()")) + ")"
	}
	if t.halted || !yield(next) {
		return
	}
	for call := range t.callers {
		if !yield(typeset.Word("return to " + strconv.Itoa(call.resume))) {
			return
		}
	}
}

// meaning is the disassembler's, with names for the slots of local variables.
func (t *tracer) meaning(pc int) string {
	text, vars := t.program.Meaning(pc), t.locals.of(t.program.ProcAt(pc))
	if bytecode.Op(t.code[pc]) == bytecode.PrintText {
		return text
	}
	pieces := strings.Split(text, "$")
	for i, piece := range pieces[1:] {
		rest := strings.TrimLeft(piece, "0123456789")
		if n, err := strconv.Atoi(piece[:len(piece)-len(rest)]); err == nil && n < len(vars) {
			pieces[i+1] = vars[n].Name + rest
		} else {
			pieces[i+1] = "$" + piece
		}
	}
	return strings.Join(pieces, "")
}

// A caller is a frame that waits for a call to return.
type caller struct{ base, resume, result int }

func (t *tracer) callers(yield func(caller) bool) {
	for depth, base := t.depth, t.base; depth > 0; {
		point := t.returns[depth]
		call := t.code[point.call:]
		depth, base = depth-int(call[bytecode.CallLevels]), base-int(call[bytecode.CallFrame])
		if !yield(caller{base, int(point.resume), int(call[bytecode.CallResult] >> 8)}) {
			return
		}
	}
}

// maxIdleCallers bounds the search for results under a deep recursion that holds none.
const maxIdleCallers = 256

// resultItems yields the results of the running procedure, top first, and then those of its callers.
func (t *tracer) resultItems(yield func(typeset.Item) bool) {
	if value := t.cell(scratchSlots + len(t.program.Globals)); value.Set { // the program is an expression
		yield(func(width int) string { return typeset.Number(value.Value, width) })
		return
	}
	if t.halted || !t.frameResults(caller{t.base, t.pc, -1}, yield) {
		return
	}
	searched := 0
	for frame := range t.callers {
		searched++
		if searched > maxIdleCallers {
			yield(typeset.Word(typeset.Ellipsis))
			return
		}
		if !t.frameResults(frame, yield) {
			return
		}
	}
}

func (t *tracer) frameResults(frame caller, yield func(typeset.Item) bool) bool {
	proc := t.program.ProcAt(frame.resume)
	for slot := int(proc.Homes+t.heights[frame.resume]) - 1; slot >= int(proc.Homes); slot-- {
		item := func(width int) string {
			name := "$" + strconv.Itoa(slot-t.firstLocal(proc)) + "="
			if cell := t.cell(frame.base + slot); cell.Set {
				return name + typeset.Number(cell.Value, width-len(name))
			}
			return name + "unset"
		}
		if slot != frame.result && !yield(item) {
			return false
		}
	}
	return true
}

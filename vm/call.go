package vm

import (
	"slices"
	"unsafe"

	"impvm/internal/diag"
	"impvm/vm/internal/bytecode"
)

// call runs the current instruction, a Call, growing the stacks if need be.
func (m *machine) call() *diag.Error {
	in := m.current
	base, depth := m.base+int(in.Operands[bytecode.CallFrame]), m.depth+int(in.Operands[bytecode.CallLevels])
	if err := m.makeRoom(base, depth); err != nil {
		return err
	}
	for i, arg := range in.Args {
		m.copy(base+i, m.base+int(arg))
	}
	m.returns[depth] = returnPoint{uint32(m.pc), uint32(m.pc + in.Size)}
	m.base, m.depth, m.next = base, depth, in.target
	return nil
}

// leave returns the value in a slot to the caller.
func (m *machine) leave(slot int) {
	point := m.returns[m.depth]
	call := m.code[point.call:]
	m.depth -= int(call[bytecode.CallLevels])
	m.base -= int(call[bytecode.CallFrame])
	m.take(m.base+int(call[bytecode.CallResult]>>8), slot)
	m.next = int(point.resume)
}

// makeRoom lets the stacks hold a frame at base and a return point at depth.
func (m *machine) makeRoom(base, depth int) *diag.Error {
	if depth > m.env.Limits.CallDepth {
		return m.env.DepthError()
	}
	if depth >= len(m.returns) {
		size := min(2*depth+32, m.env.Limits.CallDepth) + 1
		if err := m.env.Reserve(8 * int64(size-len(m.returns))); err != nil {
			return err
		}
		m.returns = append(make([]returnPoint, 0, size), m.returns...)[:size]
	}
	if base+m.frameRoom >= len(m.slots) {
		size := 2*base + m.frameRoom + 256
		if err := m.env.Reserve(8 * int64(size-len(m.slots))); err != nil {
			return err
		}
		m.resizeSlots(size)
	}
	return nil
}

func (m *machine) resizeSlots(size int) {
	if size > len(m.slots) {
		m.slots = append(make([]int64, 0, size), m.slots...)[:size]
	}
	m.globals = frame{unsafe.Pointer(&m.slots[scratchSlots])}
	m.lastFrame = uintptr(unsafe.Pointer(&m.slots[size-m.frameRoom-1]))
}

// frames yields the position in each running procedure, from the innermost out to the main program.
func (m *machine) frames(yield func(bytecode.Frame) bool) {
	frames := m.program.AppendFrames(nil, m.pc, m.step)
	for depth := m.depth; ; {
		if slices.ContainsFunc(frames, func(frame bytecode.Frame) bool { return !yield(frame) }) || depth == 0 {
			return
		}
		call := int(m.returns[depth].call)
		depth -= int(m.code[call+bytecode.CallLevels])
		frames = m.program.AppendFrames(frames[:0], call, 0)
	}
}

// locate gives err the current position and the chain of calls.
func (m *machine) locate(err *diag.Error) *diag.Error {
	callee := int32(-1)
	for frame := range m.frames {
		if callee < 0 {
			err.Pos = frame.Pos
		} else {
			err.Calls.Add(diag.Call{Proc: m.program.ProcNames[callee], Pos: frame.Pos})
		}
		callee = frame.Proc
	}
	return err
}

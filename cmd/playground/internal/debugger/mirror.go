package debugger

import (
	"slices"

	"impvm/internal/render/trace"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
	"impvm/vm"
)

// A mirror keeps the VM in step with the SMC machine. After each transition it does two things.
//
// It catches up: if the transition changed a variable, wrote output, called or returned, the VM runs until it has done
// the same. Unoptimized code does those in the same order, so this alone keeps the two in the same state.
//
// It then runs what is due: instructions that change nothing further, and whose place in the source the SMC machine has
// just dealt with. That only puts each instruction beside its transition.
//
//	op      n * 2      $0 = n * 2     due
//	op      … + 1                     held back, as it sets x
//	assign  x := …     x = $0 + 1     catching up
type mirror struct {
	*vm.Stepper
	world
	leader    *run
	isHeading map[source.Pos]bool // of a procedure
	listing   []Instruction       // made on first use

	steps         int
	ran           []*vm.Preview // since the last transition
	failed        bool
	calls         []source.Pos        // those running
	returnedTo    source.Pos          // the call that ended last
	passesResults map[source.Pos]bool // the headers and calls that have result parameters

	// These are times, counted in transitions.
	commandStart int32
	dealtWith    []int32 // by position in the source
	lastRun      []int32 // by address
}

func newMirror(leader *run) *mirror {
	m := &mirror{world: leader.newWorld(), leader: leader, isHeading: map[source.Pos]bool{}}
	for _, proc := range leader.program.Procs {
		m.isHeading[proc.Pos] = true
	}
	m.Stepper = leader.code.NewStepper(m.env, leader.program)
	m.dealtWith, m.lastRun = make([]int32, len(leader.program.Source.Text)+2), make([]int32, leader.code.Size())
	m.passesResults = resultSites(leader.program)
	return m
}

func resultSites(p *tree.Program) map[source.Pos]bool {
	sites := map[source.Pos]bool{}
	note := func(node tree.Node) bool {
		if call, ok := node.(*tree.Call); ok && call.Results != nil {
			sites[call.Pos], sites[call.Proc.Pos] = true, true
		}
		return true
	}
	tree.Walk(p.Body, note)
	for _, proc := range p.Procs {
		tree.Walk(proc.Body, note)
	}
	return sites
}

func (m *mirror) follow() {
	transition, now := &m.leader.last, int32(m.leader.at)
	m.ran = m.ran[:0]
	if transition.Role != trace.Splits {
		m.dealtWith[transition.Pos] = now
	}
	for m.canRun() && m.lags() {
		m.step()
	}
	for m.canRun() && m.isPassingResults(m.Next()) {
		m.step()
	}
	for m.canRun() && m.isDue(m.Next()) {
		m.step()
	}
	if m.leader.isBetweenCommands() {
		m.commandStart = now
	}
}

// canRun bounds the instructions by the transitions, so that a fault in the VM shows as a difference and not as a hang.
func (m *mirror) canRun() bool {
	const mostPerTransition = 16
	return !m.Halted() && !m.failed && m.steps < mostPerTransition*m.leader.at
}

func (m *mirror) step() {
	next := m.Next()
	m.failed = m.Advance() != nil
	if last := len(m.calls) - 1; m.Depth() > len(m.calls) {
		m.calls = append(m.calls, next.Pos)
	} else if m.Depth() == last {
		m.calls, m.returnedTo = m.calls[:last], m.calls[last]
	}
	m.steps++
	m.ran, m.lastRun[next.Address] = append(m.ran, next), int32(m.leader.at)
}

func (m *mirror) lags() bool {
	leader, v := m.leader, m.leader.last.Wrote
	switch {
	case leader.machine.Ended(), m.Depth() != len(leader.calls), m.written() < leader.written():
		return true
	case leader.last.Role == trace.Calls: // a procedure with result parameters starts with code of its own
		next := m.Next()
		return m.isHeading[next.Pos] && next.Action == vm.Computes
	case leader.last.Role == trace.Returns: // the rest of the call's code copies out its result parameters
		next := m.Next()
		return next.Pos == leader.returnedFrom && next.Action != vm.Calls
	case v == nil:
		return false
	case v.Type == tree.Array:
		return !slices.ContainsFunc(m.ran, func(in *vm.Preview) bool { return in.Action == vm.ChangesArray })
	}
	want := leader.machine.Cell(v)
	return want.Set && !sameContent(m.Cell(v), want)
}

// isPassingResults reports whether an instruction does what the SMC machine has done as a part of calling or returning.
func (m *mirror) isPassingResults(next *vm.Preview) bool {
	switch m.leader.last.Role {
	case trace.Calls:
		return m.passesResults[next.Pos] && next.Action == vm.Computes
	case trace.Returns:
		return m.passesResults[next.Pos] && next.Pos == m.returnedTo
	}
	return false
}

func (m *mirror) isDue(next *vm.Preview) bool {
	transition, lastRun := &m.leader.last, m.lastRun[next.Address]
	switch next.Action {
	case vm.Jumps: // one that lies further on, as into a loop, waits for its own command
		return next.Pos <= transition.Pos && int(lastRun) < m.leader.at
	case vm.Computes:
		return m.dealtWith[next.Pos] > max(m.commandStart, lastRun) && (next.Writes == nil || m.owes(next.Writes))
	}
	return false
}

// owes reports whether the VM has yet to make a write of v that catching up could not see: of the value that v had
// already, or the one that ends a for loop. A transition that starts a round pushes its body, and is owed nothing.
func (m *mirror) owes(v *tree.Var) bool {
	transition := &m.leader.last
	return v == transition.Wrote && transition.Control.Pushed == 0 &&
		!slices.ContainsFunc(m.ran, func(in *vm.Preview) bool { return in.Writes == v })
}

// cell returns the content of v in the VM. That never clears a slot, so the SMC machine says which locals are in scope.
func (m *mirror) cell(v *tree.Var) runenv.Cell {
	if !v.Global && (m.Halted() || m.Depth() != len(m.leader.calls) || !m.leader.machine.Cell(v).Set) {
		return runenv.Cell{}
	}
	return m.Cell(v)
}

// agrees reports whether the machines hold the same memory, and have written the same.
func (m *mirror) agrees() bool {
	leader := m.leader
	differs := func(v *tree.Var) bool { return !sameContent(m.cell(v), leader.machine.Cell(v)) }
	return m.written() == leader.written() && m.output.String() == leader.output.String() &&
		!slices.ContainsFunc(leader.program.Globals, differs) && !slices.ContainsFunc(leader.machine.Locals(), differs)
}

func sameContent(a, b runenv.Cell) bool {
	if a.Array == nil || b.Array == nil {
		return a.Array == b.Array && a.Set == b.Set && a.Value.Cmp(b.Value) == 0
	}
	same := slices.Equal(a.Array.Words, b.Array.Words)
	for i := 0; same && i < len(a.Array.Longs); i++ {
		same = a.Array.Get(i).Cmp(b.Array.Get(i)) == 0
	}
	return same
}

package debugger

import (
	"cmp"
	"slices"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/render/trace"
	"impvm/internal/render/typeset"
	"impvm/internal/source"
	"impvm/vm"
)

// A Frame is all that is shown of one moment.
type Frame struct {
	Semantics engine.Kind `json:"semantics"`
	At        int         `json:"at"`
	Commands  int         `json:"commands"`
	Rule      string      `json:"rule"`
	Pos       source.Pos  `json:"-"` // of what the rule acted on
	NextLine  int         `json:"nextLine"`
	Ended     bool        `json:"ended"`
	Failure   *diag.Error `json:"-"` // why no rule applies
	Output    string      `json:"output"`

	SMC   StackMachine `json:"smc,omitzero"`
	VM    VM           `json:"vm,omitzero"`
	Agree *bool        `json:"agree,omitzero"` // only between commands

	Within     []string    `json:"within"`
	Reductions []Reduction `json:"reductions"`
	Memory     Memory      `json:"memory"` // of the textbook machine
}

// A StackMachine is a machine of control, results and memory.
type StackMachine struct {
	Steps   int    `json:"steps"`
	Control Stack  `json:"control"`
	Results Stack  `json:"results"`
	Memory  Memory `json:"memory"`
}

// A Stack is the top of a stack, and what the last transition did to it.
type Stack struct {
	Items  []string `json:"items"`
	Deeper bool     `json:"deeper"`
	Pushed int      `json:"pushed"`
	Popped []string `json:"popped"`
}

// VM is the VM, with the code around its next instruction.
type VM struct {
	StackMachine
	Code []Instruction `json:"code"`
	Next *int          `json:"next,omitzero"`
	Ran  []Instruction `json:"ran"`
}

// An Instruction is a line of bytecode.
type Instruction struct {
	Address int    `json:"address"`
	Line    int    `json:"line"`
	Op      string `json:"op"`
	Meaning string `json:"meaning"`
}

// Describe returns an instruction of the program in file.
func Describe(file *source.File, in vm.Instruction) Instruction {
	return Instruction{in.Address, file.Line(in.Pos), in.Op, typeset.Clip(in.Meaning, itemWidth)}
}

const (
	itemsShown = 16
	itemWidth  = 120
	codePage   = 40 // instructions
)

// frame describes the present moment, given the one before and the step from it.
func (r *run) frame(step trace.Step, previous *Frame) *Frame {
	r.written()
	f := &Frame{
		Semantics: r.semantics, At: r.at, Commands: r.commands, Rule: step.Rule, Pos: step.Pos, Within: step.Within,
		NextLine: r.program.Source.Line(r.machine.Next()), Output: r.output.String(), Memory: r.memory(r.machine.Cell, previous.Memory),
	}
	parts := r.machine.Parts()
	if r.mirror == nil {
		f.Reductions = r.reductions(step.Rule, parts[0].Text, previous.Reductions)
		return f
	}
	f.SMC = StackMachine{
		Steps:   r.at,
		Control: stackOf(parts[0]).after(r.last.Control, previous.SMC.Control),
		Results: stackOf(parts[1]).after(r.last.Results, previous.SMC.Results),
		Memory:  f.Memory,
	}
	f.VM = r.mirror.describe(previous.VM)
	if r.isBetweenCommands() {
		f.Agree = new(r.mirror.agrees())
	}
	return f
}

func stackOf(part trace.Part) (s Stack) {
	for item := range part.Items {
		if len(s.Items) == itemsShown {
			s.Deeper = true
			break
		}
		s.Items = append(s.Items, item(itemWidth))
	}
	return s
}

func (s Stack) after(change trace.Change, previous Stack) Stack {
	s.Pushed, s.Popped = change.Pushed, previous.Items[:min(change.Popped, len(previous.Items))]
	return s
}

func (m *mirror) describe(previous VM) VM {
	parts := m.Parts()
	machine := VM{StackMachine: StackMachine{m.steps, stackOf(parts[0]), stackOf(parts[1]), m.leader.memory(m.cell, previous.Memory)}}
	if results := machine.Results.Items; len(results) > 0 && !slices.Contains(previous.Results.Items, results[0]) {
		machine.Results.Pushed = 1
	}
	if m.listing == nil {
		for _, in := range m.Listing() {
			m.listing = append(m.listing, Describe(m.leader.program.Source, in))
		}
	}
	at := 0
	for _, in := range m.ran[max(0, len(m.ran)-itemsShown):] {
		at = m.indexOf(in)
		machine.Ran = append(machine.Ran, m.listing[at])
	}
	if !m.Halted() {
		at, machine.Next = m.indexOf(m.Next()), &m.Next().Address
	}
	page := at / codePage // whole pages, so that the code stands still between most steps
	machine.Code = m.listing[max(0, page-1)*codePage : min(len(m.listing), (page+2)*codePage)]
	return machine
}

func (m *mirror) indexOf(in *vm.Preview) int {
	i, _ := slices.BinarySearchFunc(m.listing, in.Address, func(in Instruction, address int) int { return cmp.Compare(in.Address, address) })
	return min(i, len(m.listing)-1)
}

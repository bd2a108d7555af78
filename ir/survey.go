package ir

import (
	"math"

	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// A command beyond either bound is heavy, and is lowered to several pieces. That keeps the passes, some of
// which are worse than linear, on small inputs.
type bounds struct {
	weight int // nodes of the tree
	height int // loops within loops
}

// A survey is what lowering needs to know in advance, gathered in one walk of the tree.
type survey struct {
	program *ssa.Program
	bounds  bounds
	heavy   map[tree.Cmd]bool

	// Time is the index of a command in the main program's outermost sequence.
	setAt    []int // by top-level variable: when it surely gets its value, or is declared if an array
	calledAt []int // by procedure: when it may first run
	handles  map[*tree.Var]int64

	callees [][]int32 // by procedure
	proc    *ssa.Proc // the one being walked
	now     int
}

const never = math.MaxInt

func newSurvey(source *tree.Program, program *ssa.Program, limit bounds) *survey {
	s := &survey{program: program, bounds: limit, heavy: map[tree.Cmd]bool{}, handles: map[*tree.Var]int64{}}
	s.callees = make([][]int32, len(source.Procs))
	for range source.Procs {
		s.calledAt = append(s.calledAt, never)
	}
	for _, global := range source.Globals {
		s.setAt = append(s.setAt, never)
		if global.Type == tree.Array {
			s.handles[global] = int64(len(program.ArraySizes))
			program.ArraySizes = append(program.ArraySizes, -1)
		}
	}
	for i, proc := range source.Procs {
		s.proc = program.Procs[i]
		s.proc.Weight = s.judge(proc.Body, s.measure(proc.Body)).weight
	}
	s.main(source)
	s.propagateEffects()
	return s
}

func (s *survey) main(source *tree.Program) {
	s.proc = s.program.Main
	commands, size := elements(source.Body), bounds{}
	for s.now = range commands {
		size.add(s.judge(commands[s.now], s.measure(commands[s.now])))
		switch c := commands[s.now].(type) {
		case *tree.Assign:
			s.noteSet(c.Var)
		case *tree.Declare:
			s.noteSet(c.Var)
			if literal, ok := c.Size.(*tree.Literal); ok && c.Var.Global {
				if length, short := literal.Value.Short(); short {
					s.program.ArraySizes[s.handles[c.Var]] = length
				}
			}
		}
	}
	size.add(s.measure(source.Result))
	s.proc.Weight = s.judge(source.Body, size).weight
}

// elements returns the commands of a sequence, or c alone.
func elements(c tree.Cmd) []tree.Cmd {
	if seq, ok := c.(*tree.Seq); ok {
		return seq.Cmds
	}
	return []tree.Cmd{c}
}

func (s *survey) noteSet(v *tree.Var) {
	if v.Global {
		s.setAt[v.Index] = min(s.setAt[v.Index], s.now)
	}
}

func (b *bounds) add(part bounds) {
	b.weight, b.height = b.weight+part.weight, max(b.height, part.height)
}

func (s *survey) judge(c tree.Cmd, size bounds) bounds {
	if size.weight > s.bounds.weight || size.height > s.bounds.height {
		s.heavy[c] = true
	}
	return size
}

// measure returns the size of root, and notes its effects.
func (s *survey) measure(root tree.Node) (size bounds) {
	own := root // the command that belongs to root itself: root, or the next link of its else-if chain
	tree.Walk(root, func(node tree.Node) bool {
		if inner, ok := node.(tree.Cmd); ok && node != own {
			size.add(s.judge(inner, s.measure(inner)))
			return false
		}
		if arm, ok := node.(*tree.If); ok {
			own, _ = arm.Else.(*tree.If)
		}
		size.weight += s.note(node)
		return true
	})
	if isLoop(root) {
		size.add(bounds{weight: 1, height: size.height + 1})
	}
	return size
}

// note records what one node does outside its procedure, and returns its weight.
func (s *survey) note(node tree.Node) int {
	effects := &s.proc.Effects
	switch n := node.(type) {
	case *tree.Use:
		if n.Var.Global && n.Var.Type != tree.Array {
			effects.Reads.Add(n.Var.Index)
		}
	case *tree.Assign:
		if n.Var.Global {
			effects.Writes.Add(n.Var.Index)
		}
	case *tree.Store:
		effects.WritesArrays = true
	case *tree.Halt:
		effects.Halts = true
	case *tree.Call:
		s.noteCall(n.Proc.Index)
	case *tree.Print:
		return 1 + len(n.Items)
	case *tree.Block:
		return 0
	}
	return 1
}

func (s *survey) noteCall(callee int32) {
	s.program.Procs[callee].Callers++
	if s.proc != s.program.Main {
		s.callees[s.proc.Index] = append(s.callees[s.proc.Index], callee)
		return
	}
	for work := []int32{callee}; len(work) > 0; work = work[1:] {
		if s.calledAt[work[0]] == never {
			s.calledAt[work[0]] = s.now
			work = append(work, s.callees[work[0]]...)
		}
	}
}

// propagateEffects is interprocedural mod/ref analysis: each procedure gets the effects of all that it calls.
func (s *survey) propagateEffects() {
	procs := s.program.Procs
	callers, work := make([][]int32, len(procs)), make([]int32, len(procs))
	for caller, callees := range s.callees {
		work[caller] = int32(caller)
		for _, callee := range callees {
			callers[callee] = append(callers[callee], int32(caller))
		}
	}
	for len(work) > 0 {
		callee := work[len(work)-1]
		work = work[:len(work)-1]
		for _, caller := range callers[callee] {
			if procs[caller].Effects.Include(&procs[callee].Effects) {
				work = append(work, caller)
			}
		}
	}
}

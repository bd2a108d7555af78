package ir

import (
	"math"
	"slices"

	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// A command beyond either bound is heavy, and is lowered to several pieces. That keeps the passes, some of
// which are worse than linear, on small inputs.
type bounds struct {
	weight int // nodes of the tree
	height int // loops within loops
}

// A size is the bounds that some code just fits.
type size struct {
	bounds
	hidden    int32 // the most hidden variables that it needs at once
	continues bool  // it has a continue for a loop around it
}

func (s *size) add(part size) {
	s.weight, s.height, s.hidden = s.weight+part.weight, max(s.height, part.height), max(s.hidden, part.hidden)
	s.continues = s.continues || part.continues
}

// A survey is what lowering needs to know in advance, gathered in one walk of the tree.
type survey struct {
	program   *ssa.Program
	bounds    bounds
	heavy     map[tree.Cmd]bool
	continued map[tree.Cmd]bool     // the bodies of heavy loops that have a continue
	weights   map[*tree.Seq][]int32 // of the elements of each heavy sequence

	// Time is the index of a command in the main program's outermost sequence.
	setAt    []int // by top-level variable: when it surely gets its value, or is declared if an array
	calledAt []int // by procedure: when it may first run
	handles  map[*tree.Var]int64

	conventions []convention // by procedure

	callees   [][]int32 // by procedure
	arrayUses []arrayUse
	proc      *ssa.Proc // the one being walked
	now       int
	pending   []int32 // the weights of the elements so far of the sequences being walked
}

// An arrayUse is a mention of a top-level array, in a procedure or at some time in the main program.
type arrayUse struct {
	array *tree.Var
	proc  *ssa.Proc
	time  int
}

const (
	never    = math.MaxInt
	tooHeavy = math.MaxInt32 // stands for the weight of a heavy command
)

func newSurvey(source *tree.Program, program *ssa.Program, limit bounds) *survey {
	s := &survey{program: program, bounds: limit, heavy: map[tree.Cmd]bool{}, continued: map[tree.Cmd]bool{}, weights: map[*tree.Seq][]int32{}, handles: map[*tree.Var]int64{}}
	s.callees = make([][]int32, len(source.Procs))
	s.calledAt, s.setAt = slices.Repeat([]int{never}, len(source.Procs)), slices.Repeat([]int{never}, len(source.Globals))
	for _, global := range source.Globals {
		if global.Type == tree.Array {
			s.handles[global] = int64(len(program.ArraySizes))
			program.ArraySizes = append(program.ArraySizes, -1)
		}
	}
	for i, proc := range source.Procs {
		s.proc = program.Procs[i]
		s.conventions = append(s.conventions, conventionOf(proc))
		total := s.command(proc.Body)
		if s.conventions[i].inArray {
			total.hidden++
			s.proc.Effects.WritesArrays = true
		}
		s.finishProc(total)
	}
	s.main(source)
	s.propagateEffects()
	s.doubtArraySizes()
	return s
}

func (s *survey) finishProc(total size) {
	s.proc.Weight, s.proc.Whole = total.weight, !s.isHeavy(total)
	if !s.proc.Whole {
		total.hidden++ // for a result that passes between pieces
	}
	s.proc.Locals = append(s.proc.Locals, slices.Repeat([]string{hiddenName}, int(total.hidden))...)
}

func (s *survey) main(source *tree.Program) {
	s.proc = s.program.Main
	commands, total := elements(source.Body), size{}
	for s.now = range commands {
		total.add(s.element(commands[s.now]))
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
	if len(commands) > 1 {
		s.judge(source.Body, total, 0)
	}
	s.now++
	total.add(s.measure(source.Result))
	s.finishProc(total)
}

// doubtArraySizes withdraws the size of each array that may be used while it is still empty.
func (s *survey) doubtArraySizes() {
	for _, use := range s.arrayUses {
		if use.proc.Index >= 0 {
			use.time = s.calledAt[use.proc.Index]
		}
		if use.time <= s.setAt[use.array.Index] {
			s.program.ArraySizes[s.handles[use.array]] = -1
		}
	}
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

func (s *survey) isHeavy(of size) bool {
	return of.weight > s.bounds.weight || of.height > s.bounds.height
}

// judge records whether c is heavy, and takes the weights of its elements, from mark on, off s.pending.
func (s *survey) judge(c tree.Cmd, total size, mark int) {
	if s.isHeavy(total) {
		s.heavy[c] = true
		if seq, ok := c.(*tree.Seq); ok {
			s.weights[seq] = slices.Clone(s.pending[mark:])
		}
	}
	s.pending = s.pending[:mark]
}

func (s *survey) command(c tree.Cmd) size {
	mark := len(s.pending)
	total := s.measureCommand(c)
	s.judge(c, total, mark)
	return total
}

// element is command, and leaves the weight for the command around c.
func (s *survey) element(c tree.Cmd) size {
	total := s.command(c)
	if s.isHeavy(total) {
		s.pending = append(s.pending, tooHeavy)
	} else {
		s.pending = append(s.pending, int32(total.weight))
	}
	return total
}

// measureCommand is measure. Most nodes of a large program are in assignments of arithmetic, so those are spared the
// general walk, which takes several times as long.
func (s *survey) measureCommand(c tree.Cmd) (total size) {
	assign, ok := c.(*tree.Assign)
	if !ok {
		return s.measure(c)
	}
	total.weight = s.note(assign) + s.weighFormula(assign.Value)
	return total
}

func (s *survey) weighFormula(e tree.Expr) (weight int) {
	for binary, ok := e.(*tree.Binary); ok; binary, ok = e.(*tree.Binary) {
		weight, e = weight+1+s.weighFormula(binary.Y), binary.X
	}
	switch e := e.(type) {
	case *tree.Literal:
		return weight + 1
	case *tree.Use:
		return weight + s.note(e)
	case *tree.Element:
		return weight + s.note(e) + s.weighFormula(e.Index)
	}
	return weight + s.measure(e).weight
}

// measure returns the size of root, and notes its effects.
func (s *survey) measure(root tree.Node) (total size) {
	own := root // the command that belongs to root itself: root, or the next link of its else-if chain
	tree.Walk(root, func(node tree.Node) bool {
		if binary, ok := node.(*tree.Binary); ok {
			total.weight += s.weighFormula(binary)
			return false
		}
		if inner, ok := node.(tree.Cmd); ok && node != own {
			total.add(s.element(inner))
			return false
		}
		if arm, ok := node.(*tree.If); ok {
			own, _ = arm.Else.(*tree.If)
		}
		total.weight += s.note(node)
		return true
	})
	switch c := root.(type) {
	case *tree.Continue:
		total.continues = true
	case *tree.While:
		s.closeLoop(c.Body, &total)
	case *tree.DoWhile:
		s.closeLoop(c.Body, &total)
	case *tree.For:
		s.closeLoop(c.Body, &total)
		total.hidden += counting{For: c}.hidden()
	}
	return total
}

func (s *survey) closeLoop(body tree.Cmd, total *size) {
	total.weight, total.height = total.weight+1, total.height+1
	if total.continues && s.isHeavy(*total) {
		s.continued[body] = true
	}
	total.continues = false
}

// weigh returns the number of nodes in root, which may be nil.
func weigh(root tree.Node) (weight int) {
	tree.Walk(root, func(tree.Node) bool {
		weight++
		return true
	})
	return weight
}

// note records what one node does outside its procedure, and returns its weight.
func (s *survey) note(node tree.Node) int {
	effects := &s.proc.Effects
	switch n := node.(type) {
	case *tree.Use:
		if n.Var.Type == tree.Array {
			s.noteArray(n.Var)
		} else if n.Var.Global {
			effects.Reads.Add(n.Var.Index)
		}
	case *tree.Element:
		s.noteArray(n.Array)
	case *tree.Length:
		s.noteArray(n.Array)
	case *tree.Assign:
		if n.Var.Global {
			effects.Writes.Add(n.Var.Index)
		}
	case *tree.Store:
		effects.WritesArrays = true
		s.noteArray(n.Array)
	case *tree.Halt:
		effects.Halts = true
	case *tree.Call:
		s.noteCall(n.Proc.Index)
		for _, v := range n.Results {
			if v.Global {
				effects.Writes.Add(v.Index)
			}
		}
	case *tree.Print:
		return 1 + len(n.Items)
	case *tree.Block:
		return 0
	}
	return 1
}

func (s *survey) noteArray(array *tree.Var) {
	use, last := arrayUse{array, s.proc, s.now}, len(s.arrayUses)-1
	if array.Global && s.setAt[array.Index] == never && (last < 0 || s.arrayUses[last] != use) {
		s.arrayUses = append(s.arrayUses, use)
	}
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

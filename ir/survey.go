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
		s.proc.Weight = s.command(proc.Body).weight
	}
	s.main(source)
	s.spreadEffects()
	return s
}

func (s *survey) main(source *tree.Program) {
	s.proc = s.program.Main
	commands, size := elements(source.Body), bounds{}
	for s.now = range commands {
		size.add(s.command(commands[s.now]))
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
	if source.Result != nil {
		size.weight += s.expression(source.Result)
	}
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

func (s *survey) command(c tree.Cmd) bounds {
	size := bounds{weight: 1}
	switch c := c.(type) {
	case *tree.Seq:
		for _, element := range c.Cmds {
			size.add(s.command(element))
		}
	case *tree.Block:
		size = s.command(c.Body)
	case *tree.If:
		for link := tree.Cmd(c); link != nil; {
			if arm, ok := link.(*tree.If); ok {
				size.weight += s.expression(arm.Cond)
				size.add(s.command(arm.Then))
				link = arm.Else
			} else {
				size.add(s.command(link))
				link = nil
			}
		}
	case *tree.While:
		size = s.loop(c.Body, c.Cond)
		if c.Step != nil {
			size.add(s.command(c.Step))
		}
	case *tree.DoWhile:
		size = s.loop(c.Body, c.Cond)
	case *tree.For:
		size = s.loop(c.Body, c.From, c.To)
	default:
		size.weight += s.simpleCommand(c)
	}
	return s.judge(c, size)
}

func (s *survey) loop(body tree.Cmd, operands ...tree.Expr) bounds {
	size := s.command(body)
	return bounds{size.weight + s.expressions(operands...) + 2, size.height + 1}
}

func (s *survey) simpleCommand(c tree.Cmd) (weight int) {
	switch c := c.(type) {
	case *tree.Assign:
		if c.Var.Global {
			s.proc.Effects.Writes.Add(c.Var.Index)
		}
		return s.expression(c.Value)
	case *tree.Store:
		s.proc.Effects.WritesArrays = true
		return s.expressions(c.Index, c.Value)
	case *tree.Declare:
		return s.expressions(c.Size)
	case *tree.Print:
		for _, item := range c.Items {
			weight += 1 + s.expressions(item.Value)
		}
	case *tree.Putc:
		return s.expression(c.Value)
	case *tree.Invoke:
		return s.expression(c.Call)
	case *tree.Return:
		return s.expressions(c.Value)
	case *tree.Halt:
		s.proc.Effects.Halts = true
	}
	return weight
}

func (s *survey) expressions(list ...tree.Expr) (weight int) {
	for _, e := range list {
		if e != nil {
			weight += s.expression(e)
		}
	}
	return weight
}

// expression returns the number of nodes in e.
func (s *survey) expression(e tree.Expr) int {
	for weight := 1; ; weight++ {
		switch node := e.(type) {
		case *tree.Binary:
			weight, e = weight+s.expression(node.Y), node.X
		case *tree.Shortcut:
			weight, e = weight+s.expression(node.Y), node.X
		case *tree.Negate:
			e = node.X
		case *tree.Not:
			e = node.X
		case *tree.Element:
			e = node.Index
		case *tree.Use:
			if node.Var.Global && node.Var.Type != tree.Array {
				s.proc.Effects.Reads.Add(node.Var.Index)
			}
			return weight
		case *tree.Call:
			s.noteCall(node.Proc.Index)
			return weight + s.expressions(node.Args...)
		default:
			return weight
		}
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

// spreadEffects gives each procedure the effects of all that it calls.
func (s *survey) spreadEffects() {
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

// Package ir lowers the checked tree to the register IR, and gives that a text form and a verifier.
//
// Lowering yields memory form, in which every command loads and stores its variables; package ssa describes
// it. Conditions become control flow, and loops test at the bottom. A read checks for an unset variable only
// where the variable may be unset.
//
// An IMP program is usually one large function, so a heavy procedure is cut between commands into pieces of
// bounded size that jump to each other. A Plan lets each be lowered alone.
package ir

import (
	"slices"
	"sync"

	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// A Plan divides a program into pieces. Goroutines may share it.
type Plan struct {
	Program *ssa.Program

	*survey
	source *tree.Program
	pieces []*piece // like Program.Pieces
	spans  assignedSpans

	mayShadow bool
	shadows   sync.Map // what shadowsOf has found
}

// NewPlan plans pieces of about the given weight, in nodes of the tree. If mayShadow is set, a procedure may
// keep top-level variables in its frame.
func NewPlan(p *tree.Program, weight int, mayShadow bool) *Plan {
	limit := bounds{weight: weight}
	limit.height = min(2+limit.weight/64, 16)
	program := declare(p)
	plan := &Plan{Program: program, source: p, mayShadow: mayShadow, survey: newSurvey(p, program, limit)}
	plan.spans = assignedSpans{make([]span, len(p.Globals)), map[*tree.Var]span{}}
	plan.partition(program.Main)
	for i, proc := range program.Procs {
		if plan.calledAt[i] != never {
			plan.partition(proc)
		}
	}
	var bodies sync.Map
	program.Body = func(proc *ssa.Proc) *ssa.Func {
		if !proc.Whole {
			return nil
		}
		body, known := bodies.Load(proc)
		if !known {
			body, _ = bodies.LoadOrStore(proc, plan.Lowerer()(ssa.Request{Entry: ssa.Entry{Piece: proc.FirstPiece}}))
		}
		return body.(*ssa.Func)
	}
	return plan
}

// Lowerer returns a function that lowers pieces, on one goroutine. Each result is valid until the next call.
func (plan *Plan) Lowerer() func(ssa.Request) *ssa.Func {
	l := &lowerer{source: plan.source, plan: plan, f: new(ssa.Func), departures: map[*piece]*ssa.Block{}}
	l.assigned.plan = plan
	return l.piece
}

func (plan *Plan) locals(proc *ssa.Proc) []*tree.Var {
	if proc.Index < 0 {
		return plan.source.Locals
	}
	return plan.source.Procs[proc.Index].Locals
}

func declare(p *tree.Program) *ssa.Program {
	program := &ssa.Program{
		Globals: append(names(p.Globals), resultName),
		Main:    &ssa.Proc{Name: "main", Index: -1, Locals: names(p.Locals)},
	}
	for _, proc := range p.Procs {
		program.Procs = append(program.Procs, &ssa.Proc{Name: proc.Name, Index: proc.Index, Params: len(proc.Params), Locals: names(proc.Locals)})
	}
	return program
}

// The names of hidden variables, which no name in a program can equal.
const (
	resultName = "$result"
	hiddenName = "$hidden" // the bound of a for loop, a result that passes between pieces, or an array of results
)

func names(vars []*tree.Var) []string {
	list := make([]string, len(vars), len(vars)+1)
	for i, v := range vars {
		list[i] = v.Name
	}
	return list
}

// A lowerer builds one piece after another.
type lowerer struct {
	source *tree.Program
	plan   *Plan

	f          *ssa.Func
	plain      bool       // f will run as it is; see plain.go
	shadows    []int32    // the top-level variables that its frame holds
	block      *ssa.Block // where code goes; nil after an exit
	departures map[*piece]*ssa.Block
	trailing   []*ssa.Block // those, in order

	loopCount int32
	loops     []loop
	arrays    []*tree.Var // the local ones that exist, oldest first
	nextHome  int32       // the next hidden variable
	assigned  assignedSet
	spine     []tree.Expr
}

// A loop is where break and continue lead.
type loop struct {
	exit, next *ssa.Block
	arrays     int // how many existed outside it
}

func (l *lowerer) piece(request ssa.Request) *ssa.Func {
	f, piece, proc := l.f, l.plan.pieces[request.Piece], l.plan.Program.Pieces[request.Piece].Proc
	f.Start(l.plan.Program, proc)
	f.Label, f.Whole = request.Piece-proc.FirstPiece, proc.Whole
	l.plain, l.shadows = request.Run != nil && !request.Optimize, nil
	if l.plan.mayShadow && (!proc.Whole || l.plain || request.Loop != 0) {
		l.shadows = l.plan.shadowsOf(proc)
	}
	f.Homes += int32(len(l.shadows))
	f.NumVariables = f.Homes
	l.assigned.restart(proc, request)
	f.IsSet = l.assigned.isSetAtStart
	l.block, l.trailing, l.loopCount = f.AddBlock(), l.trailing[:0], 0
	clear(l.departures)
	for i := 0; i < len(piece.parts) && l.block != nil; i++ {
		l.enter(&piece.parts[i].scope)
		piece.parts[i].lower(l)
	}
	if l.block != nil {
		l.jump(l.departure(piece.next), piece.next.pos)
	}
	for _, b := range l.trailing {
		if len(b.Preds) > 0 {
			f.Blocks = append(f.Blocks, b)
		}
	}
	if request.Loop != 0 {
		l.plan.enterAtLoop(f, request)
	}
	return f
}

func (l *lowerer) enter(s *scope) {
	l.loops, l.arrays, l.nextHome = l.loops[:0], append(l.arrays[:0], s.arrays...), s.nextHome
	if s.exit != nil {
		l.loops = append(l.loops, loop{l.departure(s.exit), l.departure(s.next), s.kept})
	}
}

func (l *lowerer) prologue(proc *tree.Proc) {
	l.loadShadows(nil, proc.Pos)
	l.acceptResults(proc)
	for _, local := range proc.Locals {
		if !local.Declared {
			l.store(l.variable(local), l.f.Unset(), proc.Pos)
		}
	}
}

func (l *lowerer) variable(v *tree.Var) int32 {
	if !v.Global {
		return int32(len(l.plan.Program.Globals)) + v.Index
	}
	if i, ok := slices.BinarySearch(l.shadows, v.Index); ok {
		return l.shadow(i)
	}
	return v.Index
}

func (l *lowerer) add(op ssa.Op, pos source.Pos, args ...*ssa.Value) *ssa.Value {
	return l.current().Add(op, ssa.Site(pos), args...)
}

func (l *lowerer) addNamed(op ssa.Op, name string, pos source.Pos, args ...*ssa.Value) *ssa.Value {
	v := l.add(op, pos, args...)
	v.Aux = l.f.Intern(name)
	return v
}

func (l *lowerer) load(variable int32, pos source.Pos) *ssa.Value {
	v := l.add(ssa.Load, pos)
	v.Aux = variable
	return v
}

func (l *lowerer) store(variable int32, x *ssa.Value, pos source.Pos) {
	l.add(ssa.Store, pos, x).Aux = variable
}

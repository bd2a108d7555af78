// Package ir lowers the checked tree to the register IR, and gives that a text form and a verifier.
//
// Lowering yields memory form, in which every command loads and stores its variables; package ssa describes
// it. Conditions become control flow, and loops test at the bottom. A read checks for an unset variable only
// where the variable may be unset.
//
// An IMP program is usually one large function, so a heavy procedure is cut between commands into pieces of
// bounded size that jump to each other. Each is handed on as soon as it is complete.
package ir

import (
	"iter"

	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// Lower yields the functions of the main program, then those of each procedure that may be called.
// A function is valid only until the next is asked for.
func Lower(p *tree.Program) iter.Seq[*ssa.Func] { return lower(p, bounds{weight: 6000, height: 16}) }

func lower(p *tree.Program, limit bounds) iter.Seq[*ssa.Func] {
	return func(yield func(*ssa.Func) bool) {
		program := declare(p)
		plan := newSurvey(p, program, limit)
		bodies := map[*ssa.Proc]*ssa.Func{}
		program.Body = func(proc *ssa.Proc) *ssa.Func {
			if _, known := bodies[proc]; !known && !plan.heavy[p.Procs[proc.Index].Body] {
				l := newLowerer(p, plan, func(f *ssa.Func) { bodies[proc] = f })
				l.procedure(p.Procs[proc.Index])
			}
			return bodies[proc]
		}
		wanted := true
		l := newLowerer(p, plan, func(f *ssa.Func) { wanted = wanted && yield(f) })
		l.main()
		for i, proc := range p.Procs {
			if wanted && plan.calledAt[i] != never {
				l.procedure(proc)
			}
		}
	}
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
	hiddenName = "$hidden" // the bound of a for loop, or a result that passes between pieces
)

func names(vars []*tree.Var) []string {
	list := make([]string, len(vars), len(vars)+1)
	for i, v := range vars {
		list[i] = v.Name
	}
	return list
}

// A lowerer builds the pieces of one procedure after another.
type lowerer struct {
	source *tree.Program
	plan   *survey
	emit   func(*ssa.Func)

	proc       *ssa.Proc
	f          *ssa.Func
	block      *ssa.Block   // where code goes; nil after an exit
	labels     int32        // pieces named so far
	repeats    bool         // code outside loops may run more than once
	departures []*ssa.Block // those of f that go to other pieces

	loops    []loop
	arrays   []*tree.Var // the local ones that exist, oldest first
	nextHome int32       // the next hidden variable
	assigned assignedSet
	spine    []tree.Expr
}

// A loop is where break and continue lead.
type loop struct {
	exit, next *label
	arrays     int // how many existed outside it
}

func newLowerer(p *tree.Program, plan *survey, emit func(*ssa.Func)) *lowerer {
	return &lowerer{source: p, plan: plan, emit: emit, f: new(ssa.Func), assigned: assignedSet{plan: plan}}
}

func (l *lowerer) main() {
	p := l.source
	l.begin(l.plan.program.Main, p.Body, len(p.Locals), -1)
	l.command(p.Body)
	end := p.Body.Position()
	if p.Result != nil {
		end = p.Result.Position()
		l.store(int32(len(p.Globals)), l.operand(p.Body, p.Result), end)
	}
	l.exit(ssa.Halt, end)
	l.finishPiece()
}

func (l *lowerer) procedure(proc *tree.Proc) {
	l.begin(l.plan.program.Procs[proc.Index], proc.Body, len(proc.Locals), l.plan.calledAt[proc.Index])
	for _, local := range proc.Locals {
		if !local.Declared {
			l.store(l.variable(local), l.f.Unset(), proc.Pos)
		}
	}
	l.command(proc.Body)
	if l.block != nil {
		l.exit(ssa.Return, proc.Pos, l.f.Short(0))
	}
	l.finishPiece()
}

func (l *lowerer) begin(proc *ssa.Proc, body tree.Cmd, locals, time int) {
	l.proc, l.labels, l.repeats = proc, 0, proc.Index >= 0
	l.nextHome = int32(len(l.plan.program.Globals) + locals)
	l.assigned.restart(time)
	l.startPiece(0)
	l.f.Whole = !l.plan.heavy[body]
}

func (l *lowerer) variable(v *tree.Var) int32 {
	if v.Global {
		return v.Index
	}
	return int32(len(l.plan.program.Globals)) + v.Index
}

// newHidden returns a hidden variable, which is free again once l.nextHome is decremented.
func (l *lowerer) newHidden() int32 {
	if int(l.nextHome) == len(l.plan.program.Globals)+len(l.proc.Locals) {
		l.proc.Locals = append(l.proc.Locals, hiddenName)
	}
	l.nextHome++
	l.f.NumVariables = max(l.f.NumVariables, l.nextHome)
	return l.nextHome - 1
}

func (l *lowerer) add(op ssa.Op, pos source.Pos, args ...*ssa.Value) *ssa.Value {
	return l.current().Add(op, ssa.Site(pos), args...)
}

func (l *lowerer) addNamed(op ssa.Op, name string, pos source.Pos, args ...*ssa.Value) *ssa.Value {
	v := l.add(op, pos, args...)
	v.Aux = l.plan.program.Intern(name)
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

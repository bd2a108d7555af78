// Package linecount counts exactly how often each line of a program runs.
//
// It instruments the tree, as gcov does its source, so the counts are the same whatever the compiler makes of it:
//
//	while b do C   =>   counts[0] += 1; while b do { counts[1] += 1; C }
//
// The copy runs at -O0, where a run that fails or is stopped still has all its counts.
package linecount

import (
	"context"
	"slices"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// Counts has an entry for each line on which a command starts: how often the most frequent of those started, or,
// if it is more, how many rounds a loop that starts there made.
type Counts map[int]int64

// Run runs p once and counts. Counting takes steps of its own, which in.Limits.Steps bounds too.
// The outcome has no final memory.
func Run(ctx context.Context, p *tree.Program, in engine.Inputs) (Counts, runenv.Outcome) {
	c := new(instrumenter)
	program, stopped := engine.Await(ctx, func() *engine.Program { return engine.Prepare(c.program(p), engine.Options{Engine: engine.VM}) })
	if stopped != nil {
		return nil, runenv.Outcome{Err: stopped}
	}
	counters := make([]int64, c.counters)
	in.NoMemory, in.Limits = true, in.Limits.WithDefaults()
	in.Limits.Memory += 8 * int64(len(counters))
	outcome := program.RunOn(ctx, in, func(env *runenv.Env) *diag.Error {
		env.Memory[c.array.Index] = runenv.Cell{Set: true, Array: &num.Array{Words: counters}}
		return program.Machine(env)
	})
	for _, s := range slices.Backward(c.sums) {
		counters[s.total] = counters[s.taken] + counters[s.passed]
	}
	counts := Counts{}
	for _, use := range c.uses {
		counts[use.line] = max(counts[use.line], counters[use.counter])
	}
	delete(counts, 0)
	return counts, outcome
}

type instrumenter struct {
	file     *source.File
	strict   bool
	array    *tree.Var
	tick     *tree.Proc // counts from within an expression, and gives 1
	counters int
	uses     []use
	sums     []sum
}

// A use says that a line ran at least as often as a counter says.
type use struct{ line, counter int }

// A sum gives the tests of an else-if, which are either taken or passed on.
type sum struct{ total, taken, passed int }

// program returns an instrumented copy of p.
func (c *instrumenter) program(p *tree.Program) *tree.Program {
	c.file, c.strict = p.Source, p.Strict
	c.array = &tree.Var{Name: "(counts)", Index: int32(len(p.Globals)), Type: tree.Array, Global: true, Declared: true}
	counter := []*tree.Var{{Name: "counter", Declared: true}}
	c.tick = &tree.Proc{Name: "(count)", Index: int32(len(p.Procs)), Params: counter, Locals: counter, Body: &tree.Seq{Cmds: []tree.Cmd{
		c.increment(source.NoPos, &tree.Use{Var: counter[0]}), &tree.Return{Value: literal(1)},
	}}}
	copied := *p
	copied.Globals, copied.Procs = append(slices.Clip(p.Globals), c.array), nil
	for _, proc := range p.Procs {
		copied.Procs = append(copied.Procs, new(*proc))
	}
	copied.Procs = append(copied.Procs, c.tick)
	for _, proc := range copied.Procs[:len(p.Procs)] {
		proc.Body, _ = c.body(clone(proc.Body, copied.Procs))
	}
	if p.Result != nil {
		copied.Body, copied.Result = &tree.Skip{Pos: p.Result.Position()}, clone(p.Result, copied.Procs)
	}
	copied.Body, _ = c.body(clone(copied.Body, copied.Procs))
	return &copied
}

// clone copies a tree, whose calls then lead to procs.
func clone[N tree.Node](root N, procs []*tree.Proc) N {
	root = tree.Clone(root)
	tree.Walk(root, func(node tree.Node) bool {
		if call, ok := node.(*tree.Call); ok {
			call.Proc = procs[call.Proc.Index]
		}
		return true
	})
	return root
}

// body instruments a command, and returns the counter of its starts.
func (c *instrumenter) body(body tree.Cmd) (_ tree.Cmd, counter int) {
	cmds := []tree.Cmd{body}
	if seq, ok := body.(*tree.Seq); ok {
		cmds = seq.Cmds
	}
	counted, previousLine, counter := new(tree.Seq), -1, c.counters
	for _, cmd := range cmds {
		pos := cmd.Position()
		if line := c.file.Line(pos); line != previousLine { // a command runs no more often than the one before it
			counted.Cmds, previousLine = append(counted.Cmds, c.increment(pos, literal(c.newCounter(pos)))), line
		}
		counted.Cmds = append(counted.Cmds, c.inside(cmd))
	}
	return counted, counter
}

// inside instruments the commands that cmd holds.
func (c *instrumenter) inside(cmd tree.Cmd) tree.Cmd {
	switch n := cmd.(type) {
	case *tree.Seq:
		cmd, _ = c.body(n)
	case *tree.Block:
		n.Body, _ = c.body(n.Body)
	case *tree.If:
		c.chain(n)
	case *tree.While:
		n.Body = c.loopBody(n.Pos, n.Body)
	case *tree.DoWhile:
		n.Body = c.loopBody(n.Pos, n.Body)
	case *tree.For:
		n.Body = c.loopBody(n.Pos, n.Body)
	}
	return cmd
}

func (c *instrumenter) loopBody(loop source.Pos, body tree.Cmd) tree.Cmd {
	body, rounds := c.body(body)
	c.uses = append(c.uses, use{c.file.Line(loop), rounds})
	return body
}

// chain instruments an if and its else-ifs, which stay a flat chain. A test that always comes to an end needs no
// code of its own, so a long chain of comparisons is no slower for being counted.
func (c *instrumenter) chain(arm *tree.If) {
	arm.Then, _ = c.body(arm.Then)
	for next, chained := arm.Else.(*tree.If); chained; next, chained = arm.Else.(*tree.If) {
		arm = next
		tests, taken := c.newCounter(arm.Pos), 0
		arm.Then, taken = c.body(arm.Then)
		if c.alwaysEnds(arm.Cond) {
			c.sums = append(c.sums, sum{total: tests, taken: taken, passed: c.counters}) // the next counter is the else's
			continue
		}
		tick := &tree.Call{Pos: arm.Pos, Proc: c.tick, Args: []tree.Expr{literal(tests)}}
		arm.Cond = &tree.Shortcut{Pos: arm.Pos, Op: num.And, X: tick, Y: arm.Cond}
	}
	arm.Else, _ = c.body(arm.Else)
}

func (c *instrumenter) alwaysEnds(test tree.Expr) bool {
	ends := !c.strict
	tree.Walk(test, func(node tree.Node) bool {
		switch n := node.(type) {
		case *tree.Literal, *tree.Use, *tree.Not, *tree.Shortcut:
		case *tree.Binary:
			ends = ends && !n.Op.IsArithmetic()
		default:
			ends = false
		}
		return ends
	})
	return ends
}

func (c *instrumenter) newCounter(pos source.Pos) int {
	c.uses = append(c.uses, use{c.file.Line(pos), c.counters})
	c.counters++
	return c.counters - 1
}

func (c *instrumenter) increment(pos source.Pos, counter tree.Expr) tree.Cmd {
	count := &tree.Element{Pos: pos, Array: c.array, Index: counter}
	return &tree.Store{Pos: pos, Array: c.array, Index: counter, Value: &tree.Binary{Pos: pos, Op: num.Add, X: count, Y: literal(1)}}
}

func literal(n int) tree.Expr { return &tree.Literal{Value: num.Of(int64(n))} }

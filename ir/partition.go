package ir

import (
	"slices"

	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// Partitioning: a heavy procedure is cut between commands into pieces that jump to each other.
//
//	while c { A; B }; C   =>   0: goto 1     1: if not c goto 3; A; goto 2     2: B; goto 1     3: C
//
// The planner walks only the heavy commands. It lowers nothing, but writes down for each piece what to lower, so
// that any piece can be lowered alone, when it is needed, and again when it is hot.
type planner struct {
	*Plan
	proc  *ssa.Proc
	open  *piece // receives the next part; nil after a jump
	scope scope

	assigned     assignedSet
	learntBefore []int32 // for each variable on its trail, the next piece then
}

// A piece runs its parts in order and then goes to next. One with no parts is only another name for next.
type piece struct {
	parts []part
	next  *piece
	pos   source.Pos
	index int32 // in ssa.Program.Pieces
}

type part struct {
	scope
	lower func(*lowerer)
}

// A scope is what surrounds a part.
type scope struct {
	exit, next *piece      // where break and continue lead, in a heavy loop
	kept       int         // the arrays that exist outside that loop
	arrays     []*tree.Var // the local ones that exist, oldest first
	nextHome   int32       // the next hidden variable
}

func (plan *Plan) partition(proc *ssa.Proc) {
	locals := plan.locals(proc)
	p := planner{Plan: plan, proc: proc, assigned: assignedSet{plan: plan}}
	p.scope.nextHome, proc.FirstPiece = int32(len(plan.Program.Globals)+len(locals)), int32(len(plan.pieces))
	if _, taken := plan.resultsHome(proc); taken {
		p.scope.nextHome++
	}
	if proc == plan.Program.Main {
		p.main()
	} else {
		p.procedure(plan.source.Procs[proc.Index])
	}
	p.forget(0)
}

func (p *planner) main() {
	body, result := p.source.Body, p.source.Result
	p.place(new(piece), body.Position())
	p.emit(1, func(*lowerer) {})
	p.command(body, p.proc.Weight)
	end := body.Position()
	if result != nil {
		end = result.Position()
		p.operand(result, func(l *lowerer, x *ssa.Value) { l.store(int32(len(l.source.Globals)), x, end) })
	}
	p.emit(0, func(l *lowerer) { l.exit(ssa.Halt, end) })
}

func (p *planner) procedure(proc *tree.Proc) {
	p.place(new(piece), proc.Pos)
	p.emit(1, func(l *lowerer) { l.prologue(proc) })
	p.command(proc.Body, p.proc.Weight)
	p.emit(0, func(l *lowerer) { l.returnValue(l.f.Short(0), proc.Pos) })
}

// place makes the parts that follow those of at, and lets the ones before fall through.
func (p *planner) place(at *piece, pos source.Pos) {
	p.jump(at)
	p.open, at.pos = at, pos
}

func (p *planner) jump(to *piece) {
	if p.open != nil {
		p.open.next, p.open = to, nil
	}
}

// emit adds a part to the open piece.
func (p *planner) emit(weight int, lower func(*lowerer)) {
	if open := p.open; len(open.parts) == 0 {
		open.index = int32(len(p.pieces))
		p.pieces = append(p.pieces, open)
		p.Program.Pieces = append(p.Program.Pieces, ssa.Piece{Proc: p.proc, Pos: open.pos})
	}
	p.open.parts = append(p.open.parts, part{p.scope, lower})
	p.Program.Pieces[p.open.index].Weight += weight
}

// room returns the weight that the open piece can still take.
func (p *planner) room() int {
	if len(p.open.parts) == 0 {
		return p.bounds.weight
	}
	return p.bounds.weight - p.Program.Pieces[p.open.index].Weight
}

// makeRoom starts a new piece if the open one is too full to take weight more.
func (p *planner) makeRoom(weight int, pos source.Pos) {
	if weight > p.room() && p.room() < p.bounds.weight*7/8 {
		p.place(new(piece), pos)
	}
}

// emitRun emits items from first on, as many as a piece can take, and returns the index of the next.
// It stops before one whose weight is heavy.
func (p *planner) emitRun(first, count int, pos source.Pos, weight func(int) int, lower func(l *lowerer, from, to int)) int {
	total, end := weight(first), first+1
	p.makeRoom(total, pos)
	for room := p.room(); end < count; end++ {
		next := weight(end)
		if next > room-total {
			break
		}
		total += next
	}
	p.emit(total, func(l *lowerer) { lower(l, first, end) })
	return end
}

// command plans c. If that is light, weight is its weight.
func (p *planner) command(c tree.Cmd, weight int) {
	if !p.heavy[c] {
		p.indivisible(c, weight)
		return
	}
	switch c := c.(type) {
	case *tree.Seq:
		p.sequence(c)
	case *tree.Block:
		outside := p.scope.arrays
		p.nested(c.Body)
		if len(p.scope.arrays) > len(outside) {
			p.emit(1, func(l *lowerer) { l.release(len(outside), c.Pos) })
		}
		p.scope.arrays = outside
	case *tree.If:
		p.ifChain(c)
	case *tree.While:
		p.whileLoop(c)
	case *tree.DoWhile:
		p.loop(c.Pos, c.Body, false, nil, testOf(c.Cond))
	case *tree.For:
		p.forLoop(c)
	case *tree.Assign:
		p.operand(c.Value, func(l *lowerer, x *ssa.Value) { l.assign(c, x) })
		p.pass(c)
	case *tree.Return:
		p.operand(c.Value, func(l *lowerer, x *ssa.Value) { l.returnValue(x, c.Pos) })
	case *tree.Print:
		p.print(c)
	default:
		p.indivisible(c, weigh(c))
	}
}

// nested plans a command of unknown weight, or nil.
func (p *planner) nested(c tree.Cmd) {
	if c != nil {
		p.command(c, p.weightOf(c))
	}
}

// weightOf returns tooHeavy for a heavy command, which spares walking it at each level of a nest.
func (p *planner) weightOf(c tree.Cmd) int {
	if p.heavy[c] {
		return tooHeavy
	}
	return weigh(c)
}

func (p *planner) indivisible(c tree.Cmd, weight int) {
	if !p.proc.Whole {
		p.makeRoom(weight, c.Position())
		defer p.pass(c)
	}
	p.emit(weight, func(l *lowerer) { l.command(c) })
}

// pass notes what holds once c, which is in the open piece, has run.
func (p *planner) pass(c tree.Cmd) {
	switch c := c.(type) {
	case *tree.Assign:
		p.learn(c.Var)
	case *tree.Declare:
		p.learn(c.Var)
		if c.Size != nil && !c.Var.Global {
			p.scope.arrays = append(slices.Clip(p.scope.arrays), c.Var)
		}
	case *tree.Seq:
		for _, element := range c.Cmds {
			p.pass(element)
		}
	}
}

func (p *planner) sequence(c *tree.Seq) {
	weights := p.weights[c]
	weight := func(i int) int { return int(weights[i]) }
	for i := 0; i < len(c.Cmds); {
		if weight(i) == tooHeavy {
			p.command(c.Cmds[i], tooHeavy)
			i++
			continue
		}
		end := p.emitRun(i, len(c.Cmds), c.Cmds[i].Position(), weight, func(l *lowerer, from, to int) { l.sequence(c.Cmds[from:to]) })
		for ; i < end; i++ {
			p.pass(c.Cmds[i])
		}
	}
}

// guard emits a test that leaves for otherwise unless it holds.
func (p *planner) guard(holds test, otherwise *piece, pos source.Pos) {
	p.emit(3, func(l *lowerer) {
		then := l.f.NewBlock()
		holds(l, then, l.departure(otherwise))
		l.place(then, pos)
	})
}

// loop plans a loop. Unless its body ends by jumping anyway, the test stands at the bottom, and so costs no jump.
func (p *planner) loop(pos source.Pos, body tree.Cmd, testsFirst bool, step func(), holds test) {
	top, outside, mark := new(piece), p.scope, p.assigned.mark()
	p.scope.exit, p.scope.next, p.scope.kept = new(piece), top, len(outside.arrays)
	if p.continued[body] {
		p.scope.next = new(piece)
	}
	commands := elements(body)
	_, endsInArms := commands[len(commands)-1].(*tree.If)
	testsAtTop := testsFirst && step == nil && endsInArms && p.heavy[commands[len(commands)-1]]
	if testsFirst && !testsAtTop {
		p.guard(holds, p.scope.exit, pos)
	}
	p.place(top, pos)
	if testsAtTop {
		p.guard(holds, p.scope.exit, pos)
	}
	p.nested(body)
	p.forget(mark)
	if p.continued[body] {
		p.place(p.scope.next, pos)
	}
	if step != nil {
		step()
		p.forget(mark)
	}
	if !testsAtTop {
		p.guard(holds, p.scope.exit, pos)
	}
	p.jump(top)
	p.place(p.scope.exit, pos)
	p.scope = outside
}

func (p *planner) whileLoop(c *tree.While) {
	step := func() { p.nested(c.Step) }
	if c.Step == nil {
		step = nil
	}
	p.loop(c.Pos, c.Body, true, step, testOf(c.Cond))
}

func (p *planner) forLoop(c *tree.For) {
	loop := counting{c, p.scope.nextHome}
	p.emit(weigh(c.From)+weigh(c.To), loop.start)
	p.scope.nextHome += loop.hidden()
	p.loop(c.Pos, c.Body, true, func() { p.emit(4, loop.step) }, loop.test)
	p.scope.nextHome -= loop.hidden()
}

// operand plans an expression while no other value is pending, so that a huge chain of operators can be cut.
// Its partial result passes between pieces in a hidden variable.
func (p *planner) operand(e tree.Expr, use func(*lowerer, *ssa.Value)) {
	if weight := weigh(e); weight <= p.bounds.weight || p.proc.Whole {
		p.emit(weight, func(l *lowerer) { use(l, l.expression(e)) })
		return
	}
	first, links := tree.LeftSpine(e, nil)
	slices.Reverse(links)
	partial, pos := p.scope.nextHome, e.Position()
	p.emit(weigh(first), func(l *lowerer) { l.store(partial, l.expression(first), pos) })
	weight := func(i int) int { return 1 + weigh(rightOperand(links[i])) }
	for i := 0; i < len(links); {
		i = p.emitRun(i, len(links), links[i].Position(), weight, func(l *lowerer, from, to int) {
			x := l.load(partial, pos)
			for _, link := range links[from:to] {
				x = l.link(x, link)
			}
			l.store(partial, x, pos)
		})
	}
	p.emit(0, func(l *lowerer) { use(l, l.load(partial, pos)) })
}

func rightOperand(link tree.Expr) tree.Expr {
	if binary, ok := link.(*tree.Binary); ok {
		return binary.Y
	}
	return link.(*tree.Shortcut).Y
}

func (p *planner) print(c *tree.Print) {
	weight := func(i int) int { return 1 + weigh(c.Items[i].Value) }
	for i := 0; i < len(c.Items); {
		if item := c.Items[i]; item.Value != nil && weight(i) > p.bounds.weight {
			p.operand(item.Value, func(l *lowerer, x *ssa.Value) { l.printValue(item, x, c.Pos) })
			i++
			continue
		}
		i = p.emitRun(i, len(c.Items), c.Pos, weight, func(l *lowerer, from, to int) { l.print(c.Items[from:to], false, c.Pos) })
	}
	p.emit(0, func(l *lowerer) { l.print(nil, c.Newline, c.Pos) })
}

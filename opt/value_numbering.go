package opt

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Global value numbering (GVN) over the dominator tree, which subsumes common-subexpression elimination.
//
//	x = a + b; t[i] = x; y = b + a; print t[i] + y   =>   x = a + b; t[i] = x; print x + x
//
// It also forwards stores to loads, of variables and of elements, until something may change them, and remembers what
// the branches on the way have decided.
func numberValues(f *ssa.Func) {
	n := numberer{f: f, known: newExpressionTable(f)}
	defer n.known.release()
	n.atEnd = make([]epochs, f.NumBlocks())
	n.walk(f.Entry(), epochs{})
	for _, j := range n.joins {
		n.replaceWithPhis(j)
	}
	foldBranches(f, n.decided)
}

// An expression is the same for values that are equal.
type expression struct {
	op    ssa.Op
	rel   num.Op
	epoch int32
	args  [4]int32
}

// An available value is an expression's value in the blocks that one dominates.
type available struct {
	value *ssa.Value
	from  *ssa.Block
}

// epochs name the states of memory. A new number stands for contents of which nothing is known.
type epochs struct{ variables, elements int32 }

type numberer struct {
	f         *ssa.Func
	known     *expressionTable
	lastEpoch int32
	atEnd     []epochs // by block
	joins     []join
	decided   []decidedBranch
}

func (n *numberer) newEpoch() int32 {
	n.lastEpoch++
	return n.lastEpoch
}

func (n *numberer) walk(b *ssa.Block, now epochs) {
	if len(b.Preds) != 1 {
		now = epochs{n.newEpoch(), n.newEpoch()}
		if len(b.Preds) > 1 {
			n.joins = append(n.joins, join{b, now})
		}
	} else {
		n.learnEdge(b.Preds[0], b)
	}
	if n.f.Proc == n.f.Program.Main {
		now.variables = n.newEpoch() // it reads variables in place, which beats keeping a copy
	}
	n.mergePhis(b)
	for _, v := range b.Values {
		v.SkipCopies()
		n.visit(v, &now)
	}
	n.settle(b.Exit)
	n.atEnd[b.ID] = now
	for _, child := range b.Dominated {
		n.walk(child, now)
	}
}

func comparison(rel num.Op, x, y *ssa.Value) expression {
	if x.ID > y.ID {
		rel, x, y = rel.Mirrored(), y, x
	}
	return expression{op: ssa.Compare, rel: rel, args: [4]int32{x.ID, y.ID}}
}

func operation(op ssa.Op, epoch int32, args ...*ssa.Value) expression {
	e := expression{op: op, epoch: epoch}
	for i, arg := range args {
		e.args[i] = arg.ID
	}
	if op.Has(ssa.Commutative) && e.args[0] > e.args[1] {
		e.args[0], e.args[1] = e.args[1], e.args[0]
	}
	return e
}

func (n *numberer) find(e expression, at *ssa.Block) *ssa.Value {
	if found := n.known.get(e); found.value != nil && found.from.Dominates(at) {
		return found.value
	}
	return nil
}

// learnEdge records the outcome of the branch that leads to b.
func (n *numberer) learnEdge(from, b *ssa.Block) {
	if test := from.Exit; test.Op == ssa.Branch {
		rel := test.Rel
		if from.Succs[0] != b {
			rel = rel.Negated()
		}
		n.known.set(comparison(rel, test.Args[0], test.Args[1]), available{n.f.Short(1), b})
		n.known.set(comparison(rel.Negated(), test.Args[0], test.Args[1]), available{n.f.Short(0), b})
	}
}

func (n *numberer) settle(exit *ssa.Value) {
	exit.SkipCopies()
	if exit.Op == ssa.Branch {
		if outcome := n.find(comparison(exit.Rel, exit.Args[0], exit.Args[1]), exit.Block); outcome != nil && outcome.IsConstOrUnset() {
			n.decided = append(n.decided, decidedBranch{exit.Block, outcome.Is(1)})
		}
	}
}

func (n *numberer) mergePhis(b *ssa.Block) {
	b.Phis = slices.DeleteFunc(b.Phis, func(phi *ssa.Value) bool {
		phi.SkipCopies()
		if len(phi.Args) <= len(expression{}.args) {
			n.reuse(phi, operation(ssa.Phi, b.ID, phi.Args...))
		}
		return phi.Op == ssa.Copy
	})
}

// reuse makes v a copy of what is known for e, or else records v for e.
func (n *numberer) reuse(v *ssa.Value, e expression) {
	if found := n.find(e, v.Block); found != nil {
		v.Replace(found)
	} else {
		n.known.set(e, available{v, v.Block})
	}
}

func (n *numberer) visit(v *ssa.Value, now *epochs) {
	load := expression{op: ssa.Load, epoch: now.variables, args: [4]int32{v.Aux}}
	switch v.Op {
	case ssa.Copy:
	case ssa.Load:
		n.reuse(v, load)
	case ssa.Store:
		n.known.set(load, available{})
		if n.f.Proc != n.f.Program.Main {
			n.known.set(load, available{v.Args[0], v.Block})
		}
	case ssa.Element, ssa.Length:
		n.reuse(v, operation(v.Op, now.elements, v.Args...))
	case ssa.SetElement:
		now.elements = n.newEpoch()
		n.known.set(operation(ssa.Element, now.elements, v.Args[:2]...), available{v.Args[2], v.Block})
	case ssa.NewArray, ssa.Release, ssa.DeclareArray, ssa.Call:
		*now = epochs{n.newEpoch(), n.newEpoch()}
	case ssa.Compare:
		n.reuse(v, comparison(v.Rel, v.Args[0], v.Args[1]))
	default:
		if v.Op.Has(ssa.Pure) {
			n.shiftIfExact(v)
			e := operation(v.Op, 0, v.Args...)
			if v.Op == ssa.Select {
				e.rel = v.Rel
			}
			n.reuse(v, e)
		}
	}
}

// shiftIfExact turns a division by a power of two into a shift, where a test has found no remainder.
func (n *numberer) shiftIfExact(v *ssa.Value) {
	if v.Op != ssa.Div {
		return
	}
	if k, ok := v.Args[1].Log2(); ok {
		low := n.find(operation(ssa.Mask, 0, v.Args[0], n.f.Short(1<<k-1)), v.Block)
		if low != nil && n.find(comparison(num.Equal, low, n.f.Short(0)), v.Block) == n.f.Short(1) {
			v.Reset(ssa.Shift, v.Args[0], n.f.Short(k))
		}
	}
}

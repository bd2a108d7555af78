package ssa

import "slices"

// A Block is straight-line code. The two successors of a Branch are distinct.
type Block struct {
	ID     int32 // below the Func's NumBlocks
	Func   *Func
	Phis   []*Value
	Values []*Value
	Exit   *Value
	Preds  []*Block
	Succs  []*Block

	// LoopNumber counts, from 1, the loops of a piece as lowering starts them. Only variables are live at such a block.
	LoopNumber int32

	// Func.Analyze sets the rest.
	Idom      *Block
	Dominated []*Block // in reverse postorder
	Loop      *Loop    // the innermost around the block, or nil

	rank        int32 // place in reverse postorder, from 1
	enter, exit int32 // times in a walk of the dominator tree
}

// All yields the phis, the values and the exit.
func (b *Block) All(yield func(*Value) bool) {
	for _, v := range b.Phis {
		if !yield(v) {
			return
		}
	}
	for _, v := range b.Values {
		if !yield(v) {
			return
		}
	}
	yield(b.Exit)
}

// NewValue returns a value of b that is not yet in any of its lists.
func (b *Block) NewValue(op Op, site Site, args ...*Value) *Value {
	v := b.Func.newValue(op)
	v.Block, v.Site = b, site
	v.Args = append(v.Args, args...)
	return v
}

// Add appends a new value.
func (b *Block) Add(op Op, site Site, args ...*Value) *Value {
	v := b.NewValue(op, site, args...)
	if op == Phi {
		b.Phis = append(b.Phis, v)
	} else {
		b.Values = append(b.Values, v)
	}
	return v
}

// Adopt moves v to the end of b's values. The caller removes it from its old list.
func (b *Block) Adopt(v *Value) {
	v.Block = b
	b.Values = append(b.Values, v)
}

// JumpTo ends b, which has no successors yet, with a jump.
func (b *Block) JumpTo(target *Block, site Site) {
	b.Exit = b.NewValue(Jump, site)
	b.Link(target)
}

// Link adds an edge. The caller extends the target's phis.
func (b *Block) Link(target *Block) {
	b.Succs = append(b.Succs, target)
	target.Preds = append(target.Preds, b)
	b.Func.analyzed = false
}

// LinkLike adds an edge on which target's phis get what they get from model.
func (b *Block) LinkLike(target, model *Block) {
	b.Succs = append(b.Succs, target)
	target.addPredLike(b, model)
}

// Redirect moves the edge from b to old over to target, whose phis get what they get from model.
func (b *Block) Redirect(old, target, model *Block) {
	b.Succs[slices.Index(b.Succs, old)] = target
	target.addPredLike(b, model)
	old.removePred(b)
}

// PredIndex returns the index of pred among b's predecessors, and so among the arguments of its phis.
func (b *Block) PredIndex(pred *Block) int { return slices.Index(b.Preds, pred) }

func (b *Block) addPredLike(pred, model *Block) {
	if len(b.Phis) > 0 {
		i := b.PredIndex(model)
		for _, phi := range b.Phis {
			phi.Args = append(phi.Args, phi.Args[i])
		}
	}
	b.Preds = append(b.Preds, pred)
	b.Func.analyzed = false
}

func (b *Block) removePred(pred *Block) {
	i := b.PredIndex(pred)
	b.Preds = slices.Delete(b.Preds, i, i+1)
	for _, phi := range b.Phis {
		phi.Args = slices.Delete(phi.Args, i, i+1)
	}
	b.Func.analyzed = false
}

// Unlink removes all edges that leave b.
func (b *Block) Unlink() {
	for _, succ := range b.Succs {
		succ.removePred(b)
	}
	b.Succs = b.Succs[:0]
}

// FoldBranch turns b's Branch into a jump to the side that holds selects.
func (b *Block) FoldBranch(holds bool) {
	if !holds {
		b.Succs[0], b.Succs[1] = b.Succs[1], b.Succs[0]
	}
	b.Succs[1].removePred(b)
	b.Succs = b.Succs[:1]
	b.Exit.Reset(Jump)
}

// MoveExitTo gives b's exit and edges to heir, which has no successors.
func (b *Block) MoveExitTo(heir *Block) {
	heir.Exit, b.Exit.Block = b.Exit, heir
	heir.Succs = append(heir.Succs[:0], b.Succs...)
	for _, succ := range b.Succs {
		succ.Preds[succ.PredIndex(b)] = heir
	}
	b.Exit, b.Succs = nil, b.Succs[:0]
	b.Func.analyzed = false
}

// SplitEdge puts a new empty block on the edge from b to succ.
func (b *Block) SplitEdge(succ *Block) *Block {
	middle := b.Func.AddBlock()
	middle.JumpTo(succ, b.Exit.Site)
	succ.Preds = succ.Preds[:len(succ.Preds)-1]
	succ.Preds[succ.PredIndex(b)] = middle
	b.Succs[slices.Index(b.Succs, succ)] = middle
	middle.Preds = append(middle.Preds, b)
	return middle
}

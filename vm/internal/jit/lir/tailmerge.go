package lir

import (
	"slices"

	"impvm/internal/ssa"
)

// Jump threading and tail merging (cross-jumping).
//
//	if c { A; T } else { B; T }   =>   if c { A } else { B }; T

// skipJumps leads edges past the blocks that only jump, and drops the blocks that nothing leads to any more.
func (r *Region) skipJumps() {
	isPassage := func(b *block) bool { return !b.isOSREntry && len(b.steps) == 1 && b.last().op == ssa.Jump }
	for _, b := range r.blocks {
		if len(b.steps) > 1 && b.last().op == ssa.Jump { // its edge says as much
			b.steps = b.steps[:len(b.steps)-1]
		}
	}
	for _, b := range r.blocks {
		for i := range b.succs {
			if isPassage(b.succs[i]) && !isPassage(b.succs[i].succs[0]) {
				b.succs[i] = b.succs[i].succs[0]
			}
		}
	}
	r.findPreds()
	r.blocks = slices.DeleteFunc(r.blocks, func(b *block) bool {
		return len(b.preds) == 0 && (isPassage(b) || len(b.steps) == 0)
	})
	r.findPreds()
}

func (r *Region) findPreds() {
	for _, b := range r.blocks {
		b.preds = nil
	}
	for _, b := range r.blocks {
		for _, succ := range b.succs {
			succ.preds = append(succ.preds, b)
		}
	}
}

// mergeTails joins the two arms of a branch where they end alike. The assembler copies the end of a loop into
// an arm to save a dispatch, and that would hide the shape which if-conversion looks for.
func (r *Region) mergeTails() {
	isArm := func(b *block) bool {
		return len(b.preds) == 1 && !b.isOSREntry && len(b.steps) > 0 && !b.endsInSwitch()
	}
	for _, b := range r.blocks {
		if len(b.succs) != 2 || !isArm(b.succs[0]) || !isArm(b.succs[1]) {
			continue
		}
		left, right := b.succs[0], b.succs[1]
		if n := commonTail(left, right); n > 0 {
			tail := &block{steps: left.steps[len(left.steps)-n:], succs: left.succs}
			tail.point = tail.steps[0].point
			for _, arm := range b.succs {
				arm.steps, arm.succs = arm.steps[:len(arm.steps)-n], []*block{tail}
			}
			r.blocks = append(r.blocks, tail)
		}
	}
	hadPreds := slices.DeleteFunc(slices.Clone(r.blocks), func(b *block) bool { return len(b.preds) == 0 })
	r.findPreds()
	for _, b := range hadPreds {
		if len(b.preds) == 0 && !b.isOSREntry { // a copy that commonTail has found no need for
			r.blocks = slices.DeleteFunc(r.blocks, func(other *block) bool { return other == b })
		}
	}
	r.findPreds()
}

// commonTail returns the number of steps at the end of two blocks that do the same and lead to the same places.
func commonTail(left, right *block) (n int) {
	if len(left.succs) == 2 && len(right.succs) == 2 && !left.succs[0].isLike(right.succs[0]) {
		right.succs[0], right.succs[1] = right.succs[1], right.succs[0]
		right.last().rel = right.last().rel.Negated()
	}
	if !slices.EqualFunc(left.succs, right.succs, (*block).isLike) {
		return 0
	}
	for n < min(len(left.steps), len(right.steps)) && left.steps[len(left.steps)-1-n].equals(right.steps[len(right.steps)-1-n]) {
		n++
	}
	return n
}

// isLike reports whether two blocks are one, or copies of one.
func (b *block) isLike(other *block) bool {
	return b == other || len(b.steps) > 0 && slices.Equal(b.succs, other.succs) && slices.EqualFunc(b.steps, other.steps, step.equals)
}

func (s step) equals(other step) bool {
	if s.op == ssa.Branch && other.op == ssa.Branch && s.args[0] != other.args[0] {
		other.rel, other.args = other.rel.Mirrored(), []Operand{other.args[1], other.args[0]}
	}
	return s.op == other.op && s.site == other.site && s.rel == other.rel && s.hints == other.hints && s.result == other.result &&
		slices.Equal(s.args, other.args) && !s.slow && !other.slow && s.call == nil && s.table == nil
}

package lir

import (
	"slices"

	"impvm/internal/ssa"
)

// Overflow-check sinking. A sum or a product may use all 64 bits, so that the overflow flag is the only check that
// it needs until something wants a short integer.
//
//	do { s += x; exit unless s is short } while c; a[i] = s   =>   do { s += x; exit on overflow } while c; exit unless s is short; a[i] = s
//
// Such a variable is wide: each word in it stands for itself, where the VM would take one beyond the short range
// for a marker. That is a fact like its range, and holds from point to point. An exit turns a wide value into a long
// integer if it must; a call, an OSR entry and a join with a value that may be a marker have no wide values.

// isWide reports whether x may hold a number that is not short.
func (s *specializer) isWide(x Operand) bool {
	v, ok := x.variable()
	return ok && s.wide.has(v) && !s.facts[v].Within(Short)
}

// isNumber reports whether x cannot hold a marker.
func (s *specializer) isNumber(x Operand) bool { return s.rangeOf(x).Within(Short) || s.isWide(x) }

// mayBeWide reports whether the region sees all uses of z.
func (r *Region) mayBeWide(z Operand) bool { return !r.alwaysLive.has(variable(z.N)) }

// narrow guards that the live variables are not wide.
func (s *specializer) narrow(live set) {
	for v := range s.wide.all {
		if live.has(v) {
			s.guard(v.operand(), Short)
		}
	}
	s.wide = nil
}

// narrowForSuccessors guards the wide variables that some block after b does not take.
func (f *inference) narrowForSuccessors(b *block) {
	if len(b.succs) == 1 {
		f.step, f.at = &step{point: b.succs[0].point}, &b.succs[0].point
	}
	for v := range f.wide.all {
		for i, succ := range b.succs {
			if succ.live.has(v) && !f.takesWide(succ, v) && f.isWide(v.operand()) && f.enterEdge(b, i) && !f.onEdge[v].Within(Short) {
				f.guard(v.operand(), Short)
			}
		}
	}
}

func (f *inference) takesWide(at *block, v variable) bool {
	if b := f.compiled[at.index]; b != nil && b.mayHoldMarker(v) {
		return false
	}
	return !at.isHeader() || !f.isConservative() && !at.loop.wantsShort.has(v)
}

func (b *Block) mayHoldMarker(v variable) bool { return !b.facts[v].Within(Short) && !b.wide.has(v) }

// joinWidth notes how a value that may not be short arrives at b. If markers turn up where wide values did, the
// ways in are specialized again, and then guard theirs.
func (f *inference) joinWidth(b *Block, v variable, isWide bool) {
	if b.wide.has(v) == isWide {
		return
	}
	if isWide && b.mayHoldMarker(v) {
		panic("lir: a wide value meets a marker")
	}
	b.wide, f.stale[b.source.index] = b.wide.with(v, isWide), true
	for _, pred := range b.source.preds {
		if !isWide && f.compiled[pred.index] != nil {
			f.stale[pred.index] = true
		}
	}
}

// findShortUses finds the variables that had better be short at the head of each loop: those that it only reads,
// and those whose range spares it some work.
func (r *Region) findShortUses() {
	for _, l := range r.loops {
		l.read, l.written, l.wantsShort = newSet(r.variables()), newSet(r.variables()), newSet(r.variables())
	}
	for _, b := range r.blocks {
		for i := 0; b.loop != nil && i < len(b.steps); i++ {
			b.loop.noteUses(&b.steps[i])
		}
	}
	for _, l := range r.loops {
		for v := range l.read.all {
			if !l.written.has(v) {
				l.wantsShort.add(v)
			}
		}
		if l.parent != nil {
			l.parent.read.include(l.read)
			l.parent.written.include(l.written)
		}
	}
}

func (l *loop) noteUses(s *step) {
	if z, ok := s.result.variable(); ok {
		l.written.add(z)
	}
	takesWide := slices.Contains([]ssa.Op{ssa.Add, ssa.Sub, ssa.Mul, ssa.Copy, ssa.Compare, ssa.Select, ssa.Branch, ssa.Mask}, s.op)
	for _, arg := range s.args {
		if v, ok := arg.variable(); ok {
			l.read.add(v)
			if !takesWide || s.op == ssa.Mul && s.args[1].Kind == Constant && s.args[1].N <= largestCheapFactor {
				l.wantsShort.add(v)
			}
		}
	}
}

// largestCheapFactor is the largest by which a short integer can be multiplied with no test for overflow.
const largestCheapFactor = 4

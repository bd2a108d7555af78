package asm

import (
	"math"
	"slices"
	"sort"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// Switch lowering, after Hennessy and Mendelsohn: a jump table for each dense cluster of cases, and a binary search
// over the clusters.
//
//	switch x { 1: A; 2: B; 3: C; 900: D; else: E }   =>   Switch x, 1, [A, B, C], L;  L: if x = 900 goto D; goto E

const (
	fewestInTable   = 3  // ranges
	entriesPerRange = 32 // the most that a table has on average, which is enough for classes of characters
)

// A cluster is one range, or the ranges of a table that ends before end.
type cluster struct {
	caseRange
	ranges int
	end    int64
}

type switchWriter struct {
	*Assembler
	ranges []caseRange
	slot   int64
	site   ssa.Site
}

// emitSwitch writes the code of the decision tree at root, to stand before next.
func (a *Assembler) emitSwitch(root, next *ssa.Block) {
	x, _, _ := constantTest(root)
	w := switchWriter{a, a.cases(root), int64(a.slot(x)), root.Exit.Site}
	w.search(clusters(w.ranges), next)
}

// clusters groups ranges greedily, from the left. The first and the last range have no bound, and stay alone.
func clusters(ranges []caseRange) (list []cluster) {
	for i := 0; i < len(ranges); {
		n, first := 0, ranges[i].first
		for limit := first + entriesPerRange; first >= math.MinInt32 && i+n+1 < len(ranges); n++ {
			limit += entriesPerRange * int64(ranges[i+n].parts)
			if ranges[i+n+1].first > min(limit, math.MaxInt32) {
				break
			}
		}
		if n < fewestInTable {
			list, i = append(list, cluster{caseRange: ranges[i], ranges: 1}), i+1
		} else {
			list, i = append(list, cluster{caseRange{first: first}, n, ranges[i+n].first}), i+n
		}
	}
	return list
}

// search writes code that picks among some clusters, when the value is known to be in one of them.
func (w *switchWriter) search(list []cluster, next *ssa.Block) {
	total, largest := 0, 0
	for i, c := range list {
		total += c.ranges
		if c.ranges > list[largest].ranges {
			largest = i
		}
	}
	switch {
	case total == 1:
		w.follow(list[0].edge, next, false)
	case list[largest].ranges > total/2:
		w.table(list[largest], without(list, largest), next)
	case total == 3 && list[0].edge == list[2].edge && list[1].first+1 == list[2].first:
		w.linkEdge(w.test(num.Equal, list[1].first), list[1].edge)
		w.follow(list[0].edge, next, false)
	default:
		w.halve(list[:len(list)/2], list[len(list)/2:], next)
	}
}

// without returns list less one cluster, whose neighbours may become one.
func without(list []cluster, i int) []cluster {
	return slices.CompactFunc(slices.Concat(list[:i], list[i+1:]), func(x, y cluster) bool { return x.edge != nil && x.edge == y.edge })
}

func (w *switchWriter) halve(low, high []cluster, next *ssa.Block) {
	word := w.test(num.Less, high[0].first)
	if len(low) == 1 && low[0].ranges == 1 {
		w.linkEdge(word, low[0].edge)
		w.search(high, next)
		return
	}
	w.search(high, nil)
	word.resolve(w.out.Code, w.label())
	w.search(low, next)
}

// table writes a Switch for c, whose default is to search the others.
func (w *switchWriter) table(c cluster, others []cluster, next *ssa.Block) {
	searches := len(others) > 1 || len(others) == 1 && others[0].ranges > 1
	if searches { // values just outside the table are likely too, and so are small natural ones
		c.first, c.end = max(c.first-1, math.MinInt32), c.end+1
		if c.first > 0 && c.first < 2*entriesPerRange {
			c.first = 0
		}
	}
	at := w.here()
	in := bytecode.Instruction{Op: bytecode.Switch, Args: make([]uint32, c.end-c.first)}
	in.Operands[bytecode.SwitchValue], in.Operands[bytecode.SwitchLow], in.Operands[bytecode.SwitchCount] = w.slot, c.first, c.end-c.first
	w.append(&in, w.site)
	for i := range in.Args {
		w.linkEdge(targetWord{at, at + bytecode.SwitchWords + int32(i)}, w.edgeOf(c.first+int64(i)))
	}
	otherwise := targetWord{at, at + bytecode.SwitchDefault}
	switch {
	case searches:
		otherwise.resolve(w.out.Code, w.label())
		w.search(others, next)
	case len(others) == 1:
		w.linkEdge(otherwise, others[0].edge)
	default:
		w.linkEdge(otherwise, w.edgeOf(c.first))
	}
}

func (w *switchWriter) edgeOf(x int64) *edge {
	return w.ranges[sort.Search(len(w.ranges), func(i int) bool { return w.ranges[i].first > x })-1].edge
}

// test writes a jump on Equal or Less.
func (w *switchWriter) test(rel num.Op, k int64) targetWord {
	in := bytecode.Instruction{Op: bytecode.JumpConst, Rel: rel, Operands: [bytecode.MaxOperands]int64{w.slot, k}}
	switch {
	case k != int64(int32(k)):
	case rel == num.Equal:
		in.Op = bytecode.JumpEqualImm
	default:
		in.Op = bytecode.JumpLessImm
	}
	w.append(&in, w.site)
	return w.lastTarget()
}

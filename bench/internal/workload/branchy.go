package workload

import "fmt"

// The shapes whose time goes into choosing among many branches.

// machine is an interpreter: one chain of tests on a state, with an arm for each.
func machine(w *writer, size int) {
	arms := size / 4
	w.main(func() {
		for arm := range arms {
			names := sample(w.twister, 2, "a", "b", "c")
			x, y := names[0], names[1]
			w.arm(arm, "op == %d", arm)
			w.set(x, "(%s + %s * %d + 1) %% 65521", x, y, w.between(2, 98))
			w.set(fmt.Sprintf("m[%d]", w.below(4096)), "%s", x)
			if w.fraction() < 0.8 {
				w.set("op", "%d", (arm*5+3)%arms)
			} else {
				w.set("op", "(%s + n) %% %d", x, arms)
			}
		}
		w.end()
		w.set("t", "(t + op) %% 1000003")
	})
}

// gotos is what a C compiler emits for a language with no goto: top-level registers, and an arm for each basic block.
func gotos(w *writer, size int) {
	const perProcedure = 512
	blocks, routines := size/9, size/360
	w.line(w.syntax.registers)
	for low := 0; low < blocks; low += perProcedure {
		high := min(low+perProcedure, blocks)
		w.fill(w.syntax.proc, "c%d", low)
		w.while("pc >= %d", low)
		w.ifThen("pc >= %d", high)
		w.line(w.syntax.leave)
		for i := low; i < high; i++ {
			w.fill(w.syntax.elseIf, "pc == %d", i)
			basicBlock(w, i, routines)
		}
		w.end()
		w.end()
		w.fill(w.syntax.result, "0")
	}
	w.main(func() {
		w.set("pc", "%d", 4*routines)
		w.while("pc < %d", blocks)
		for low := 0; low < blocks; low += perProcedure {
			w.arm(low, "pc < %d", min(low+perProcedure, blocks))
			w.set("a", "c%d(0, 0)", low)
		}
		w.end()
		w.end()
		w.set("t", "(t * 3 + r + u) %% 1000003")
	})
}

// basicBlock writes block i. The first blocks are routines of four each, which the others call.
func basicBlock(w *writer, i, routines int) {
	for range 3 {
		depth, offset, factor := w.between(1, 8), w.below(64), w.between(2, 8)
		switch w.below(3) {
		case 0:
			w.set("u", "(sp + %d) %% 4096", depth)
			w.set("r", "m[u]")
		case 1:
			w.set("u", "(r + %d) %% 64 + 2048", offset)
			w.set("m[u]", "r")
		default:
			w.set("r", "(r + u * %d + 1) %% 65536", factor)
			w.set("u", "r")
		}
	}
	switch inRoutine := i < 4*routines; {
	case inRoutine && i%4 == 3:
		w.set("pc", "m[sp]")
		w.set("sp", "sp - 1")
	case !inRoutine && w.fraction() < 0.3:
		w.set("sp", "sp + 1")
		w.set("m[sp]", "%d", i+1)
		w.set("pc", "%d", 4*w.below(routines))
	case !inRoutine && w.fraction() < 0.3:
		w.set("pc", "%d", i+1)
		w.ifThen("r < %d", w.below(3000))
		w.set("pc", "%d", i+2)
		w.end()
	default:
		w.set("pc", "%d", i+1)
	}
}

// tree is a trained forest: decision trees of 64 leaves over three features.
func tree(w *writer, size int) {
	w.main(func() {
		w.set("a", "(a * 75 + 74) %% 65537")
		w.set("b", "(b * 171 + a) %% 65521")
		w.set("c", "(c * 31 + b) %% 65519")
		for w.lines < size {
			decide(w, 6, [3][2]int{{0, 65536}, {0, 65536}, {0, 65536}})
		}
		w.set("t", "t %% 1000003")
	})
}

// decide splits a box of features in two.
func decide(w *writer, depth int, box [3][2]int) {
	if depth == 0 {
		w.set("t", "t + %d", w.below(1000))
		return
	}
	feature, lower, upper := w.below(3), box, box
	low, high := box[feature][0], box[feature][1]
	cut := w.between(low+(high-low)/4, high-(high-low)/4)
	lower[feature][1], upper[feature][0] = cut, cut
	w.ifThen("%c < %d", 'a'+feature, cut)
	decide(w, depth-1, lower)
	w.otherwise()
	decide(w, depth-1, upper)
	w.end()
}

// scanner is a generated lexer: an arm for each state, and in it one for each class of characters.
func scanner(w *writer, size int) {
	states := size / 20
	w.main(func() {
		w.set("p", "0")
		w.while("p < 1000")
		w.set("a", "(a * 75 + 74) %% 65537")
		w.set("c", "a %% 128")
		for state := range states {
			w.arm(state, "op == %d", state)
			for class := range 8 {
				if low := 16*class + w.below(4); w.fraction() < 0.7 {
					w.arm(class, "c >= %d && c <= %d", low, low+w.between(4, 11))
				} else {
					w.arm(class, "c == %d || c == %d", low, low+w.between(1, 11))
				}
				w.set("op", "%d", w.below(states))
			}
			w.otherwise()
			w.set("t", "(t * 3 + %d) %% 1000003", state)
			w.end()
		}
		w.end()
		w.set("p", "p + 1")
		w.end()
	})
}

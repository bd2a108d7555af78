package workload

import "fmt"

// The shapes whose time is spread over loops and procedures.

// tape is what a compiler for a byte machine emits: records of 9 cells, a moving pointer, and thousands of short loops.
func tape(w *writer, size int) {
	w.main(func() {
		for i := 1; i <= 6; i++ {
			w.set(fmt.Sprintf("m[%d]", 9*i), "1")
		}
		for end := w.lines + size; w.lines < end; {
			flag := cell(w.between(1, 8))
			w.set(flag, "%d", choose(w.twister, 0, 1, 1, 1))
			w.while("%s != 0", flag)
			changeRecord(w)
			w.set("p", "p + 9")
			w.while("m[p] != 0")
			changeRecord(w)
			w.set("p", "p + 9")
			w.end()
			w.set("p", "p - 9")
			w.while("m[p] != 0")
			w.set("p", "p - 9")
			w.end()
			w.set("t", "(t + %s) %% 1000003", cell(w.between(10, 17)))
			w.set(flag, "0")
			w.end()
		}
	})
}

func cell(offset int) string { return fmt.Sprintf("m[p + %d]", offset) }

func changeRecord(w *writer) {
	for range w.between(1, 4) {
		offsets := sample(w.twister, 3, 1, 2, 3, 4, 5, 6, 7, 8)
		from := cell(offsets[0])
		switch roll := w.fraction(); {
		case roll < 0.35:
			w.set(from, "(%s + %d) %% 256", from, choose(w.twister, 1, 1, 255, 255, 2, 7, 26))
		case roll < 0.5:
			w.set(from, "0")
		default:
			w.ifThen("%s != 0", from)
			for _, to := range offsets[1:][:w.between(1, 2)] {
				w.set(cell(to), "(%s + %s%s) %% 256", cell(to), from, choose(w.twister, "", "", " * 255", " * 3"))
			}
			w.set(from, "0")
			w.end()
		}
	}
}

// spread calls every procedure of a library in every round.
func spread(w *writer, size int) {
	count := library(w, size)
	w.main(func() { callEach(w, 0, count, 8) })
}

// needle calls each once, and then lives in the last three.
func needle(w *writer, size int) {
	count := library(w, size)
	w.line(w.syntax.main)
	callEach(w, 0, count, 8)
	w.rounds(func() { callEach(w, count-3, count, 500) })
}

func callEach(w *writer, first, end, work int) {
	for i := first; i < end; i++ {
		w.set("t", "(t + f%d(%d, t %% 7)) %% 1000003", i, work)
	}
}

// library writes procedures with a loop each, of which some call one of the first twenty.
func library(w *writer, size int) (count int) {
	for i := range size / 15 {
		call := ""
		if i > 0 && w.fraction() < 0.2 {
			call = fmt.Sprintf(" + f%d(2, j)", w.below(min(i, 20)))
		}
		w.fill(w.syntax.proc, "f%d", i)
		w.set("s", "%d", w.below(99))
		w.while("j < x")
		w.ifThen("(j + y) %% %d == 0", w.between(2, 8))
		w.set("s", "s + j %% 64 * %d%s", w.between(2, 98), call)
		w.otherwise()
		w.set("s", "s + m[(y + j) %% 4096] + %d", w.below(9))
		w.end()
		w.set("k", "(k * 31 + s) %% %d", choose(w.twister, 1000003, 65521, 9973))
		w.set("s", "s %% 4096")
		w.set("j", "j + 1")
		w.end()
		w.set("m[k % 4096]", "s")
		w.fill(w.syntax.result, "k")
	}
	return size / 15
}

// loops is what an array language compiles to: hundreds of small loops that fill, map, reduce and search slices.
func loops(w *writer, size int) {
	w.main(func() {
		for w.lines < size {
			to, from := fmt.Sprintf("m[p + %d]", w.below(4000)), fmt.Sprintf("m[p + %d]", w.below(4000))
			w.set("p", "0")
			w.while("p < %d", w.between(8, 64))
			switch w.below(4) {
			case 0:
				w.set(to, "(n + p * %d) %% 4093", w.between(2, 98))
			case 1:
				w.set(to, "(%s + %s * %d) %% 65521", to, from, w.between(2, 98))
			case 2:
				w.set("t", "(t + %s) %% 1000003", from)
			default:
				w.ifThen("%s > %s", from, to)
				w.set(to, "%s - %s", from, to)
				w.end()
			}
			w.set("p", "p + 1")
			w.end()
		}
	})
}

// Package stress generates programs as big as those that users generate, in the shapes that strain a compiler.
//
// Each reads one number, so that it cannot be folded away, and prints one. The number is Input.
package stress

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
)

// Input is what every program is meant to read.
const Input = "1"

// A Shape is a kind of program that can be made in any size.
type Shape struct {
	Name  string
	Unit  string // what its size counts
	Size  int    // a large size
	write func(w *writer, size int)
}

// Shapes lists every shape.
func Shapes() []Shape {
	return []Shape{
		{"straight", "lines", 100_000, straight},
		Mixed(),
		{"variables", "variables", 100_000, variables},
		{"procedures", "procedures", 3000, procedures},
		{"sum", "terms", 200_000, sum},
		{"else-if", "arms", 5000, elseIfs},
		{"nested", "loops", 900, nested},
	}
}

// Write writes the program of a size, always the same one.
func (s Shape) Write(to io.Writer, size int) error {
	w := &writer{Writer: bufio.NewWriter(to), random: rand.New(rand.NewPCG(1, 2))}
	s.write(w, size)
	return w.Flush()
}

type writer struct {
	*bufio.Writer
	random *rand.Rand
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

// pool is the number of variables that most shapes draw on. Lua allows a function 200 locals.
const pool = 150

func (w *writer) variable() string { return fmt.Sprint("v", w.random.IntN(pool)) }

func (w *writer) constant() int { return 2 + w.random.IntN(998) }

// formula stays small and never negative, so that every language's remainder agrees.
func (w *writer) formula() string {
	return fmt.Sprintf("(%s * %d + %s) %% 10007", w.variable(), w.constant(), w.variable())
}

func (w *writer) setPool() {
	w.line("read(n);")
	for i := range pool {
		w.line("v%d := n + %d;", i, i)
	}
}

func poolSum() string {
	names := make([]string, pool)
	for i := range names {
		names[i] = fmt.Sprint("v", i)
	}
	return strings.Join(names, " + ")
}

func straight(w *writer, lines int) {
	w.setPool()
	for range lines {
		w.line("%s := %s;", w.variable(), w.formula())
	}
	w.line("print(%s)", poolSum())
}

// variables keeps all of them alive across a loop and its branches.
func variables(w *writer, count int) {
	w.line("read(x0);")
	w.line("for round := 1 to 2 do {")
	for i := 1; i < count; i++ {
		if i%10 == 0 {
			w.line("  if x%d > 5000 then x%d := x%[2]d + 1;", i-1, i)
		} else {
			w.line("  x%d := (x%[1]d + x%d * 3 + x%d) %% 10007;", i, i-1, w.random.IntN(i))
		}
	}
	w.line("};")
	w.line("print(x%d + x%d)", count-1, count/2)
}

// procedures has leaves that invite inlining, and others that call earlier ones and change top-level variables.
func procedures(w *writer, count int) {
	for i := range count {
		if i%2 == 0 {
			w.line("proc p%d(x, y) { if x < y then return y - x + %d; return (x * %d + y) %% 10007 }", i, w.constant(), w.constant())
			continue
		}
		w.line("proc p%d(x, y) {", i)
		w.line("  int total;")
		w.line("  for k := 1 to 3 do total := total + p%d(x + k, y);", w.random.IntN(i)&^1)
		w.line("  %s := %s;", w.variable(), w.formula())
		w.line("  if y %% 4 = 0 then total := total + p%d(total, y / 4 + 1);", i-1-w.random.IntN(min(i, 2)))
		w.line("  return total %% 10007")
		w.line("}")
	}
	w.setPool()
	for i := range count {
		w.line("%s := p%d(%s, %s);", w.variable(), i, w.variable(), w.variable())
	}
	w.line("print(%s)", poolSum())
}

func sum(w *writer, terms int) {
	w.setPool()
	w.WriteString("total := n")
	for i := range terms {
		if i%3 == 0 {
			fmt.Fprint(w, " + ", w.constant())
		} else {
			fmt.Fprint(w, " + ", w.variable())
		}
	}
	w.line(";\nprint(total)")
}

func elseIfs(w *writer, arms int) {
	w.setPool()
	w.line("for round := 1 to 20 do {")
	w.line("  key := (round * 7919 + n) %% %d;", arms)
	for i := range arms {
		w.line("  if key = %d then %s := %s else", i, w.variable(), w.formula())
	}
	w.line("  skip")
	w.line("};")
	w.line("print(%s)", poolSum())
}

// nested goes round each loop n times.
func nested(w *writer, depth int) {
	w.line("read(n); total := 0;")
	for i := range depth {
		w.line("i%d := 0; while i%[1]d < n do { total := (total * 3 + i%[1]d + %d) %% 10007;", i, w.constant())
	}
	for i := depth - 1; i >= 0; i-- {
		w.line("i%d := i%[1]d + 1 };", i)
	}
	w.line("print(total)")
}

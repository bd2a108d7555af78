// Package randprog writes random IMP programs, each with an input and an initial memory, for property tests.
//
// Uniformly random programs find little: they divide by zero on their second line, and hold none of the shapes
// that an optimizer rewrites. So the generator writes the idioms of real programs, with random operands and
// with near misses beside them, and draws values from the edges of every integer representation. Each program
// leaves out a random part of the repertoire, which makes the rest meet more often.
//
// Programs compile and terminate. Loops run on counters that their bodies leave alone, and every procedure
// takes a depth that recursion lowers. A minority of programs are risky: they sometimes omit the guard on a
// divisor, an index or the like. A few let their integers grow too long, so run them under limits.
//
// The text has one command a line and brackets round every operation, which is all that Shrink relies on.
package randprog

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"impvm/internal/num"
)

// Options narrows the language.
type Options struct {
	Core   bool // no arrays, procedures, repeat, do-while, three-part for, break or continue
	Strict bool // the program compiles with --strict
	Words  bool // literals and inputs fit 64 bits, and most results do
}

// A Program is a source text and what to run it on.
type Program struct {
	Text   string
	Input  string
	Memory []Setting
	Strict bool
}

// A Setting is an initial value, as --set gives. The text may not mention the name, and a bool takes 0 or 1.
type Setting struct {
	Name  string
	Value num.Int
}

// String returns the text under a comment that says how to run it.
func (p Program) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "# echo '%s' | imp run FILE --state", p.Input)
	if p.Strict {
		b.WriteString(" --strict")
	}
	for _, s := range p.Memory {
		fmt.Fprintf(&b, " --set %s=%s", s.Name, s.Value)
	}
	return b.String() + "\n" + p.Text
}

type generator struct {
	Options
	scope
	random *rand.Rand
	text   strings.Builder
	indent int
	input  []string
	memory []Setting
	names  int // fresh names so far

	// The program's temperament.
	risk    int // the chance in percent of leaving out a guard
	edges   int // the chance in percent that a value lies at an edge
	budget  int // roughly the most times that one command may run
	choices []choice

	procs   []*procedure
	current *procedure // nil at the top level
	fuel    int        // commands still to write
	cost    int        // commands that what is written so far may run
	squared bool       // the expression being written multiplies two unknowns
}

func newGenerator(seed uint64, options Options) *generator {
	g := &generator{Options: options, random: rand.New(rand.NewPCG(seed, 0x1219)), scope: scope{runs: 1}}
	g.chooseTemperament()
	g.declareGlobals()
	return g
}

// Generate returns the program for a seed, always the same one.
func Generate(seed uint64, options Options) Program {
	g := newGenerator(seed, options)
	if g.chance(2) && !g.Core {
		return g.expressionProgram()
	}
	if !g.Core {
		g.declareArraysAndProcedures()
	}
	g.mainCommands()
	return g.program()
}

// CountingLoops returns a short program of loops that have closed forms, or nearly so.
func CountingLoops(seed uint64, options Options) Program {
	g := newGenerator(seed, options)
	g.budget, g.fuel = 300, 1
	for range g.between(1, 2) {
		g.countingLoops()
	}
	return g.program()
}

func (g *generator) program() Program {
	return Program{Text: g.text.String(), Input: g.finishInput(), Memory: g.memory, Strict: g.Strict}
}

func (g *generator) chooseTemperament() {
	g.risk = pick(g, 0, 0, 0, 0, 0, 0, 1, 3, 8, 20)
	g.edges = pick(g, 0, 3, 10, 25, 50)
	if g.Words {
		g.edges /= 8
	}
	g.budget = pick(g, 30, 30, 100, 100, 100, 300, 300, 3000)
	for _, c := range g.repertoire() {
		if (c.core || !g.Core) && (len(g.choices) == 0 || g.chance(55)) {
			g.choices = append(g.choices, c)
		}
	}
	if g.chance(6) {
		g.choices = append(g.choices, pick(g, choice{6, true, g.tower}, choice{6, true, g.tower}, choice{10, true, g.ballast}))
	}
}

// expressionProgram drops the declarations, and with them the truth-valued variables.
func (g *generator) expressionProgram() Program {
	g.bools, g.memory = nil, nil
	for _, v := range g.ints {
		if !g.risky() {
			g.memory = append(g.memory, Setting{v.name, g.value()})
		}
	}
	text := g.integer(4)
	if g.chance(30) {
		text = g.comparison(3)
	}
	return Program{Text: text + "\n", Input: g.finishInput(), Memory: g.memory, Strict: g.Strict}
}

func (g *generator) mainCommands() {
	g.fuel = pick(g, 4, 8, 15, 25, 40)
	for g.fuel > 0 {
		if g.chance(50) {
			g.loop() // where the costly passes and the native tier work
		} else {
			g.command()
		}
	}
	if g.chance(50) {
		g.line("print(%s);", g.variable())
	}
	if g.chance(12) {
		g.line("print(%s);", strings.Join(g.integerNames(), ", ")) // since an error hides the memory
		g.lateFailure()
	} else if g.chance(2) {
		g.rivalFailures()
	}
}

func (g *generator) finishInput() string {
	for range 40 {
		g.input = append(g.input, g.value().String())
	}
	if g.oftenRisky() {
		cut := g.random.IntN(len(g.input) - 38)
		g.input = append(g.input[:cut], pick(g, "", "", "x", "1.5", "true", "-"))
	}
	return strings.Join(g.input, " ")
}

func (g *generator) line(format string, args ...any) {
	g.text.WriteString(strings.Repeat("  ", g.indent))
	fmt.Fprintf(&g.text, format, args...)
	g.text.WriteByte('\n')
}

func (g *generator) chance(percent int) bool { return g.random.IntN(100) < percent }

// risky reports whether to write something that may fail at run time.
func (g *generator) risky() bool { return g.chance(g.risk) }

// oftenRisky is for the places that few programs have.
func (g *generator) oftenRisky() bool { return g.chance(2 * g.risk) }

func (g *generator) between(low, high int) int { return low + g.random.IntN(high-low+1) }

func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func pick[T any](g *generator, items ...T) T { return items[g.random.IntN(len(items))] }

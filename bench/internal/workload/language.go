package workload

import (
	"fmt"
	"strings"
)

// A language is the format of each kind of line. Expressions are written alike in all.
type language struct {
	first, registers, main, last          string
	set, while, ifThen, elseIf, otherwise string
	end, proc, result, leave              string
	idioms                                *strings.Replacer
}

// languageOf takes the extension of a language's files.
func languageOf(extension string) (l language, known bool) {
	c := language{
		first: "#include <stdio.h>\nlong m[4096];", registers: "long pc, r, u, sp;",
		main: `int main(void) { long n, p = 0, t = 0, a = 0, b = 0, c = 0, op = 0; if (scanf("%ld", &n) != 1) return 1;`,
		last: `printf("%ld\n", t); }`,
		set:  "%s = %s;", while: "while (%s) {", ifThen: "if (%s) {", elseIf: "} else if (%s) {", otherwise: "} else {", end: "}",
		proc: "static long %s(long x, long y) { long s = 0, k = 0, j = 0;", result: "return %s; }", leave: "return 0;",
		idioms: strings.NewReplacer("% 256", "& 255"),
	}
	js := c
	js.first, js.registers = "const m = new Int32Array(4096);", "let pc = 0, r = 0, u = 0, sp = 0;"
	js.main = `(function () { let n = Number(require("fs").readFileSync(0, "utf8")), p = 0, t = 0, a = 0, b = 0, c = 0, op = 0;`
	js.last, js.proc = "console.log(String(t)) })()", "function %s(x, y) { let s = 0, k = 0, j = 0;"
	l, known = map[string]language{
		"c": c, "js": js,
		"imp": {
			first: "int m[4096];", registers: "int pc, r, u, sp;", main: "read(n);", last: "print(t)",
			set: "%s := %s;", while: "while %s do {", ifThen: "if %s then {", elseIf: "} else if %s then {", otherwise: "} else {", end: "};",
			proc: "proc %s(x, y) { int s, k, j;", result: "return %s }", leave: "return 0;",
			idioms: strings.NewReplacer(),
		},
		"lua": {
			first: "local m = {}; for i = 0, 4095 do m[i] = 0 end", registers: "local pc, r, u, sp = 0, 0, 0, 0",
			main: "local n, m, p, t, a, b, c, op = io.read('n'), m, 0, 0, 0, 0, 0, 0", last: "print(t)",
			set: "%s = %s", while: "while %s do", ifThen: "if %s then", elseIf: "elseif %s then", otherwise: "else", end: "end",
			proc: "function %s(x, y) local s, k, j = 0, 0, 0", result: "return %s end", leave: "return 0",
			idioms: strings.NewReplacer("% 256", "& 255", "!=", "~=", "&&", "and", "||", "or"),
		},
	}[extension]
	return l, known
}

// A writer writes one program. Its methods take expressions as formats and arguments.
type writer struct {
	*twister
	syntax language
	text   strings.Builder
	lines  int
}

func (w *writer) line(text string) {
	w.text.WriteString(text + "\n")
	w.lines++
}

func (w *writer) fill(form, format string, args ...any) {
	w.line(fmt.Sprintf(form, fmt.Sprintf(format, args...)))
}

func (w *writer) set(place, format string, args ...any) {
	w.line(fmt.Sprintf(w.syntax.set, place, fmt.Sprintf(format, args...)))
}

func (w *writer) while(format string, args ...any)  { w.fill(w.syntax.while, format, args...) }
func (w *writer) ifThen(format string, args ...any) { w.fill(w.syntax.ifThen, format, args...) }
func (w *writer) otherwise()                        { w.line(w.syntax.otherwise) }
func (w *writer) end()                              { w.line(w.syntax.end) }

// arm begins arm i of a chain of tests.
func (w *writer) arm(i int, format string, args ...any) {
	if i == 0 {
		w.ifThen(format, args...)
	} else {
		w.fill(w.syntax.elseIf, format, args...)
	}
}

// rounds is the loop that runs body n times.
func (w *writer) rounds(body func()) {
	w.while("n > 0")
	body()
	w.set("n", "n - 1")
	w.end()
}

// main is a main program of nothing but rounds.
func (w *writer) main(body func()) {
	w.line(w.syntax.main)
	w.rounds(body)
}

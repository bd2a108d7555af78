// Package val translates a program to VAL, the "vanilla assembly language": a stack code written in C.
//
// Each rule gives a fixed skeleton, filled with the translations of its parts. An expression leaves its value
// on a stack at the top of the byte array M, whose pointer is esp; variables lie at the bottom of M; and all
// arithmetic goes through the registers eax and ecx.
//
// The textbook's code is kept, with three changes that make it sound. A word has 64 bits. M comes from calloc,
// so that reading it as words is defined. And each operation is checked before it is done, so that overflow
// stops the program, where IMP's integers would have grown.
package val

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

const (
	wordBytes     = 8
	minimumMemory = 10000
)

// Emit writes p as a complete C program that starts from the given memory, indexed as p.Globals are.
// It writes nothing if p has arrays or procedures, or if the memory does not fit machine words.
func Emit(w io.Writer, p *tree.Program, memory []runenv.Cell) *diag.Error {
	if err := refusal(p, memory); err != nil {
		return err
	}
	e := &emitter{Writer: bufio.NewWriterSize(w, 64<<10), program: phrase.Translate(p), loops: map[*phrase.Phrase]*loop{}}
	e.size = wordBytes * (len(p.Globals) + len(p.Locals))
	e.WriteString(runtimeFor(e.program))
	e.WriteString("\nvoid exec(void) {\n")
	e.phrase(e.program.Main)
	e.WriteString("}\n")
	e.main(memory)
	if err := e.Flush(); err != nil {
		return runenv.WriteError(err)
	}
	return nil
}

// refusal names the first thing in the source that VAL cannot express.
func refusal(p *tree.Program, memory []runenv.Cell) (err *diag.Error) {
	refuse := func(pos source.Pos, what, name string) {
		if err == nil || pos < err.Pos {
			err = diag.Errorf(diag.Semantic, "VAL has no %ss, so the %s `%s` cannot be translated", what, what, name).At(pos)
		}
	}
	for _, proc := range p.Procs {
		refuse(proc.Pos, "procedure", proc.Name)
	}
	for _, v := range slices.Concat(p.Globals, p.Locals) {
		if v.Type == tree.Array {
			refuse(v.Pos, "array", v.Name)
		}
	}
	for i, cell := range memory {
		if _, fits := cell.Value.Int64(); !fits && err == nil {
			return diag.Errorf(diag.Limit, "the value given to `%s` does not fit VAL's 64-bit words", p.Globals[i].Name)
		}
	}
	return err
}

type emitter struct {
	*bufio.Writer
	program *phrase.Program
	loops   map[*phrase.Phrase]*loop
	labels  int

	size          int // bytes of M given to variables and to the bounds of for loops
	height, depth int // words on the stack now, and at most

	// The last position that was looked up. Counting on from it keeps a very long line linear.
	pos               source.Pos
	line, columnThere int
}

func (e *emitter) main(memory []runenv.Cell) {
	p := e.program
	size := max(minimumMemory, e.size+wordBytes*e.depth)
	fmt.Fprintf(e, "\nint main(void) {\n    M = calloc(%d, 1) ;\n", size)
	e.code(`if ( !M ) stop(4, "", "out of memory") ;`)
	e.code("esp = %d ;", size)
	for i, cell := range memory {
		if n, _ := cell.Value.Int64(); cell.Set {
			e.code("%s = %s ; set[%d] = 1 ; // %s", e.address(p.Globals[i]), literal(n), i, p.Globals[i].Name)
		}
	}
	e.code("exec() ;")
	if p.Result != nil {
		e.code(`show("", %s, %d) ;`, "*(word*)&M[esp]", oneIf(p.Result.Type() == tree.Bool))
	} else {
		e.showVariables()
	}
	e.code("return finish() ;")
	e.WriteString("}\n")
}

func (e *emitter) showVariables() {
	byName := func(v, w *tree.Var) int { return strings.Compare(v.Name, w.Name) }
	for _, v := range slices.SortedFunc(slices.Values(e.program.Globals), byName) {
		e.code("if ( set[%d] ) show(%s, %s, %d) ;", v.Index, quote(v.Name+"="), e.address(v), oneIf(v.Type == tree.Bool))
	}
}

func (e *emitter) code(format string, args ...any) {
	e.WriteString("    ")
	fmt.Fprintf(e, format, args...)
	e.WriteByte('\n')
}

// address returns the word of M that holds v.
func (e *emitter) address(v *tree.Var) string {
	index := int(v.Index)
	if !v.Global {
		index += len(e.program.Globals)
	}
	return wordAt(wordBytes * index)
}

func wordAt(offset int) string { return "*(word*)&M[" + strconv.Itoa(offset) + "]" }

// where returns a C string with the line and column of pos.
func (e *emitter) where(pos source.Pos) string {
	file := e.program.Source
	if line := file.Line(pos); line != e.line || line == 0 {
		e.line, e.columnThere = file.Position(pos)
	} else if pos >= e.pos {
		e.columnThere += utf8.RuneCountInString(file.Text[e.pos.Offset():pos.Offset()])
	} else {
		e.columnThere -= utf8.RuneCountInString(file.Text[pos.Offset():e.pos.Offset()])
	}
	e.pos = pos
	return fmt.Sprintf(`":%d:%d"`, e.line, e.columnThere)
}

func literal(n int64) string {
	if n == math.MinInt64 {
		return "INT64_MIN" // its digits alone are too large for C
	}
	return strconv.FormatInt(n, 10)
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}

// quote returns text as a C string of the same bytes, in plain ASCII.
func quote(text string) string {
	quoted := []byte{'"'}
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\' || c == '?': // two question marks could start a trigraph
			quoted = append(quoted, '\\', c)
		case c == '\n':
			quoted = append(quoted, `\n`...)
		case c < ' ' || c > '~':
			quoted = fmt.Appendf(quoted, `\%03o`, c)
		default:
			quoted = append(quoted, c)
		}
	}
	return string(append(quoted, '"'))
}

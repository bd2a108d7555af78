package phrase

import (
	"cmp"

	"impvm/internal/num"
	"impvm/internal/render/typeset"
	"impvm/internal/tree"
)

// A Style is one textbook's way of writing phrases.
type Style struct {
	Read        string // comes before a variable whose value is meant
	Skip        string
	True, False string
	Times       string
	Names       map[*Phrase]string // of phrases that are not written out
}

// Running is the kind of a phrase that only a small-step configuration holds: the body X of a running call.
const Running = Kinds

// Text writes p in at most width columns.
func (s *Style) Text(p *Phrase, width int) string {
	w := printer{Style: s, Line: typeset.NewLine(width), width: width}
	w.phrase(p, loosest)
	return w.String()
}

// Item is Text for an element of a stack, which is bracketed unless it is a single word.
func (s *Style) Item(p *Phrase) typeset.Item {
	return func(width int) string {
		w := printer{Style: s, Line: typeset.NewLine(width), width: width}
		w.phrase(p, signLevel)
		return w.String()
	}
}

// Constant writes a value of the given type.
func (s *Style) Constant(x num.Int, typ tree.Type, width int) string {
	switch {
	case typ != tree.Bool:
		return typeset.Number(x, width)
	case x.IsZero():
		return s.False
	}
	return s.True
}

// Operator returns the sign of a Binary or the word of a Shortcut.
func (s *Style) Operator(p *Phrase) string {
	switch {
	case p.Kind == Shortcut && p.Op == num.And:
		return "and"
	case p.Kind == Shortcut:
		return "or"
	case p.Op == num.Mul:
		return s.Times
	}
	return cmp.Or(operators[p.Op].sign, p.Op.String())
}

// operators gives how tightly each binds, and its sign if the textbooks do not use the plain one.
var operators = [...]struct {
	level level
	sign  string
}{
	num.Or: {orLevel, "∨"}, num.And: {andLevel, "∧"},
	num.Equal: {compareLevel, ""}, num.Less: {compareLevel, ""}, num.Greater: {compareLevel, ""},
	num.NotEqual: {compareLevel, "≠"}, num.LessEqual: {compareLevel, "≤"}, num.GreaterEqual: {compareLevel, "≥"},
	num.Add: {addLevel, ""}, num.Sub: {addLevel, ""}, num.Monus: {addLevel, ""},
	num.Mul: {multiplyLevel, ""}, num.Div: {multiplyLevel, ""}, num.Rem: {multiplyLevel, ""},
}

// A level says how tightly a phrase binds.
type level int

const (
	loosest level = iota // a sequence
	commandLevel
	orLevel
	andLevel
	compareLevel
	addLevel
	multiplyLevel
	signLevel
	atomLevel
)

func (p *Phrase) level() level {
	switch {
	case p.Kind == Sequence:
		return loosest
	case p.Kind == Negate, p.Kind == Not, p.Kind == Constant && p.Value.Sign() < 0:
		return signLevel
	case p.Kind == Skip, p.Kind == Break, p.Kind == Continue, p.Kind == Halt, p.Kind == Running:
		return atomLevel
	case p.Kind.IsCommand():
		return commandLevel
	case p.Kind != Binary && p.Kind != Shortcut:
		return atomLevel
	}
	return operators[p.Op].level
}

type printer struct {
	*Style
	*typeset.Line
	width int
	depth int
}

// phrase writes p, in brackets if it binds more loosely than its place needs.
func (w *printer) phrase(p *Phrase, needed level) {
	switch {
	case w.Full():
	case w.Names[p] != "":
		w.Write(w.Names[p])
	case p.level() < needed:
		w.bracketed("(", p, ")")
	case w.depth > w.width/4: // the way down a long chain's left operands writes nothing, so Full cannot end it
		w.Write(typeset.Ellipsis)
	case p.Kind.IsCommand() && p.Kind != Running:
		w.command(p)
	default:
		w.expression(p)
	}
}

func (w *printer) bracketed(open string, p *Phrase, close string) {
	w.Open(open)
	w.phrase(p, loosest)
	w.Close(close)
}

func (w *printer) leftmost(p *Phrase, needed level) {
	w.depth++
	w.phrase(p, needed)
	w.depth--
}

func (w *printer) name(v *tree.Var) string { return typeset.Clip(v.Name, max(w.width/2, 20)) }

func (w *printer) expression(p *Phrase) {
	switch p.Kind {
	case Constant:
		w.Write(w.Constant(p.Value, p.Type, w.width/2))
	case Variable:
		w.Write(w.Read + w.name(p.Var))
	case Reference:
		w.Write(w.name(p.Var))
	case Negate:
		w.Write("-")
		w.phrase(p.X, atomLevel)
	case Not:
		w.Write("¬")
		w.phrase(p.X, signLevel)
	case Binary, Shortcut:
		w.binary(p)
	case Input:
		w.Write("read()")
	case Element:
		w.Write(w.name(p.Var))
		w.bracketed("[", p.X, "]")
	case Length:
		w.Write("len(" + w.name(p.Var) + ")")
	case Call:
		w.call(p)
	case Running:
		w.Write(p.Proc.Name)
		w.bracketed("⟦", p.X, "⟧")
	default:
		panic(Unknown(p.Kind))
	}
}

func (w *printer) binary(p *Phrase) {
	left := p.level()
	if left == compareLevel {
		left++
	}
	w.leftmost(p.X, left)
	w.Write(" " + w.Operator(p) + " ")
	w.phrase(p.Y, p.level()+1)
}

func (w *printer) call(p *Phrase) {
	w.Write(p.Proc.Name)
	w.Open("(")
	results := p.Results
	for i := 0; i < len(p.Args) && !w.Full(); i++ {
		if i > 0 {
			w.Write(", ")
		}
		if p.Proc.Locals[i].Result {
			w.Write("res " + w.name(results[0]))
			results = results[1:]
		} else {
			w.phrase(p.Args[i], loosest)
		}
	}
	w.Close(")")
}

func (w *printer) command(p *Phrase) {
	switch p.Kind {
	case Skip:
		w.Write(w.Skip)
	case Assign:
		w.after(w.name(p.Var)+" := ", p.X)
	case Store:
		w.Write(w.name(p.Var))
		w.bracketed("[", p.X, "]")
		w.after(" := ", p.Y)
	case Sequence:
		if p.initializes() {
			w.Write(p.X.Var.Type.String() + " ")
		} else {
			w.phrase(p.X, commandLevel)
			w.Write("; ")
		}
		w.phrase(p.Y, loosest)
	case Block:
		w.Write("begin ")
		w.phrase(p.X, loosest)
		w.Write(" end")
	case Declare:
		w.Write(p.Var.Type.String()+" ", w.name(p.Var))
	case Allocate:
		w.Write("int ", w.name(p.Var))
		w.bracketed("[", p.X, "]")
	case If:
		w.after("if ", p.X)
		w.after(" then ", p.Y)
		w.after(" else ", p.Z)
	case While, DoWhile, For:
		w.loop(p)
	case Print:
		w.print(p)
	case Putc:
		w.Write("putc")
		w.bracketed("(", p.X, ")")
	case Invoke:
		w.phrase(p.X, loosest)
	case Return, Assert, Assume:
		w.after(p.Kind.String()+" ", p.X)
	case Break, Continue, Halt:
		w.Write(p.Kind.String())
	default:
		panic(Unknown(p.Kind))
	}
}

func (w *printer) after(words string, p *Phrase) {
	w.Write(words)
	w.phrase(p, commandLevel)
}

func (w *printer) loop(p *Phrase) {
	switch {
	case p.Kind == DoWhile:
		w.after("do ", p.X)
		w.after(" while ", p.Y.X)
	case p.Kind == For:
		w.after("for "+w.name(p.Var)+" := ", p.X)
		w.after(" "+p.Direction()+" ", p.Y)
		w.after(" do ", p.Z)
	case p.Step() != nil:
		w.Write("for ")
		w.Open("(")
		w.after("; ", p.X)
		w.after("; ", p.Step())
		w.Close(")")
		w.after(" do ", p.Y)
	default:
		w.after("while ", p.X)
		w.after(" do ", p.Y)
	}
}

func (w *printer) print(p *Phrase) {
	w.Write("print")
	w.Open("(")
	for item := p; item != nil && !w.Full(); item = item.Y {
		if item != p {
			w.Write(", ")
		}
		if item.X != nil {
			w.phrase(item.X, loosest)
		} else {
			w.Write(typeset.Quote(item.Text, max(w.Room(), 8)))
		}
	}
	w.Close(")")
}

// Direction returns the word between the bounds of a For.
func (p *Phrase) Direction() string {
	if p.Op == num.Sub {
		return "downto"
	}
	return "to"
}

// String returns the word that the names of a kind's rules start with.
func (k Kind) String() string {
	return [...]string{
		Constant: "const", Variable: "var", Negate: "neg", Not: "not", Binary: "op", Shortcut: "short",
		Input: "read", Element: "element", Length: "len", Reference: "array", Call: "call",
		Skip: "skip", Assign: "assign", Store: "store", Sequence: "seq", Block: "block", Declare: "declare",
		Allocate: "new", If: "if", While: "while", DoWhile: "do", For: "for", Print: "print", Putc: "putc",
		Invoke: "invoke", Return: "return", Break: "break", Continue: "continue", Halt: "halt",
		Assert: "assert", Assume: "assume",
	}[k]
}

// RuleName is the String of p's kind, except that it tells the classes of operators apart.
func (p *Phrase) RuleName() string {
	switch {
	case p.Kind != Binary || p.Op.IsArithmetic():
		return p.Kind.String()
	case p.Op.IsComparison():
		return "bop"
	case p.Op == num.And:
		return "and"
	}
	return "or"
}

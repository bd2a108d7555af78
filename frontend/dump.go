package frontend

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"impvm/internal/num"
	"impvm/internal/tree"
)

// deepestIndent bounds indentation, which would otherwise make the text of a deeply nested program quadratic.
const deepestIndent = 40

// WriteTree writes a program's tree for people to read: a command a line with its parts indented under it, and
// expressions with every operator in brackets. A local variable is followed by its index, as in i#0.
func WriteTree(w io.Writer, p *tree.Program) error {
	d := dumper{bufio.NewWriter(w)}
	d.variables(0, "global", p.Globals)
	d.variables(0, "local", p.Locals)
	for _, proc := range p.Procs {
		d.line(0, "proc "+proc.Name)
		d.variables(1, "param", proc.Params)
		d.variables(1, "local", proc.Locals[len(proc.Params):])
		d.command(1, proc.Body)
	}
	if p.Result != nil {
		d.line(0, "result", p.Result)
	} else if p.Body != nil {
		d.command(0, p.Body)
	}
	return d.Flush()
}

// A dumper leaves errors to its writer, which keeps the first.
type dumper struct{ *bufio.Writer }

func (d dumper) start(depth int, label string) {
	d.WriteString(strings.Repeat("  ", min(depth, deepestIndent)))
	d.WriteString(label)
}

func (d dumper) line(depth int, label string, operands ...tree.Expr) {
	d.start(depth, label)
	for _, e := range operands {
		if e != nil {
			d.WriteByte(' ')
			d.expression(e)
		}
	}
	d.WriteByte('\n')
}

func (d dumper) variables(depth int, label string, vars []*tree.Var) {
	for _, v := range vars {
		d.line(depth, fmt.Sprint(choose(v.Result, "result", label), " ", nameOf(v), " : ", v.Type))
	}
}

func nameOf(v *tree.Var) string {
	if v.Global {
		return v.Name
	}
	return v.Name + "#" + strconv.Itoa(int(v.Index))
}

func (d dumper) command(depth int, c tree.Cmd) {
	switch c := c.(type) {
	case *tree.Seq:
		d.line(depth, "seq")
		for _, inner := range c.Cmds {
			d.command(depth+1, inner)
		}
	case *tree.Block:
		d.line(depth, "block")
		d.command(depth+1, c.Body)
	case *tree.If:
		d.conditional(depth, c)
	case *tree.While:
		d.line(depth, "while", c.Cond)
		d.command(depth+1, c.Body)
		if c.Step != nil {
			d.line(depth, "step")
			d.command(depth+1, c.Step)
		}
	case *tree.DoWhile:
		d.line(depth, "do-while", c.Cond)
		d.command(depth+1, c.Body)
	case *tree.For:
		d.line(depth, choose(c.Down, "for-down ", "for-up ")+nameOf(c.Var), c.From, c.To)
		d.command(depth+1, c.Body)
	default:
		d.simpleCommand(depth, c)
	}
}

func (d dumper) simpleCommand(depth int, c tree.Cmd) {
	switch c := c.(type) {
	case *tree.Assign:
		d.line(depth, "assign "+nameOf(c.Var), c.Value)
	case *tree.Store:
		d.line(depth, "store "+nameOf(c.Array), c.Index, c.Value)
	case *tree.Declare:
		d.line(depth, "declare "+nameOf(c.Var), c.Size)
	case *tree.Print:
		d.print(depth, c)
	case *tree.Putc:
		d.line(depth, "putc", c.Value)
	case *tree.Assert:
		d.line(depth, c.Keyword(), c.Cond)
	case *tree.Invoke:
		d.line(depth, "call", c.Call)
	case *tree.Return:
		d.line(depth, "return", c.Value)
	case *tree.Break:
		d.line(depth, "break")
	case *tree.Continue:
		d.line(depth, "continue")
	case *tree.Halt:
		d.line(depth, "halt")
	case *tree.Skip:
		d.line(depth, "skip")
	default:
		panic(tree.Unknown(c))
	}
}

func (d dumper) conditional(depth int, c *tree.If) {
	var rest tree.Cmd
	for label, chained := "if", true; chained; label = "elif" {
		d.line(depth, label, c.Cond)
		d.command(depth+1, c.Then)
		rest = c.Else
		c, chained = rest.(*tree.If)
	}
	if _, missing := rest.(*tree.Skip); !missing {
		d.line(depth, "else")
		d.command(depth+1, rest)
	}
}

func (d dumper) print(depth int, c *tree.Print) {
	d.start(depth, choose(c.Newline, "print-line", "print"))
	for _, item := range c.Items {
		d.WriteByte(' ')
		if item.Value == nil {
			d.WriteString(strconv.Quote(item.Text))
		} else {
			d.expression(item.Value)
		}
	}
	d.WriteByte('\n')
}

func (d dumper) expression(e tree.Expr) {
	first, spine := tree.LeftSpine(e, nil)
	d.WriteString(strings.Repeat("(", len(spine)))
	d.operand(first)
	for _, link := range slices.Backward(spine) {
		switch link := link.(type) {
		case *tree.Binary:
			d.between(" "+link.Op.String()+" ", link.Y, ")")
		case *tree.Shortcut:
			d.between(choose(link.Op == num.And, " and ", " or "), link.Y, ")")
		}
	}
}

func (d dumper) operand(e tree.Expr) {
	switch e := e.(type) {
	case *tree.Literal:
		if e.IsBool {
			d.WriteString(strconv.FormatBool(!e.Value.IsZero()))
		} else {
			d.WriteString(e.Value.String())
		}
	case *tree.Use:
		d.WriteString(nameOf(e.Var))
	case *tree.Negate:
		d.between("(- ", e.X, ")")
	case *tree.Not:
		d.between("(not ", e.X, ")")
	case *tree.Input:
		d.WriteString(choose(e.IsBool, "read-bool()", "read()"))
	case *tree.Element:
		d.between(nameOf(e.Array)+"[", e.Index, "]")
	case *tree.Length:
		d.WriteString("len(" + nameOf(e.Array) + ")")
	case *tree.Call:
		d.WriteString(e.Proc.Name + "(")
		for i, arg := range e.Args {
			d.between(choose(i > 0, ", ", ""), arg, "")
		}
		for i, v := range e.Results {
			d.WriteString(choose(i > 0, ", ", "; ") + nameOf(v))
		}
		d.WriteByte(')')
	default:
		panic(tree.Unknown(e))
	}
}

func (d dumper) between(before string, e tree.Expr, after string) {
	d.WriteString(before)
	d.expression(e)
	d.WriteString(after)
}

func choose(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

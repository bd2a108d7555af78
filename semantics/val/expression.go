package val

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

func (e *emitter) push(value, comment string) {
	e.code("esp -= 8 ; *(word*)&M[esp] = %s ; // push %s", value, comment)
	e.grow()
}

func (e *emitter) grow() {
	e.height++
	e.depth = max(e.depth, e.height)
}

func (e *emitter) pop(register string) {
	e.code("%s = *(word*)&M[esp] ; esp += 8 ;", register)
	e.height--
}

// expression writes code that pushes the value of p. A chain of operators may be very long, so it loops.
func (e *emitter) expression(p *phrase.Phrase) {
	var chain []*phrase.Phrase
	for ; p.Kind == phrase.Binary || p.Kind == phrase.Shortcut; p = p.X {
		chain = append(chain, p)
	}
	e.operand(p)
	for _, link := range slices.Backward(chain) {
		if link.Kind == phrase.Shortcut {
			e.shortcut(link)
		} else {
			e.binary(link)
		}
	}
}

func (e *emitter) operand(p *phrase.Phrase) {
	switch p.Kind {
	case phrase.Constant:
		n, fits := p.Value.Int64()
		if !fits {
			e.code("overflow(%s) ; // the literal is %s", e.where(p.Pos), p.Value.Brief())
		}
		e.push(literal(n), literal(n))
	case phrase.Variable:
		e.variable(p)
	case phrase.Input:
		e.code("eax = %s(%s) ;", [...]string{tree.Int: "read_int", tree.Bool: "read_bool"}[p.Type], e.where(p.Pos))
		e.push("eax", "the input")
	case phrase.Negate:
		e.expression(p.X)
		e.pop("ecx")
		e.code("eax = 0 ; check_sub(%s) ; eax -= ecx ;", e.where(p.Pos))
		e.push("eax", "result of -")
	case phrase.Not:
		e.expression(p.X)
		e.pop("eax")
		e.push("!eax", "result of not")
	default:
		panic(phrase.Unknown(p.Kind))
	}
}

func (e *emitter) variable(p *phrase.Phrase) {
	if e.program.Strict && p.Var.Global {
		e.code("if ( !set[%d] ) stop(1, %s, %s) ;", p.Var.Index, e.where(p.Pos), quote("`"+p.Var.Name+"` is read before it is set"))
	}
	e.code("ecx = %s ; esp -= 8 ; *(word*)&M[esp] = ecx ; // push %s", e.address(p.Var), p.Var.Name)
	e.grow()
}

// operands follows the code for p's left operand, and leaves that in eax and the right one in ecx.
func (e *emitter) operands(p *phrase.Phrase) {
	e.expression(p.Y)
	e.pop("ecx")
	e.pop("eax")
}

func (e *emitter) binary(p *phrase.Phrase) {
	e.operands(p)
	switch {
	case p.Op == num.Monus:
		e.code("eax = eax < ecx ? ecx : eax ; %s(%s) ; eax -= ecx ;", checkFor(p.Op), e.where(p.Pos))
	case p.Op.IsArithmetic():
		e.code("%s(%s) ; eax %s= ecx ;", checkFor(p.Op), e.where(p.Pos), sign(p.Op))
	case p.Op.IsComparison():
		e.code("eax = eax %s ecx ;", sign(p.Op))
	default:
		e.code("eax %s= ecx ;", sign(p.Op))
	}
	e.push("eax", "result of "+sign(p.Op))
}

func (e *emitter) shortcut(p *phrase.Phrase) {
	label, word, decided := e.newLabel(), "or", "eax"
	if p.Op == num.And {
		word, decided = "and", "!eax"
	}
	e.pop("eax")
	e.code("if ( %s ) goto Lend%s%d ;", decided, word, label)
	e.expression(p.Y)
	e.pop("eax")
	e.label("Lend"+word, label)
	e.push("eax != 0", "result of "+word)
}

// jumpIf writes code that goes to a label if p holds.
func (e *emitter) jumpIf(p *phrase.Phrase, name string, label int) {
	if p.Kind == phrase.Binary && p.Op.IsComparison() {
		e.expression(p.X)
		e.operands(p)
		e.code("if ( eax %s ecx ) goto %s%d ;", sign(p.Op), name, label)
		return
	}
	e.expression(p)
	e.pop("eax")
	e.code("if ( eax ) goto %s%d ;", name, label)
}

func sign(op num.Op) string {
	switch op {
	case num.Equal:
		return "=="
	case num.Monus:
		return "truncated -"
	}
	return op.String()
}

func checkFor(op num.Op) string {
	return [...]string{
		num.Add: "check_add", num.Sub: "check_sub", num.Mul: "check_mul", num.Div: "check_div", num.Rem: "check_rem",
		num.Monus: "check_sub",
	}[op]
}

package val

import (
	"fmt"
	"slices"

	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// A loop is the labels of one that is being written. C warns of a label that nothing jumps to.
type loop struct {
	end       string
	label     int
	continued bool
}

func (e *emitter) newLabel() int {
	e.labels++
	return e.labels - 1
}

// label is followed by an empty statement, since C does not let one end a block.
func (e *emitter) label(name string, n int) { fmt.Fprintf(e, "%s%d: ;\n", name, n) }

func (e *emitter) phrase(p *phrase.Phrase) {
	for ; p.Kind == phrase.Sequence; p = p.Y {
		e.phrase(p.X)
	}
	switch p.Kind {
	case phrase.Skip:
	case phrase.Assign:
		e.expression(p.X)
		e.pop("ecx")
		e.store(p.Var, "ecx", "pop")
	case phrase.Declare:
		e.declare(p.Var)
	case phrase.Block:
		e.phrase(p.X)
	case phrase.If:
		e.conditional(p)
	case phrase.While:
		e.while(p, false)
	case phrase.DoWhile:
		e.while(p.Y, true)
	case phrase.For:
		e.count(p)
	case phrase.Print:
		e.print(p)
	case phrase.Putc:
		e.expression(p.X)
		e.pop("eax")
		e.code("put_char(%s) ;", e.where(p.Pos))
	case phrase.Assert, phrase.Assume:
		e.expression(p.X)
		e.pop("eax")
		e.code("if ( !eax ) stop(1, %s, %s) ;", e.where(p.Pos), quote(runenv.AssertionError(p.Kind.String()).Message))
	case phrase.Break:
		e.code("goto %s%d ; // break", e.loops[p.X].end, e.loops[p.X].label)
	case phrase.Continue:
		e.loops[p.X].continued = true
		e.code("goto Lcontinue%d ;", e.loops[p.X].label)
	case phrase.Halt:
		e.code("return ; // halt")
	default:
		e.expression(p)
	}
}

func (e *emitter) store(v *tree.Var, value, verb string) {
	if v.Global {
		e.code("%s = %s ; set[%d] = 1 ; // %s %s", e.address(v), value, v.Index, verb, v.Name)
	} else {
		e.code("%s = %s ; // %s %s", e.address(v), value, verb, v.Name)
	}
}

func (e *emitter) declare(v *tree.Var) {
	if v.Global {
		e.code("set[%d] = 1 ; // declare %s", v.Index, v.Name) // an unset word is 0 already
	} else {
		e.store(v, "0", "declare")
	}
}

// conditional puts the else branch first, as the textbook does. A chain of else-ifs may be very long, so it loops.
func (e *emitter) conditional(p *phrase.Phrase) {
	type branch struct {
		then  *phrase.Phrase
		label int
	}
	var chain []branch
	for ; p.Kind == phrase.If; p = p.Z {
		label := e.newLabel()
		e.code("// start of if-then-else statement")
		e.jumpIf(p.X, "Lthen", label)
		chain = append(chain, branch{p.Y, label})
	}
	e.phrase(p)
	for _, b := range slices.Backward(chain) {
		e.code("goto Lendif%d ;", b.label)
		e.label("Lthen", b.label)
		e.phrase(b.then)
		e.label("Lendif", b.label)
	}
}

func (e *emitter) while(p *phrase.Phrase, bodyFirst bool) {
	label := e.newLabel()
	if bodyFirst {
		e.code("goto Lwhilebody%d ;", label)
	}
	e.label("Lwhile", label)
	e.jumpIf(p.X, "Lwhilebody", label)
	e.code("goto Lendwhile%d ;", label)
	e.label("Lwhilebody", label)
	e.body(p, p.Y, &loop{end: "Lendwhile", label: label})
	if step := p.Step(); step != nil {
		e.phrase(step)
	}
	e.code("goto Lwhile%d ;", label)
	e.label("Lendwhile", label)
}

func (e *emitter) body(of, body *phrase.Phrase, labels *loop) {
	e.loops[of] = labels
	e.phrase(body)
	if labels.continued {
		e.label("Lcontinue", labels.label)
	}
}

// count tests before it steps, so that a bound at the edge of a word is no overflow.
func (e *emitter) count(p *phrase.Phrase) {
	label, counter, bound := e.newLabel(), e.address(p.Var), wordAt(e.size)
	e.size += wordBytes
	past := num.Greater
	if p.Op == num.Sub {
		past = num.Less
	}
	e.expression(p.X)
	e.operands(p)
	e.code("%s = ecx ; // the bound of %s", bound, p.Var.Name)
	e.code("if ( eax %s ecx ) goto Lendfor%d ;", past, label)
	e.label("Lfor", label)
	e.store(p.Var, "eax", "set")
	e.body(p, p.Z, &loop{end: "Lendfor", label: label})
	e.code("eax = %s ; ecx = %s ;", counter, bound)
	e.code("if ( eax == ecx ) goto Lendfor%d ;", label)
	e.code("eax %s= 1 ;", p.Op)
	e.code("goto Lfor%d ;", label)
	e.label("Lendfor", label)
}

func (e *emitter) print(item *phrase.Phrase) {
	for ; item != nil; item = item.Y {
		if item.X != nil {
			e.expression(item.X)
			e.pop("eax")
		}
		if item.Spaced {
			e.text(" ")
		}
		if item.X != nil {
			e.code("put_value(eax, %d) ;", oneIf(item.X.Type == tree.Bool))
		}
		e.text(item.Text)
		if item.Newline {
			e.text("\n")
		}
	}
}

func (e *emitter) text(text string) {
	if text != "" {
		e.code("put_text(%s, %d) ;", quote(text), len(text))
	}
}

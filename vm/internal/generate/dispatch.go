package main

import (
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// loop is the dispatch loop around its generated cases.
//
//go:embed dispatch.go.tmpl
var loop string

// inLoop lists the operations that have a fast path in a generated case.
var inLoop = strings.Fields("Copy Take Load Store OrZero Require Add Sub Mul Div Rem Shift Mask And Or Compare Select Length Element SetElement Jump Branch Return")

func dispatchSource(opcodes []*opcode) string {
	var cases strings.Builder
	for _, o := range opcodes {
		if slices.Contains(inLoop, o.steps[0].op) && !slices.Contains(o.operands, "long") {
			h := handler{opcode: o, out: &cases, values: map[string]*value{}, elements: map[string]string{}}
			h.write()
		}
	}
	return strings.Replace(loop, "// CASES\n", cases.String(), 1)
}

// A handler writes the case of one opcode. It tests a value only when something needs it to be short, since
// many steps give the right answer for a marker or fail their own test on it; see package num.
type handler struct {
	*opcode
	out      *strings.Builder
	values   map[string]*value
	elements map[string]string // those whose indices are checked, by how the opcode writes them
	locals   int
	current  int // the step being written
	undone   int // the first step that the slow path would have to do
}

// A value is a Go expression, with what is known of it.
type value struct {
	text  string
	trust trust
}

func (v *value) String() string { return v.text }

// A trust is what a value is known to be.
type trust int

const (
	sum        trust = iota // right if it is short, and otherwise meaningless
	anyWord                 // a short integer or any marker
	setWord                 // a short integer or a long one's marker
	short                   // a short integer
	nearZero                // so short that adding 32 bits keeps it so
	wraparound              // right in its low 64 bits
)

func (h *handler) line(format string, args ...any) { fmt.Fprintf(h.out, format+"\n", args...) }

func (h *handler) write() {
	h.line("case bytecode.%s: // %s", h.name, h.meaning)
	if h.name == "Swap" { // it must not stop half way
		h.guard("!mayBeLong(%s) && !mayBeLong(%s)", h.get("a"), h.get("b"))
		h.get("a").trust, h.get("b").trust = short, short
	}
	h.writeSteps()
}

// writeSteps writes the case from the current step on.
func (h *handler) writeSteps() {
	for ; h.current < len(h.steps); h.current++ {
		s := h.steps[h.current]
		if s.op == "Rem" && isConstantDivisor(s.args[1]) {
			h.writeNaturalRemainder(s)
		}
		if s.op == "Jump" || s.op == "Branch" || s.op == "Return" {
			h.exit(s)
			return
		}
		h.finish(s, h.compute(s))
	}
	h.line("pc = pc.skip(%d)\ncontinue", h.word(""))
}

// writeNaturalRemainder writes the rest of the case for a natural dividend. Most are, and correcting for the sign is
// half the work. Quotients have no such branch, since in fixed-point arithmetic it would be random.
func (h *handler) writeNaturalRemainder(s step) {
	x := h.get(s.args[0])
	if x.trust < short {
		h.line("if k.natural(%s) {", x)
	} else {
		h.line("if %s >= 0 {", x)
	}
	branch := *h
	branch.values, branch.elements = map[string]*value{}, maps.Clone(h.elements)
	for name, v := range h.values {
		branch.values[name] = new(*v)
	}
	branch.finish(s, branch.naturalRemainder(x, s.args[1]))
	branch.current++
	branch.writeSteps()
	h.line("}")
}

// guard leaves for the slow path unless a condition holds.
func (h *handler) guard(condition string, args ...any) {
	condition = fmt.Sprintf(condition, args...)
	if strings.Contains(strings.ReplaceAll(condition, ", ", ""), " ") {
		condition = "(" + condition + ")"
	}
	h.line("if %s {", strings.TrimPrefix("!"+condition, "!!"))
	if h.undone > 0 {
		h.line("m.step = %d", h.undone)
	}
	h.line("break\n}")
}

// let names a new value.
func (h *handler) let(t trust, format string, args ...any) *value {
	h.locals++
	v := &value{fmt.Sprint("v", h.locals), t}
	h.line("%s := %s", v, fmt.Sprintf(format, args...))
	return v
}

// get returns the value of an operand or temporary.
func (h *handler) get(name string) *value {
	if h.values[name] == nil {
		switch at := h.word(name); kindOf(name) {
		case "Slot":
			h.values[name] = h.let(anyWord, "%s", h.slot(name))
		case "Imm":
			return &value{fmt.Sprintf("pc.imm(%d)", at), nearZero}
		default:
			return &value{fmt.Sprintf("pc.wide(%d)", at), short}
		}
	}
	return h.values[name]
}

func (h *handler) slot(name string) string {
	if h.word(name) == 0 {
		return "*s.a(pc.word(0))"
	}
	return fmt.Sprintf("*s.at(pc, %d)", h.word(name))
}

func (h *handler) getShort(name string) *value { return h.ensureShort(h.get(name)) }

func (h *handler) ensureShort(v *value) *value {
	if v.trust < short {
		h.guard("k.short(%s)", v)
		v.trust = short
	}
	return v
}

// getWord returns a value that is a short integer or a marker.
func (h *handler) getWord(name string) *value {
	if h.get(name).trust == sum {
		return h.getShort(name)
	}
	return h.get(name)
}

// movable makes sure that v is all there is to its integer, so that copying the word copies it.
func (h *handler) movable(v *value) *value {
	if v.trust == anyWord {
		h.guard("!mayBeLong(%s)", v)
		return v
	}
	return h.ensureShort(v)
}

func (h *handler) finish(s step, result *value) {
	if result != nil {
		if !isTemporary(s.result) { // its slot may be another operand's too
			maps.DeleteFunc(h.values, func(name string, _ *value) bool { return !isTemporary(name) })
		}
		maps.DeleteFunc(h.elements, func(access, _ string) bool {
			return !isTemporary(s.result) || strings.HasSuffix(access, "["+s.result+"]")
		})
		h.values[s.result] = result
	}
	if isTemporary(s.result) {
		return
	}
	if result != nil {
		h.checkAsIndex(s.result)
		h.line("%s = %s", h.slot(s.result), h.movable(result))
	}
	h.undone = h.current + 1
}

// checkAsIndex brings the next step's bounds check forward, where it shows as well that a sum is short.
func (h *handler) checkAsIndex(result string) {
	if h.current+1 == len(h.steps) || h.values[result].trust != sum {
		return
	}
	if next := h.steps[h.current+1]; strings.HasSuffix(next.op, "Element") && next.args[1] == result && kindOf(next.args[0]) == "Array" {
		h.element(next.args[0], result)
	}
}

func (h *handler) exit(s step) {
	switch s.op {
	case "Jump":
		h.line("pc = pc.jump(%d)\ncontinue", h.word("target"))
	case "Branch":
		h.line("if %s {\npc = pc.jump(%d)\ncontinue\n}", h.test(s), h.word("target"))
		h.line("pc = pc.skip(%d)\ncontinue", h.word(""))
	default:
		h.line("result = %s\ngoto leave", h.getShort(s.args[0]))
	}
}

// test returns the condition of a step that compares.
func (h *handler) test(s step) string {
	x, y := s.args[0], s.args[1]
	switch {
	case y == "test":
		return fmt.Sprintf("pc.skip(%d).passes(%s)", h.word(y), h.getWord(x))
	case h.relation == "":
		return fmt.Sprintf("pc.skip(%d).passes(%s - %s)", h.word("order"), h.getShort(x), h.getWord(y))
	case y == "imm":
		return fmt.Sprint(h.get(x), " ", h.relation, " ", h.get(y))
	}
	return fmt.Sprint(h.getShort(x), " ", h.relation, " ", h.get(y))
}

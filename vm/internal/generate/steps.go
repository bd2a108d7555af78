package main

import "fmt"

// compute writes the fast path of a step that stays in line, and returns its result if it has one.
func (h *handler) compute(s step) *value {
	x, y := s.args[0], s.args[len(s.args)-1]
	switch s.op {
	case "Copy", "Take":
		return h.get(x)
	case "Load":
		return h.let(anyWord, "*m.globals.at(pc, %d)", h.word(x))
	case "Store":
		h.line("*m.globals.at(pc, %d) = %s", h.word(y), h.movable(h.get(x)))
		return nil
	case "OrZero":
		v := h.let(setWord, "%s", h.get(x))
		h.line("if %s == num.Unset {\n%[1]s = 0\n}", v)
		return v
	case "Require":
		return h.getShort(x)
	case "And":
		return h.let(short, "%s & %s", h.get(x), h.get(y))
	case "Or":
		return h.let(short, "%s | %s", h.get(x), h.get(y))
	case "Compare":
		return h.let(nearZero, "bit(%s)", h.test(s))
	case "Select":
		p, chosen := h.getWord(s.args[2]), h.let(anyWord, "%s", h.getWord(y))
		h.line("if %s {\n%s = %s\n}", h.test(s), chosen, p)
		return chosen
	case "Length":
		return h.let(nearZero, "int64(len(%s))", h.array(x))
	case "Element":
		return h.let(setWord, "%s", h.element(x, y))
	case "SetElement":
		stored := h.getShort(y)
		h.line("%s = %s", h.element(x, s.args[1]), stored)
		return nil
	}
	return h.arithmetic(s.op, x, y)
}

// element checks an index, once. Neither a marker nor a sum that is not short lies within any bounds.
func (h *handler) element(handle, index string) string {
	access := handle + "[" + index + "]"
	if h.elements[access] == "" {
		array, i := h.array(handle), h.get(index)
		h.guard("uint64(%s) < uint64(len(%s))", i, array)
		h.elements[access], i.trust = fmt.Sprintf("%s[%s]", array, i), nearZero
	}
	return h.elements[access]
}

func (h *handler) array(handle string) *value {
	if kindOf(handle) == "Array" {
		return h.let(short, "m.topArray(pc.word(%d))", h.word(handle))
	}
	return h.let(short, "m.array(%s)", h.get(handle))
}

func (h *handler) arithmetic(op, x, y string) *value {
	switch op {
	case "Add":
		return h.sum(x, y)
	case "Sub":
		if h.getWord(x).trust < short && h.getWord(y).trust < short {
			h.getShort(x) // a marker less itself would be short
		}
		return h.let(sum, "%s - %s", h.getWord(x), h.getWord(y))
	case "Mul":
		return h.product(x, y)
	case "Shift":
		return h.let(short, "%s >> (%s & 63)", h.getShort(x), h.get(y))
	case "Mask":
		return h.let(short, "%s & %s", h.getShort(x), h.get(y))
	}
	return h.division(op, h.getShort(x), y)
}

func (h *handler) sum(x, y string) *value {
	a, b := h.getWord(x), h.getWord(y)
	switch {
	case a.trust == nearZero && kindOf(y) == "Imm":
		return h.let(short, "%s + %s", a, b)
	case a.trust == wraparound, a.trust == nearZero && h.next() == "Rem":
		return h.let(wraparound, "%s + %s", a, h.ensureShort(b)) // within the range of every division
	}
	return h.let(sum, "%s + %s", a, b)
}

// next returns the operation of the next step, if it takes a temporary.
func (h *handler) next() string {
	if isTemporary(h.steps[h.current].result) {
		return h.steps[h.current+1].op
	}
	return ""
}

// product lets a product be long if the instruction only adds to it and then reduces it.
func (h *handler) product(x, y string) *value {
	last := h.steps[len(h.steps)-1]
	switch addends, isReduced := h.addendsBeforeReduction(); {
	case isReduced && last.op == "Mask":
		return h.let(wraparound, "%s * %s", h.getShort(x), h.getShort(y))
	case isReduced && len(addends) == 0:
		return h.productOrWide("fitsDivision", h.get(x), h.get(y), "0", h.get(last.args[1]))
	case isReduced:
		a, b := h.get(x), h.get(y)
		return h.productOrWide("fits", a, b, list(addends, func(name string) string { return h.get(name).text }, " + "), h.get(last.args[1]))
	}
	a, b := h.getWord(x), h.getWord(y)
	h.guard("fits(%s, %s)", a, b)
	return h.let(nearZero, "%s * %s", a, b)
}

// addendsBeforeReduction matches the whole instruction with (x*y + …) % m or (x*y + …) & m.
func (h *handler) addendsBeforeReduction() (addends []string, ok bool) {
	last := len(h.steps) - 1
	if h.current > 0 || last == 0 || h.steps[last].op != "Rem" && h.steps[last].op != "Mask" {
		return nil, false
	}
	for i, s := range h.steps[1:] {
		if !isTemporary(h.steps[i].result) || s.op != "Add" && i+1 < last {
			return nil, false
		}
		addends = append(addends, s.args[1])
	}
	return addends[:last-1], true
}

func (h *handler) productOrWide(test string, x, y *value, addend string, divisor *value) *value {
	h.line("if !%s(%s, %s) {\nm.wide.x, m.wide.y, m.wide.addend, m.wide.divisor, m.wide.size = %[2]s, %s, %s, %s, %d\ngoto wide\n}", test, x, y, addend, divisor, h.word(""))
	return h.let(nearZero, "%s * %s", x, y)
}

func isConstantDivisor(name string) bool { return kindOf(name) == "Power" || kindOf(name) == "Divisor" }

func (h *handler) naturalRemainder(x *value, y string) *value {
	if kindOf(y) == "Power" {
		return h.let(short, "%s & pc.wide(%d)", x, h.word(y))
	}
	return h.let(short, "%s - unsignedHigh(%[1]s, pc.wide(%d))>>(pc.word(%d)&63)*%s", x, h.word(y)+2, h.word(y)+4, h.get(y))
}

func (h *handler) division(op string, x *value, y string) *value {
	switch kindOf(y) {
	case "Power":
		mask := h.let(short, "pc.wide(%d)", h.word(y))
		bias := h.let(short, "%s >> 63 & %s", x, mask)
		if op == "Div" {
			return h.let(short, "(%s + %s) >> (pc.word(%d) & 63)", x, bias, h.word(y)+2)
		}
		return h.let(short, "(%s+%s)&%s - %[2]s", x, bias, mask)
	case "Divisor":
		quotient := h.let(short, "pc.skip(%d).quotient(mulHigh(%s, pc.wide(%d)), %[2]s)", h.word(y), x, h.word(y)+2)
		if op == "Div" {
			return quotient
		}
		return h.let(short, "%s - %s*%s", x, quotient, h.get(y))
	}
	d := h.getShort(y)
	h.guard("%s != 0", d)
	if op == "Div" {
		return h.let(sum, "%s / %s", x, d) // the least short integer over -1 is not short
	}
	return h.let(short, "%s %% %s", x, d)
}

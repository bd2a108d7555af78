package notation

import "impvm/frontend/internal/token"

// removeDecorations removes what surrounds a program or its parts without changing them:
//
//	<{ [x ::= 1]^1; while [x > 0]² do … }>.   =>   x := 1; while (x > 0) do …
func (r *reader) removeDecorations() {
	last := len(r.Tokens) - 2
	if last > 0 && r.Kind(last) == token.FullStop {
		r.SetKind(last, token.Space)
		last--
	}
	if r.Kind(0) == token.OpenQuotation {
		r.Naturals = true
		r.SetKind(0, token.Space)
		if r.Kind(last) == token.CloseQuotation {
			r.SetKind(last, token.Space)
		} else if r.Count[token.CloseQuotation] == 0 {
			r.errors.Syntax(r.Tokens[0].Pos, "this `<{` has no `}>` to close it").Incomplete = true
		}
	}
	for i := range r.Indices(token.CoqAssign) {
		r.Naturals = true
		r.SetKind(i, token.Assign)
	}
	for _, sign := range []token.Kind{token.Caret, token.Superscript} {
		for i := range r.Indices(sign) {
			r.removeLabel(i)
		}
	}
	r.sweep()
}

// removeLabel removes the label that starts at an index, if it is one, and the brackets that it labels.
func (r *reader) removeLabel(at int) {
	end := r.labelEnd(at)
	switch {
	case end == at:
		return
	case r.Kind(at-1) == token.RightBracket:
		if !r.removeLabelled(r.opener(at-1), at-1) {
			return
		}
	case r.anyCaseKind(at-1) != token.End && (r.contextualKind(at-1) != token.Is || r.awaitsOperand(at-1)):
		return
	}
	r.Labels++
	for ; at < end; at++ {
		r.SetKind(at, token.Space)
	}
}

// removeLabelled removes the brackets around a command, and rounds those around a condition. It leaves those of an
// element, whose "label" is a power.
func (r *reader) removeLabelled(open, closer int) (removed bool) {
	switch before := r.anyCaseKind(open - 1); {
	case r.Kind(open) != token.LeftBracket || before == token.Name && !r.Tokens[open].StartsLine() && r.contextualKind(open-1) != token.Is:
		return false
	case before == token.If || before == token.Elif || before == token.While || before == token.Until:
		r.SetKind(open, token.LeftParen)
		r.SetKind(closer, token.RightParen)
	case needsOperand(before):
		return false
	default:
		r.SetKind(open, token.Space)
		r.SetKind(closer, token.Space)
	}
	return true
}

// anyCaseKind is Kind for use before keywords are settled.
func (r *reader) anyCaseKind(i int) token.Kind {
	if r.Kind(i) != token.Name {
		return r.Kind(i)
	}
	return token.LookupAnyCase(r.Text(r.Tokens[i]))
}

// labelEnd returns the index after a label such as ², ^2, ^{l} or a call's ^2_3, or else the given one.
func (r *reader) labelEnd(at int) int {
	end := at + 1
	if r.Kind(at) == token.Caret {
		end = r.scriptEnd(end)
		if end == at+1 {
			return at
		}
	}
	if r.Kind(end) != token.Name || !r.Spells(end, "_") || r.File.End(r.Tokens[end-1]) != r.Tokens[end].Pos {
		return end
	}
	if r.Spells(end, "_{") {
		return r.scriptEnd(end + 1)
	}
	return end + 1
}

// scriptEnd passes over a number or a name, which may be in braces.
func (r *reader) scriptEnd(at int) int {
	switch {
	case r.Kind(at).IsAtom():
		return at + 1
	case r.Kind(at) == token.LeftBrace && r.Kind(at+1).IsAtom() && r.Kind(at+2) == token.RightBrace:
		return at + 3
	}
	return at
}

package notation

import (
	"slices"

	"impvm/frontend/internal/token"
)

func (r *reader) contextualKind(i int) token.Kind {
	if r.Kind(i) != token.Name {
		return token.Name
	}
	return token.LookupContextual(r.Words[r.Tokens[i].Symbol()].Text)
}

// markContextual makes a keyword of each contextual one that stands where a name cannot, and finds the procedures.
func (r *reader) markContextual() {
	mentions := r.contextualMentions()
	for _, i := range mentions {
		if r.contextualKind(i) == token.Proc && r.Kind(i+1) == token.Name && r.leadsCommand(i) {
			r.SetKind(i, token.Proc)
		}
	}
	r.markHeaders()
	declares := false
	for _, i := range mentions {
		switch kind := r.contextualKind(i); kind {
		case token.Var, token.Let, token.Read, token.Print, token.Assert, token.Assume, token.Call, token.If:
			if r.leadsCommand(i) && (kind != token.If || r.Naturals) {
				r.SetKind(i, kind)
				declares = declares || kind == token.Var || kind == token.Let || kind == token.Print
			}
		case token.Val, token.Res:
			if r.leadsParameter(i) {
				r.SetKind(i, kind)
			}
		}
	}
	r.markInputs(mentions, declares)
	r.markLocals()
}

// contextualMentions returns the indices of the words that are contextual keywords. Most files have none.
func (r *reader) contextualMentions() (indices []int) {
	var isContextual []bool
	for symbol, word := range r.Words {
		if token.LookupContextual(word.Text) != token.Name {
			if isContextual == nil {
				isContextual = make([]bool, len(r.Words))
			}
			isContextual[symbol] = true
		}
	}
	if isContextual != nil {
		for i, t := range r.Tokens {
			if isContextual[t.Symbol()] {
				indices = append(indices, i)
			}
		}
	}
	return indices
}

// leadsCommand reports whether the word at an index starts a command, in which it is neither assigned nor called.
func (r *reader) leadsCommand(i int) bool {
	switch next := r.Tokens[i+1]; {
	case r.awaitsOperand(i) || r.Kind(i-1) == token.Proc:
		return false
	case !next.Kind().StartsOperand() && next.Kind() != token.String || r.IsDoubled(i+1):
		return false
	case next.Kind() == token.LeftParen:
		return !r.isProcedure(i) && !r.inExpression(i) && !next.StartsLine()
	case next.StartsLine() || next.Kind().IsSign():
		return r.startsCommand(i) && !r.isProcedure(i)
	}
	return true
}

// leadsParameter reports whether the word at an index stands before a parameter or an argument.
func (r *reader) leadsParameter(i int) bool {
	before, next, after := r.Kind(i-1), r.Tokens[i+1], r.Kind(i+2)
	return (before == token.LeftParen || before == token.Comma || before == token.Semicolon || before.EndsOperand()) &&
		next.Kind().IsAtom() && !next.StartsLine() && after != token.Assign && after != token.Equals
}

func (r *reader) isProcedure(i int) bool {
	t := r.Tokens[i]
	return r.Procedures != nil && r.Procedures[t.Symbol()] || r.context.IsName(r.Text(t))
}

// markHeaders notes the name in each procedure's header. One with no keyword is "name(…) {". If the name is defined
// more plainly elsewhere, that is a call and then a group or an annotation.
func (r *reader) markHeaders() {
	for i := range r.Indices(token.Proc) {
		r.noteHeader(i + 1)
	}
	var braceBelow []int
	byKeyword := slices.Clone(r.Procedures)
	for _, brace := range r.Braces {
		switch name := r.nameBeforeParameters(brace); {
		case name < 0 || byKeyword != nil && byKeyword[r.Tokens[name].Symbol()] || r.resemblesCommand(name):
		case r.Tokens[brace].StartsLine():
			braceBelow = append(braceBelow, name)
		default:
			r.noteHeader(name)
		}
	}
	for _, name := range braceBelow {
		if !r.isProcedure(name) {
			r.noteHeader(name)
		}
	}
}

// resemblesCommand keeps "If (x) {" and "output(x) {" from defining procedures.
func (r *reader) resemblesCommand(name int) bool {
	word := r.Text(r.Tokens[name])
	switch r.contextualKind(name) {
	case token.Read, token.Print, token.Assert, token.Assume:
		return true
	}
	return token.Lookup(word) == token.Name && token.LookupAnyCase(word) != token.Name ||
		slices.Contains([]string{"elseif", "elsif", "unless", "switch", "catch"}, word)
}

// nameBeforeParameters returns the index of the name of "name(…)" if that starts a command and ends before an
// index, or else -1.
func (r *reader) nameBeforeParameters(end int) int {
	if r.Kind(end-1) != token.RightParen {
		return -1
	}
	open := end - 2
	for isParameterPart(r.Kind(open)) {
		open--
	}
	if r.Kind(open) != token.LeftParen || r.Kind(open-1) != token.Name || r.Tokens[open].StartsLine() || !r.startsCommand(open-1) {
		return -1
	}
	return open - 1
}

// noteHeader notes the name at an index as a procedure's, and marks any "is" after its parameters.
func (r *reader) noteHeader(name int) {
	if r.Kind(name) != token.Name {
		return
	}
	if r.Procedures == nil {
		r.Procedures = make([]bool, len(r.Words))
	}
	r.Procedures[r.Tokens[name].Symbol()] = true
	if r.Kind(name-1) != token.Proc {
		r.SetKind(name, token.Header)
	}
	after := name + 1
	if r.Kind(after) == token.LeftParen {
		after = r.afterParameters(after)
	}
	if after > 0 && r.contextualKind(after) == token.Is {
		r.SetKind(after, token.Is)
	}
}

// markInputs makes an expression of "input()", and in a file with var or output of "input", unless it is a name.
func (r *reader) markInputs(mentions []int, bare bool) {
	var operands []int
	for _, i := range mentions {
		switch {
		case r.contextualKind(i) != token.Read:
		case r.isAssigned(i) || r.isProcedure(i) || r.Kind(i+1) == token.LeftBracket || r.isListed(i):
			return
		case bare || r.Kind(i+1) == token.LeftParen && !r.Tokens[i+1].StartsLine():
			operands = append(operands, i)
		}
	}
	for _, i := range operands {
		r.SetKind(i, token.Read)
	}
	r.ReadsInput = len(operands) > 0
}

// isListed reports whether the name at an index is declared, is a parameter, or is read into.
func (r *reader) isListed(i int) bool {
	if r.Kind(i+1) == token.Colon && r.Kind(i+2).IsType() && !r.inExpression(i) {
		return true
	}
	for r.Kind(i-1) == token.Comma && r.Kind(i-2) == token.Name && r.Tokens[i-2].Symbol() != r.Tokens[i].Symbol() {
		i -= 2
	}
	switch before := r.Kind(i - 1); before {
	case token.Var, token.Let, token.Int, token.Bool, token.Read, token.For:
		return true
	case token.LeftParen:
		return r.Kind(i-2) == token.Read || r.Kind(i-2) == token.Header || r.Kind(i-3) == token.Proc
	}
	return false
}

// markLocals makes a Let of each var or let that has an "in", and a Var of the others. The "in" after a var among
// the first declarations of a begin belongs to that begin.
func (r *reader) markLocals() {
	if r.Count[token.Var]+r.Count[token.Let] == 0 {
		return
	}
	candidate, opening := -1, false
	for i, t := range r.Tokens {
		kind := t.Kind()
		if (t.StartsLine() || r.Kind(i-1) == token.Semicolon) && r.startsCommand(i) && !StartsDeclaration(r.File, i) {
			opening = false
		}
		switch kind {
		case token.Var, token.Let:
			candidate = i
			if kind == token.Var && opening {
				candidate = -1
			}
			r.SetKind(i, token.Var)
		case token.In:
			if candidate >= 0 {
				r.SetKind(candidate, token.Let)
			}
			candidate, opening = -1, false
		case token.Begin:
			candidate, opening = -1, StartsDeclaration(r.File, i+1)
		case token.Semicolon, token.For:
			candidate = -1
		}
	}
}

// StartsDeclaration reports whether the command that starts at an index declares variables.
func StartsDeclaration(f *token.File, i int) bool {
	kind, next := f.Kind(i), f.Kind(i+1)
	return kind.IsType() || kind == token.Var || kind == token.Name && (next == token.Colon || next == token.Comma)
}

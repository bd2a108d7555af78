package layout

import "impvm/frontend/internal/token"

// A level is the depth of nesting inside one pair of brackets. Prefix operators add to it until their operand ends:
// a sign at the next operator, and a "not" at the next "and" or "or".
type level struct{ base, negated int }

// expression copies an expression, and reports whether it is all in one pair of round brackets. It takes all that
// it can, so a line that starts with a binary operator continues the one before.
func (p *Pass) expression() (bracketed bool) {
	bracketed = p.is(token.LeftParen)
	p.brackets = p.brackets[:0]
	current := level{p.depth, p.depth}
	for {
		depth := current.negated
		if p.next.Kind().IsPrefix() {
			depth = p.prefixes(&current)
		}
		opens, ok := p.operand()
		if !ok {
			return false
		}
		if opens {
			p.limit(depth + 1)
			p.copy()
			p.brackets, current = append(p.brackets, current), level{depth + 1, depth + 1}
			continue
		}
		for n := len(p.brackets); n > 0 && (p.is(token.RightParen) || p.is(token.RightBracket)); n-- {
			p.copy()
			p.brackets, current = p.brackets[:n-1], p.brackets[n-1]
		}
		kind, inside := p.next.Kind(), len(p.brackets) > 0
		switch {
		case kind.IsLogical() || kind == token.Comma && inside:
			current.negated = current.base
		case kind == token.Semicolon && inside && p.beforeResults():
			p.next = p.next.As(token.Results)
		case (kind == token.Val || kind == token.Res) && inside:
			p.mark(token.Comma)
			continue
		case kind == token.Minus && p.Notation.Naturals:
			p.next = p.next.As(token.Monus)
		case !kind.IsBinary():
			return bracketed && !inside
		}
		bracketed = bracketed && inside
		p.copy()
	}
}

// prefixes copies the operators before an operand, and returns the depth of that operand.
func (p *Pass) prefixes(current *level) int {
	depth := current.negated
	for p.next.Kind().IsPrefix() {
		depth++
		if p.is(token.Not) || p.is(token.Bang) && !p.beforeLoneName() {
			current.negated = depth
		}
		p.warnOfPrefix()
		p.limit(depth)
		if !p.is(token.EOF) {
			p.copy()
		}
	}
	return depth
}

// beforeResults reports whether the ; that comes next has only variables between it and a closing bracket.
func (p *Pass) beforeResults() bool {
	at := p.at + 1
	for p.File.Kind(at).IsAtom() || p.File.Kind(at) == token.Comma {
		at++
	}
	return p.File.Kind(at) == token.RightParen
}

func (p *Pass) beforeLoneName() bool {
	if p.peek().Kind() != token.Name {
		return false
	}
	after := p.File.Tokens[p.at+2]
	return after.Kind() != token.LeftBracket && !opensCall(after)
}

func opensCall(t token.Token) bool { return t.Kind() == token.LeftParen && !t.StartsLine() }

// operand copies an operand, or the part of it before its opening bracket.
func (p *Pass) operand() (opens, ok bool) {
	switch p.next.Kind() {
	case token.Name:
		return p.name()
	case token.Number, token.True, token.False, token.Character, token.String:
		p.copy()
		return false, true
	case token.LeftParen:
		return true, true
	case token.RightParen, token.RightBracket:
		return false, len(p.brackets) > 0 // empty brackets are for the parser to judge
	case token.Semicolon:
		return false, len(p.brackets) > 0 && p.previous() == token.LeftParen && p.beforeResults()
	case token.Val, token.Res:
		p.copy()
		return p.operand()
	case token.Read:
		p.copy()
		return opensCall(p.next) && p.peek().Kind() == token.RightParen, true
	case token.Len:
		if p.peek().Kind() == token.LeftParen {
			p.copy()
			return true, true
		}
	}
	return p.keywordAsName()
}

func (p *Pass) name() (opens, ok bool) {
	after := p.peek()
	switch {
	case opensCall(after):
		p.copyAs(token.Callee)
		return true, true
	case after.Kind() == token.Assign && p.next.StartsLine() && p.at > 0:
		return false, false // the operand is missing, and this is the next command
	}
	p.copy()
	return after.Kind() == token.LeftBracket, true
}

// keywordAsName passes over a keyword that was probably meant as a name, so that it opens and closes nothing.
func (p *Pass) keywordAsName() (opens, ok bool) {
	if p.next.Symbol() == 0 || p.next.StartsLine() && !p.is(token.Len) || token.IsReserved(p.File.Text(p.next)) {
		return false, false
	}
	p.copyAs(token.Misplaced)
	return p.is(token.LeftBracket) || opensCall(p.next), true
}

// list copies expressions with commas between them.
func (p *Pass) list() {
	for p.expression(); p.accept(token.Comma); {
		p.expression()
	}
}

// bracketsArguments reports whether the ( that comes next holds all the arguments of a print.
func (p *Pass) bracketsArguments() bool {
	depth := 0
	for i, t := range p.File.Tokens[p.at:] {
		switch t.Kind() {
		case token.LeftParen:
			depth++
		case token.RightParen:
			depth--
			if depth == 0 {
				after := p.File.Tokens[p.at+i+1].Kind()
				return !after.IsBinary() && after != token.Comma
			}
		case token.Comma, token.String:
			if depth == 1 {
				return true
			}
		case token.Print:
			return true // the bracket is never closed
		}
	}
	return true
}

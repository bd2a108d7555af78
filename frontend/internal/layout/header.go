package layout

import "impvm/frontend/internal/token"

func (p *Pass) conditional() {
	if closer := p.Notation.IfCloser(); closer != "" {
		p.closedConditional(closer)
		return
	}
	for {
		keyword := p.next
		lead := p.header(token.Then)
		if !p.branch(keyword, lead) {
			return
		}
		if p.is(token.Else) && !p.joinElseIf(lead) {
			p.elseBranch(lead)
			return
		}
	}
}

// branch copies the body of an if or an elif, and reports whether an else or another elif follows.
func (p *Pass) branch(keyword token.Token, lead lead) (goesOn bool) {
	outer := len(p.elseless)
	if lead == wordLead {
		p.elseless = append(p.elseless, keyword.Pos)
	}
	if p.Notation.LongBranches[keyword.Pos] {
		p.openBody()
		p.sequence()
		p.closeBody()
	} else {
		p.body(keyword, lead)
	}
	at := p.afterSemicolon()
	if !p.isElse(at) {
		return false
	}
	p.moveTo(at)
	p.elseless = p.elseless[:outer]
	return true
}

// isElse reports whether the token at an index is an else or an elif within the margin.
func (p *Pass) isElse(at int) bool {
	kind := p.File.Kind(at)
	return (kind == token.Else || kind == token.Elif) && !p.outdented(at)
}

// joinElseIf turns "else if" into elif where that means the same, so that a long chain does not nest.
func (p *Pass) joinElseIf(lead lead) bool {
	after := p.peek()
	if after.Kind() != token.If ||
		lead != noLead && after.StartsLine() && p.indentation(p.at+1) > p.File.Indentation(p.next) {
		return false
	}
	p.drop()
	p.next = p.next.As(token.Elif)
	return true
}

func (p *Pass) elseBranch(ifLead lead) {
	keyword := p.next
	p.copy()
	if p.accept(token.Colon) {
		p.body(keyword, colonLead)
	} else {
		p.body(keyword, min(ifLead, wordLead))
	}
}

func (p *Pass) closedConditional(closer string) {
	keyword := p.next
	end := p.endOr(token.Fi)
	found := true
	for first := true; first || p.is(token.Elif); first = false {
		p.header(token.Then)
		found = p.closedBody(token.Fi, end, token.Elif, token.Else)
	}
	if p.accept(token.Else) {
		p.accept(token.Colon)
		found = p.closedBody(token.Fi, end)
	}
	p.close(found, keyword, token.Fi, closer)
}

// endOr returns End in a file where it closes bodies, and otherwise the given closer.
func (p *Pass) endOr(closer token.Kind) token.Kind {
	if p.Notation.End {
		return token.End
	}
	return closer
}

// header copies a keyword, its condition and what leads to the body.
func (p *Pass) header(word token.Kind) lead {
	p.copy()
	bracketed := p.expression()
	return p.lead(word, bracketed)
}

// lead copies the then, do or colon before a body, which a header that ends in its own brackets can do without.
func (p *Pass) lead(word token.Kind, optional bool) lead {
	switch {
	case p.accept(word):
		return wordLead
	case p.accept(token.Colon):
		return colonLead
	case p.is(token.LeftBrace) || optional && !p.is(token.Then):
		return noLead
	}
	p.mark(token.Misplaced)
	p.skipToLead()
	return wordLead
}

// skipToLead passes over the rest of a faulty header.
func (p *Pass) skipToLead() {
	for at := p.at; !p.File.Tokens[at].StartsLine() || at == p.at && p.is(token.Then); at++ {
		switch p.File.Tokens[at].Kind() {
		case token.Then, token.Do, token.Colon:
			at++
			fallthrough
		case token.LeftBrace, token.Begin:
			p.moveTo(at)
			return
		case token.If, token.While, token.For, token.Elif:
			return
		}
	}
}

func (p *Pass) whileLoop() {
	keyword := p.next
	p.loopBody(keyword, p.header(token.Do))
}

func (p *Pass) loopBody(keyword token.Token, lead lead) {
	if closer := p.Notation.LoopCloser(); closer != "" {
		p.close(p.closedBody(token.Od, p.endOr(token.Od)), keyword, token.Od, closer)
	} else {
		p.body(keyword, lead)
	}
}

func (p *Pass) forLoop() {
	keyword := p.next
	p.copy()
	threePart := p.accept(token.LeftParen)
	if threePart {
		p.forParts()
	} else if p.accept(token.Name) && p.value() && (p.accept(token.To) || p.accept(token.Downto)) {
		p.expression()
	}
	p.loopBody(keyword, p.lead(token.Do, threePart))
}

func (p *Pass) forParts() {
	p.awaited[token.RightParen]++
	p.forCommand(token.Semicolon)
	if !p.is(token.Semicolon) {
		p.expression()
	}
	p.accept(token.Semicolon)
	p.forCommand(token.RightParen)
	p.awaited[token.RightParen]--
}

// forCommand copies the first or last part of a three-part for, and the token that ends it.
func (p *Pass) forCommand(end token.Kind) {
	p.openBody()
	if !p.is(end) && !p.next.Kind().IsCloser() {
		p.command()
	}
	p.closeBody()
	p.accept(end)
}

func (p *Pass) repeatLoop() {
	keyword := p.next
	p.copy()
	found := p.closedBody(token.Until)
	p.close(found, keyword, token.Until, "until")
	if found {
		p.expression()
	} else {
		p.mark(token.True)
	}
	if p.Notation.UntilEnd && p.is(token.End) {
		p.drop()
	}
}

func (p *Pass) doLoop() {
	p.copy()
	if !p.atBlock() {
		return
	}
	p.groupBody()
	if p.accept(token.While) {
		p.expression()
	}
}

package layout

import "impvm/frontend/internal/token"

// command copies one command and ends it with a Stop.
func (p *Pass) command() {
	p.brackets = p.brackets[:0]
	if !p.simpleCommand() && !p.compoundCommand() {
		p.notACommand()
	} else if !p.atSeparator() {
		p.mark(token.Misplaced)
		p.skipLine()
	}
	p.mark(token.Stop)
}

func (p *Pass) simpleCommand() bool {
	switch p.next.Kind() {
	case token.Name:
		p.afterName()
	case token.Nothing, token.Halt, token.Break, token.Continue:
		p.copy()
	case token.Int, token.Bool, token.Read, token.Putc, token.Assert, token.Assume:
		p.copy()
		p.list()
	case token.Print:
		p.output()
	case token.Return:
		p.copy()
		if startsOperand(p.next) && (!p.next.StartsLine() || p.next.Kind().IsBinary()) {
			p.expression()
		}
	default:
		return false
	}
	return true
}

func (p *Pass) compoundCommand() bool {
	switch p.next.Kind() {
	case token.If:
		p.conditional()
	case token.While:
		p.whileLoop()
	case token.LeftBrace, token.LeftParen, token.Begin:
		p.depth++
		p.limit(p.depth)
		p.group()
		p.depth--
	case token.For:
		p.forLoop()
	case token.Repeat:
		p.repeatLoop()
	case token.Do:
		p.doLoop()
	case token.Proc:
		p.procedure()
	default:
		return false
	}
	return true
}

// afterName copies an assignment, a call or a declaration. To the skimmer, "x = e" is just an expression.
func (p *Pass) afterName() {
	switch p.peek().Kind() {
	case token.Assign:
		p.copy()
	case token.Comma, token.Colon:
		p.typedDeclaration()
		return
	default:
		p.expression()
	}
	if p.accept(token.Assign) {
		p.expression()
	}
}

func (p *Pass) typedDeclaration() {
	p.copyAs(token.Declared)
	if p.accept(token.Comma) {
		p.list()
	}
	if p.accept(token.Colon) && (p.accept(token.Int) || p.accept(token.Bool)) && p.accept(token.LeftBracket) {
		p.expression()
		p.accept(token.RightBracket)
	}
}

func (p *Pass) output() {
	p.copy()
	if !p.is(token.LeftParen) || !p.bracketsArguments() {
		p.list()
		return
	}
	p.copyAs(token.Arguments)
	p.list()
	if !p.accept(token.RightParen) {
		p.brackets = append(p.brackets, level{}) // for skipLine
	}
}

// atSeparator reports whether a command may end here.
func (p *Pass) atSeparator() bool {
	if p.is(token.Semicolon) || p.next.StartsLine() || p.next.Kind().IsCloser() {
		return true
	}
	return p.previous() == token.Semicolon || p.previous() == token.RightBrace
}

// skipLine passes over the rest of a faulty command. It still lays out any group, so that brackets stay paired.
func (p *Pass) skipLine() {
	open := len(p.brackets)
	for !p.next.StartsLine() {
		switch kind := p.next.Kind(); {
		case kind == token.LeftBrace || kind == token.Begin:
			p.blockBody()
			continue
		case kind == token.LeftParen:
			open++
		case kind == token.RightParen && open > 0:
			open--
		case kind == token.Semicolon && open == 0 || p.awaited[kind] > 0:
			return
		}
		p.drop()
	}
}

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
	case token.Plus, token.Minus:
		return p.prefixIncrement()
	case token.Int, token.Bool, token.Var:
		p.copy()
		p.bindings()
	case token.Call:
		p.copy()
		p.call()
	case token.Read, token.Putc, token.Assert, token.Assume:
		p.copy()
		p.list()
	case token.Print:
		p.output()
	case token.Return:
		p.copy()
		if p.next.Kind().StartsOperand() && (!p.next.StartsLine() || p.next.Kind().IsBinary()) {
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
	case token.Let:
		p.local()
	case token.Proc, token.Header:
		p.procedure()
	default:
		return false
	}
	return true
}

// afterName copies an assignment, a call or a declaration.
func (p *Pass) afterName() {
	switch after := p.peek(); {
	case after.Kind() == token.Assign:
		p.copy()
		p.copy()
		p.expression()
	case after.Kind() == token.Comma || after.Kind() == token.Colon:
		p.typedDeclaration()
	case opensCall(after) || p.isBareCall():
		p.call()
	default:
		p.variable()
		p.change()
	}
}

// isBareCall reports whether the name that comes next is a procedure's, and a whole command.
func (p *Pass) isBareCall() bool {
	after := p.peek()
	return p.Notation.Procedures != nil && p.Notation.Procedures[p.next.Symbol()] &&
		(after.Kind() == token.Semicolon || after.Kind().IsCloser() || after.StartsLine() && (after.Symbol() != 0 || after.Kind().OpensGroup()))
}

func (p *Pass) call() {
	if p.is(token.Name) && !opensCall(p.peek()) {
		p.copyAs(token.Callee)
	} else {
		p.expression()
	}
}

// variable copies a name and any index.
func (p *Pass) variable() {
	if !p.is(token.Name) {
		p.expression() // for the parser to refuse
		return
	}
	p.copy()
	p.index()
}

func (p *Pass) index() {
	if p.accept(token.LeftBracket) {
		p.expression()
		p.accept(token.RightBracket)
	}
}

// change copies what follows the target of an assignment.
func (p *Pass) change() {
	switch {
	case p.File.IsDoubled(p.at):
		p.copyPairAs(token.Increment)
	case p.accept(token.Update):
		p.expression()
	default:
		p.value()
	}
}

// value copies any sign of assignment, and the expression after it.
func (p *Pass) value() (found bool) {
	switch {
	case p.is(token.Equals):
		p.warnOfReversedUpdate()
		p.copy()
	case p.is(token.Assign):
		p.copy()
	case p.File.IsArrow(p.at):
		p.copyPairAs(token.Assign)
	default:
		return false
	}
	p.expression()
	return true
}

func (p *Pass) prefixIncrement() (found bool) {
	if !p.File.IsDoubled(p.at) || p.File.Kind(p.at+2) != token.Name || p.File.Tokens[p.at+2].Pos != p.next.Pos+2 {
		return false
	}
	p.copyPairAs(token.Increment)
	p.variable()
	return true
}

func (p *Pass) typedDeclaration() {
	p.copyAs(token.Declared)
	if p.accept(token.Comma) {
		p.bindings()
	} else {
		p.typeAndValue()
	}
}

// bindings copies what a declaration lists.
func (p *Pass) bindings() {
	for more := true; more; more = p.accept(token.Comma) {
		p.variable()
		p.typeAndValue()
	}
}

func (p *Pass) typeAndValue() {
	if p.accept(token.Colon) && (p.accept(token.Int) || p.accept(token.Bool)) {
		p.index()
	}
	p.value()
}

// local copies "let x := e in C end".
func (p *Pass) local() {
	keyword := p.next
	p.copy()
	p.bindings()
	if p.accept(token.In) {
		p.close(p.closedBody(token.End), keyword, token.End, "end")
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
			p.groupBody()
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

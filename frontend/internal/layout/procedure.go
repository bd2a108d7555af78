package layout

import (
	"impvm/frontend/internal/notation"
	"impvm/frontend/internal/token"
)

func (p *Pass) procedure() {
	keyword := p.next
	p.copy()
	if keyword.Kind() == token.Proc {
		if !p.is(token.Name) {
			return
		}
		p.copyAs(token.Callee)
	}
	if p.accept(token.LeftParen) && !p.parameters() {
		p.brackets = append(p.brackets, level{}) // for skipLine
		return
	}
	switch {
	case p.accept(token.Colon):
		p.body(keyword, colonLead)
	case p.accept(token.Is):
		p.bodyAfterIs(keyword)
	case p.atBlock():
		p.groupBody()
	default:
		p.pascalBody()
	}
}

// parameters copies those of a header, and reports whether their closing bracket came next.
func (p *Pass) parameters() (closed bool) {
	for {
		switch {
		case p.is(token.Val) || p.is(token.Res):
			if p.previous().EndsOperand() {
				p.mark(token.Comma)
			}
			p.copy()
		case p.is(token.Semicolon):
			p.copyAs(token.Results)
		case p.is(token.Name) || p.is(token.Comma) || p.is(token.LeftBracket) || p.is(token.RightBracket):
			p.copy()
		default:
			return p.accept(token.RightParen)
		}
	}
}

func (p *Pass) bodyAfterIs(keyword token.Token) {
	if p.next.Kind().OpensGroup() {
		p.groupBody()
	} else if p.Notation.OpenIs {
		p.body(keyword, wordLead)
	} else {
		p.close(p.closedBody(token.End), keyword, token.End, "end")
	}
}

// pascalBody copies what follows the header in "procedure p; var x; begin … end".
func (p *Pass) pascalBody() {
	first := p.afterSemicolon()
	if p.File.Kind(first) == token.EOF {
		p.moveTo(first) // so that the header counts as incomplete
	}
	if p.File.Kind(first) != token.Var && p.File.Kind(first) != token.Begin {
		return
	}
	p.moveTo(first)
	p.openBody()
	for notation.StartsDeclaration(p.File, p.at) {
		p.command()
		p.dropSemicolon()
	}
	if p.is(token.Begin) {
		p.group()
		p.mark(token.Stop)
	} else {
		p.Errors.Syntax(p.next.Pos, "expected `begin` after the procedure's variables").Incomplete = p.is(token.EOF)
	}
	p.closeBody()
}

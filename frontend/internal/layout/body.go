package layout

import (
	"impvm/frontend/internal/notation"
	"impvm/frontend/internal/token"
)

// A lead is what comes between a header and its body.
type lead uint8

const (
	noLead    lead = iota // if (b) C, or if b { … }
	wordLead              // then or do
	colonLead             // :
)

// sequence copies commands until a closer or the margin ends them.
func (p *Pass) sequence() {
	outer := len(p.elseless)
	for more := true; more; more = len(p.elseless) > outer && p.adoptElse() {
		for !p.next.Kind().IsCloser() && !p.outdented(p.at) {
			p.command()
			p.dropSemicolon()
		}
	}
	p.elseless = p.elseless[:outer]
}

// dropSemicolon passes over the ; after a command, unless a body in that command has taken one.
func (p *Pass) dropSemicolon() {
	if p.is(token.Semicolon) {
		p.moveTo(p.afterSemicolon())
	}
}

// afterSemicolon returns the index of the next token but for a ; or a ;; that the last command can take.
func (p *Pass) afterSemicolon() int {
	switch {
	case !p.is(token.Semicolon) || p.previous() == token.Semicolon || p.outdented(p.at):
		return p.at
	case p.File.Kind(p.at+1) == token.Semicolon && p.peek().Pos == p.next.Pos+1:
		return p.at + 2
	}
	return p.at + 1
}

// enclosed copies commands up to one of the closers, whatever their indentation, and reports whether it found one.
// It gives up at a closer that something further out is waiting for.
func (p *Pass) enclosed(closers ...token.Kind) (found bool) {
	margin := p.margin
	p.margin = 0
	p.await(closers, +1)
	for p.sequence(); !p.isOneOf(closers) && !p.endsSomethingOutside(); p.sequence() {
		p.strayCloser()
	}
	p.await(closers, -1)
	p.margin = margin
	return p.isOneOf(closers)
}

func (p *Pass) await(closers []token.Kind, change int) {
	for _, closer := range closers {
		p.awaited[closer] += change
	}
}

func (p *Pass) isOneOf(kinds []token.Kind) bool {
	for _, kind := range kinds {
		if p.is(kind) {
			return true
		}
	}
	return false
}

func (p *Pass) endsSomethingOutside() bool {
	return p.is(token.EOF) || p.awaited[p.next.Kind()] > 0 && !p.is(token.In)
}

// group copies commands in brackets, or between begin and end.
func (p *Pass) group() {
	opener := p.next
	switch {
	case p.accept(token.LeftBrace):
		p.close(p.enclosed(token.RightBrace), opener, token.RightBrace, "}")
	case p.accept(token.LeftParen):
		p.requireCommand()
		p.close(p.enclosed(token.RightParen), opener, token.RightParen, ")")
	case p.accept(token.Begin):
		p.declarations()
		p.close(p.enclosed(token.End), opener, token.End, "end")
	}
}

// declarations copies those at the start of a begin, and the "in" after them.
func (p *Pass) declarations() {
	margin := p.margin
	p.margin = 0
	for notation.StartsDeclaration(p.File, p.at) {
		p.command()
		p.dropSemicolon()
	}
	p.accept(token.In)
	p.margin = margin
}

func (p *Pass) openBody() {
	p.mark(token.Open)
	p.depth++
	p.limit(p.depth)
}

func (p *Pass) closeBody() {
	p.depth--
	p.mark(token.Close)
}

// closedBody copies a body that runs to one of the closers.
func (p *Pass) closedBody(closers ...token.Kind) (found bool) {
	p.openBody()
	p.requireCommand()
	found = p.enclosed(closers...)
	p.closeBody()
	return found
}

func (p *Pass) atBlock() bool { return p.is(token.LeftBrace) || p.is(token.Begin) }

// groupBody copies a body that is a group. The two count as one level of nesting.
func (p *Pass) groupBody() {
	p.openBody()
	if p.next.Kind().OpensGroup() { // unless the limit has been passed
		p.group()
		p.mark(token.Stop)
	}
	p.closeBody()
}

// body copies a body that has no closer. keyword is the while, for, if, elif, else or proc that it belongs to.
func (p *Pass) body(keyword token.Token, lead lead) {
	if p.atBlock() {
		p.groupBody()
		return
	}
	margin := p.margin
	p.openBody()
	switch {
	case p.is(token.Semicolon) || p.next.Kind().IsCloser():
		p.requireCommand()
	case lead != noLead && p.next.StartsLine() && p.indentation(p.at) > p.File.Indentation(keyword):
		p.indented(keyword)
	case lead == colonLead && !p.next.StartsLine():
		p.margin = restOfLine
		p.sequence()
	default:
		first := p.next
		p.command()
		p.warnOfIndentation(keyword, first)
	}
	p.closeBody()
	p.margin = margin
}

// indented copies the lines that are indented at least as far as the next one.
func (p *Pass) indented(keyword token.Token) {
	p.margin = p.indentation(p.at)
	if p.is(token.LeftParen) {
		p.command()
		p.dropSemicolon()
		if !p.next.StartsLine() && !p.next.Kind().IsCloser() {
			p.ambiguous(keyword).WithHint("put it on a line of its own, under the `(` or under " + p.quote(keyword))
		}
	}
	p.sequence()
	if !p.next.Kind().IsCloser() && !p.is(token.Semicolon) && p.indentation(p.at) > 0 &&
		p.indentation(p.at) > p.File.Column(keyword) {
		p.ambiguous(keyword).WithHint("line it up with the body above it, or with " + p.quote(keyword))
	}
}

// Package format writes a program in the canonical notation.
//
// It works from the laid-out tokens and not from the tree, so brackets, literals and the kinds of loop stay as the
// author chose them, and each comment can be put back by its position. Every body gets braces and every simple
// command a semicolon, so the result means the same whatever its indentation and whatever else is in the file.
package format

import (
	"slices"

	"impvm/frontend/internal/token"
	"impvm/internal/source"
)

// A Program is a file without errors.
type Program struct {
	File         *token.File
	Tokens       []token.Token // laid out
	IsResult     bool          // it is one expression
	Freed        []string      // the keywords that are names in it
	Dereferences []source.Pos  // of each of SIMP's "!"
}

// String returns the program in the canonical notation.
func (program Program) String() string {
	tokens := withoutDereferences(program.Tokens, program.Dereferences)
	p := printer{
		writer:   writer{file: program.File, comments: program.File.Comments, breaks: true},
		tokens:   tokens,
		pairs:    pair(tokens),
		isResult: program.IsResult,
		freed:    program.Freed,
	}
	if p.isResult {
		p.startLine(p.peek().Pos)
		p.expression()
	} else {
		p.commands()
	}
	return p.finish()
}

type printer struct {
	writer
	tokens   []token.Token // those still to print
	pairs    []int32       // for each token that opens something, how far on its closer is
	isResult bool
	freed    []string
}

func (p *printer) peek() token.Token { return p.tokens[0] }

func (p *printer) is(kind token.Kind) bool { return p.peek().Kind() == kind }

func (p *printer) next() token.Token {
	t := p.tokens[0]
	p.tokens = p.tokens[1:]
	return t
}

// drop passes over the next token if it is of one of the kinds.
func (p *printer) drop(kinds ...token.Kind) bool {
	if !slices.Contains(kinds, p.peek().Kind()) {
		return false
	}
	p.next()
	return true
}

// copy prints the next token in its canonical spelling.
func (p *printer) copy() {
	t := p.next()
	p.token(t, p.spelling(t))
}

func (p *printer) commands() {
	for p.drop(token.In); !p.peek().Kind().IsCloser() && !p.is(token.Close); p.drop(token.In) {
		p.startLine(p.peek().Pos)
		if p.command() {
			p.attach(";")
		}
		p.endLine()
	}
}

// command prints one command, and reports whether it needs a semicolon.
func (p *printer) command() (simple bool) {
	defer p.drop(token.Stop)
	switch p.peek().Kind() {
	case token.LeftBrace, token.LeftParen, token.Begin:
		p.next()
		p.braces(p.groupEnd)
	case token.If:
		p.conditional()
	case token.While:
		p.copy()
		p.condition()
		p.loopBody()
	case token.For:
		p.forHeader()
		p.loopBody()
	case token.Proc, token.Header:
		p.procedure()
	case token.Let:
		p.local()
	case token.Repeat:
		p.repeatLoop()
		return true
	case token.Do:
		p.copy()
		p.body()
		p.copy()
		p.condition()
		return true
	default:
		p.simpleCommand()
		return true
	}
	return false
}

func (p *printer) simpleCommand() {
	switch p.peek().Kind() {
	case token.Name:
		p.assignment()
	case token.Increment:
		sign := p.next()
		p.target()
		p.attach(p.spelling(sign))
	case token.Declared:
		p.typedDeclaration()
	case token.Int, token.Bool, token.Var:
		p.copy()
		p.bindings()
	case token.Call:
		p.next()
		p.expression()
	case token.Print:
		p.copy()
		p.arguments(p.is(token.Arguments))
	case token.Read, token.Putc:
		p.copy()
		p.arguments(p.isBracketed())
	case token.Callee:
		p.expression()
	default:
		p.copy()
		p.expression()
	}
}

func (p *printer) assignment() {
	p.target()
	switch p.peek().Kind() {
	case token.Increment:
		p.glued = true
		p.copy()
	case token.Update:
		p.copy()
		p.expression()
	default:
		p.value()
	}
}

// target prints a word and any brackets after it.
func (p *printer) target() {
	p.copy()
	if p.is(token.LeftBracket) {
		p.expressionOf(p.closerIndex() + 1)
	}
}

// value prints any assignment sign, and the expression up to a comma.
func (p *printer) value() {
	if !p.is(token.Assign) && !p.is(token.Equals) {
		return
	}
	p.assigned = true
	p.token(p.next(), ":=")
	length := 0
	for inExpression(p.tokens[length].Kind()) && p.tokens[length].Kind() != token.Comma {
		length += 1 + int(p.pairs[len(p.pairs)-len(p.tokens)+length])
	}
	p.expressionOf(length)
}

func (p *printer) bindings() {
	for {
		p.target()
		if p.is(token.Colon) {
			p.copy()
			p.target()
		}
		p.value()
		if !p.is(token.Comma) {
			return
		}
		p.copy()
		if p.peek().StartsLine() {
			p.commentsBefore(p.peek().Pos)
			p.wrap()
		}
	}
}

// typedDeclaration turns "x, y : int" into "int x, y". Only "a, b : int[n]" has no other spelling.
func (p *printer) typedDeclaration() {
	colon := slices.IndexFunc(p.tokens, func(t token.Token) bool { return t.Kind() == token.Colon })
	if colon > 1 && p.tokens[colon+2].Kind() == token.LeftBracket {
		p.bindings()
		return
	}
	p.word(p.spelling(p.tokens[colon+1]))
	p.expressionOf(colon)
	p.tokens = p.tokens[2:]
	if p.is(token.LeftBracket) {
		p.expression()
	}
	p.value()
}

func (p *printer) local() {
	p.copy()
	p.bindings()
	p.wordBody()
}

// arguments prints the rest of a command in brackets, which it may have already.
func (p *printer) arguments(bracketed bool) {
	p.attach("(")
	p.glued = true
	if bracketed {
		inside := p.closerIndex() - 1
		p.next()
		p.expressionOf(inside)
		p.token(p.next(), ")")
	} else {
		p.expression()
		p.attach(")")
	}
}

func (p *printer) conditional() {
	p.copy()
	for {
		p.condition()
		p.drop(token.Then, token.Colon)
		p.word("then")
		p.body()
		if !p.is(token.Elif) {
			break
		}
		p.continueWith(p.next(), "else if")
	}
	if p.is(token.Else) {
		p.continueWith(p.next(), "else")
		p.drop(token.Colon)
		p.body()
	}
	p.drop(token.Fi, token.End)
}

func (p *printer) loopBody() {
	p.drop(token.Do, token.Colon)
	p.word("do")
	p.body()
	p.drop(token.Od, token.End)
}

func (p *printer) forHeader() {
	p.copy()
	if !p.is(token.LeftParen) {
		p.assignment()
		p.copy()
		p.expression()
		return
	}
	p.copy()
	p.glued = true
	p.forPart()
	p.expression()
	p.copy()
	p.forPart()
}

// forPart prints the first or last part of a three-part for, and the token after it.
func (p *printer) forPart() {
	p.next()
	if !p.is(token.Close) {
		p.command()
	}
	p.next()
	p.copy()
}

func (p *printer) repeatLoop() {
	p.wordBody()
	p.condition()
}

// wordBody prints a body that two keywords enclose, and those keywords.
func (p *printer) wordBody() {
	p.copy()
	p.next()
	p.indent()
	p.commands()
	p.commentsBefore(p.next().Pos)
	p.outdent()
	p.copy()
}

// procedure keeps the colon of a header, which makes the names that the body assigns local.
func (p *printer) procedure() {
	if p.is(token.Header) {
		p.word(p.spelling(p.peek().As(token.Proc)))
	} else {
		p.copy()
	}
	p.expression()
	if p.drop(token.Colon) {
		p.attach(":")
	}
	p.drop(token.Is)
	p.body()
	p.drop(token.End)
}

// body prints a body in braces, which stand for its own brackets if it is one group.
func (p *printer) body() {
	p.next()
	if p.isOneGroup() {
		p.next()
		p.braces(p.groupEnd)
		p.tokens = p.tokens[2:] // the Stop and the Close
		return
	}
	first := p.peek()
	p.braces(func() { p.bodyEnd(first) })
}

// braces prints commands in braces. end deals with the token that ends them, and the comments before it.
func (p *printer) braces(end func()) {
	p.word("{")
	p.indent()
	if closer := p.peek(); closer.Kind().IsCloser() && !p.is(token.In) && p.hasAnnotationBefore(closer.Pos) { // or it would read as {{ P }}
		p.word("skip;")
		p.endLine()
	}
	p.commands()
	end()
	p.outdent()
	if p.lastByte() == '{' && !p.afterComment {
		p.breaks, p.glued = false, true
	}
	p.word("}")
}

func (p *printer) groupEnd() { p.commentsBefore(p.next().Pos) }

// bodyEnd keeps in a body the comments that seem to belong to it.
func (p *printer) bodyEnd(first token.Token) {
	end := p.next().Pos
	if kind := p.peek().Kind(); kind == token.Od || kind == token.Fi || kind == token.End {
		p.commentsBefore(end)
		return
	}
	if at := p.file.Search(end); p.file.Tokens[at].Kind() == token.Semicolon {
		end = p.file.Tokens[at+1].Pos
	}
	for p.hasCommentBefore(end) {
		comment := token.Token{Pos: p.comments[0].Start}
		if p.breaksBefore(comment.Pos) > 0 && (!first.StartsLine() || p.file.Indentation(comment) < p.file.Indentation(first)) {
			return
		}
		p.comment()
	}
}

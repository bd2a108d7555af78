package layout

import (
	"strconv"

	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/source"
)

// close copies the closer of a group or a body. If it was not found, close notes that and makes one up.
func (p *Pass) close(found bool, opener token.Token, closer token.Kind, spelling string) {
	if found {
		if closer == p.suspicion.closer {
			p.suspect(opener)
		}
		p.copy()
		return
	}
	p.mark(closer)
	if p.Unclosed != nil {
		return
	}
	e := diag.Errorf(diag.Syntax, "this %s has no `%s` to close it", p.quote(opener), spelling).At(opener.Pos)
	e.Incomplete = p.is(token.EOF)
	switch {
	case closer == token.Od:
		e.Hint = "since the file closes a body with `" + spelling + "`, every `while` and `for` needs one"
	case closer == token.Fi:
		e.Hint = "since the file closes a body with `" + spelling + "`, every `if` needs one; write `elif` for `else if` to share it"
	case e.Incomplete:
		e.Hint = "add `" + spelling + "` after its last command"
	default:
		e.Hint = "add `" + spelling + "` before the " + p.quote(p.next) + " on line " + p.lineOf(p.next)
	}
	p.Unclosed, p.UnclosedAt, p.lacking = e, p.next.Pos, closer
}

// A suspicion is a search for the opener that has taken another's closer.
type suspicion struct {
	closer            token.Kind
	opener, taken     token.Token
	line, indentation int // of the opener last measured
}

// Blame moves Unclosed to the construct whose closer is really missing, if indentation shows which that is: the
// first one whose closer stands left of it. That takes a second pass, which correct programs are spared.
func (p *Pass) Blame() {
	again := Pass{File: p.File, Notation: p.Notation, MaxNesting: p.MaxNesting, suspicion: suspicion{closer: p.lacking}}
	for range again.Batches() {
	}
	if s := again.suspicion; s.opener.Pos > p.Unclosed.Pos && s.taken.Pos < p.UnclosedAt {
		p.Unclosed.Pos = s.opener.Pos
		p.Unclosed.Message = "this " + p.quote(s.opener) + " seems to have no " + p.quote(s.taken) + " of its own"
		p.Unclosed.Hint = "there is one too few, and the one on line " + p.lineOf(s.taken) + " is lined up with something further out"
	}
}

func (p *Pass) suspect(opener token.Token) {
	s := &p.suspicion
	if s.opener.Pos != source.NoPos || !p.next.StartsLine() {
		return
	}
	if line := p.File.Source.Line(opener.Pos); line != s.line {
		s.line, s.indentation = line, p.File.Indentation(opener)
	}
	if p.indentation(p.at) < s.indentation {
		s.opener, s.taken = opener, p.next
	}
}

// strayCloser reports a closer that closes nothing, and passes over it.
func (p *Pass) strayCloser() {
	stray := p.next
	switch stray.Kind() {
	case token.Else, token.Elif:
		p.Errors.Syntax(stray.Pos, "this %s has no `if` that is still open", p.quote(stray)).
			WithHint("if several commands come before it, put them in `{ … }`")
	case token.Until:
		p.Errors.Syntax(stray.Pos, "this %s has no `repeat`", p.quote(stray))
	case token.In:
		p.Errors.Syntax(stray.Pos, "the keyword %s belongs after the declarations of a `begin`", p.quote(stray))
	case token.RightParen, token.RightBrace:
		p.Errors.Syntax(stray.Pos, "this %s has no opening bracket", p.quote(stray))
	default:
		p.Errors.Syntax(stray.Pos, "the keyword %s has nothing to close here", p.quote(stray))
	}
	if p.is(token.Elif) {
		p.next = p.next.As(token.If)
		return
	}
	p.drop()
	if p.is(token.Colon) {
		p.drop()
	}
	p.dropSemicolon()
	p.stopIfFull()
}

// requireCommand reports a body or a bracket with nothing in it.
func (p *Pass) requireCommand() {
	if !p.is(token.Semicolon) && !p.next.Kind().IsCloser() {
		return
	}
	before := p.File.Tokens[p.at-1]
	e := p.Errors.Syntax(p.File.End(before), "expected a command after %s", p.quote(before))
	e.Incomplete = p.is(token.EOF)
	if !e.Incomplete {
		e.Hint = "write `skip` to do nothing"
	}
	p.mark(token.Nothing)
	p.mark(token.Stop)
	p.stopIfFull()
}

// notACommand hands on a token that cannot start a command, after one that can, so that the parser meets it inside
// a command and can recover.
func (p *Pass) notACommand() {
	p.mark(token.Nothing)
	if p.is(token.Semicolon) {
		p.copyAs(token.Misplaced)
		return
	}
	p.copyAs(token.Misplaced)
	p.skipLine()
}

func (p *Pass) ambiguous(keyword token.Token) *diag.Error {
	return p.Errors.Syntax(p.next.Pos, "it is unclear whether this command is inside the %s of line %s",
		p.quote(keyword), p.lineOf(keyword))
}

func (p *Pass) lineOf(t token.Token) string { return strconv.Itoa(p.File.Source.Line(t.Pos)) }

func (p *Pass) stopIfFull() {
	if p.Errors.Full() {
		p.skipToEnd()
	}
}

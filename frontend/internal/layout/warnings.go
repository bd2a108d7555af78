package layout

import (
	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/token"
	"impvm/internal/diag"
)

// warnOfIndentation warns if the command after a one-command body is set as if it were a part of it.
func (p *Pass) warnOfIndentation(keyword, first token.Token) {
	at := p.afterSemicolon()
	next := p.File.Tokens[at]
	if !next.StartsLine() || next.Kind().IsCloser() || first.Kind().OpensGroup() {
		return
	}
	column := p.indentation(at)
	if column == 0 {
		return
	}
	if p.File.IsLeftOf(keyword, column) ||
		first.StartsLine() && p.File.Indentation(first) == column && p.File.Indentation(keyword) < column {
		p.Warnings.Add(diag.Warning, next.Pos, "this command is indented as if inside the %s of line %s, but is outside it",
			p.quote(keyword), p.lineOf(keyword)).WithHint("put the whole body in `{ … }`, or line this command up with " + p.quote(keyword))
	}
}

// warnOfPrefix warns if the operator that comes next, before an operand, means something else in other languages.
func (p *Pass) warnOfPrefix() {
	f, operand := p.File, p.peek()
	glued := operand.Pos == p.next.Pos+1
	switch {
	case p.is(token.Not) && glued && operand.Kind() == token.Number && f.Spells(p.at, "~"):
		number := f.Text(operand)
		p.Warnings.Add(diag.Warning, p.next.Pos, "this `~` looks like a minus sign, but means `not`").
			WithHint("write " + diagnose.Quote("-"+number) + " for the number, or " + diagnose.Quote("not "+number) + " for the negation")
	case !f.IsDoubled(p.at - 1):
	case operand.Kind() != token.Name && (glued || p.is(token.Plus)): // 5--3 is arithmetic
	case p.is(token.Plus):
		p.Warnings.Add(diag.Warning, p.next.Pos-1, "this `++` looks like an increment, but is two plus signs").
			WithHint("write `x++` as a command of its own to add 1, or `+ +x` for the signs")
	default:
		p.Warnings.Add(diag.Warning, p.next.Pos-1, "this `--` looks like a decrement or a comment, but is two minus signs").
			WithHint("write `x--` as a command of its own to subtract 1, `#` to start a comment, or `- -x` for the signs")
	}
}

// warnOfReversedUpdate warns of "s =+ 2" and "s =- 2", but not of "s =-2".
func (p *Pass) warnOfReversedUpdate() {
	if !p.peek().Kind().IsSign() || p.File.IsDoubled(p.at+1) || !p.File.Spells(p.at, "=+") && !p.File.Spells(p.at, "=- ") {
		return
	}
	sign := p.File.Text(p.peek())
	p.Warnings.Add(diag.Warning, p.next.Pos, "this `=%s` looks like an update, but is `=` and a sign", sign).
		WithHint("write `" + sign + "=` to update the variable, or `= " + sign + "` to assign")
}

package syntax

import (
	"fmt"
	"unicode"
	"unicode/utf8"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/notation"
	"impvm/frontend/internal/parser"
	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/source"
)

// A mistake is a token that the parser refused, among its neighbours as they were typed.
type mistake struct {
	parser.Mismatch
	file          *token.File
	at            int // of found, in the file's tokens
	before, found token.Token
}

// Reject implements parser.Builder. It keeps one error a line, since a second is seldom news.
func (b *builder) Reject(mismatch parser.Mismatch) bool {
	f := b.file
	at := f.Search(mismatch.Found.Pos)
	m := mistake{mismatch, f, at, f.Tokens[max(at-1, 0)], f.Tokens[at]}
	if !m.found.StartsLine() && f.Source.Line(m.found.Pos) == b.errorLine {
		return true
	}
	e := m.explain()
	if line := f.Source.Line(e.Pos); line != b.errorLine {
		b.errorLine = line
		if e.Hint == "" {
			e.Hint = m.hint()
		}
		b.errors.Insert(e)
	}
	return !b.errors.Full()
}

func (m *mistake) explain() *diag.Error {
	wanted := m.wanted()
	missing := m.at > 0 && m.found.StartsLine() && !m.atCommandStart() && !m.found.Kind().IsMistake()
	e := diag.Errorf(diag.Syntax, "expected %s, but found %s", wanted, m.describe()).At(m.found.Pos)
	lack, lackAt := m.lack()
	switch {
	case lackAt != source.NoPos:
		e.Pos, e.Message, e.Hint = lackAt, lack.Message, lack.Hint
	case m.startsWithUnknownWord():
		e.Pos, e.Message = m.before.Pos, m.quote(m.before)+" is not a keyword or a procedure, so it cannot start this command"
		e.Incomplete = m.found.Kind() == token.EOF
	case m.found.Kind().IsMistake():
		m.explainMistake(e)
	case missing: // the slip is at the end of the line before
		e.Pos, e.Message = m.file.End(m.before), "expected "+wanted
		e.Incomplete = m.found.Kind() == token.EOF
	case m.found.Kind() == token.String:
		e.Message = "a string can only be an argument of `print`"
	case m.before.Kind() == token.String && m.found.Kind().IsBinary():
		e.Message, e.Hint = "a string cannot be an operand", "separate the arguments of `print` with commas"
	case m.file.IsKeyword(m.found) && m.wantsName() && !(m.wantsExpression() && token.IsReserved(m.file.Text(m.found))):
		e.Message = fmt.Sprintf("expected %s, but %s is a keyword", wanted, m.quote(m.found))
		e.Hint = m.keywordHint()
	}
	return e
}

// startsWithUnknownWord tells "display x" from an assignment that has lost its sign.
func (m *mistake) startsWithUnknownWord() bool {
	kind := m.found.Kind()
	return m.Rule == parser.ImpParserRULE_assignment && len(m.Matched) == 1 &&
		(m.found.StartsLine() || !kind.IsBinary() && !kind.IsMistake()) && !m.isAssigned(m.before)
}

func (m *mistake) keywordHint() string {
	if token.IsReserved(m.file.Text(m.found)) || m.inHeader() && m.found.Kind().IsType() {
		return ""
	}
	return notation.NameHint
}

func (m *mistake) explainMistake(e *diag.Error) {
	switch m.found.Kind() {
	case token.UnclosedComment:
		e.Message, e.Incomplete = "this comment is never closed", true
	case token.UnclosedString:
		e.Message = "this string has no closing quote on its line"
	default:
		e.Message = "unexpected character " + m.describe()
	}
}

func (m *mistake) quote(t token.Token) string { return diagnose.Quote(m.file.Text(t)) }

func (m *mistake) describe() string {
	r, _ := utf8.DecodeRuneInString(m.file.Text(m.found))
	switch {
	case m.found.Kind() == token.EOF:
		return "the end of the program"
	case m.found.Kind() == token.Stray && (!unicode.IsGraphic(r) || unicode.IsMark(r)):
		return fmt.Sprintf("%U", r)
	}
	return m.quote(m.found)
}

// atCommandStart recognises the skip that the layout pass puts before a token that starts no command.
func (m *mistake) atCommandStart() bool {
	return m.Rule == parser.ImpParserRULE_command && len(m.Matched) == 1 && m.Matched[0].Pos == m.found.Pos
}

func (m *mistake) inHeader() bool {
	return m.Rule == parser.ImpParserRULE_procedure || m.Rule == parser.ImpParserRULE_parameter
}

func (m *mistake) wantsName() bool {
	return m.Expected == token.Name || m.Expected == token.Callee || m.atCommandStart() || m.wantsExpression() ||
		m.Rule == parser.ImpParserRULE_input || m.Rule == parser.ImpParserRULE_parameter || m.Rule == parser.ImpParserRULE_procedure && m.last() == token.LeftParen ||
		m.Rule == parser.ImpParserRULE_forLoop && m.last() == token.For
}

func (m *mistake) wantsExpression() bool {
	switch m.Rule {
	case parser.ImpParserRULE_operand, parser.ImpParserRULE_item:
		return m.Expected == token.EOF
	case parser.ImpParserRULE_output:
		return m.last() == token.Print || m.last() == token.Arguments
	}
	return m.Rule == parser.ImpParserRULE_arguments || m.Rule == parser.ImpParserRULE_call && m.last() == token.LeftParen
}

// last returns the kind of the token that the rule matched last.
func (m *mistake) last() token.Kind {
	if len(m.Matched) == 0 {
		return token.EOF
	}
	return m.Matched[len(m.Matched)-1].Kind()
}

// wanted says what would have been right.
func (m *mistake) wanted() string {
	after := " after " + m.quote(m.before)
	switch {
	case m.atCommandStart():
		return "a command"
	case m.wantsExpression() && m.at == 0:
		return "an expression"
	case m.wantsExpression():
		return "an expression" + after
	case m.wantsName():
		return "a name" + after
	}
	switch m.Expected {
	case token.Stop:
		return "`;` or a line break" + after
	case token.Open:
		return m.wantedBeforeBody()
	case token.RightParen:
		return "`)`" + after
	case token.RightBracket:
		return "`]`" + after
	case token.LeftParen:
		return "`(`" + after
	case token.Semicolon:
		return "`;` between the parts of the `for`"
	case token.Colon:
		return "`:` and a type" + after
	case token.In:
		return "`in`" + after
	case token.While:
		return "`while` and a condition after the body of the `do`"
	}
	return m.wantedByRule() + after
}

func (m *mistake) wantedBeforeBody() string {
	switch m.Outer {
	case parser.ImpParserRULE_conditional:
		return "`then` after the condition"
	case parser.ImpParserRULE_whileLoop:
		return "`do` after the loop's condition"
	case parser.ImpParserRULE_forLoop:
		return "`do` after the loop's bounds"
	case parser.ImpParserRULE_procedure:
		return "`{`, `begin`, `is` or `:` after the procedure's header"
	}
	return "`{` after `do`"
}

func (m *mistake) wantedByRule() string {
	switch {
	case m.Rule == parser.ImpParserRULE_typeName:
		return "`int` or `bool`"
	case m.Rule == parser.ImpParserRULE_forLoop && m.last() == anExpression:
		return "`to` or `downto`"
	case m.Rule == parser.ImpParserRULE_forLoop, m.Rule == parser.ImpParserRULE_assignment:
		return "`:=`"
	}
	return "an operator or the end of the expression"
}

package format

import (
	"slices"
	"strings"
	"unicode/utf8"

	"impvm/frontend/internal/token"
	"impvm/internal/source"
)

// inExpression reports whether a token can be part of an expression, or of a list of them.
func inExpression(kind token.Kind) bool {
	switch kind {
	case token.Name, token.Callee, token.Declared, token.Number, token.Character, token.String, token.True, token.False,
		token.Header, token.Results, token.Val, token.Res,
		token.Read, token.Len, token.Comma, token.LeftParen, token.RightParen, token.LeftBracket, token.RightBracket:
		return true
	}
	return kind.IsBinary() || kind.IsPrefix()
}

// expression prints an expression or a list of them.
func (p *printer) expression() {
	length := 0
	for inExpression(p.tokens[length].Kind()) {
		length++
	}
	p.expressionOf(length)
}

// condition prints an expression without the brackets around it.
func (p *printer) condition() {
	length, pairs := 0, 0
	for inExpression(p.tokens[length].Kind()) {
		length++
	}
	for ; p.is(token.LeftParen) && p.closerIndex() == length-1; length -= 2 {
		p.next()
		pairs++
	}
	p.expressionOf(length)
	p.tokens = p.tokens[pairs:]
}

// expressionOf prints so many tokens. It keeps the author's line breaks beside an operator and after a comma.
func (p *printer) expressionOf(length int) {
	afterOperand, mayBreak := false, false
	for rest := len(p.tokens) - length; len(p.tokens) > rest; {
		t := p.peek()
		kind := t.Kind()
		infix := kind.IsBinary() && afterOperand
		if t.StartsLine() && (mayBreak || infix) {
			p.commentsBefore(t.Pos)
			p.wrap()
		}
		mayBreak = infix || kind == token.Comma
		if infix {
			p.copy()
			afterOperand = false
		} else {
			afterOperand = p.operandPart()
		}
	}
}

// operandPart prints the next token, which is no binary operator, and reports whether it can end an operand.
func (p *printer) operandPart() (endsOperand bool) {
	kind := p.peek().Kind()
	if kind == token.Bang {
		return p.bang()
	}
	p.copy()
	switch kind {
	case token.Minus, token.Plus:
		p.glued = !p.is(token.Minus) && !p.is(token.Plus)
	case token.LeftParen, token.LeftBracket, token.Len:
		p.glued = true
	case token.Read, token.Callee, token.Header:
		p.glued = p.is(token.LeftParen)
		if !p.glued {
			p.attach("()")
		}
		return true
	case token.Not, token.Comma, token.Results, token.Val, token.Res:
	default:
		return true
	}
	return false
}

// withoutDereferences removes each of SIMP's "!".
func withoutDereferences(tokens []token.Token, positions []source.Pos) []token.Token {
	positions = slices.Sorted(slices.Values(positions))
	kept := tokens[:0]
	for i, t := range tokens {
		if t.Kind() != token.Bang || len(positions) == 0 || t.Pos != positions[0] {
			kept = append(kept, t)
			continue
		}
		positions = positions[1:]
		if last := len(kept) - 1; last >= 0 && kept[last].Kind() == token.Bang { // it must not come to stand before a lone name
			kept[last] = kept[last].As(token.Not)
		}
		if t.StartsLine() {
			tokens[i+1] = tokens[i+1].StartingLine()
		}
	}
	return kept
}

// bang writes "not", in brackets where that would reach further than the "!" did.
func (p *printer) bang() (endsOperand bool) {
	t := p.next()
	if after := p.tokens[1].Kind(); !p.is(token.Name) || !after.IsBinary() || after.IsLogical() {
		p.token(t, "not")
		return false
	}
	p.token(t, "(not")
	p.copy()
	p.attach(")")
	return true
}

// spellings lists, for each kind of keyword and sign, the canonical spelling and then those to use in a file where
// that one is a name.
var spellings = [token.Kinds][]string{
	token.Or: {"or"}, token.FullOr: {`\/`}, token.And: {"and"}, token.FullAnd: {`/\`}, token.Not: {"not"},
	token.Equals: {"="}, token.Equal: {"="}, token.NotEqual: {"!="}, token.LessEqual: {"<="}, token.GreaterEqual: {">="},
	token.Minus: {"-"}, token.Times: {"*"}, token.Divide: {"/"}, token.Remainder: {"%"},
	token.Nothing: {"skip"}, token.To: {"to", "upto"}, token.If: {"if"},
	token.Monus: {"∸"}, token.LeftParen: {"("}, token.RightParen: {")"}, token.Comma: {","},
	token.Read: {"read", "input"}, token.Print: {"print", "write", "output"}, token.Proc: {"proc", "fun", "def", "procedure"},
	token.Var: {"var"}, token.Let: {"let"}, token.Assert: {"assert"}, token.Assume: {"assume"}, token.Val: {"val"}, token.Res: {"res"},
}

func (p *printer) spelling(t token.Token) string {
	text := p.file.Text(t)
	switch kind := t.Kind(); {
	case kind == token.String:
		_, first := utf8.DecodeRuneInString(text)
		_, last := utf8.DecodeLastRuneInString(text)
		return `"` + text[first:len(text)-last] + `"`
	case kind == token.Increment:
		return text[:1] + text[:1]
	case p.isResult && (kind == token.Equals || kind == token.Equal):
		return "==" // or else it could be read as an assignment
	}
	for _, spelling := range spellings[t.Kind()] {
		if !slices.Contains(p.freed, spelling) {
			return spelling
		}
	}
	if p.file.IsKeyword(t) {
		return strings.ToLower(text)
	}
	return text
}

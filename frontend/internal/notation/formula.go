package notation

import "impvm/frontend/internal/token"

// This file tells a formula from commands by what is inside the braces. It need not be an expression of IMP.

// deepestFormula bounds the braces within a formula, and so the times that a token is looked at.
const deepestFormula = 4

// formulaEnd returns the index of the brace that closes the one at an index, or 0 if they hold no formula.
func (r *reader) formulaEnd(first int) int {
	start := first + 1
	for start < first+deepestFormula && (r.Kind(start) == token.LeftBrace || r.Kind(start) == token.LeftParen) {
		start++
	}
	if r.startsPlainCommand(start) {
		return 0
	}
	braces, brackets := 0, 0
	for i := first; braces <= deepestFormula; i++ {
		switch kind := r.Kind(i); {
		case kind == token.EOF || kind == token.Semicolon || kind == token.Read || kind == token.Assign && brackets == 0:
			return 0
		case i > start && r.startsNextCommand(i):
			return 0
		case kind == token.LeftBracket:
			brackets++
		case kind == token.RightBracket:
			brackets--
		case kind == token.LeftBrace:
			braces++
		case kind == token.RightBrace && braces == 1:
			return i
		case kind == token.RightBrace:
			braces--
		}
	}
	return 0
}

// startsPlainCommand reports whether what starts at an index is no formula, and no "x = e" either.
func (r *reader) startsPlainCommand(i int) bool {
	kind := r.Kind(i)
	if kind != token.Name {
		return !kind.StartsOperand() && kind != token.Stray && kind != token.FullOr || r.IsDoubled(i) || kind == token.LeftParen
	}
	after := r.afterBrackets(i + 1)
	next := r.Kind(after)
	ends := next == token.RightBrace || next == token.RightParen
	return next == token.Assign || next == token.Update || r.IsArrow(after) || r.IsDoubled(after) ||
		ends && r.isProcedure(i) || r.declaresWithType(i)
}

func (r *reader) declaresWithType(i int) bool {
	for r.Kind(i+1) == token.Comma {
		i += 2
	}
	return r.Kind(i+1) == token.Colon && r.Kind(i+2).IsType()
}

// afterBrackets passes over any arguments or index at an index. It stops at a brace, so it stays in its formula.
func (r *reader) afterBrackets(i int) int {
	for depth := 0; ; i++ {
		switch kind := r.Kind(i); {
		case kind == token.LeftParen || kind == token.LeftBracket:
			depth++
		case depth == 0 || kind == token.LeftBrace || kind == token.RightBrace || kind == token.EOF:
			return i
		case kind == token.RightParen || kind == token.RightBracket:
			depth--
		}
	}
}

// startsNextCommand reports whether a line break or a brace before an index would separate two commands.
func (r *reader) startsNextCommand(i int) bool {
	t, before := r.Tokens[i], r.Kind(i-1)
	return (t.Symbol() != 0 && !t.Kind().IsBinary() && t.Kind() != token.In || t.Kind().OpensGroup()) &&
		(t.StartsLine() && before.EndsOperand() || before == token.RightBrace)
}

// mayAssign reports whether a formula is also "x = e". That is too unlikely of "x = 1 ∧ y = 2" to count.
func (r *reader) mayAssign(first, last int) bool {
	for r.Kind(first).OpensGroup() {
		first++
	}
	if r.Kind(first) != token.Name || r.Kind(first+1) == token.LeftParen || r.Kind(r.afterBrackets(first+1)) != token.Equals {
		return false
	}
	comparisons, connectives := 0, 0
	for _, t := range r.Tokens[first:last] {
		switch kind := t.Kind(); {
		case kind.IsComparison():
			comparisons++
		case kind.IsLogical():
			connectives++
		case !kind.StartsOperand() && !kind.EndsOperand() && !kind.IsBinary() &&
			kind != token.LeftBracket && kind != token.Comma && kind != token.RightBrace:
			return false
		}
	}
	return connectives == 0 || comparisons != connectives+1
}

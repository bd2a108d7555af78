package notation

import "impvm/frontend/internal/token"

// This file tells what place a token has in its command, from its neighbours alone: nothing is parsed yet.

// inExpression tells the comparison in "if (len = 3)" from the assignment in "do (len = 3)".
func (r *reader) inExpression(i int) bool {
	i = r.outsideBrackets(i)
	switch before := r.Kind(i - 1); {
	case i == 0:
		return false
	case before == token.Semicolon:
		return r.endsFirstPartOfFor(i - 1)
	case !r.Tokens[i].StartsLine():
		return needsOperand(before) || before == token.Return || before == token.Name
	case r.Tokens[i-1].Symbol() == 0 || before == token.Not:
		return needsOperand(before) && !r.endsInIncrement(i-1)
	default: // the line before ends in a word, which is a name if it is an operand itself
		return needsOperand(before) && !comesBeforeName(r.Kind(i-2))
	}
}

// outsideBrackets goes back over the round brackets that open just before an index.
func (r *reader) outsideBrackets(i int) int {
	for r.Kind(i-1) == token.LeftParen {
		i--
	}
	return i
}

// endsInIncrement reports whether the sign at an index ends a command such as "x++".
func (r *reader) endsInIncrement(i int) bool {
	if !r.IsDoubled(i - 1) {
		return false
	}
	name := i - 2
	if r.Kind(name) == token.RightBracket {
		name = r.opener(name) - 1
	}
	return r.Kind(name) == token.Name && (!needsOperand(r.Kind(r.outsideBrackets(name)-1)) || r.Tokens[name].StartsLine() && r.IsDoubled(name-2))
}

// awaitsOperand reports whether the token at an index must be part of an expression.
func (r *reader) awaitsOperand(i int) bool {
	return needsOperand(r.Kind(i-1)) && !r.endsInIncrement(i-1)
}

// startsCommand reports whether the token at an index is surely the first of a command.
func (r *reader) startsCommand(i int) bool {
	before := r.Kind(i - 1)
	return !r.inExpression(i) && !r.awaitsOperand(i) && before != token.LeftParen && before != token.Proc &&
		before != token.Return && before != token.Read && (!before.IsType() || r.Kind(i-2) == token.Colon)
}

// standsAsName reports whether the word at an index is beside an operator, or is assigned to.
func (r *reader) standsAsName(i int) bool {
	next := r.Kind(i + 1)
	return needsOperand(r.Kind(r.outsideBrackets(i)-1)) || next.IsBinary() || next == token.Assign || next == token.RightParen
}

// follows reports whether the token before an index is a keyword of a kind, or may yet prove to be a contextual one.
func (r *reader) follows(i int, kind token.Kind) bool {
	before := r.Kind(i - 1)
	return before == kind || before == token.Name && !r.Tokens[i].StartsLine() && !r.awaitsOperand(i-1) &&
		r.Kind(i-2) != token.LeftParen && r.contextualKind(i-1) == kind
}

func comesBeforeName(kind token.Kind) bool {
	return needsOperand(kind) || kind.IsType() || kind == token.Read || kind == token.Return
}

func needsOperand(kind token.Kind) bool {
	switch kind {
	case token.If, token.Elif, token.While, token.Until, token.Print, token.Putc, token.Assert, token.Assume,
		token.To, token.Downto, token.Assign, token.Update, token.Comma, token.LeftBracket:
		return true
	}
	return kind.IsBinary() || kind.IsPrefix()
}

func (r *reader) endsFirstPartOfFor(semicolon int) bool {
	for i := semicolon - 1; i > 0 && r.Kind(i) != token.Semicolon; i-- {
		if r.Kind(i) == token.LeftParen && r.Kind(i-1) == token.For {
			return true
		}
	}
	return false
}

// opener returns the index of the bracket that a ) or a ] closes, or 0.
func (r *reader) opener(closer int) int {
	if r.openers == nil {
		r.pairBrackets()
	}
	return int(r.openers[closer])
}

func (r *reader) pairBrackets() {
	r.openers = make([]int32, len(r.Tokens))
	var open []int32
	for i, t := range r.Tokens {
		switch kind := t.Kind(); {
		case kind == token.LeftParen || kind == token.LeftBracket:
			open = append(open, int32(i))
		case (kind == token.RightParen || kind == token.RightBracket) && len(open) > 0:
			r.openers[i], open = open[len(open)-1], open[:len(open)-1]
		}
	}
}

// sweep removes the tokens that have become Space.
func (r *reader) sweep() {
	r.Sweep()
	r.openers = nil
}

// beforeExpression returns the index of the token before the expression that ends at an index, or that index if no
// expression ends there. It gives up, with -1, after so many steps.
func (r *reader) beforeExpression(i, steps int) int {
	for wantsOperand := true; i >= 0 && steps > 0; i, steps = i-1, steps-1 {
		switch kind := r.Kind(i); {
		case kind.IsBinary() || kind.IsPrefix():
			wantsOperand = kind.IsBinary()
		case !wantsOperand || !kind.EndsOperand():
			return i
		case kind.IsAtom():
			wantsOperand = false
		default:
			i, wantsOperand = r.opener(i), false
			if before := r.Kind(i - 1); !r.Tokens[i].StartsLine() && (before == token.Name || before == token.Len || before == token.Header) {
				i--
			}
		}
	}
	return -1
}

// afterParameters returns the index after the parameters in the brackets that open at an index, or else 0.
func (r *reader) afterParameters(open int) int {
	i := open + 1
	for isParameterPart(r.Kind(i)) {
		i++
	}
	if r.Kind(i) != token.RightParen {
		return 0
	}
	return i + 1
}

func isParameterPart(kind token.Kind) bool {
	return kind == token.Name || kind == token.Comma || kind == token.Semicolon || kind == token.LeftBracket || kind == token.RightBracket
}

package notation

import (
	"strings"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/token"
)

// NameHint tells a user when a keyword can be a name.
const NameHint = "it is a name only in a file that assigns to it, or defines a procedure of that name"

// settleWords decides which words are keywords.
func (n *Notation) settleWords(f *token.File, context Context, errors *diagnose.List) {
	suspects := n.freeKeywords(f, context)
	n.AnyCase = inCapitals(f)
	if n.AnyCase {
		foldKeywords(f)
		suspects = n.freeKeywords(f, context)
	}
	n.refuseAsNames(f, suspects, errors)
}

// foldKeywords makes a keyword of each name that is one in another case.
func foldKeywords(f *token.File) {
	for i, word := range f.Words {
		if word.Kind == token.Name && token.Lookup(word.Text) == token.Name {
			f.Words[i].Kind = token.LookupAnyCase(word.Text)
		}
	}
	retag(f)
}

// inCapitals reports whether the file has no lower-case keyword, and a telling one in another case.
func inCapitals(f *token.File) (telling bool) {
	for _, word := range f.Words[1:] {
		switch {
		case word.Kind != token.Name && word.Text[0] >= 'a':
			return false
		case len(word.Text) <= len("while") && token.Lookup(word.Text) == token.Name:
			switch strings.ToLower(word.Text) {
			case "while", "then", "begin", "print":
				telling = true
			}
		}
	}
	return telling
}

// freeKeywords makes a name of each keyword that the file assigns to or defines. It returns the indices of the
// keywords that look like names in some other way, or are reserved.
func (n *Notation) freeKeywords(f *token.File, context Context) (suspects []int) {
	known := len(n.Freed)
	for i := 1; i < len(f.Words); i++ {
		if word := &f.Words[i]; word.Kind != token.Name && context.IsName(word.Text) {
			n.free(word)
		}
	}
	for i, t := range f.Tokens {
		if !signalsName[t.Kind()] || i == 0 || f.Tokens[i-1].Symbol() == 0 || f.Tokens[i-1].Kind() == token.Name {
			continue
		}
		keyword := i - 1
		if !context.IsResult && isAssigned(f, keyword) || isDefined(f, keyword) {
			if !n.free(&f.Words[f.Tokens[keyword].Symbol()]) && t.Kind() == token.Assign {
				suspects = append(suspects, keyword)
			}
		} else if isUsedAsName(f, keyword) && !n.isReserved(f.Text(f.Tokens[keyword])) {
			suspects = append(suspects, keyword)
		}
	}
	if len(n.Freed) > known {
		retag(f)
	}
	return suspects
}

// signalsName holds the kinds of token that can show the word before them to be a name.
var signalsName = [token.Kinds]bool{
	token.Assign: true, token.Equals: true, token.LeftParen: true, token.LeftBracket: true, token.Colon: true,
}

// free makes a word a name, unless it is reserved.
func (n *Notation) free(word *token.Word) (isName bool) {
	if word.Kind != token.Name && !n.isReserved(word.Text) {
		word.Kind = token.Name
		n.Freed = append(n.Freed, word.Text)
	}
	return word.Kind == token.Name
}

// refuseAsNames reports the suspects that are still keywords, and makes names of them so that no more errors follow.
func (n *Notation) refuseAsNames(f *token.File, suspects []int, errors *diagnose.List) {
	known := len(n.Freed)
	for _, i := range suspects {
		t := f.Tokens[i]
		if word := &f.Words[t.Symbol()]; word.Kind != token.Name {
			e := errors.Syntax(t.Pos, "%s is a keyword, so it cannot be the name of a variable", diagnose.Quote(word.Text))
			if n.free(word) {
				e.Hint = NameHint
			}
		}
	}
	if len(n.Freed) > known {
		retag(f)
	}
	for _, i := range suspects {
		f.Tokens[i] = f.Tokens[i].As(token.Name)
	}
}

func (n *Notation) isReserved(word string) bool {
	return token.IsReserved(word) || n.AnyCase && token.IsReserved(strings.ToLower(word))
}

// retag gives each word's tokens the kind that the word now has.
func retag(f *token.File) {
	for i, t := range f.Tokens {
		if t.Symbol() != 0 {
			f.Count[t.Kind()]--
			f.Tokens[i] = t.As(f.Words[t.Symbol()].Kind)
			f.Count[f.Tokens[i].Kind()]++
		}
	}
}

func isDefined(f *token.File, i int) bool {
	return i > 0 && f.Tokens[i+1].Kind() == token.LeftParen && f.Tokens[i-1].Kind() == token.Proc &&
		!f.Tokens[i].StartsLine()
}

func isAssigned(f *token.File, i int) bool {
	next := f.Tokens[i+1].Kind()
	return (next == token.Assign || next == token.Equals && !inExpression(f, i)) && !isTypeOfName(f, i)
}

// isTypeOfName recognises the slip "x : int := 1".
func isTypeOfName(f *token.File, i int) bool {
	return f.Tokens[i].Kind().IsType() && i > 1 && f.Tokens[i-1].Kind() == token.Colon && !f.Tokens[i].StartsLine() &&
		f.Tokens[i-2].Kind() == token.Name && !inExpression(f, i-2)
}

// isUsedAsName recognises "done[i]" and "end : int", which would otherwise be taken for closers.
func isUsedAsName(f *token.File, i int) bool {
	switch f.Tokens[i+1].Kind() {
	case token.LeftBracket:
		return f.Tokens[i].Kind() != token.Int && f.Tokens[i].Kind() != token.Bool
	case token.Colon:
		return f.Tokens[i].Kind() != token.Read && f.Tokens[i+2].Kind().IsType()
	}
	return false
}

// inExpression tells the comparison in "if (len = 3)" from the assignment in "do (len = 3)".
func inExpression(f *token.File, i int) bool {
	for i > 0 && f.Tokens[i-1].Kind() == token.LeftParen {
		i--
	}
	if i == 0 {
		return false
	}
	switch before := f.Tokens[i-1].Kind(); {
	case before == token.Semicolon:
		return endsFirstPartOfFor(f, i-1)
	case !f.Tokens[i].StartsLine():
		return needsOperand(before) || before == token.Return || before == token.Name
	case f.Tokens[i-1].Symbol() == 0 || before == token.Not:
		return needsOperand(before)
	default: // the line before ends in a word, which is a name if it is an operand itself
		return needsOperand(before) && (i == 1 || !comesBeforeName(f.Tokens[i-2].Kind()))
	}
}

func comesBeforeName(kind token.Kind) bool {
	return needsOperand(kind) || kind.IsType() || kind == token.Read || kind == token.Return
}

func needsOperand(kind token.Kind) bool {
	switch kind {
	case token.If, token.Elif, token.While, token.Until, token.Print, token.Putc, token.To, token.Downto,
		token.Assign, token.Comma, token.LeftBracket:
		return true
	}
	return kind.IsBinary() || kind.IsPrefix()
}

func endsFirstPartOfFor(f *token.File, semicolon int) bool {
	for i := semicolon - 1; i > 0 && f.Tokens[i].Kind() != token.Semicolon; i-- {
		if f.Tokens[i].Kind() == token.LeftParen && f.Tokens[i-1].Kind() == token.For {
			return true
		}
	}
	return false
}

package notation

import (
	"strings"

	"impvm/frontend/internal/report"
	"impvm/frontend/internal/token"
)

// settleWords decides which words are keywords.
func (n *Notation) settleWords(f *token.File, taken func(string) bool, errors *report.List) {
	n.freeKeywords(f, taken, errors)
	if !inCapitals(f) {
		return
	}
	n.AnyCase = true
	for i, word := range f.Words {
		if word.Kind == token.Name && token.Lookup(word.Text) == token.Name {
			f.Words[i].Kind = token.LookupAnyCase(word.Text)
		}
	}
	retag(f)
	n.freeKeywords(f, taken, errors)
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

// freeKeywords makes a name of each keyword that the file assigns to or defines.
func (n *Notation) freeKeywords(f *token.File, taken func(string) bool, errors *report.List) {
	known := len(n.Freed)
	free := func(word *token.Word) {
		word.Kind = token.Name
		n.Freed = append(n.Freed, word.Text)
	}
	for i := 1; i < len(f.Words); i++ {
		if word := &f.Words[i]; word.Kind != token.Name && !n.isReserved(word.Text) && taken(word.Text) {
			free(word)
		}
	}
	for i, t := range f.Tokens {
		if t.Kind() == token.Name || t.Symbol() == 0 || !isAssigned(f, i) && !isDefined(f, i) {
			continue
		}
		switch word := &f.Words[t.Symbol()]; {
		case word.Kind == token.Name:
		case !n.isReserved(word.Text):
			free(word)
		case f.Tokens[i+1].Kind() == token.Assign:
			errors.Syntax(t.Pos, "%s is a keyword, so it cannot be the name of a variable", report.Quote(word.Text))
			f.Tokens[i] = t.As(token.Name)
		}
	}
	if len(n.Freed) > known {
		retag(f)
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
	return next == token.Assign || next == token.Equals && !inExpression(f, i)
}

// inExpression tells the comparison in "if (len = 3)" from the assignment in "do (len = 3)".
func inExpression(f *token.File, i int) bool {
	for i > 0 && f.Tokens[i-1].Kind() == token.LeftParen {
		i--
	}
	if i == 0 {
		return false
	}
	before := f.Tokens[i-1]
	switch before.Kind() {
	case token.If, token.While, token.Not, token.Bang, token.Assign, token.Comma, token.LeftBracket:
		return true
	case token.Elif, token.Until, token.Print, token.Putc, token.Return, token.To, token.Downto, token.Name:
		return !f.Tokens[i].StartsLine()
	}
	return before.Kind().IsBinary() && (before.Symbol() == 0 || !f.Tokens[i].StartsLine())
}

package notation

import (
	"strings"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/token"
)

// NameHint tells a user when a keyword can be a name.
const NameHint = "it is a name only in a file that assigns to it, or defines a procedure of that name"

// settleKeywords decides on the words that are keywords throughout a file, or nowhere in it.
func (r *reader) settleKeywords() {
	suspects := r.freeKeywords()
	r.AnyCase = r.inCapitals()
	if r.AnyCase {
		r.foldKeywords()
		suspects = r.freeKeywords()
	}
	r.refuseAsNames(suspects)
}

// resetWords gives each word the kind that the scanner did.
func (r *reader) resetWords() {
	for i := 1; i < len(r.Words); i++ {
		r.Words[i].Kind = token.Name
	}
	for _, t := range r.Tokens {
		if t.Symbol() != 0 {
			r.Words[t.Symbol()].Kind = token.Lookup(r.Words[t.Symbol()].Text)
		}
	}
	r.retag()
}

// foldKeywords makes a keyword of each name that is one in another case.
func (r *reader) foldKeywords() {
	for i, word := range r.Words {
		if word.Kind == token.Name && token.Lookup(word.Text) == token.Name {
			r.Words[i].Kind = token.LookupAnyCase(word.Text)
		}
	}
	r.retag()
}

// inCapitals reports whether the file has no lower-case keyword, and a telling one in another case. Lower-case truth
// values and logical operators do not count, provided that the telling word stands where a name cannot.
func (r *reader) inCapitals() bool {
	logical, telling := false, map[token.Symbol]bool{}
	for symbol, word := range r.Words[1:] {
		switch kind := word.Kind; {
		case kind == token.Name && isTelling(word.Text, r.Naturals):
			telling[token.Symbol(symbol+1)] = true
		case kind == token.Name || word.Text[0] < 'a':
		case kind == token.True || kind == token.False || kind == token.Not || kind.IsLogical():
			logical = true
		default:
			return false
		}
	}
	if !logical || len(telling) == 0 {
		return len(telling) > 0
	}
	for i, t := range r.Tokens {
		if telling[t.Symbol()] && !r.standsAsName(i) {
			return true
		}
	}
	return false
}

func isTelling(word string, inCoq bool) bool {
	if len(word) > len("repeat") || word[len(word)-1] <= '9' || token.Lookup(word) != token.Name {
		return false
	}
	switch strings.ToLower(word) {
	case "while", "then", "begin", "print":
		return true
	case "skip", "repeat":
		return inCoq && word == strings.ToUpper(word)
	}
	return false
}

// freeKeywords makes a name of each keyword that the file assigns to or defines. It returns the indices of the
// keywords that look like names in some other way, or are reserved.
func (r *reader) freeKeywords() (suspects []int) {
	known := len(r.Freed)
	for i := 1; i < len(r.Words); i++ {
		if word := &r.Words[i]; word.Kind != token.Name && r.context.IsName(word.Text) {
			r.free(word)
		}
	}
	tokens := r.Tokens
	for i, t := range tokens[:len(tokens)-1] {
		if !signalsName[tokens[i+1].Kind()] || t.Kind() == token.Name || t.Symbol() == 0 {
			continue
		}
		if !r.context.IsResult && r.isAssigned(i) || r.isDefined(i) {
			if !r.free(&r.Words[t.Symbol()]) && r.Kind(i+1) == token.Assign {
				suspects = append(suspects, i)
			}
		} else if r.isUsedAsName(i) && !r.isReserved(r.Text(t)) {
			suspects = append(suspects, i)
		}
	}
	if len(r.Freed) > known {
		r.retag()
	}
	return suspects
}

// signalsName holds the kinds of token that can show the word before them to be a name.
var signalsName = [token.Kinds]bool{
	token.Assign: true, token.Equals: true, token.Update: true, token.Less: true,
	token.LeftParen: true, token.LeftBracket: true, token.Colon: true,
}

// free makes a word a name, unless it is reserved.
func (r *reader) free(word *token.Word) (isName bool) {
	if word.Kind != token.Name && !r.isReserved(word.Text) {
		word.Kind = token.Name
		r.Freed = append(r.Freed, word.Text)
	}
	return word.Kind == token.Name
}

// refuseAsNames reports the suspects that are still keywords, and makes names of them so that no more errors follow.
func (r *reader) refuseAsNames(suspects []int) {
	known := len(r.Freed)
	for _, i := range suspects {
		t := r.Tokens[i]
		if word := &r.Words[t.Symbol()]; word.Kind != token.Name {
			e := r.errors.Syntax(t.Pos, "%s is a keyword, so it cannot be the name of a variable", diagnose.Quote(word.Text))
			if r.free(word) {
				e.Hint = NameHint
			}
		}
	}
	if len(r.Freed) > known {
		r.retag()
	}
	for _, i := range suspects {
		r.SetKind(i, token.Name)
	}
}

func (r *reader) isReserved(word string) bool {
	return token.IsReserved(word) || r.AnyCase && token.IsReserved(strings.ToLower(word))
}

// retag gives each word's tokens the kind that the word now has.
func (r *reader) retag() {
	for i, t := range r.Tokens {
		if t.Symbol() != 0 {
			r.SetKind(i, r.Words[t.Symbol()].Kind)
		}
	}
}

// isDefined reports whether the keyword at an index is the name in a procedure's header.
func (r *reader) isDefined(i int) bool {
	if r.Kind(i+1) != token.LeftParen {
		return false
	}
	if r.follows(i, token.Proc) {
		return !r.Tokens[i].StartsLine()
	}
	switch r.Kind(i) {
	case token.For, token.Elif, token.Until, token.Read, token.Print, token.Putc, token.Return:
		return false // these can have brackets and then a brace
	}
	if before := r.Kind(i - 1); before != token.EOF && before != token.Semicolon && before != token.RightBrace {
		return false
	}
	after := r.afterParameters(i + 1)
	return r.Kind(after) == token.LeftBrace && !r.Tokens[after].StartsLine()
}

// isAssigned reports whether the word at an index is the target of an assignment.
func (r *reader) isAssigned(i int) bool {
	switch next := r.Kind(i + 1); {
	case next == token.Assign:
	case next != token.Equals && next != token.Update && !r.IsArrow(i+1):
		return false
	case r.inExpression(i) && !r.follows(i, token.Var) && !r.follows(i, token.Let):
		return false
	}
	return !r.isTypeOfName(i)
}

// isTypeOfName recognises "x : int := 1".
func (r *reader) isTypeOfName(i int) bool {
	if !r.Kind(i).IsType() || r.Kind(i-1) != token.Colon || r.Tokens[i].StartsLine() || r.Kind(i-2) != token.Name {
		return false
	}
	name := i - 2
	for r.Kind(name-1) == token.Comma && r.Kind(name-2) == token.Name {
		name -= 2
	}
	return !r.inExpression(name) || r.Kind(name-1) == token.Comma || r.follows(name, token.Var) || r.follows(name, token.Let)
}

// isUsedAsName recognises "done[i]" and "end : int", which would otherwise be taken for closers.
func (r *reader) isUsedAsName(i int) bool {
	switch r.Kind(i + 1) {
	case token.LeftBracket:
		return !r.Kind(i).IsType()
	case token.Colon:
		return r.Kind(i) != token.Read && r.Kind(i+2).IsType()
	}
	return false
}

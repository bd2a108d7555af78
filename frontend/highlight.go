package frontend

import (
	"cmp"
	"slices"

	"impvm/frontend/internal/token"
	"impvm/internal/source"
)

// A Category is what an editor colours a token by.
type Category string

const (
	Keyword     Category = "keyword"
	Name        Category = "name"
	Number      Category = "number"
	String      Category = "string"
	Operator    Category = "operator"
	Punctuation Category = "punctuation"
	Comment     Category = "comment"
	Mistake     Category = "mistake"
)

// A Span is a token or a comment, from Start up to End.
type Span struct {
	Start, End source.Pos
	Category   Category
}

// Highlight returns a program's tokens and comments in order, as its notation has them, even if it has errors.
// Their positions are in the Source that Parse gives.
func Highlight(data []byte, options Options) (spans []Span) {
	r := newPipeline("", options)
	if !r.scan(data) {
		return nil
	}
	for _, t := range r.file.Tokens[:len(r.file.Tokens)-1] {
		spans = append(spans, Span{t.Pos, r.file.End(t), categoryOf(t)})
	}
	for _, comment := range r.file.Comments {
		spans = append(spans, Span{comment.Start, comment.End, Comment})
	}
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
	return spans
}

func categoryOf(t token.Token) Category {
	switch kind := t.Kind(); {
	case kind == token.Name:
		return Name
	case kind == token.Number, kind == token.True, kind == token.False:
		return Number
	case kind == token.String, kind == token.Character:
		return String
	case kind.IsMistake():
		return Mistake
	case t.Symbol() != 0:
		return Keyword
	case kind.IsBinary(), kind.IsPrefix(), kind == token.Assign, kind == token.Update:
		return Operator
	}
	return Punctuation
}

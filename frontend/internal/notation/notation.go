// Package notation settles what only the whole file can tell: which words are keywords, which bodies have closers,
// which braces are annotations, and whether print ends its line. It removes the tokens that mean nothing to a run.
package notation

import (
	"slices"
	"strings"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/token"
	"impvm/internal/source"
)

// A Notation is the way in which one file is written.
type Notation struct {
	AnyCase    bool     // keywords match in any case
	Freed      []string // keywords that are names here
	Od, Fi     string   // the word that closes every loop, and every if; "" if there is none
	End        bool     // "end" closes both
	UntilEnd   bool     // "end" follows the condition of a repeat
	OpenIs     bool     // no "end" closes a body after "is"
	OwnLines   bool     // print does not end its line
	Naturals   bool     // "-" between operands is truncated
	ReadsInput bool     // "input" is an expression
	Procedures []bool   // by Symbol, those that are defined; nil if there is none

	CommentSign         string
	Labels, Annotations int

	// Later stages find these out.
	LongBranches map[source.Pos]bool // each if whose first branch runs to its else
	Dereferences bool                // "!x" is the value of x
	CallsMain    bool
	IsResult     bool // the file is one expression
}

// A Context is what is known of a file from outside it.
type Context struct {
	IsResult bool                   // it is one expression, so it assigns to nothing
	IsName   func(word string) bool // in an earlier entry of a REPL
}

// A reader finds the notation of one file.
type reader struct {
	Notation
	*token.File
	context  Context
	errors   diagnose.List
	warnings diagnose.List

	// These are made when first needed.
	openers   []int32 // by the index of a closing bracket
	variables map[string]bool
}

// Read finds the notation of a file, and changes its tokens to suit.
func Read(f *token.File, context Context) (n Notation, errors, warnings diagnose.List) {
	r := reader{File: f, context: context}
	r.Notation.CommentSign = f.CommentSign
	r.removeDecorations()
	undecided, errors := r.Notation, diagnose.List{Errors: slices.Clone(r.errors.Errors)}
	r.settleWords()
	if annotations := r.removeAnnotations(); annotations > 0 { // whose words must have no say
		r.Notation, r.errors = undecided, errors
		r.Annotations = annotations
		r.resetWords()
		r.settleWords()
	}
	r.OwnLines = holdsLineBreak(f)
	r.checkComments()
	return r.Notation, r.errors, r.warnings
}

// settleWords decides which words are keywords, and which of those close bodies.
func (r *reader) settleWords() {
	r.settleKeywords()
	if !r.context.IsResult {
		r.markContextual()
	}
	r.Od, r.Fi = firstOf(r.File, token.Od), firstOf(r.File, token.Fi)
	r.shareEnds()
}

// shareEnds decides what each "end" closes, by counting.
func (r *reader) shareEnds() {
	count := &r.Count
	surplus := count[token.End] - count[token.Begin] - count[token.Let]
	afterIs := 0
	for i := range r.Indices(token.Is) {
		if !r.Kind(i + 1).OpensGroup() {
			afterIs++
		}
	}
	r.OpenIs = afterIs > 0 && surplus == 0 && count[token.Begin] > 0
	surplus -= afterIs
	unclosed := count[token.If] - count[token.Fi] + count[token.While] + count[token.For] - count[token.Od]
	r.UntilEnd = count[token.Until] > 0 && surplus > max(unclosed, 0)
	if r.UntilEnd {
		surplus -= count[token.Until]
	}
	r.Notation.End = surplus > 0
}

// firstOf returns the spelling of the first keyword of a kind.
func firstOf(f *token.File, kind token.Kind) string {
	if f.Count[kind] > 0 {
		for _, word := range f.Words {
			if word.Kind == kind {
				return word.Text
			}
		}
	}
	return ""
}

func holdsLineBreak(f *token.File) bool {
	if f.Count[token.String]+f.Count[token.Character] == 0 {
		return false
	}
	for _, t := range f.Tokens {
		if t.Kind() == token.String || t.Kind() == token.Character {
			if value, _ := token.Unquote(f.Text(t)); strings.Contains(value, "\n") {
				return true
			}
		}
	}
	return false
}

// LoopCloser returns the word that ends the body of every while and for, or "".
func (n Notation) LoopCloser() string { return n.orEnd(n.Od) }

// IfCloser returns the word that ends every if, or "".
func (n Notation) IfCloser() string { return n.orEnd(n.Fi) }

func (n Notation) orEnd(closer string) string {
	if closer == "" && n.End {
		return "end"
	}
	return closer
}

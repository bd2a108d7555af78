// Package notation settles what only the whole file can tell: which words are keywords, which bodies have closers,
// and whether print ends its line.
package notation

import (
	"strings"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/token"
)

// A Notation is the way in which one file is written.
type Notation struct {
	AnyCase      bool     // keywords match in any case
	Freed        []string // keywords that are names here
	Od, Fi       string   // the word that closes every loop, and every if; "" if there is none
	End          bool     // "end" closes both
	OwnLines     bool     // print does not end its line
	Dereferences bool     // "!x" is the value of x; the checker finds this out
}

// A Context is what is known of a file from outside it.
type Context struct {
	IsResult bool                   // it is one expression, so it assigns to nothing
	IsName   func(word string) bool // in an earlier entry of a REPL
}

// Read finds the notation of a file, and changes the kinds of its tokens to suit.
func Read(f *token.File, context Context, errors *diagnose.List) Notation {
	var n Notation
	n.settleWords(f, context, errors)
	if !context.IsResult {
		markContextual(f, context)
	}
	n.Od, n.Fi = firstOf(f, token.Od), firstOf(f, token.Fi)
	n.End = f.Count[token.End] > f.Count[token.Begin]
	n.OwnLines = holdsLineBreak(f)
	refuseFloorDivision(f, errors)
	return n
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

// refuseFloorDivision reports each // that may be meant as Python's division, which a comment would silently drop.
func refuseFloorDivision(f *token.File, errors *diagnose.List) {
	if len(f.Comments) == 0 || hasColonEquals(f) {
		return
	}
	settled := 0 // the token after the last //, which ended its line
	for _, comment := range f.Comments {
		next := f.Search(comment.Start)
		if next == settled || !strings.HasPrefix(f.Slice(comment), "//") {
			continue
		}
		settled = next
		before := f.Tokens[next-1]
		if couldBeDivided(f, before) && !strings.Contains(f.Slice(token.Span{Start: before.Pos, End: comment.Start}), "\n") {
			errors.Syntax(comment.Start, "`//` could be a division here, or the start of a comment").
				WithHint("divide with `/`, or start the comment with `#`")
		}
	}
}

func couldBeDivided(f *token.File, t token.Token) bool {
	switch t.Kind() {
	case token.Name, token.Number, token.RightBracket:
		return true
	}
	return t.Kind() == token.RightParen && f.Count[token.Semicolon] == 0
}

func hasColonEquals(f *token.File) bool {
	for _, t := range f.Tokens {
		if t.Kind() == token.Assign && f.Text(t) == ":=" {
			return true
		}
	}
	return false
}

// String describes the notation to a user.
func (n Notation) String() string {
	parts := []string{"lower-case keywords", n.closers(), "`!` is negation", "`print` ends its line"}
	if n.AnyCase {
		parts[0] = "keywords in any case"
	}
	if n.Dereferences {
		parts[2] = "`!x` is the value of x"
	}
	if n.OwnLines {
		parts[3] = "the program breaks its own lines"
	}
	for _, word := range n.Freed {
		parts = append(parts, diagnose.Quote(word)+" is a name")
	}
	return strings.Join(parts, "; ")
}

func (n Notation) closers() string {
	var parts []string
	if closer := n.LoopCloser(); closer != "" {
		parts = append(parts, diagnose.Quote(closer)+" closes loops")
	}
	if closer := n.IfCloser(); closer != "" {
		parts = append(parts, diagnose.Quote(closer)+" closes `if`")
	}
	if parts == nil {
		return "no closers"
	}
	return strings.Join(parts, ", ")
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

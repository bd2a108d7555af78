// Package layout makes a program's structure explicit, so that the grammar need not know about lines. It does for
// IMP's notations what semicolon insertion does for Go and the off-side rule for Haskell.
//
//	while b do          while b do OPEN x := 1 STOP y := 2 STOP CLOSE STOP
//	  x := 1; y := 2  =>
//	z := 3              z := 3 STOP
//
// It copies a file's tokens, puts a Stop after each command and an Open and a Close around each body, and marks
// the few tokens whose meaning depends on what follows them. It follows commands by recursive descent but only skims
// expressions, to find where they end. Whatever the input, what comes out is well bracketed, which lets the parser
// go on after an error. This pass reports errors of structure; a token that it cannot place is handed on as
// Misplaced, for the parser to explain.
package layout

import (
	"iter"
	"math"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/notation"
	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/source"
)

// batchSize is the number of tokens handed on at once: few enough to stay in the cache.
const batchSize = 4096

// restOfLine is the margin of a body that any new line ends.
const restOfLine = math.MaxInt

// A Pass lays out one file.
type Pass struct {
	File       *token.File
	Notation   notation.Notation
	MaxNesting int
	Result     bool // the file is one expression

	// What went wrong, once Batches has run.
	Errors     diagnose.List
	Warnings   diagnose.List
	TooDeep    source.Pos  // where nesting passed the limit
	Unclosed   *diag.Error // the first group or body without its closer: often just the echo of another error
	UnclosedAt source.Pos  // where that closer was due

	at       int         // of next, in File.Tokens
	next     token.Token // the first token not yet dealt with
	out      []token.Token
	yield    func([]token.Token) bool
	stopped  bool
	depth    int              // of nesting
	margin   int              // a line that starts left of it ends the innermost body
	awaited  [token.Kinds]int // how many open constructs each closer could end
	brackets []level          // those open in the expression being skimmed
	measured struct{ at, indentation int }

	elseless     []source.Pos        // the ifs with a then and no else in the open sequences, innermost last
	longBranches map[source.Pos]bool // those that have been given an else; nil unless searching for them

	lacking   token.Kind // the closer that Unclosed lacks
	suspicion suspicion
}

// Batches yields the laid-out tokens, the last of which is EOF. A batch is valid until the next is asked for.
func (p *Pass) Batches() iter.Seq[[]token.Token] {
	return func(yield func([]token.Token) bool) {
		p.yield, p.next, p.measured.at = yield, p.File.Tokens[0], -1
		p.out = make([]token.Token, 0, min(batchSize, 2*len(p.File.Tokens)))
		if p.Result {
			p.expression()
			if !p.is(token.EOF) {
				p.mark(token.Misplaced)
			}
		} else {
			p.enclosed(token.EOF)
		}
		p.emit(p.File.Tokens[len(p.File.Tokens)-1])
		p.flush()
	}
}

func (p *Pass) is(kind token.Kind) bool { return p.next.Kind() == kind }

// peek returns the token after next.
func (p *Pass) peek() token.Token { return p.File.Tokens[min(p.at+1, len(p.File.Tokens)-1)] }

// moveTo passes over the tokens before an index.
func (p *Pass) moveTo(at int) { p.at, p.next = at, p.File.Tokens[at] }

// previous returns the kind of the token before next.
func (p *Pass) previous() token.Kind {
	if p.at == 0 {
		return token.EOF
	}
	return p.File.Tokens[p.at-1].Kind()
}

// drop passes over a token.
func (p *Pass) drop() {
	if p.at+1 < len(p.File.Tokens) {
		p.at++
		p.next = p.File.Tokens[p.at]
	}
}

// copy hands a token on.
func (p *Pass) copy() {
	p.emit(p.next)
	p.drop()
}

// copyAs hands a token on with another kind.
func (p *Pass) copyAs(kind token.Kind) {
	p.mark(kind)
	p.drop()
}

// accept hands a token on if it is of the given kind.
func (p *Pass) accept(kind token.Kind) bool {
	if !p.is(kind) {
		return false
	}
	p.copy()
	return true
}

// copyPairAs hands on two tokens, such as the halves of "<-", as one.
func (p *Pass) copyPairAs(kind token.Kind) {
	p.copyAs(kind)
	p.drop()
}

// mark inserts a token before next, at its position.
func (p *Pass) mark(kind token.Kind) { p.emit(p.next.As(kind)) }

func (p *Pass) emit(t token.Token) {
	if len(p.out) == cap(p.out) {
		p.flush()
	}
	p.out = append(p.out, t)
}

func (p *Pass) flush() {
	if !p.stopped && !p.yield(p.out) {
		p.stopped = true
		p.skipToEnd()
	}
	p.out = p.out[:0]
}

// skipToEnd unwinds the descent, since everything ends at EOF.
func (p *Pass) skipToEnd() { p.moveTo(len(p.File.Tokens) - 1) }

// limit gives up on the file if a depth of nesting is too great.
func (p *Pass) limit(depth int) {
	if depth > p.MaxNesting && p.TooDeep == source.NoPos {
		p.TooDeep = p.next.Pos
		p.skipToEnd()
	}
}

// outdented reports whether the token at an index starts a line left of the margin.
func (p *Pass) outdented(at int) bool {
	return p.margin > 0 && p.File.Tokens[at].StartsLine() && p.indentation(at) < p.margin
}

// indentation remembers its last answer, because one line can close thousands of bodies.
func (p *Pass) indentation(at int) int {
	if p.measured.at != at {
		p.measured.at, p.measured.indentation = at, p.File.Indentation(p.File.Tokens[at])
	}
	return p.measured.indentation
}

func (p *Pass) quote(t token.Token) string { return diagnose.Quote(p.File.Text(t)) }

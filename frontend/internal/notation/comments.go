package notation

import (
	"strings"

	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/source"
)

// longestLookBack keeps the time linear when one long expression has a comment on each line.
const longestLookBack = 100

// checkComments reports each comment whose sign may be meant as an operator, which would be dropped in silence.
func (r *reader) checkComments() {
	if len(r.Comments) == 0 {
		return
	}
	pythonic, next := !r.hasColonEquals(), 0
	for _, comment := range r.Comments {
		text := r.Slice(comment)
		for r.Tokens[next].Pos < comment.Start {
			next++
		}
		if text[0] != '#' && text[0] != '%' && !strings.HasPrefix(text, "//") || !r.Kind(next-1).EndsOperand() || !r.sharesLine(next-1, comment) {
			continue
		}
		switch before := next - 1; {
		case text[0] == '#':
			r.warnOfInequality(before, comment)
		case text[0] == '%':
			r.warnOfOperator(before, comment, "%", "a remainder", "write `mod` for the remainder")
		case pythonic && r.couldBeDivided(before):
			r.errors.Syntax(comment.Start, "`//` could be a division here, or the start of a comment").
				WithHint("divide with `/`, or start the comment with `#`")
		default:
			r.warnOfOperator(before, comment, "//", "a division", "divide with `/`")
		}
	}
}

func (r *reader) sharesLine(before int, comment source.Span) bool {
	return !strings.Contains(r.Slice(source.Span{Start: r.Tokens[before].Pos, End: comment.Start}), "\n")
}

// couldBeDivided reports whether a // after the token at an index could be Python's division.
func (r *reader) couldBeDivided(i int) bool {
	switch r.Kind(i) {
	case token.Name, token.Number, token.RightBracket:
		return true
	}
	return r.Kind(i) == token.RightParen && r.Count[token.Semicolon] == 0
}

// warnOfOperator warns of "x := 7 // 2", where the comment is nothing but arithmetic.
func (r *reader) warnOfOperator(before int, comment source.Span, sign, operation, advice string) {
	if rest, ok := r.afterArithmetic(r.Slice(comment)[len(sign):]); !ok || rest != token.EOF && rest != token.Semicolon {
		return
	}
	start := r.beforeExpression(before, longestLookBack)
	kind := r.Kind(start)
	wholeArguments := (kind == token.Print || kind == token.Putc) && r.Kind(before) == token.RightParen && r.opener(before) == start+1
	if (needsOperand(kind) || kind == token.Return || kind == token.LeftParen || r.Kind(start+2) == token.Equals) && !wholeArguments {
		r.warnings.Add(diag.Warning, comment.Start, "this `%s` looks like %s, but starts a comment", sign, operation).
			WithHint(advice + ", or start the comment with `#`")
	}
}

// warnOfInequality warns of "if p # q", where the condition lacks a comparison and the comment could end one.
func (r *reader) warnOfInequality(before int, comment source.Span) {
	if rest, ok := r.afterArithmetic(r.Slice(comment)[1:]); !ok || rest == token.Name || rest == token.Number {
		return
	}
	start := r.beforeExpression(before, longestLookBack)
	switch r.Kind(start) {
	case token.If, token.Elif, token.While, token.Until, token.Assert, token.Assume:
	default:
		return
	}
	for i := before; i > max(start, before-longestLookBack) && !r.Kind(i).IsLogical(); i-- {
		if r.Kind(i).IsComparison() {
			return
		}
	}
	r.warnings.Add(diag.Warning, comment.Start, "this `#` looks like \"not equal\", but starts a comment").
		WithHint("compare with `!=`, or write the comment as `/* … */`")
}

// afterArithmetic returns the kind of what follows the arithmetic on numbers and variables that a comment starts with.
func (r *reader) afterArithmetic(comment string) (rest token.Kind, ok bool) {
	for kind, word := range token.Split(comment) {
		switch {
		case kind == token.LeftParen && !ok || kind == token.RightParen && ok || kind == token.Minus && !ok:
		case !ok && (kind == token.Number || kind == token.Name && r.isVariable(word)):
			ok = true
		case ok && kind.IsBinary() && !kind.IsComparison() && !kind.IsLogical():
			ok = false
		default:
			return kind, ok
		}
	}
	return token.EOF, ok
}

func (r *reader) isVariable(word string) bool {
	if r.variables == nil {
		r.variables = map[string]bool{}
		for _, known := range r.Words {
			r.variables[known.Text] = known.Kind == token.Name
		}
	}
	return r.variables[word]
}

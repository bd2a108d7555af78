package notation

import (
	"cmp"
	"slices"
	"strings"

	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/source"
)

// Hoare annotations become comments:
//
//	{ x = n } x := x + 1 { x = n + 1 }   =>   x := x + 1
//
// The difficulty is "{ x = 1 }", which is also a group that assigns. It stays one if it is a whole body, or if the
// file's other commands assign with "=".

// A formula is a pair of braces that hold no command, except perhaps one "x = e".
type formula struct {
	first, last int // the indices of its braces
	mayAssign   bool
	keyword     int  // the index of that whose body it could start, or -1
	hasLead     bool // a then, a do or the like comes just before it
	verdict     verdict
}

type verdict uint8

const (
	isGroup    verdict = iota
	isDoubtful         // an annotation if the file has others, and otherwise a group that draws a warning
	isAnnotation
)

// removeAnnotations turns annotations into comments, and returns how many there were.
func (r *reader) removeAnnotations() (count int) {
	if r.Count[token.Assign] == 0 || r.context.IsResult {
		return 0
	}
	formulas := r.formulas()
	if len(formulas) == 0 || !r.hasColonEquals() {
		return 0
	}
	r.judge(formulas)
	mixed := r.assignsWithEquals(formulas)
	annotated := slices.ContainsFunc(formulas, func(f formula) bool { return f.verdict == isAnnotation })
	before := token.EOF // the last token that stays
	for _, f := range formulas {
		if r.Kind(f.first-1) != token.Space {
			before = r.Kind(f.first - 1)
		}
		switch {
		case f.verdict == isGroup:
		case f.mayAssign && (mixed || !annotated):
			r.warnings.Add(diag.Warning, r.Tokens[f.first].Pos, "this looks like an annotation, but is a group that assigns").
				WithHint("write `:=` to assign; to annotate, compare with `==`")
		default:
			r.comment(f.first, f.last, before)
			count++
		}
	}
	if count > 0 {
		r.mergeComments()
		r.sweep()
	}
	return count
}

func (r *reader) formulas() (all []formula) {
	after := 0
	for _, first := range r.Braces {
		if first < after {
			continue
		}
		if last := r.formulaEnd(first); last > 0 && (!r.awaitsOperand(first) || r.Kind(first-1) == token.While || r.followsArrow(all, first)) {
			all, after = append(all, formula{first: first, last: last, mayAssign: r.mayAssign(first, last), verdict: isAnnotation}), last
		}
	}
	return all
}

func (r *reader) followsArrow(before []formula, first int) bool {
	return len(before) > 0 && r.afterArrow(before[len(before)-1].last+1) == first
}

// afterArrow passes over a sign of implication at an index, if a brace follows it.
func (r *reader) afterArrow(at int) int {
	for next := at + 1; next <= at+3; next++ {
		if r.Kind(next) == token.LeftBrace {
			switch r.Slice(source.Span{Start: r.Tokens[at].Pos, End: r.File.End(r.Tokens[next-1])}) {
			case "->>", "->", "=>", "==>", "⇒", "→", "⟹":
				return next
			}
		}
	}
	return at
}

// judge gives a verdict on the first of each run of formulas. Those that follow it can only be annotations.
func (r *reader) judge(formulas []formula) {
	var previous formula
	for len(formulas) > 0 {
		length := 1
		for length < len(formulas) && r.afterArrow(formulas[length-1].last+1) == formulas[length].first {
			length++
		}
		first, last := &formulas[0], formulas[length-1].last
		first.keyword, first.hasLead = r.headerBefore(first.first, previous)
		first.verdict = r.verdictOn(*first, last+1)
		previous = *first
		previous.last, formulas = last, formulas[length:]
	}
}

// verdictOn judges the first of a run of formulas by what is before and after the run.
func (r *reader) verdictOn(f formula, after int) verdict {
	keyword, hasLead := f.keyword, f.hasLead
	next, last := r.Tokens[after], r.Kind(after).IsCloser() || r.Kind(after) == token.Semicolon && r.Kind(after+1).IsCloser()
	switch {
	case keyword < 0 && last && r.Kind(f.first-1).OpensGroup() && f.mayAssign:
		return isGroup // the whole of a group, which may be the whole of a body
	case keyword < 0:
		return isAnnotation
	case next.Kind() == token.EOF && !f.mayAssign && slices.ContainsFunc(r.Tokens[f.first:f.last], isComparison):
		return isAnnotation // it is no body, so the text is incomplete
	case last || r.Kind(keyword) == token.Do:
		return isGroup
	case r.hasCloser(keyword) || !hasLead && next.Kind() == token.Do:
		return isAnnotation
	case next.Kind() == token.Semicolon:
		return isGroup
	case next.StartsLine() && r.Indentation(next) > r.Indentation(r.Tokens[keyword]):
		return isAnnotation
	case next.StartsLine() && (!next.Kind().OpensGroup() || hasLead && f.mayAssign):
		return isGroup
	case !f.mayAssign || next.Kind().OpensGroup() && r.Kind(keyword) == token.While:
		return isAnnotation
	}
	return isDoubtful
}

func isComparison(t token.Token) bool { return t.Kind().IsComparison() }

// headerBefore returns the index of the keyword whose body could start at an index, or else -1. The formula before
// may be an invariant within that header.
func (r *reader) headerBefore(i int, invariant formula) (keyword int, hasLead bool) {
	end := i - 1
	switch r.Kind(end) {
	case token.Else, token.Repeat, token.Is:
		return end, true
	case token.Then, token.Do, token.Colon:
		end, hasLead = end-1, true
	}
	if r.Kind(end) == token.RightBrace && invariant.last == end && invariant.verdict == isAnnotation && invariant.keyword >= 0 {
		return invariant.keyword, hasLead
	}
	keyword = r.beforeExpression(end, len(r.Tokens))
	if r.Kind(keyword) == token.RightBrace && invariant.last == keyword && r.Kind(invariant.first-1) == token.While {
		keyword = invariant.first - 1
	}
	switch kind := r.Kind(keyword); {
	case kind == token.Else && hasLead:
		return keyword, true
	case keyword == end:
	case kind == token.If || kind == token.Elif || kind == token.While || kind == token.Proc:
		return keyword, hasLead
	case kind == token.For || kind == token.To || kind == token.Downto:
		return keyword, hasLead
	case r.Kind(keyword+1) == token.Header:
		return keyword + 1, hasLead
	}
	if hasLead {
		return i - 1, true // a do loop
	}
	return -1, false
}

func (r *reader) hasCloser(keyword int) bool {
	switch r.Kind(keyword) {
	case token.If, token.Elif, token.Then, token.Else:
		return r.IfCloser() != ""
	case token.While, token.For, token.To, token.Downto:
		return r.LoopCloser() != ""
	}
	return r.Kind(keyword) == token.Repeat || r.Kind(keyword) == token.Is
}

// assignsWithEquals reports whether a command outside the formulas assigns with "=".
func (r *reader) assignsWithEquals(formulas []formula) bool {
	for sign := range r.Indices(token.Equals) {
		for len(formulas) > 0 && formulas[0].last < sign {
			formulas = formulas[1:]
		}
		name, before := sign-1, r.Kind(sign-2)
		if (len(formulas) == 0 || sign < formulas[0].first) && r.Kind(name) == token.Name && r.startsCommand(name) &&
			before != token.Var && before != token.Let && before != token.RightBrace {
			return true
		}
	}
	return false
}

// comment makes a comment of the tokens from one index to another, and of an arrow after them. It stands between
// commands as a line break would.
func (r *reader) comment(first, last int, before token.Kind) {
	r.Comments = append(r.Comments, source.Span{Start: r.Tokens[first].Pos, End: r.Tokens[last].Pos + 1})
	after := r.afterArrow(last + 1)
	if after > last+1 {
		r.Comments = append(r.Comments, source.Span{Start: r.Tokens[last+1].Pos, End: r.File.End(r.Tokens[after-1])})
	}
	switch before {
	case token.EOF, token.Semicolon, token.LeftParen, token.LeftBrace, token.Begin, token.In,
		token.While, token.Then, token.Do, token.Else, token.Colon, token.Repeat, token.Is:
		for r.Kind(after) == token.Semicolon {
			after++
		}
	default:
		r.Tokens[after] = r.Tokens[after].StartingLine()
	}
	for i := first; i < after; i++ {
		r.SetKind(i, token.Space)
	}
}

// mergeComments puts the annotations in order among the comments, and drops the comments inside them.
func (r *reader) mergeComments() {
	slices.SortFunc(r.Comments, func(a, b source.Span) int { return cmp.Compare(a.Start, b.Start) })
	kept := r.Comments[:0]
	for _, span := range r.Comments {
		if len(kept) == 0 || span.Start >= kept[len(kept)-1].End {
			kept = append(kept, span)
		}
	}
	r.Comments = kept
}

func (r *reader) hasColonEquals() bool {
	for i := range r.Indices(token.Assign) {
		if strings.HasSuffix(r.Text(r.Tokens[i]), ":=") {
			return true
		}
	}
	return false
}

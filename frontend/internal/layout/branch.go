package layout

import (
	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/source"
)

// LongBranches finds each if that has several commands between its then and its else:
//
//	if b then c1; c2 else c3   =>   if b then { c1; c2 } else c3
//
// By the time such an else is met, its branch has been handed on as one command. So this is a pass of its own, for
// a file that has failed without it, and the next pass takes its result from the Notation.
func (p *Pass) LongBranches() map[source.Pos]bool {
	p.longBranches = map[source.Pos]bool{}
	for range p.Batches() {
	}
	return p.longBranches
}

// adoptElse deals with an else that ends a sequence in which an if lacks one, and reports whether it took that else.
func (p *Pass) adoptElse() bool {
	if !p.isElse(p.at) {
		return false
	}
	last := len(p.elseless) - 1
	nearest := p.elseless[last]
	if p.longBranches == nil {
		if p.Notation.LongBranches == nil {
			p.Warnings.Add(diag.Warning, p.next.Pos, "this %s looks like that of the `if` on line %d, but belongs to one further out",
				p.quote(p.next), p.File.Source.Line(nearest)).WithHint("put the commands of each branch in `{ … }`")
		}
		return false
	}
	p.longBranches[nearest], p.elseless = true, p.elseless[:last]
	if p.is(token.Elif) {
		p.next = p.next.As(token.If)
	} else {
		p.elseBranch(wordLead)
		p.dropSemicolon()
	}
	return true
}

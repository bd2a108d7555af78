package frontend

import (
	"hash/fnv"

	"impvm/frontend/internal/format"
	"impvm/frontend/internal/layout"
	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/tree"
)

// Format is Parse, and if the program has no errors also returns it in the canonical notation, with its comments.
// It reads its own output back, and reports an error in place of a text that would mean something else.
func Format(name string, data []byte, options Options) (string, Result) {
	options.Earlier = nil
	r := newPipeline(name, options)
	if r.scan(data) {
		r.check(r.parse())
	}
	if r.Program == nil {
		return "", r.Result
	}
	text := r.canonical()
	options.MaxSource = SourceCeiling
	if again := Parse(name, []byte(text), options).Program; again == nil || digest(again) != digest(r.Program) {
		r.Program = nil
		r.refuse(diag.Errorf(diag.Syntax, "this program cannot be formatted without changing its meaning").
			WithHint("a name that is a keyword in capitals, such as `While`, can cause this; rename it"))
		return "", r.Result
	}
	return text, r.Result
}

func (r *pipeline) canonical() string {
	pass := layout.Pass{File: r.file, Notation: r.notation, MaxNesting: r.options.MaxNesting, Result: r.Program.Result != nil}
	tokens := make([]token.Token, 0, len(r.file.Tokens)*5/4)
	for batch := range pass.Batches() {
		tokens = append(tokens, batch...)
	}
	return format.Program{
		File: r.file, Tokens: tokens, IsResult: pass.Result, Freed: r.notation.Freed, Dereferences: r.dereferences,
	}.String()
}

// digest identifies a tree, whatever its positions.
func digest(p *tree.Program) string {
	hash := fnv.New128()
	WriteTree(hash, p) // a hash never fails
	return string(hash.Sum(nil))
}

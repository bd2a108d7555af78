package syntax

import (
	"iter"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A binding is one name of a declaration.
type binding struct {
	name    token.Token
	typ     token.Kind // Int, Bool, or else EOF to infer it
	bracket source.Pos // of an array
	size    tree.Expr
	value   tree.Expr
}

// declaration builds "int x, a[n]", "a, b : int[n]" and "var x := 1, b : bool".
func (b *builder) declaration(matched []token.Token) {
	all := b.bindings(matched)
	b.warnOfParallelValues(all)
	for _, each := range all {
		v, pos := b.newVar(each.name), each.name.Pos
		v.Declared = each.typ != token.EOF
		if each.size != nil {
			v.Type, v.Declared, pos = tree.Array, true, each.bracket
		} else if each.typ == token.Bool {
			v.Type = tree.Bool
		}
		b.push(&tree.Declare{Pos: pos, Var: v, Size: each.size})
		if each.value != nil {
			b.assign(each.name, each.value)
		}
	}
}

// warnOfParallelValues looks for "var a, b := x, y", which in Go and Dafny gives values to both a and b.
func (b *builder) warnOfParallelValues(all []binding) {
	middle := len(all) / 2
	for i, each := range all {
		if (each.value != nil) != (i == middle) || each.typ != token.EOF || each.size != nil {
			return
		}
	}
	if middle > 0 && len(all)%2 == 1 {
		name := all[middle+1].name
		b.unit.Warnings.Add(diag.Warning, name.Pos, "%s looks like a value, but is one more variable that is declared", diagnose.Quote(b.file.Text(name))).
			WithHint("write `var a := x, b := y` to give each a value, or declare it with a `var` of its own")
	}
}

func (b *builder) bindings(matched []token.Token) (all []binding) {
	exprs, leading := b.popExprs(count(matched, anExpression)), token.EOF
	bare := 0 // the first of the bindings that a type after a colon is for
	for i, t := range matched {
		last := len(all) - 1
		switch kind := t.Kind(); {
		case kind == token.Name || kind == token.Declared:
			all = append(all, binding{name: t, typ: leading})
		case kind.IsType() && i == 0:
			leading = kind
		case kind.IsType():
			for j := bare; j <= last; j++ {
				all[j].typ = kind
			}
		case kind == token.Comma && (all[last].typ != token.EOF || all[last].size != nil || all[last].value != nil):
			bare = last + 1
		case kind == token.LeftBracket && matched[i-1].Kind() == token.Int:
			shareSize(all[bare:], t.Pos, exprs[0], b.name(all[bare].name))
			exprs = exprs[1:]
		case kind == token.LeftBracket:
			all[last].bracket, all[last].size, exprs = t.Pos, exprs[0], exprs[1:]
		case kind == token.Assign || kind == token.Equals:
			all[last].value, exprs = exprs[0], exprs[1:]
			b.checkValue(all[bare:], t)
		}
	}
	return all
}

// shareSize makes arrays of "a, b : int[n]". The size is evaluated once, for the first.
func shareSize(arrays []binding, bracket source.Pos, size tree.Expr, first *tree.Var) {
	for i := range arrays {
		arrays[i].bracket, arrays[i].size = bracket, size
		size = &tree.Length{Pos: arrays[0].name.Pos, Array: first}
	}
}

// checkValue checks the value of the last of some bindings, which share any type that follows them.
func (b *builder) checkValue(sharing []binding, sign token.Token) {
	switch last := sharing[len(sharing)-1]; {
	case last.size != nil:
		b.errors.Syntax(sign.Pos, "an array starts as zeros, and cannot be given a value").WithHint("assign to its elements")
	case len(sharing) > 1 && last.typ != token.EOF:
		b.errors.Syntax(sign.Pos, "it is unclear which of these variables the value is for").WithHint("declare them one at a time")
	case sign.Kind() == token.Equals:
		b.noteEquals(sign)
		b.refuseChain(sign, last.value)
	}
}

// local builds "let x := e in C end".
func (b *builder) local(matched []token.Token) {
	body := b.popBody()
	b.declaration(matched)
	b.push(body)
	b.finish()
	b.push(b.block(matched[0].Pos, b.popCommands(1)))
}

func (b *builder) procedure(matched []token.Token) {
	name := matched[0]
	if name.Kind() == token.Proc {
		name = matched[1]
	}
	proc := Proc{
		Proc:         &tree.Proc{Name: b.file.Text(name), Pos: name.Pos, Index: int32(name.Symbol()), Body: b.popBody()},
		OwnsAssigned: count(matched, token.Colon) > 0, Keywordless: name.Kind() == token.Header,
	}
	for i, isResult := range modes(matched, token.Name) {
		proc.Params = append(proc.Params, b.parameter(matched, i, isResult))
	}
	b.noteAround(name.Pos, proc.Params...)
	for i := len(b.unit.Procs) - 1; i >= 0 && b.unit.Procs[i].Pos > name.Pos && !b.unit.Procs[i].Nested; i-- {
		b.unit.Procs[i].Nested = true
	}
	if proc.OwnsAssigned && b.lastHeader > name.Pos {
		b.errors.Syntax(b.lastHeader, "a procedure cannot be defined inside one whose header ends in `:`").
			WithHint("define it at the top level")
	}
	b.unit.Procs, b.lastHeader = append(b.unit.Procs, proc), max(b.lastHeader, name.Pos)
}

func isMode(t token.Token) bool {
	return t.Kind() == token.Val || t.Kind() == token.Res || t.Kind() == token.Results
}

// modes yields the index of each token of a kind in a header or a call, and whether it is marked as a result.
func modes(matched []token.Token, kind token.Kind) iter.Seq2[int, bool] {
	return func(yield func(int, bool) bool) {
		isResult := false
		for i, t := range matched {
			if isMode(t) {
				isResult = t.Kind() != token.Val
			} else if t.Kind() == kind && !yield(i, isResult) {
				return
			}
		}
	}
}

func (b *builder) parameter(matched []token.Token, i int, isResult bool) *tree.Var {
	param := b.declared(matched[i], tree.Int)
	param.Result = isResult
	if bracket, isArray := bracketAfter(matched, i); isArray {
		param.Type = tree.Array
		if isResult {
			b.errors.Syntax(bracket, "an array cannot be a result").WithHint("pass it before the results; the procedure can change it")
		}
	}
	return param
}

// noteAround notes the variables of a scope that is ending, if a procedure has been defined since its start.
func (b *builder) noteAround(start source.Pos, vars ...*tree.Var) {
	if b.lastHeader <= start {
		return
	}
	if b.unit.Around == nil {
		b.unit.Around = map[int32][]source.Span{}
	}
	for _, v := range vars {
		b.unit.Around[v.Index] = append(b.unit.Around[v.Index], source.Span{Start: start, End: b.lastHeader + 1})
	}
}

package syntax

import (
	"impvm/frontend/internal/token"
	"impvm/internal/source"
	"impvm/internal/tree"
)

func typeOf(t token.Token) tree.Type {
	if t.Kind() == token.Bool {
		return tree.Bool
	}
	return tree.Int
}

// declaration builds "int x, a[n]".
func (b *builder) declaration(matched []token.Token) {
	sizes := b.popExprs(count(matched, anExpression))
	for i, t := range matched {
		if t.Kind() != token.Name {
			continue
		}
		if bracket, ok := bracketAfter(matched, i); ok {
			b.push(&tree.Declare{Pos: bracket, Var: b.declared(t, tree.Array), Size: sizes[0]})
			sizes = sizes[1:]
		} else {
			b.push(&tree.Declare{Pos: t.Pos, Var: b.declared(t, typeOf(matched[0]))})
		}
	}
}

// typedDeclaration builds "x, y : int" and "a, b : int[n]".
func (b *builder) typedDeclaration(matched []token.Token) {
	colon := 2*count(matched, token.Comma) + 1
	bracket, isArray := bracketAfter(matched, colon+1)
	for i := 0; i < colon; i += 2 {
		switch t := matched[i]; {
		case !isArray:
			b.push(&tree.Declare{Pos: t.Pos, Var: b.declared(t, typeOf(matched[colon+1]))})
		case i == 0:
			b.push(&tree.Declare{Pos: bracket, Var: b.declared(t, tree.Array), Size: b.popExpr()})
		default: // the size is evaluated once
			size := &tree.Length{Pos: matched[0].Pos, Array: b.name(matched[0])}
			b.push(&tree.Declare{Pos: bracket, Var: b.declared(t, tree.Array), Size: size})
		}
	}
}

func (b *builder) procedure(matched []token.Token) {
	name := b.newVar(matched[1])
	proc := &tree.Proc{Name: name.Name, Pos: name.Pos, Index: name.Index, Body: b.popBody()}
	for i, t := range matched {
		if t.Kind() != token.Name {
			continue
		}
		param := b.declared(t, tree.Int)
		if _, isArray := bracketAfter(matched, i); isArray {
			param.Type = tree.Array
		}
		proc.Params = append(proc.Params, param)
	}
	b.unit.Procs = append(b.unit.Procs, Proc{Proc: proc, OwnsAssigned: count(matched, token.Colon) > 0})
}

// markNested marks the procedures defined since a scope began.
func (b *builder) markNested(start source.Pos) {
	procs := b.unit.Procs
	for i := len(procs) - 1; i >= 0 && procs[i].Pos > start && !procs[i].Nested; i-- {
		procs[i].Nested = true
	}
}

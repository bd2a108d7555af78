package syntax

import (
	"impvm/frontend/internal/token"
	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/tree"
)

func (b *builder) assignment(matched []token.Token) {
	if last := matched[len(matched)-1]; last.Kind() == token.Increment {
		b.update(matched, last, b.one(last.Pos))
		return
	}
	sign, value := matched[len(matched)-2], b.popExpr()
	switch sign.Kind() {
	case token.Update:
		b.update(matched, sign, value)
		return
	case token.Equals:
		b.noteEquals(sign)
		b.refuseChain(sign, value)
	}
	if matched[1].Kind() == token.LeftBracket {
		b.push(&tree.Store{Pos: matched[1].Pos, Array: b.name(matched[0]), Index: b.popExpr(), Value: value})
	} else {
		b.assign(matched[0], value)
	}
}

func (b *builder) assign(name token.Token, value tree.Expr) {
	b.push(b.nodes.assigns.add(tree.Assign{Pos: name.Pos, Var: b.name(name), Value: value}))
}

func (b *builder) one(pos source.Pos) tree.Expr {
	return b.nodes.literals.add(tree.Literal{Pos: pos, Value: num.Of(1)})
}

// updates holds the operator of each update, by its first character.
var updates = map[byte]num.Op{'+': num.Add, '-': num.Sub, '*': num.Mul, '/': num.Div, '%': num.Rem}

// update builds an assignment that changes the variable or the element at the start of target.
//
//	x += e      =>   x := x + e
//	a[i] += e   =>   a[i] := a[i] + e
//	a[f()]++    =>   { int index'; index' := f(); a[index'] := a[index'] + 1 }
func (b *builder) update(target []token.Token, sign token.Token, operand tree.Expr) {
	name := target[0]
	value := &tree.Binary{Pos: sign.Pos, Op: updates[b.file.Source.Text[sign.Pos.Offset()]], Y: operand}
	bracket, isElement := bracketAfter(target, 0)
	if !isElement {
		value.X = &tree.Use{Pos: name.Pos, Var: b.name(name)}
		b.assign(name, value)
		return
	}
	element := &tree.Element{Pos: bracket, Array: b.name(name)}
	store := &tree.Store{Pos: bracket, Array: b.name(name), Index: b.popExpr(), Value: value}
	value.X = element
	switch store.Index.(type) {
	case *tree.Literal, *tree.Use: // the two are evaluated in a row, so these cannot differ
		element.Index = tree.Clone(store.Index)
		b.push(store)
		return
	}
	word, index := &tree.Var{Name: "index'"}, &tree.Var{Name: "index'", Pos: bracket} // of Symbol 0, which no word has
	cmds := []tree.Cmd{&tree.Declare{Pos: bracket, Var: index}, &tree.Assign{Pos: bracket, Var: word, Value: store.Index}, store}
	store.Index, element.Index = &tree.Use{Pos: bracket, Var: word}, &tree.Use{Pos: bracket, Var: word}
	b.push(&tree.Block{Pos: name.Pos, Vars: []*tree.Var{index}, Body: &tree.Seq{Cmds: cmds}})
}

func (b *builder) noteEquals(sign token.Token) {
	if b.unit.EqualsAt == source.NoPos {
		b.unit.EqualsAt = sign.Pos
	}
}

// refuseChain reports "a = b = 5", but not "a = (b = 5)".
func (b *builder) refuseChain(sign token.Token, value tree.Expr) {
	root := b.climb.root
	if root.Kind() != token.Equals || root.Pos != value.Position() || b.isBracketed(sign, root) {
		return
	}
	if b.file.Tokens[b.file.Search(sign.Pos)+1].StartsLine() {
		b.errors.Syntax(sign.Pos+1, "expected an expression after `=`")
		return
	}
	b.errors.Syntax(root.Pos, "assignments cannot be chained").
		WithHint("assign to one variable at a time, or compare with `==`")
}

// isBracketed reports whether a bracket that opens after one token is still open at another.
func (b *builder) isBracketed(from, at token.Token) bool {
	between := b.file.Tokens[b.file.Search(from.Pos):b.file.Search(at.Pos)]
	return count(between, token.LeftParen) > count(between, token.RightParen)
}

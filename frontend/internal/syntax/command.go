package syntax

import (
	"impvm/frontend/internal/notation"
	"impvm/frontend/internal/token"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// command builds a command from its tokens, which its first one identifies.
func (b *builder) command(matched []token.Token) {
	matched = matched[:len(matched)-1] // without the Stop
	switch first := matched[0]; first.Kind() {
	case token.Name:
		b.assignment(matched)
	case token.Increment:
		b.update(matched[1:], first, b.one(first.Pos))
	case token.If:
		b.conditional(matched)
	case token.While:
		b.push(b.nodes.whiles.add(tree.While{Pos: first.Pos, Cond: b.popExpr(), Body: b.popBody()}))
	case token.LeftBrace, token.LeftParen, token.Begin:
		b.push(b.scope(matched))
	case token.Int, token.Bool, token.Var, token.Declared:
		b.declaration(matched)
	case token.Let:
		b.local(matched)
	case token.For:
		b.forLoop(matched)
	case token.Read:
		b.input(matched)
	case token.Print:
		b.output(matched)
	case token.Proc, token.Header:
		b.procedure(matched)
	default:
		b.push(b.shortCommand(first, len(matched)))
	}
	b.finish()
}

func (b *builder) shortCommand(first token.Token, length int) tree.Cmd {
	switch pos := first.Pos; first.Kind() {
	case anExpression, token.Call:
		return &tree.Invoke{Call: b.popExpr().(*tree.Call)}
	case token.Repeat:
		until := b.popExpr()
		return &tree.DoWhile{Pos: pos, Body: b.popBody(), Cond: &tree.Not{Pos: until.Position(), X: until}}
	case token.Do:
		return &tree.DoWhile{Pos: pos, Body: b.popBody(), Cond: b.popExpr()}
	case token.Putc:
		return &tree.Putc{Pos: pos, Value: b.popExpr()}
	case token.Assert, token.Assume:
		return &tree.Assert{Pos: pos, Assumed: first.Kind() == token.Assume, Cond: b.popExpr()}
	case token.Return:
		if length == 1 {
			return &tree.Return{Pos: pos}
		}
		return &tree.Return{Pos: pos, Value: b.popExpr()}
	case token.Break:
		return &tree.Break{Pos: pos}
	case token.Continue:
		return &tree.Continue{Pos: pos}
	case token.Halt:
		return &tree.Halt{Pos: pos}
	case token.Nothing:
		return b.skip(pos)
	}
	panic(b.unknown(first))
}

func (b *builder) skip(pos source.Pos) tree.Cmd { return b.nodes.skips.add(tree.Skip{Pos: pos}) }

func (b *builder) body(matched []token.Token) {
	if len(matched) != 3 || b.sizes[len(b.sizes)-1] != 1 || isDeclare(b.cmds[len(b.cmds)-1]) {
		b.push(b.scope(matched))
		b.finish()
	}
}

func isDeclare(c tree.Cmd) bool {
	_, ok := c.(*tree.Declare)
	return ok
}

// scope joins the commands of a group or a body.
func (b *builder) scope(matched []token.Token) tree.Cmd {
	return b.block(matched[0].Pos, b.popCommands(count(matched, aCommand)))
}

// block joins commands into a scope that starts at a position.
func (b *builder) block(pos source.Pos, cmds []tree.Cmd) tree.Cmd {
	var vars []*tree.Var
	for _, c := range cmds {
		if declare, ok := c.(*tree.Declare); ok {
			vars = append(vars, declare.Var)
		}
	}
	joined := b.join(pos, cmds)
	if vars == nil {
		return joined
	}
	b.noteAround(pos, vars...)
	return &tree.Block{Pos: pos, Vars: vars, Body: joined}
}

func (b *builder) join(pos source.Pos, cmds []tree.Cmd) tree.Cmd {
	switch len(cmds) {
	case 0:
		return b.skip(pos)
	case 1:
		return cmds[0]
	}
	return b.nodes.seqs.add(tree.Seq{Cmds: b.nodes.lists.clone(cmds)})
}

// conditional builds a chain of elifs from its far end.
func (b *builder) conditional(matched []token.Token) {
	var rest tree.Cmd
	for i := len(matched) - 1; i >= 0; i-- {
		switch t := matched[i]; t.Kind() {
		case token.Else:
			rest = b.popBody()
		case token.If, token.Elif:
			if rest == nil {
				rest = b.skip(t.Pos)
			}
			rest = b.nodes.ifs.add(tree.If{Pos: t.Pos, Cond: b.popExpr(), Then: b.popBody(), Else: rest})
		}
	}
	b.push(rest)
}

func (b *builder) forLoop(matched []token.Token) {
	if matched[1].Kind() == token.LeftParen {
		b.threePartFor(matched)
		return
	}
	if matched[2].Kind() == token.Equals {
		b.noteEquals(matched[2])
	}
	bounds, counter := b.popExprs(2), b.declared(matched[1], tree.Int)
	b.noteAround(matched[0].Pos, counter)
	b.push(&tree.For{
		Pos: matched[0].Pos, Down: matched[4].Kind() == token.Downto, Var: counter,
		From: bounds[0], To: bounds[1], Body: b.popBody(),
	})
}

// threePartFor builds the first part and then a while. What the first part declares lasts to the loop's end.
func (b *builder) threePartFor(matched []token.Token) {
	parts := b.popCommands(3)
	first, loop := parts[0], &tree.While{Pos: matched[0].Pos, Step: parts[1], Body: parts[2]}
	if matched[4].Kind() == anExpression {
		loop.Cond = b.popExpr()
	} else {
		loop.Cond = b.truth(matched[4].Pos, true)
	}
	if block, ok := first.(*tree.Block); ok && notation.StartsDeclaration(b.file, b.file.Search(matched[2].Pos)) {
		block.Body = &tree.Seq{Cmds: append(elements(block.Body), loop)}
		b.noteAround(loop.Pos, block.Vars...)
		b.push(block)
		return
	}
	b.push(first)
	b.push(loop)
}

// elements returns the commands of a Seq, or else the one command.
func elements(c tree.Cmd) []tree.Cmd {
	if seq, ok := c.(*tree.Seq); ok {
		return seq.Cmds
	}
	return []tree.Cmd{c}
}

func (b *builder) input(matched []token.Token) {
	indexes := b.popExprs(count(matched, anExpression))
	for i, t := range matched {
		if t.Kind() != token.Name {
			continue
		}
		value := &tree.Input{Pos: matched[0].Pos}
		if bracket, ok := bracketAfter(matched, i); ok {
			b.push(&tree.Store{Pos: bracket, Array: b.name(t), Index: indexes[0], Value: value})
			indexes = indexes[1:]
		} else {
			b.assign(t, value)
		}
	}
}

func bracketAfter(matched []token.Token, i int) (source.Pos, bool) {
	if i+1 < len(matched) && matched[i+1].Kind() == token.LeftBracket {
		return matched[i+1].Pos, true
	}
	return source.NoPos, false
}

func (b *builder) output(matched []token.Token) {
	values := b.popExprs(count(matched, anExpression))
	items := make([]tree.Item, 0, len(values)+count(matched, token.String))
	for _, t := range matched {
		switch t.Kind() {
		case token.String:
			items = append(items, tree.Item{Text: b.unquote(t)})
		case anExpression:
			spaced := len(items) > 0 && items[len(items)-1].Value != nil
			items, values = append(items, tree.Item{Value: values[0], Spaced: spaced}), values[1:]
		}
	}
	b.push(&tree.Print{Pos: matched[0].Pos, Newline: !b.ownLines, Items: items})
}

package syntax

import (
	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/parser"
	"impvm/frontend/internal/token"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A builder makes nodes as rules end. Finished nodes wait on stacks for the rule outside, and each leaves one token
// among that rule's own as its placeholder, so that the rule can tell from its tokens what to take and in what order.
type builder struct {
	file       *token.File
	ownLines   bool
	names      []*tree.Var // by Symbol
	unit       Unit
	errors     diagnose.List
	errorLine  int        // of the last error from the parser
	lastHeader source.Pos // of the finished procedure that starts last

	exprs []tree.Expr
	cmds  []tree.Cmd
	sizes []int // how many of cmds each finished command made: "int x, y" makes two
	taken int   // len(cmds) when the last command was finished

	climb climber
	nodes nodes
}

// The placeholders.
const (
	anExpression = token.Kind(token.Kinds - 1 - iota)
	aCommand
	aBody
)

// nodes holds a slab for each kind of node that programs have many of.
type nodes struct {
	uses      slab[tree.Use]
	literals  slab[tree.Literal]
	binaries  slab[tree.Binary]
	shortcuts slab[tree.Shortcut]
	elements  slab[tree.Element]
	assigns   slab[tree.Assign]
	seqs      slab[tree.Seq]
	ifs       slab[tree.If]
	whiles    slab[tree.While]
	skips     slab[tree.Skip]
	vars      slab[tree.Var]
	lists     slab[tree.Cmd]
}

// Reduce implements parser.Builder.
func (b *builder) Reduce(rule parser.Rule, matched []token.Token) (kept int) {
	switch rule {
	case parser.ImpParserRULE_operand:
		return b.operand(matched)
	case parser.ImpParserRULE_expression:
		if len(matched) > 1 {
			b.expression(matched)
		}
		return leave(matched, anExpression)
	case parser.ImpParserRULE_command:
		b.command(matched)
		return leave(matched, aCommand)
	case parser.ImpParserRULE_body:
		b.body(matched)
		return leave(matched, aBody)
	case parser.ImpParserRULE_call:
		b.call(matched)
		return leave(matched, anExpression)
	case parser.ImpParserRULE_program:
		b.unit.Commands = b.popCommands(len(matched) - 1)
	case parser.ImpParserRULE_result:
		b.unit.Result = b.popExpr()
	default:
		return len(matched) // the command that this rule is part of deals with it
	}
	return 0
}

// Abandon implements parser.Builder. Building goes on after an error, because it finds some errors itself.
func (b *builder) Abandon(matched []token.Token) {
	b.popExprs(count(matched, anExpression))
	b.popCommands(count(matched, aCommand) + count(matched, aBody))
}

// unknown is what the builder panics with when the grammar has a construct that it has no case for.
func (b *builder) unknown(t token.Token) string { return "no node for " + b.file.Text(t) }

// leave makes a rule's first token its placeholder.
func leave(matched []token.Token, placeholder token.Kind) (kept int) {
	matched[0] = matched[0].As(placeholder)
	return 1
}

func count(matched []token.Token, kind token.Kind) (n int) {
	for _, t := range matched {
		if t.Kind() == kind {
			n++
		}
	}
	return n
}

func (b *builder) popExpr() tree.Expr { return b.popExprs(1)[0] }

// popExprs returns the last n expressions, which are valid until another is pushed.
func (b *builder) popExprs(n int) []tree.Expr {
	rest := len(b.exprs) - n
	popped := b.exprs[rest:]
	b.exprs = b.exprs[:rest]
	return popped
}

// popCommands returns what the last n commands or bodies made, which is valid until another is pushed.
func (b *builder) popCommands(n int) []tree.Cmd {
	rest := len(b.cmds)
	for _, size := range b.sizes[len(b.sizes)-n:] {
		rest -= size
	}
	popped := b.cmds[rest:]
	b.cmds, b.sizes, b.taken = b.cmds[:rest], b.sizes[:len(b.sizes)-n], rest
	return popped
}

func (b *builder) popBody() tree.Cmd { return b.popCommands(1)[0] }

func (b *builder) push(c tree.Cmd) { b.cmds = append(b.cmds, c) }

// finish counts what has been pushed since the last command or body as one more.
func (b *builder) finish() {
	b.sizes = append(b.sizes, len(b.cmds)-b.taken)
	b.taken = len(b.cmds)
}

// name returns the Var that stands for every mention of a word.
func (b *builder) name(t token.Token) *tree.Var {
	if b.names[t.Symbol()] == nil {
		b.names[t.Symbol()] = b.newVar(t)
	}
	return b.names[t.Symbol()]
}

func (b *builder) newVar(t token.Token) *tree.Var {
	return b.nodes.vars.add(tree.Var{Name: b.file.Words[t.Symbol()].Text, Pos: t.Pos, Index: int32(t.Symbol())})
}

func (b *builder) declared(t token.Token, typ tree.Type) *tree.Var {
	v := b.newVar(t)
	v.Type, v.Declared = typ, true
	return v
}

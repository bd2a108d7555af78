package syntax

import (
	"slices"
	"unicode/utf8"

	"impvm/frontend/internal/token"
	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// operand builds an operand but for its prefix operators, which it leaves for the expression: how far a "not"
// reaches depends on the operators after it.
func (b *builder) operand(matched []token.Token) (kept int) {
	if t := matched[0]; len(matched) == 1 && t.Kind() == token.Name { // half of all operands
		b.exprs = append(b.exprs, b.nodes.uses.add(tree.Use{Pos: t.Pos, Var: b.name(t)}))
		return leave(matched, anExpression)
	}
	first := 0
	for matched[first].Kind().IsPrefix() {
		first++
	}
	e, t := b.primary(matched[first:]), matched[first]
	if first > 0 {
		switch prefix := matched[first-1]; {
		case prefix.Kind() == token.Bang && t.Kind() == token.Name && first == len(matched)-1:
			e = &Bang{prefix.Pos, e.(*tree.Use)}
			first--
		case prefix.Kind() == token.Minus && t.Kind() == token.Number:
			literal := e.(*tree.Literal)
			literal.Pos, literal.Value = prefix.Pos, literal.Value.Neg()
			first--
		}
	}
	b.exprs = append(b.exprs, e)
	return first + leave(matched[first:], anExpression)
}

func (b *builder) primary(matched []token.Token) tree.Expr {
	switch t := matched[0]; t.Kind() {
	case token.Name:
		if len(matched) > 1 {
			return b.nodes.elements.add(tree.Element{Pos: matched[1].Pos, Array: b.name(t), Index: b.popExpr()})
		}
		return b.nodes.uses.add(tree.Use{Pos: t.Pos, Var: b.name(t)})
	case token.Number:
		return b.nodes.literals.add(tree.Literal{Pos: t.Pos, Value: b.number(t)})
	case token.Character:
		r, _ := utf8.DecodeRuneInString(b.unquote(t))
		return b.nodes.literals.add(tree.Literal{Pos: t.Pos, Value: num.Of(int64(r))})
	case token.True, token.False:
		return b.truth(t.Pos, t.Kind() == token.True)
	case token.Len:
		return &tree.Length{Pos: matched[2].Pos, Array: b.name(matched[2])}
	case token.Read:
		return &tree.Input{Pos: t.Pos}
	case anExpression, token.LeftParen: // a call, or what is in brackets
		return b.popExpr()
	}
	panic(b.unknown(matched[0]))
}

func (b *builder) truth(pos source.Pos, holds bool) tree.Expr {
	return b.nodes.literals.add(tree.Literal{Pos: pos, IsBool: true, Value: num.OfBool(holds)})
}

// shortDigits is the number of digits that always fit an int64.
const shortDigits = 18

func (b *builder) number(t token.Token) num.Int {
	text, n := b.file.Source.Text[t.Pos.Offset():], int64(0)
	for i := 0; i < len(text) && text[i]-'0' < 10; i++ {
		if i == shortDigits {
			long, _ := num.Parse(b.file.Text(t))
			return long
		}
		n = 10*n + int64(text[i]-'0')
	}
	return num.Of(n)
}

func (b *builder) unquote(t token.Token) string {
	value, bad := token.Unquote(b.file.Text(t))
	if bad >= 0 {
		b.errors.Syntax(t.Pos+source.Pos(bad), "this backslash starts no known escape").
			WithHint(`the escapes are \n, \t, \\, \" and \'`)
	}
	return value
}

func (b *builder) call(matched []token.Token) {
	name := matched[0]
	args := slices.Clone(b.popExprs(count(matched, anExpression)))
	proc := &tree.Proc{Name: b.file.Words[name.Symbol()].Text, Index: int32(name.Symbol())}
	call := &tree.Call{Pos: name.Pos, Proc: proc, Args: args}
	if slices.ContainsFunc(matched, isMode) {
		if b.unit.Modes == nil {
			b.unit.Modes = map[*tree.Call][]bool{}
		}
		for _, isResult := range modes(matched, anExpression) {
			b.unit.Modes[call] = append(b.unit.Modes[call], isResult)
		}
	}
	b.exprs = append(b.exprs, call)
}

// How tightly operators bind.
const (
	orLevel = iota + 1
	andLevel
	compareLevel
	addLevel
	multiplyLevel
	signLevel
)

var operators = [token.Kinds]struct {
	level uint8
	op    num.Op
}{
	token.Or:           {orLevel, num.Or},
	token.FullOr:       {orLevel, num.Or},
	token.And:          {andLevel, num.And},
	token.FullAnd:      {andLevel, num.And},
	token.Equals:       {compareLevel, num.Equal},
	token.Equal:        {compareLevel, num.Equal},
	token.NotEqual:     {compareLevel, num.NotEqual},
	token.Less:         {compareLevel, num.Less},
	token.LessEqual:    {compareLevel, num.LessEqual},
	token.Greater:      {compareLevel, num.Greater},
	token.GreaterEqual: {compareLevel, num.GreaterEqual},
	token.Plus:         {addLevel, num.Add},
	token.Minus:        {addLevel, num.Sub},
	token.Monus:        {addLevel, num.Monus},
	token.Times:        {multiplyLevel, num.Mul},
	token.Divide:       {multiplyLevel, num.Div},
	token.Remainder:    {multiplyLevel, num.Rem},
}

// A climber holds what is left of a flat expression while precedence climbing gives it shape.
type climber struct {
	tokens   []token.Token // operators, and a placeholder for each operand
	operands []tree.Expr
	at, used int
	root     token.Token // the operator applied last
}

func (b *builder) expression(matched []token.Token) {
	c := &b.climb
	c.tokens, c.operands, c.at, c.used = matched, b.popExprs(count(matched, anExpression)), 0, 0
	e := b.binary(orLevel)
	b.exprs = append(b.exprs, e)
}

// binary builds the longest expression whose operators bind at least so tightly.
func (b *builder) binary(loosest uint8) tree.Expr {
	c := &b.climb
	x, compared := b.unary(), false
	for c.at < len(c.tokens) {
		t := c.tokens[c.at]
		operator := operators[t.Kind()]
		if operator.level == 0 {
			panic(b.unknown(t))
		}
		if operator.level < loosest {
			break
		}
		if compared && operator.level == compareLevel {
			b.errors.Syntax(t.Pos, "comparisons cannot be chained").WithHint("write `a < b and b < c` for `a < b < c`")
		}
		c.at++
		y := b.binary(operator.level + 1)
		if t.Kind() == token.And || t.Kind() == token.Or {
			x = b.nodes.shortcuts.add(tree.Shortcut{Pos: t.Pos, Op: operator.op, X: x, Y: y})
		} else {
			x = b.nodes.binaries.add(tree.Binary{Pos: t.Pos, Op: operator.op, X: x, Y: y})
		}
		c.root, compared = t, operator.level == compareLevel
	}
	return x
}

func (b *builder) unary() tree.Expr {
	c := &b.climb
	t := c.tokens[c.at]
	c.at++
	switch t.Kind() {
	case anExpression:
		c.used++
		return c.operands[c.used-1]
	case token.Minus:
		return &tree.Negate{Pos: t.Pos, X: b.unary()}
	case token.Plus:
		return b.asInteger(t.Pos, b.unary())
	case token.Not, token.Bang:
		return &tree.Not{Pos: t.Pos, X: b.binary(compareLevel)}
	}
	panic(b.unknown(t))
}

// asInteger is +x. The tree has no node for it, so unless x is surely an integer it becomes 0 + x.
func (b *builder) asInteger(pos source.Pos, x tree.Expr) tree.Expr {
	switch x.(type) {
	case *tree.Use, *Bang:
	default:
		if x.Type() == tree.Int {
			return x
		}
	}
	return &tree.Binary{Pos: pos, Op: num.Add, X: &tree.Literal{Pos: pos}, Y: x}
}

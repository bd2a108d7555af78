package check

import (
	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/syntax"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// integer checks an expression that is used as an integer.
func (c *checker) integer(e tree.Expr) tree.Expr {
	e = c.value(e)
	c.convert(e, tree.Int)
	return e
}

// condition checks an expression that is used as a truth value.
func (c *checker) condition(e tree.Expr) tree.Expr {
	e = c.value(negation(e))
	c.convert(e, tree.Bool)
	return e
}

// negation reads "!name" as "not name".
func negation(e tree.Expr) tree.Expr {
	if bang, ok := e.(*syntax.Bang); ok {
		return &tree.Not{Pos: bang.Pos, X: bang.Use}
	}
	return e
}

// value checks an integer or a truth value, and returns the node to keep in its place.
func (c *checker) value(e tree.Expr) tree.Expr {
	switch e := e.(type) {
	case *tree.Use:
		c.use(e)
		if c.plainAt == source.NoPos {
			c.plainAt = e.Pos
		}
	case *tree.Binary, *tree.Shortcut:
		c.chain(e)
	case *syntax.Bang:
		return c.bang(e)
	case *tree.Negate:
		e.X = c.integer(e.X)
	case *tree.Not:
		e.X = c.condition(e.X)
	case *tree.Element:
		e.Array, e.Index = c.array(e.Array, e.Pos), c.integer(e.Index)
	case *tree.Length:
		e.Array = c.array(e.Array, e.Pos)
	case *tree.Call:
		c.call(e)
	case *tree.Literal, *tree.Input:
	default:
		panic(tree.Unknown(e))
	}
	return e
}

func (c *checker) use(e *tree.Use) {
	v := c.resolve(e.Var, e.Pos).variable
	e.Var = v
	if v.Type == tree.Array {
		c.wholeArray(v, e.Pos)
	} else if v.Global && c.globals[v.Index].readAt == source.NoPos {
		c.globals[v.Index].readAt = e.Pos
	}
}

// bang checks a "!name" that is not a whole condition.
func (c *checker) bang(e *syntax.Bang) tree.Expr {
	if known := c.resolve(e.Use.Var, e.Use.Pos); known.variable.Declared && known.variable.Type == tree.Bool ||
		known.role == inferred && c.isGivenTruth(known.variable) {
		return c.value(negation(e))
	}
	c.use(e.Use)
	c.derefs = append(c.derefs, e)
	return e.Use
}

// chain checks operators from the innermost left operand outwards, in a loop since there may be any number.
func (c *checker) chain(e tree.Expr) {
	base := len(c.spine)
	_, c.spine = tree.LeftSpine(e, c.spine)
	for i, innermost := len(c.spine)-1, true; i >= base; i, innermost = i-1, false {
		switch link := c.spine[i].(type) {
		case *tree.Binary:
			c.binary(link, innermost)
		case *tree.Shortcut:
			if innermost {
				link.X = c.value(negation(link.X))
			}
			c.convert(link.X, tree.Bool)
			link.Y = c.condition(link.Y)
		}
	}
	c.spine = c.spine[:base]
}

// binary checks an operator. Unless it is the innermost of its chain, its left operand is already checked.
func (c *checker) binary(e *tree.Binary, innermost bool) {
	if e.Op.IsArithmetic() || e.Op.IsComparison() {
		if innermost {
			e.X = c.value(e.X)
		}
		c.convert(e.X, tree.Int)
		e.Y = c.integer(e.Y)
		return
	}
	if innermost {
		e.X = c.value(negation(e.X))
	}
	e.Y = c.value(negation(e.Y))
	c.constrain(constraint{value: e.X, want: tree.Bool, operator: e})
	c.constrain(constraint{value: e.Y, want: tree.Bool, operator: e})
}

func (c *checker) array(word *tree.Var, pos source.Pos) *tree.Var {
	v := c.resolve(word, pos).variable
	if v.Type != tree.Array {
		e := c.errors.Semantic(pos, "%s is not an array", diagnose.Quote(v.Name))
		if !v.Declared {
			e.Hint = "declare it with its size, as in " + diagnose.Quote("int "+v.Name+"[10]")
		} else if c.names[word.Index].role == parameter {
			e.Hint = "write the parameter as " + diagnose.Quote(v.Name+"[]")
		}
	}
	return v
}

func (c *checker) wholeArray(v *tree.Var, pos source.Pos) {
	c.errors.Semantic(pos, "%s is an array, and cannot be used whole", diagnose.Quote(v.Name)).
		WithHint("use one element at a time, as in " + diagnose.Quote(v.Name+"[0]"))
}

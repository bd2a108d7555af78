package check

import (
	"fmt"
	"maps"

	"impvm/frontend/internal/diagnose"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// facts are what is known, besides its Var, of a top-level variable or of a local whose type is inferred.
type facts struct {
	open        bool                // its type is still to be inferred
	brought     [tree.Bool + 1]bool // the types that assignments bring it
	constrained [tree.Bool + 1]bool // the types that a conversion already waits to check
	set         bool                // by some command
	preset      bool                // before the run
	readAt      source.Pos
	copiedTo    []*facts // the open variables that it is assigned to
}

// A constraint is a place where a value must have a type.
type constraint struct {
	value    tree.Expr
	want     tree.Type
	store    *tree.Assign // to a declared variable; or
	operator *tree.Binary // an And or an Or; or else it is a conversion that --strict refuses
}

// factsOf returns what is known of v, or nil if it is a local with a type.
func (c *checker) factsOf(v *tree.Var) *facts {
	if v.Global {
		return &c.globals[v.Index]
	}
	return c.openLocals[v]
}

// allFacts yields every variable that has facts.
func (c *checker) allFacts(yield func(*tree.Var, *facts) bool) {
	for i, v := range c.program.Globals {
		if !yield(v, &c.globals[i]) {
			return
		}
	}
	maps.All(c.openLocals)(yield)
}

// openVariable returns what is known of e if it is a variable whose type is not.
func (c *checker) openVariable(e tree.Expr) *facts {
	if use, ok := e.(*tree.Use); ok {
		if known := c.factsOf(use.Var); known != nil && known.open {
			return known
		}
	}
	return nil
}

// bring notes an assignment to a variable whose type is inferred.
func (c *checker) bring(v *tree.Var, value tree.Expr) {
	if from := c.openVariable(value); from != nil {
		from.copiedTo = append(from.copiedTo, c.factsOf(v))
		return
	}
	typ := value.Type()
	if typ != tree.Array {
		c.factsOf(v).brought[typ] = true
	}
}

// isGivenTruth reports whether an assignment has brought v a truth value.
func (c *checker) isGivenTruth(v *tree.Var) bool {
	known := c.factsOf(v)
	return known != nil && known.brought[tree.Bool]
}

func (c *checker) convert(e tree.Expr, to tree.Type) {
	if c.Strict {
		c.refuseConversion(e, to)
	}
}

func (c *checker) refuseConversion(e tree.Expr, to tree.Type) {
	if g := c.openVariable(e); g != nil {
		if g.constrained[to] {
			return
		}
		g.constrained[to] = true
	}
	c.constrain(constraint{value: e, want: to})
}

func (c *checker) constrain(d constraint) {
	if c.openVariable(d.value) != nil {
		c.constraints = append(c.constraints, d)
	} else {
		c.enforce(d)
	}
}

// inferTypes makes a bool of each undeclared variable that a truth value reaches and no integer does. A variable
// that no truth value reaches is an int, and so brings an integer to those it is copied to.
func (c *checker) inferTypes() {
	c.spread(tree.Bool)
	for _, g := range c.allFacts {
		if g.open && !g.brought[tree.Bool] {
			g.brought[tree.Int] = true
		}
	}
	c.spread(tree.Int)
	for v, g := range c.allFacts {
		if g.open && !g.brought[tree.Int] {
			v.Type = tree.Bool
		}
	}
}

// spread follows copies from each variable that is brought a type.
func (c *checker) spread(typ tree.Type) {
	var pending []*facts
	for _, g := range c.allFacts {
		if g.brought[typ] {
			pending = append(pending, g.copiedTo...)
		}
	}
	for len(pending) > 0 {
		g := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !g.brought[typ] {
			g.brought[typ] = true
			pending = append(pending, g.copiedTo...)
		}
	}
}

func (c *checker) checkConstraints() {
	for _, d := range c.constraints {
		c.enforce(d)
	}
	if c.Strict {
		c.refuseMixedVariables()
	}
}

func (c *checker) enforce(d constraint) {
	have := d.value.Type()
	switch {
	case have == d.want || have == tree.Array:
	case d.store != nil:
		c.errors.Semantic(d.store.Pos, "%s has the type %s, so it cannot hold %s",
			diagnose.Quote(d.store.Var.Name), d.want, describe(have))
	case d.operator != nil:
		c.errors.Semantic(d.operator.Pos, "this operator joins truth values, but %s", operandIs(d)).
			WithHint(c.operatorHint(d.operator))
	default:
		c.conversionError(d.value.Position(), d.want)
	}
}

func (c *checker) conversionError(pos source.Pos, want tree.Type) {
	if want == tree.Bool {
		c.errors.Semantic(pos, "with --strict, an integer is not a condition").WithHint("compare it, as in `n != 0`")
	} else {
		c.errors.Semantic(pos, "with --strict, a truth value is not an integer").WithHint("use an `if` to choose 1 or 0")
	}
}

func operandIs(d constraint) string {
	if use, ok := d.value.(*tree.Use); ok {
		return diagnose.Quote(use.Var.Name) + " is an integer"
	}
	if d.value == d.operator.X {
		return "its left operand is an integer"
	}
	return "its right operand is an integer"
}

func (c *checker) operatorHint(operator *tree.Binary) string {
	if cmds := c.unit.Commands; len(cmds) == 1 && c.unit.EqualsAt != source.NoPos {
		if assign, ok := cmds[0].(*tree.Assign); ok && assign.Pos < operator.Pos {
			return "the program was read as an assignment; --expr reads it as an expression"
		}
	}
	return "it is not bitwise; compare the integer, as in `n != 0` or `n % 2 = 1`"
}

func describe(typ tree.Type) string {
	if typ == tree.Bool {
		return "a truth value"
	}
	return "an integer"
}

// refuseMixedVariables reports each truth value that is stored in a variable inferred to be an int.
func (c *checker) refuseMixedVariables() {
	mixed := false
	for _, g := range c.allFacts {
		mixed = mixed || g.brought[tree.Int] && g.brought[tree.Bool]
	}
	if !mixed {
		return
	}
	for cmd := range c.allCommands {
		assign, ok := cmd.(*tree.Assign)
		if ok && c.factsOf(assign.Var) != nil && assign.Var.Type == tree.Int && assign.Value.Type() == tree.Bool {
			c.errors.Semantic(assign.Pos, "with --strict, %s cannot hold both integers and truth values", diagnose.Quote(assign.Var.Name))
		}
	}
}

// allCommands yields every command of the file, in procedures too.
func (c *checker) allCommands(yield func(tree.Cmd) bool) {
	bodies := []tree.Cmd{c.program.Body}
	for _, proc := range c.unit.Procs {
		bodies = append(bodies, proc.Body)
	}
	tree.Commands(&tree.Seq{Cmds: bodies})(yield)
}

// checkDereferences reports each "!name" that could as well be a negation.
func (c *checker) checkDereferences() {
	for _, bang := range c.derefs {
		v := bang.Use.Var
		var doubt string
		switch {
		case c.errors.Full() && bang.Pos > c.errors.Errors[diagnose.Max].Pos:
			continue
		case c.unit.EqualsAt != source.NoPos:
			doubt = fmt.Sprintf("line %d assigns with `=`", c.line(c.unit.EqualsAt))
		case v.Type == tree.Bool || c.isGivenTruth(v):
			doubt = diagnose.Quote(v.Name) + " is given a truth value"
		case c.plainAt != source.NoPos:
			doubt = fmt.Sprintf("line %d reads a variable in another way", c.line(c.plainAt))
		default:
			continue
		}
		c.errors.Syntax(bang.Pos, "%s could be the value of %s or its negation, since %s",
			diagnose.Quote("!"+v.Name), diagnose.Quote(v.Name), doubt).
			WithHint("write " + diagnose.Quote(v.Name) + " for the value, or " + diagnose.Quote("not "+v.Name) + " for the negation")
	}
}

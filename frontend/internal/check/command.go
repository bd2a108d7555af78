package check

import (
	"slices"

	"impvm/frontend/internal/diagnose"
	"impvm/internal/source"
	"impvm/internal/tree"
)

func (c *checker) command(cmd tree.Cmd) {
	switch cmd := cmd.(type) {
	case *tree.Assign:
		c.assign(cmd)
	case *tree.Seq:
		c.commands(cmd.Cmds)
	case *tree.If:
		c.conditional(cmd)
	case *tree.While:
		c.whileLoop(cmd)
	case *tree.DoWhile:
		c.loopBody(cmd.Body)
		cmd.Cond = c.condition(cmd.Cond)
		c.suspects = append(c.suspects, suspectLoop{cmd, cmd.Cond})
	case *tree.For:
		c.forLoop(cmd)
	case *tree.Store:
		c.names[cmd.Array.Index].changed = true
		cmd.Array = c.array(cmd.Array, cmd.Pos)
		cmd.Index, cmd.Value = c.integer(cmd.Index), c.integer(cmd.Value)
	case *tree.Block:
		outer := c.openScope()
		c.command(cmd.Body)
		c.closeScope(outer)
	case *tree.Declare:
		c.declare(cmd)
	case *tree.Print:
		c.print(cmd)
	case *tree.Putc:
		c.program.HasOutput = true
		cmd.Value = c.integer(cmd.Value)
	case *tree.Assert:
		cmd.Cond = c.condition(cmd.Cond)
	case *tree.Invoke:
		c.call(cmd.Call)
	case *tree.Return:
		c.leaveProcedure(cmd)
	case *tree.Break:
		c.leaveRound(cmd.Pos, "break")
	case *tree.Continue:
		c.leaveRound(cmd.Pos, "continue")
	case *tree.Skip, *tree.Halt:
	default:
		panic(tree.Unknown(cmd))
	}
}

// commands checks a sequence. It returns it without the Declare of each top-level variable that is given a value,
// which would set that variable before its value is computed.
func (c *checker) commands(cmds []tree.Cmd) []tree.Cmd {
	dropped := false
	for i := 0; i < len(cmds); i++ {
		if declare, first := initialized(cmds, i); first != nil {
			first.Value = c.value(first.Value)
			c.declare(declare)
			c.store(first)
			if declare.Var.Global {
				cmds[i], dropped = nil, true
			}
			i++
		} else {
			c.command(cmds[i])
		}
	}
	if dropped {
		return slices.DeleteFunc(cmds, func(cmd tree.Cmd) bool { return cmd == nil })
	}
	return cmds
}

// initialized returns the two commands of a declaration with a value, if one starts at an index.
func initialized(cmds []tree.Cmd, i int) (*tree.Declare, *tree.Assign) {
	if declare, ok := cmds[i].(*tree.Declare); ok && i+1 < len(cmds) {
		if assign, ok := cmds[i+1].(*tree.Assign); ok && assign.Pos == declare.Pos {
			return declare, assign
		}
	}
	return nil, nil
}

func (c *checker) assign(cmd *tree.Assign) {
	cmd.Value = c.value(cmd.Value)
	c.store(cmd)
}

// store checks an assignment whose value is already checked.
func (c *checker) store(cmd *tree.Assign) {
	target := c.resolve(cmd.Var, cmd.Pos)
	v := target.variable
	cmd.Var, target.changed = v, true
	if v.Global {
		c.globals[v.Index].set = true
	}
	switch {
	case v.Type == tree.Array:
		c.wholeArray(v, cmd.Pos)
	case target.role == undeclared || target.role == inferred:
		c.bring(v, cmd.Value)
	case target.role == counter:
		c.errors.Semantic(cmd.Pos, "%s counts the rounds of a `for`, so it cannot be changed", diagnose.Quote(v.Name)).
			WithHint("use a `while` loop, or another variable")
	case v.Type == tree.Bool && isReadInto(cmd):
		cmd.Value.(*tree.Input).IsBool = true
	case target.role == parameter || target.role == inherited && !v.Declared && v.Type == tree.Int:
		c.convert(cmd.Value, tree.Int)
	default:
		c.constrain(constraint{value: cmd.Value, want: v.Type, store: cmd})
	}
}

// isReadInto tells read(x) from x := read().
func isReadInto(cmd *tree.Assign) bool {
	input, ok := cmd.Value.(*tree.Input)
	return ok && input.Pos < cmd.Pos
}

func (c *checker) declare(cmd *tree.Declare) {
	if cmd.Size != nil {
		cmd.Size = c.integer(cmd.Size)
	}
	if c.scope == 0 {
		return
	}
	v := cmd.Var
	c.declareLocal(v, roleOf(v))
	if !v.Declared {
		if c.openLocals == nil {
			c.openLocals = map[*tree.Var]*facts{}
		}
		c.openLocals[v], v.Declared = &facts{open: true}, true
	}
}

func (c *checker) conditional(cmd *tree.If) {
	for {
		cmd.Cond = c.condition(cmd.Cond)
		c.command(cmd.Then)
		next, chained := cmd.Else.(*tree.If)
		if !chained {
			c.command(cmd.Else)
			return
		}
		cmd = next
	}
}

func (c *checker) whileLoop(cmd *tree.While) {
	tested := c.firstTested(cmd.Cond)
	changedBefore := tested.changed
	tested.changed = false
	cmd.Cond = c.condition(cmd.Cond)
	if cmd.Step != nil {
		loops := c.loops
		c.loops = 0 // the step is in no round that could be left
		c.command(cmd.Step)
		c.loops = loops
	}
	c.loopBody(cmd.Body)
	if !tested.changed {
		c.suspects = append(c.suspects, suspectLoop{cmd, cmd.Cond})
	}
	tested.changed = tested.changed || changedBefore
}

func (c *checker) forLoop(cmd *tree.For) {
	cmd.From, cmd.To = c.integer(cmd.From), c.integer(cmd.To)
	outer := c.openScope()
	c.declareLocal(cmd.Var, counter)
	c.loopBody(cmd.Body)
	c.closeScope(outer)
}

func (c *checker) loopBody(body tree.Cmd) {
	c.loops++
	c.command(body)
	c.loops--
}

func (c *checker) print(cmd *tree.Print) {
	c.program.HasOutput = true
	for i, item := range cmd.Items {
		if item.Value != nil {
			cmd.Items[i].Value = c.value(item.Value)
		}
	}
}

func (c *checker) leaveProcedure(cmd *tree.Return) {
	if c.proc == nil {
		c.errors.Semantic(cmd.Pos, "`return` is outside any procedure").WithHint("`halt` ends the program")
	}
	if cmd.Value != nil {
		cmd.Value = c.integer(cmd.Value)
	}
}

func (c *checker) leaveRound(pos source.Pos, keyword string) {
	if c.loops == 0 {
		c.errors.Semantic(pos, "`%s` is outside the body of any loop", keyword)
	}
}

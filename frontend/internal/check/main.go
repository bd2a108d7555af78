package check

import (
	"slices"

	"impvm/frontend/internal/diagnose"
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/tree"
)

// declaresOnly reports whether commands that are not yet checked are all declarations.
func declaresOnly(cmds []tree.Cmd) bool {
	for i := 0; i < len(cmds); i++ {
		if _, ok := cmds[i].(*tree.Declare); !ok {
			return false
		}
		if _, value := initialized(cmds, i); value != nil {
			i++
		}
	}
	return true
}

// startAtMain returns the command that calls main, in a file that would otherwise run nothing; or else nil.
// It warns of a procedure that seems meant to run, and never will.
func (c *checker) startAtMain(onlyDeclares bool) (start tree.Cmd) {
	if c.NoMain || c.Earlier != nil || len(c.errors.Errors) > 0 {
		return nil
	}
	for _, proc := range c.unit.Procs {
		switch isMain := proc.Name == "main"; {
		case c.called[proc.Index]:
		case isMain && !onlyDeclares:
			c.warned.Add(diag.Warning, proc.Pos, "`main` is never called, since the file has commands outside its procedures").
				WithHint("call it, or move those commands into it")
		case isMain && slices.ContainsFunc(proc.Params, func(v *tree.Var) bool { return v.Type == tree.Array || v.Result }):
			c.warned.Add(diag.Warning, proc.Pos, "`main` is never called, since its parameters cannot all be read from the input").
				WithHint("call it after the procedures")
		case isMain:
			start = c.callMain(proc.Proc)
		case proc.Keywordless && (!onlyDeclares || proc.Nested):
			c.warned.Add(diag.Warning, proc.Pos, "this defines a procedure %s, which nothing calls", diagnose.Quote(proc.Name)).
				WithHint("if a keyword is meant, check its spelling; otherwise write `proc` before it")
		}
	}
	return start
}

// callMain builds
//
//	{ int result; result := main(read(), …); if result != 0 then print(result) }
//
// or just the call, if main can only give 0.
func (c *checker) callMain(main *tree.Proc) tree.Cmd {
	pos := main.Pos
	call := &tree.Call{Pos: pos, Proc: main}
	for _, param := range main.Params {
		call.Args = append(call.Args, &tree.Input{Pos: param.Pos})
	}
	if !givesResult(main) {
		return &tree.Invoke{Call: call}
	}
	result := &tree.Var{Name: "result", Pos: pos, Index: int32(len(c.program.Locals)), Declared: true}
	c.program.Locals, c.program.HasOutput = append(c.program.Locals, result), true
	return &tree.Block{Pos: pos, Vars: []*tree.Var{result}, Body: &tree.Seq{Cmds: []tree.Cmd{
		&tree.Declare{Pos: pos, Var: result},
		&tree.Assign{Pos: pos, Var: result, Value: call},
		&tree.If{
			Pos:  pos,
			Cond: &tree.Binary{Pos: pos, Op: num.NotEqual, X: &tree.Use{Pos: pos, Var: result}, Y: &tree.Literal{Pos: pos}},
			Then: &tree.Print{Pos: pos, Newline: true, Items: []tree.Item{{Value: &tree.Use{Pos: pos, Var: result}}}},
			Else: &tree.Skip{Pos: pos},
		},
	}}}
}

func givesResult(proc *tree.Proc) bool {
	for value := range returned(proc) {
		if literal, ok := value.(*tree.Literal); !ok || !literal.Value.IsZero() {
			return true
		}
	}
	return false
}

package ir

import (
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// Result parameters. A call gives one value, so a sole result travels as that if no return needs it. Otherwise the
// caller lends an array, in the place of the first result parameter, and the callee keeps it in a hidden variable.
//
//	p(x; a)      =>   a := p(x, 0)
//	p(x; a, b)   =>   t := new array; p(x, t, 0); a := t[0]; b := t[1]; release t
type convention struct {
	results []*tree.Var // the parameters
	inArray bool
}

func conventionOf(proc *tree.Proc) (c convention) {
	for _, param := range proc.Params {
		if param.Result {
			c.results = append(c.results, param)
		}
	}
	if len(c.results) == 1 {
		for cmd := range tree.Commands(proc.Body) {
			leave, isReturn := cmd.(*tree.Return)
			c.inArray = c.inArray || isReturn && leave.Value != nil
		}
	}
	c.inArray = c.inArray || len(c.results) > 1
	return c
}

// resultsHome returns the hidden variable for the array of a procedure's results, if it has one.
func (plan *Plan) resultsHome(proc *ssa.Proc) (variable int32, ok bool) {
	return int32(len(plan.Program.Globals) + len(plan.locals(proc))), proc.Index >= 0 && plan.conventions[proc.Index].inArray
}

// acceptResults starts a procedure that is lent an array.
func (l *lowerer) acceptResults(proc *tree.Proc) {
	if home, ok := l.plan.resultsHome(l.f.Proc); ok {
		first := l.variable(l.plan.conventions[proc.Index].results[0])
		l.store(home, l.load(first, proc.Pos), proc.Pos)
		l.store(first, l.f.Short(0), proc.Pos)
	}
}

// sendResults returns the value for a procedure to give in place of x.
func (l *lowerer) sendResults(x *ssa.Value, pos source.Pos) *ssa.Value {
	home, inArray := l.plan.resultsHome(l.f.Proc)
	for i, param := range l.plan.conventions[l.f.Proc.Index].results {
		if !inArray {
			return l.load(l.variable(param), pos)
		}
		l.addNamed(ssa.SetElement, resultName, pos, l.load(home, pos), l.f.Short(int64(i)), l.load(l.variable(param), pos))
	}
	return x
}

func (l *lowerer) callForResults(e *tree.Call, args []*ssa.Value) *ssa.Value {
	c := l.plan.conventions[e.Proc.Index]
	if !c.inArray {
		l.store(l.variable(e.Results[0]), l.emitCall(e, args), e.Pos)
		return l.f.Short(0)
	}
	array := l.addNamed(ssa.NewArray, resultName, e.Pos, l.f.Short(int64(len(c.results))))
	args[c.results[0].Index] = array
	x := l.emitCall(e, args)
	for i, v := range e.Results {
		l.store(l.variable(v), l.addNamed(ssa.Element, resultName, e.Pos, array, l.f.Short(int64(i))), e.Pos)
	}
	l.add(ssa.Release, e.Pos, array)
	return x
}

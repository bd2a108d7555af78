package vm

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// RunCheckingHints is Run for tests, and far slower. It evaluates the optimizer's hints on each instruction before
// that runs, and panics at the first false one. Only native code relies on hints, but this checks cold code too.
func (p *Program) RunCheckingHints(env *runenv.Env) *diag.Error {
	c := hintChecker{machine: p.start(env)}
	defer c.saveMemory()
	for !c.halted {
		fuel, err := c.poll()
		for ; err == nil && fuel > 0 && !c.halted; fuel-- {
			c.checkInstruction()
			err = c.advance(1)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A hintChecker works out the steps of an instruction for itself, and leaves the machine as it is.
type hintChecker struct {
	*machine
	in      bytecode.Instruction
	results []stepResult // so far, which hide what the machine has at their locations
}

type stepResult struct {
	at    location
	value runenv.Cell
}

// A location is an element, or without an array a slot. Temporaries have negative slots.
type location struct {
	array *num.Array
	index int
}

func (c *hintChecker) checkInstruction() {
	steps := bytecode.Op(c.code[c.pc]).Info().Steps
	for len(steps) > 0 && c.program.Note(c.pc, len(steps)-1).Hints == 0 {
		steps = steps[:len(steps)-1]
	}
	c.in.Decode(c.code, c.pc)
	c.results = c.results[:0]
	for i, step := range steps {
		var args [len(step.Args)]runenv.Cell
		for k, place := range step.Args {
			args[k] = c.read(place)
		}
		result, fails := c.evaluate(step.Op, args)
		if refuted := c.program.Note(c.pc, i).Hints &^ trueHints(args[:max(step.Op.Arity(), 0)], result, fails); refuted != 0 {
			line, column := c.program.Source.Position(c.program.AppendFrames(nil, c.pc, i)[0].Pos)
			panic(fmt.Sprintf("vm: false hint%s on the %s at %d:%d", refuted, step.Op, line, column))
		}
		if fails {
			return
		}
		target := step.Result
		if step.Op == ssa.Store {
			target = step.Args[1]
		}
		if target != bytecode.None {
			c.results = append(c.results, stepResult{c.locationOf(target), result})
		}
	}
}

func trueHints(args []runenv.Cell, result runenv.Cell, fails bool) ssa.Hints {
	hints := ssa.Short | ssa.NonNegative | ssa.Narrow | ssa.CannotFail
	if fails {
		hints &^= ssa.CannotFail
	}
	if _, ok := result.Value.Short(); !ok {
		hints &^= ssa.Short
	}
	for _, arg := range args {
		word, isShort := arg.Value.Short()
		switch {
		case !arg.Set:
			hints &= ssa.CannotFail
		case !isShort:
			hints &^= ssa.Short | ssa.Narrow
		case word > math.MaxUint32:
			hints &^= ssa.Narrow
		}
		if arg.Value.Sign() < 0 {
			hints &^= ssa.NonNegative | ssa.Narrow
		}
	}
	return hints
}

func (c *hintChecker) locationOf(place bytecode.Place) location {
	switch {
	case place.IsTemporary():
		return location{index: -int(place)}
	case c.in.Op.Info().Kind(place) == bytecode.Global:
		return location{index: scratchSlots + int(c.in.Operand(place))}
	}
	return location{index: c.base + int(c.in.Operand(place))}
}

func (c *hintChecker) read(place bytecode.Place) runenv.Cell {
	if place == bytecode.None {
		return runenv.Cell{}
	}
	if !place.IsTemporary() {
		switch kind, operand := c.in.Op.Info().Kind(place), c.in.Operand(place); {
		case kind == bytecode.Long:
			return runenv.Cell{Set: true, Value: c.program.Longs[operand]}
		case kind != bytecode.Slot && kind != bytecode.Global:
			return runenv.Cell{Set: operand != num.Unset, Value: num.Of(operand)}
		}
	}
	return c.content(c.locationOf(place))
}

func (c *hintChecker) content(at location) runenv.Cell {
	for _, result := range slices.Backward(c.results) {
		if result.at == at {
			return result.value
		}
	}
	if at.array != nil {
		return runenv.Cell{Set: true, Value: at.array.Get(at.index)}
	}
	return c.cell(at.index)
}

// evaluate knows the steps that may have a hint, or stand before one in an instruction.
func (c *hintChecker) evaluate(op ssa.Op, args [4]runenv.Cell) (result runenv.Cell, fails bool) {
	x, y := args[0].Value, args[1].Value
	switch op {
	case ssa.Copy, ssa.Take, ssa.Load, ssa.Store, ssa.Require:
		return args[0], op == ssa.Require && !args[0].Set
	case ssa.OrZero:
	case ssa.Add, ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem, ssa.And, ssa.Or:
		if op.Operator().Divides() && y.IsZero() {
			return result, true
		}
		x = op.Operator().Apply(x, y)
	case ssa.Shift:
		x = num.OfBig(new(big.Int).Rsh(x.Big(), uint(y.Big().Uint64())))
	case ssa.Mask:
		x = num.OfBig(new(big.Int).And(x.Big(), y.Big()))
	case ssa.Compare:
		x = c.in.Rel.Apply(x, y)
	case ssa.Select:
		return args[3-bit(c.in.Rel.Holds(x.Cmp(y)))], false
	case ssa.Element, ssa.SetElement:
		return c.element(op, x, y, args[2])
	default:
		panic("vm: the hint checker lacks " + op.String())
	}
	return runenv.Cell{Set: true, Value: x}, false
}

func (c *hintChecker) element(op ssa.Op, handle, index num.Int, stored runenv.Cell) (result runenv.Cell, fails bool) {
	word, _ := handle.Int64()
	array := &c.arrays[word&c.handleMask]
	i, ok := index.Int64()
	if !ok || uint64(i) >= uint64(array.Len()) {
		return result, true
	}
	at := location{array, int(i)}
	if op == ssa.SetElement {
		c.results = append(c.results, stepResult{at, stored})
	}
	return c.content(at), false
}

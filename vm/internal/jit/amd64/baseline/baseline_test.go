package baseline

import (
	"slices"
	"testing"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/lir"
)

// A new opcode that fell to the VM would only show as a slow benchmark.
func TestOnlyInputOutputAndLongConstantsAreLeftToTheVM(t *testing.T) {
	findShapes()
	needVM := []ssa.Op{ssa.Read, ssa.ReadBool, ssa.Print, ssa.PrintBool, ssa.PrintText, ssa.Putc, ssa.Fail, ssa.DeclareArray, ssa.Halt}
	for i, s := range shapes {
		op := bytecode.Op(i)
		mayBeSlow := op == bytecode.ConstLong || op == bytecode.Enter ||
			slices.ContainsFunc(s.steps, func(st step) bool { return slices.Contains(needVM, st.Op) })
		if s.slow != mayBeSlow {
			t.Errorf("%v: slow is %v", op, s.slow)
		}
	}
}

const x, y, first, second = 0, 1, 3, 4 // two variables, and two slots of the results stack

// compiledLoop returns a compiler that has just written and checked this:
//
//	y = y + 1; do { $0 = x * y; $1 = x + y; $1 = $1 % y; x = $1 - y; y = $0 + x } while y < 100
func compiledLoop() *Compiler {
	p := &bytecode.Program{Globals: make([]*tree.Var, 2)}
	add := func(op bytecode.Op, operands ...int64) (pc int) {
		in := bytecode.Instruction{Op: op, Rel: num.Less}
		copy(in.Operands[:], operands)
		pc, p.Code = len(p.Code), in.Append(p.Code)
		return pc
	}
	add(bytecode.AddImm, y, y, 1)
	head := add(bytecode.Mul, first, x, y)
	add(bytecode.Add, second, x, y)
	add(bytecode.Rem, second, second, y)
	add(bytecode.Sub, x, second, y)
	add(bytecode.Add, y, first, x)
	add(bytecode.JumpLessImm, y, 100, int64(head))
	add(bytecode.Halt)
	p.Procs = []bytecode.Proc{{Index: -1, End: int32(len(p.Code)), Frame: second + 1}}
	c := new(Compiler)
	c.Compile(Job{Program: p, World: lir.World{Checks: lir.Verified}, Links: new(amd64.Links)}, []lir.Span{{End: len(p.Code)}})
	return c
}

// storesTo returns the offsets of the instructions that write a slot.
func (c *Compiler) storesTo(n int) (offsets []int) {
	for offset, in := range c.readBack() {
		if in != nil && in.Writes && in.To == slot(n) {
			offsets = append(offsets, offset)
		}
	}
	return offsets
}

func TestOnlyResultsThatOutliveAnEffectAreStored(t *testing.T) {
	c := compiledLoop()
	if kept, forwarded := c.storesTo(first), c.storesTo(second); len(kept) != 1 || len(forwarded) != 0 {
		t.Errorf("the results are stored at %v and %v", kept, forwarded)
	}
}

func TestTheCheckersFindPlantedFaults(t *testing.T) {
	for name, plantAndCheck := range map[string]func(c *Compiler){
		"a store goes to another slot": func(c *Compiler) {
			c.image.Code[c.storesTo(x)[0]+3] += 8
			c.verifyCache(c.readBack())
		},
		"a store takes another register": func(c *Compiler) {
			c.image.Code[c.storesTo(y)[1]+2] ^= 1 << 3
			c.verifyCache(c.readBack())
		},
		"an entry loads nothing": func(c *Compiler) {
			c.image.Landings[len(c.image.Landings)-1].Offset = c.asm.Offset(c.entries[0].label)
			c.verifyCache(c.readBack())
		},
		"an entry comes between a result and its use": func(c *Compiler) {
			c.image.Landings[0].PC = c.code[3].pc
			c.verifyRestarts(c.readBack())
		},
		"an exit repeats a store": func(c *Compiler) {
			for i := range c.exits {
				c.exits[i].PC = min(c.exits[i].PC, int32(c.code[2].pc))
			}
			c.verifyRestarts(c.readBack())
		},
		"an exit skips a forwarded result": func(c *Compiler) {
			for i := range c.exits {
				if int(c.exits[i].PC) == c.code[2].pc {
					c.exits[i].PC = int32(c.code[3].pc)
				}
			}
			c.verifyRestarts(c.readBack())
		},
		"a result is forwarded past an effect": func(c *Compiler) {
			c.usages[c.code[1].firstUse].isForwarded = true
			c.verifyForwarding()
		},
	} {
		c := compiledLoop()
		func() {
			defer func() {
				if _, complains := recover().(string); !complains {
					t.Errorf("%s, and no checker says so", name)
				}
			}()
			plantAndCheck(c)
		}()
	}
}

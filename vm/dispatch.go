package vm

import (
	"math/bits"
	"unsafe"

	"impvm/internal/num"
	"impvm/vm/internal/code"
)

// dispatch runs instructions until it has run fuel of them or meets one that needs the slow path, and returns
// the fuel that is left. Every case continues the loop if it has done its work, and otherwise falls out of the
// switch with the instruction undone from m.step on.
//
// The meaning of each opcode and the order of its operands are in code's table.
func (m *machine) dispatch(fuel int64) int64 {
	pc := cursor{unsafe.Pointer(&m.code[m.pc])}
	s := frame{unsafe.Pointer(&m.slots[m.base])}
	for ; fuel > 0; fuel-- {
		switch w := pc.word(0); code.Op(w) {
		case code.Move, code.Take:
			if x := *s.at(pc, 1); short(x) || x == num.Unset {
				*s.a(w), pc = x, pc.skip(2)
				continue
			}
		case code.Require:
			if x := *s.at(pc, 1); short(x) {
				*s.a(w), pc = x, pc.skip(2)
				continue
			}
		case code.TakeTwo:
			if x, y := *s.at(pc, 1), *s.at(pc, 3); short(x) && short(y) {
				*s.a(w) = x
				*s.at(pc, 2), pc = *s.at(pc, 3), pc.skip(4)
				continue
			}
		case code.Swap:
			if x, y := *s.a(w), *s.at(pc, 1); short(x) && short(y) {
				*s.a(w), *s.at(pc, 1), pc = y, x, pc.skip(2)
				continue
			}
		case code.Const:
			*s.a(w), pc = pc.imm(1), pc.skip(2)
			continue
		case code.ConstWide:
			*s.a(w), pc = pc.wide(1), pc.skip(3)
			continue
		case code.GetGlobal:
			if x := *m.globals.at(pc, 1); short(x) || x == num.Unset {
				*s.a(w), pc = x, pc.skip(2)
				continue
			}
		case code.SetGlobal:
			if x := *s.a(w); short(x) || x == num.Unset {
				*m.globals.at(pc, 1), pc = x, pc.skip(2)
				continue
			}
		case code.OrZero:
			if x := *s.at(pc, 1); short(x) || x == num.Unset {
				*s.a(w), pc = x&-bit(x != num.Unset), pc.skip(2)
				continue
			}

		case code.Add:
			if z := *s.at(pc, 1) + *s.at(pc, 2); short(z) {
				*s.a(w), pc = z, pc.skip(3)
				continue
			}
		case code.AddImm:
			if z := *s.at(pc, 1) + pc.imm(2); short(z) {
				*s.a(w), pc = z, pc.skip(3)
				continue
			}
		case code.Sub:
			if x, y := *s.at(pc, 1), *s.at(pc, 2); short(x) && short(x-y) {
				*s.a(w), pc = x-y, pc.skip(3)
				continue
			}
		case code.SubFromImm:
			if z := pc.imm(1) - *s.at(pc, 2); short(z) {
				*s.a(w), pc = z, pc.skip(3)
				continue
			}
		case code.Mul:
			if x, y := *s.at(pc, 1), *s.at(pc, 2); fits(x, y) {
				*s.a(w), pc = x*y, pc.skip(3)
				continue
			}
		case code.MulImm:
			if x, y := *s.at(pc, 1), pc.imm(2); fits(x, y) {
				*s.a(w), pc = x*y, pc.skip(3)
				continue
			}
		case code.Div:
			if x, y := *s.at(pc, 1), *s.at(pc, 2); short(x) && short(y) && uint64(y+1) > 1 {
				*s.a(w), pc = x/y, pc.skip(3)
				continue
			}
		case code.DivPower:
			if x, k := *s.at(pc, 1), pc.word(2)&63; short(x) {
				*s.a(w), pc = (x+x>>63&(1<<k-1))>>k, pc.skip(3)
				continue
			}
		case code.DivConst:
			if x, r := *s.at(pc, 6), pc.wide(3); short(x) {
				*s.a(w), pc = pc.quotient(int64(mulHigh(uint64(x), uint64(r)))-x>>63&r, x), pc.skip(7)
				continue
			}
		case code.Rem:
			if x, y := *s.at(pc, 1), *s.at(pc, 2); short(x) && short(y) && y != 0 {
				*s.a(w), pc = x%y, pc.skip(3)
				continue
			}
		case code.RemPower:
			if x, mask := *s.at(pc, 1), int64(1)<<(pc.word(2)&63)-1; short(x) {
				*s.a(w), pc = (x+x>>63&mask)&mask-x>>63&mask, pc.skip(3)
				continue
			}
		case code.RemConst:
			if x, r := *s.at(pc, 6), pc.wide(3); short(x) {
				*s.a(w), pc = x-pc.quotient(int64(mulHigh(uint64(x), uint64(r)))-x>>63&r, x)*pc.wide(1), pc.skip(7)
				continue
			}
		case code.Shift:
			if x := *s.at(pc, 1); short(x) {
				*s.a(w), pc = x>>(pc.word(2)&63), pc.skip(3)
				continue
			}
		case code.Mask:
			if x := *s.at(pc, 1); short(x) {
				*s.a(w), pc = x&pc.wide(2), pc.skip(4)
				continue
			}
		case code.And:
			*s.a(w), pc = *s.at(pc, 1)&*s.at(pc, 2), pc.skip(3)
			continue
		case code.Or:
			*s.a(w), pc = *s.at(pc, 1)|*s.at(pc, 2), pc.skip(3)
			continue
		case code.Compare:
			if x := *s.at(pc, 5); short(x) {
				*s.a(w), pc = bit(pc.passes(x-*s.at(pc, 6))), pc.skip(7)
				continue
			}
		case code.CompareConst:
			*s.a(w), pc = bit(pc.passes(*s.at(pc, 5))), pc.skip(6)
			continue
		case code.Select:
			x, p, z := *s.at(pc, 5), *s.at(pc, 7), *s.at(pc, 8)
			if pc.passes(x - *s.at(pc, 6)) {
				z = p
			}
			if short(x) && (short(z) || z == num.Unset) {
				*s.a(w), pc = z, pc.skip(9)
				continue
			}
		case code.SelectConst:
			p, z := *s.at(pc, 6), *s.at(pc, 7)
			if pc.passes(*s.at(pc, 5)) {
				z = p
			}
			if short(z) || z == num.Unset {
				*s.a(w), pc = z, pc.skip(8)
				continue
			}

		case code.Jump:
			pc = pc.skip(2).jumpIf(true)
			continue
		case code.JumpEqual:
			if x := *s.a(w); short(x) {
				pc = pc.skip(3).jumpIf(x == *s.at(pc, 1))
				continue
			}
		case code.JumpNotEqual:
			if x := *s.a(w); short(x) {
				pc = pc.skip(3).jumpIf(x != *s.at(pc, 1))
				continue
			}
		case code.JumpLess:
			if x := *s.a(w); short(x) {
				pc = pc.skip(3).jumpIf(x < *s.at(pc, 1))
				continue
			}
		case code.JumpLessEqual:
			if x := *s.a(w); short(x) {
				pc = pc.skip(3).jumpIf(x <= *s.at(pc, 1))
				continue
			}
		case code.JumpGreater:
			if x := *s.a(w); short(x) {
				pc = pc.skip(3).jumpIf(x > *s.at(pc, 1))
				continue
			}
		case code.JumpGreaterEqual:
			if x := *s.a(w); short(x) {
				pc = pc.skip(3).jumpIf(x >= *s.at(pc, 1))
				continue
			}
		case code.JumpEqualImm:
			pc = pc.skip(3).jumpIf(*s.a(w) == pc.imm(1))
			continue
		case code.JumpNotEqualImm:
			pc = pc.skip(3).jumpIf(*s.a(w) != pc.imm(1))
			continue
		case code.JumpLessImm:
			pc = pc.skip(3).jumpIf(*s.a(w) < pc.imm(1))
			continue
		case code.JumpLessEqualImm:
			pc = pc.skip(3).jumpIf(*s.a(w) <= pc.imm(1))
			continue
		case code.JumpGreaterImm:
			pc = pc.skip(3).jumpIf(*s.a(w) > pc.imm(1))
			continue
		case code.JumpGreaterEqualImm:
			pc = pc.skip(3).jumpIf(*s.a(w) >= pc.imm(1))
			continue
		case code.JumpConst:
			pc = pc.skip(6).jumpIf(pc.passes(*s.a(w)))
			continue
		case code.Call:
			callee, depth := s.moved(int(pc.word(code.CallFrame))), m.depth+int(pc.word(code.CallLevels))
			if uintptr(callee.p) > m.lastFrame || uint(depth) >= uint(len(m.returns)) {
				break
			}
			arity, outside := int(pc.word(code.CallArity)), int64(0)
			for i := range arity {
				x := *s.at(pc, code.CallWords+i)
				*callee.slot(i), outside = x, outside|(x-num.MinShort)
			}
			if uint64(outside)>>62 == 0 {
				call := uint32(uintptr(pc.p)-uintptr(m.start.p)) / 4
				m.returns[depth], m.depth = returnPoint{call, call + uint32(code.CallWords+arity)}, depth
				pc, s = pc.skip(code.CallEntry+1).jumpIf(true), callee
				continue
			}
		case code.Return:
			if x := *s.a(w); short(x) && m.depth > 0 && m.depth < len(m.returns) {
				point := m.returns[m.depth]
				call := m.start.skip(int(point.call))
				m.depth -= int(call.word(code.CallLevels))
				pc, s = m.start.skip(int(point.resume)), s.moved(-int(call.word(code.CallFrame)))
				*s.a(call.word(0)) = x
				continue
			}

		case code.Element:
			if a, i := m.array(*s.at(pc, 1)), uint64(*s.at(pc, 2)); i < uint64(len(a)) && short(a[i]) {
				*s.a(w), pc = a[i], pc.skip(3)
				continue
			}
		case code.SetElement:
			if a, i, x := m.array(*s.a(w)), uint64(*s.at(pc, 1)), *s.at(pc, 2); i < uint64(len(a)) && short(x) {
				a[i], pc = x, pc.skip(3)
				continue
			}
		case code.SetElementImm:
			if a, i := m.array(*s.a(w)), uint64(*s.at(pc, 1)); i < uint64(len(a)) {
				a[i], pc = pc.imm(2), pc.skip(3)
				continue
			}
		case code.Length:
			*s.a(w), pc = int64(len(m.array(*s.at(pc, 1)))), pc.skip(2)
			continue

		case code.AddImmJump:
			if z := *s.at(pc, 5) + pc.imm(6); short(z) {
				*s.a(w) = z
				pc = pc.skip(9).jumpIf(pc.passes(z - *s.at(pc, 7)))
				continue
			}
		case code.AddImmJumpConst:
			if z := *s.at(pc, 5) + pc.imm(6); short(z) {
				*s.a(w) = z
				pc = pc.skip(8).jumpIf(pc.passes(z))
				continue
			}
		case code.AddJumpConst:
			if z := *s.at(pc, 5) + *s.at(pc, 6); short(z) {
				*s.a(w) = z
				pc = pc.skip(8).jumpIf(pc.passes(z))
				continue
			}
		case code.MulJump:
			if x, y := *s.a(w), *s.at(pc, 5); fits(x, y) {
				pc = pc.skip(8).jumpIf(pc.passes(x*y - *s.at(pc, 6)))
				continue
			}
		case code.RemJumpConst:
			if x, y := *s.at(pc, 5), *s.at(pc, 6); short(x) && short(y) && y != 0 {
				*s.a(w) = x % y
				pc = pc.skip(8).jumpIf(pc.passes(x % y))
				continue
			}
		case code.MaskJumpConst:
			if x := *s.a(w); short(x) {
				pc = pc.skip(7).jumpIf(pc.passes(x & pc.imm(5)))
				continue
			}
		case code.ElementJumpConst:
			if a, i := m.array(*s.a(w)), uint64(*s.at(pc, 5)); i < uint64(len(a)) {
				pc = pc.skip(7).jumpIf(pc.passes(a[i]))
				continue
			}
		case code.MaskSelect:
			x, p, z := *s.at(pc, 5), *s.at(pc, 7), *s.at(pc, 8)
			if pc.passes(x & pc.imm(6)) {
				z = p
			}
			if short(x) && (short(z) || z == num.Unset) {
				*s.a(w), pc = z, pc.skip(9)
				continue
			}
		case code.MulAdd:
			if x, y, z := *s.at(pc, 1), *s.at(pc, 2), *s.at(pc, 3); fits(x, y) && short(x*y+z) {
				*s.a(w), pc = x*y+z, pc.skip(4)
				continue
			}
		case code.MulImmAdd:
			if x, y, z := *s.at(pc, 1), pc.imm(2), *s.at(pc, 3); fits(x, y) && short(x*y+z) {
				*s.a(w), pc = x*y+z, pc.skip(4)
				continue
			}
		case code.MulImmAddImm:
			if x, y := *s.at(pc, 1), pc.imm(2); fits(x, y) {
				*s.a(w), pc = x*y+pc.imm(3), pc.skip(4)
				continue
			}
		case code.MulRem:
			x, y, d := *s.at(pc, 1), *s.at(pc, 2), *s.at(pc, 3)
			if fits(x, y) && short(d) && d != 0 {
				*s.a(w), pc = x*y%d, pc.skip(4)
				continue
			}
			m.wide = wideRemainder{x, y, 0, d, 4}
			goto wide
		case code.MulRemConst:
			x, y, r := *s.at(pc, 6), *s.at(pc, 7), pc.wide(3)
			if z := x * y; fits(x, y) {
				*s.a(w), pc = z-pc.quotient(int64(mulHigh(uint64(z), uint64(r)))-z>>63&r, z)*pc.wide(1), pc.skip(8)
				continue
			}
			m.wide = wideRemainder{x, y, 0, pc.wide(1), 8}
			goto wide
		case code.MulAddRem:
			x, y, z, d := *s.at(pc, 1), *s.at(pc, 2), *s.at(pc, 3), *s.at(pc, 4)
			if fits(x, y) && short(z) && short(d) && d != 0 {
				*s.a(w), pc = (x*y+z)%d, pc.skip(5)
				continue
			}
			m.wide = wideRemainder{x, y, z, d, 5}
			goto wide
		case code.MulAddRemConst:
			x, y, z, r := *s.at(pc, 6), *s.at(pc, 7), *s.at(pc, 8), pc.wide(3)
			if fits(x, y) && short(z) {
				z += x * y
				*s.a(w), pc = z-pc.quotient(int64(mulHigh(uint64(z), uint64(r)))-z>>63&r, z)*pc.wide(1), pc.skip(9)
				continue
			}
			m.wide = wideRemainder{x, y, z, pc.wide(1), 9}
			goto wide

		case code.Halt:
			m.halted = true
		}
		break

	wide:
		if r := &m.wide; natural(r.x, r.y) && natural(r.addend, r.divisor) {
			high, low := bits.Mul64(uint64(r.x), uint64(r.y))
			low, carry := bits.Add64(low, uint64(r.addend), 0)
			if high+carry < uint64(r.divisor) {
				_, z := bits.Div64(high+carry, low, uint64(r.divisor))
				*s.a(pc.word(0)), pc = int64(z), pc.skip(r.size)
				continue
			}
		}
		break
	}
	m.pc = int(uintptr(pc.p)-uintptr(m.start.p)) / 4
	m.base = int(uintptr(s.p)-uintptr(unsafe.Pointer(unsafe.SliceData(m.slots)))) / 8
	return fuel
}

// A wideRemainder is (x × y + addend) % divisor, for the instructions whose product may need 128 bits.
type wideRemainder struct {
	x, y, addend, divisor int64
	size                  int // of the instruction
}

package code

import "impvm/internal/ssa"

// The opcodes. Where several match the same code, the assembler takes the one with the most steps, then the
// one that needs the fewest constants in slots, then the first.
const (
	Move Op = iota
	Take
	TakeTwo
	Swap
	Const
	ConstWide
	ConstLong
	GetGlobal
	SetGlobal
	OrZero
	Require

	Add
	AddImm
	Sub
	SubFromImm
	Mul
	MulImm
	Div
	DivPower
	DivConst
	Rem
	RemPower
	RemConst
	Shift
	Mask
	And
	Or
	Compare
	CompareConst
	Select
	SelectConst

	// The conditional jumps follow the order of num's relations.

	Jump
	JumpEqual
	JumpNotEqual
	JumpLess
	JumpLessEqual
	JumpGreater
	JumpGreaterEqual
	JumpEqualImm
	JumpNotEqualImm
	JumpLessImm
	JumpLessEqualImm
	JumpGreaterImm
	JumpGreaterEqualImm
	JumpConst
	Call
	Return

	Element
	SetElement
	SetElementImm
	Length
	NewArray
	Release
	DeclareArray
	RequireArray

	Read
	ReadBool
	Print
	PrintBool
	PrintText
	Putc

	// Superinstructions.

	AddImmJump
	AddImmJumpConst
	AddJumpConst
	MulJump
	RemJumpConst
	MaskJumpConst
	ElementJumpConst
	MaskSelect
	MulAdd
	MulImmAdd
	MulImmAddImm
	MulRem
	MulRemConst
	MulAddRem
	MulAddRemConst

	// Halt is the last byte, so that the dispatch switch covers all of them and needs no range test.
	Halt Op = 255
)

type (
	kinds = []Kind
	steps = []Step
	of    = [4]Place
)

var table = [256]Info{
	Move:      {"move", kinds{Slot, Slot}, steps{{ssa.Copy, A, of{B}}}},
	Take:      {"take", kinds{Slot, Slot}, steps{{ssa.Take, A, of{B}}}},
	TakeTwo:   {"take.take", kinds{Slot, Slot, Slot, Slot}, steps{{ssa.Take, A, of{B}}, {ssa.Take, C, of{D}}}},
	Swap:      {"swap", kinds{Slot, Slot}, steps{{ssa.Take, T, of{A}}, {ssa.Take, A, of{B}}, {ssa.Take, B, of{T}}}},
	Const:     {"const", kinds{Slot, Imm}, steps{{ssa.Copy, A, of{B}}}},
	ConstWide: {"constwide", kinds{Slot, Wide}, steps{{ssa.Copy, A, of{B}}}},
	ConstLong: {"constlong", kinds{Slot, Long}, steps{{ssa.Copy, A, of{B}}}},
	GetGlobal: {"getglobal", kinds{Slot, Global}, steps{{ssa.Load, A, of{B}}}},
	SetGlobal: {"setglobal", kinds{Slot, Global}, steps{{ssa.Store, None, of{A, B}}}},
	OrZero:    {"orzero", kinds{Slot, Slot}, steps{{ssa.OrZero, A, of{B}}}},
	Require:   {"require", kinds{Slot, Slot}, steps{{ssa.Require, A, of{B}}}},

	Add:          {"add", kinds{Slot, Slot, Slot}, steps{{ssa.Add, A, of{B, C}}}},
	AddImm:       {"addi", kinds{Slot, Slot, Imm}, steps{{ssa.Add, A, of{B, C}}}},
	Sub:          {"sub", kinds{Slot, Slot, Slot}, steps{{ssa.Sub, A, of{B, C}}}},
	SubFromImm:   {"subi", kinds{Slot, Imm, Slot}, steps{{ssa.Sub, A, of{B, C}}}},
	Mul:          {"mul", kinds{Slot, Slot, Slot}, steps{{ssa.Mul, A, of{B, C}}}},
	MulImm:       {"muli", kinds{Slot, Slot, Imm}, steps{{ssa.Mul, A, of{B, C}}}},
	Div:          {"div", kinds{Slot, Slot, Slot}, steps{{ssa.Div, A, of{B, C}}}},
	DivPower:     {"divp", kinds{Slot, Slot, Power}, steps{{ssa.Div, A, of{B, C}}}},
	DivConst:     {"divk", kinds{Slot, Divisor, Slot}, steps{{ssa.Div, A, of{C, B}}}},
	Rem:          {"rem", kinds{Slot, Slot, Slot}, steps{{ssa.Rem, A, of{B, C}}}},
	RemPower:     {"remp", kinds{Slot, Slot, Power}, steps{{ssa.Rem, A, of{B, C}}}},
	RemConst:     {"remk", kinds{Slot, Divisor, Slot}, steps{{ssa.Rem, A, of{C, B}}}},
	Shift:        {"shift", kinds{Slot, Slot, Imm}, steps{{ssa.Shift, A, of{B, C}}}},
	Mask:         {"mask", kinds{Slot, Slot, Wide}, steps{{ssa.Mask, A, of{B, C}}}},
	And:          {"and", kinds{Slot, Slot, Slot}, steps{{ssa.And, A, of{B, C}}}},
	Or:           {"or", kinds{Slot, Slot, Slot}, steps{{ssa.Or, A, of{B, C}}}},
	Compare:      {"compare", kinds{Slot, Order, Slot, Slot}, steps{{ssa.Compare, A, of{C, D}}}},
	CompareConst: {"comparek", kinds{Slot, Test, Slot}, steps{{ssa.Compare, A, of{C, B}}}},
	Select:       {"select", kinds{Slot, Order, Slot, Slot, Slot, Slot}, steps{{ssa.Select, A, of{C, D, E, F}}}},
	SelectConst:  {"selectk", kinds{Slot, Test, Slot, Slot, Slot}, steps{{ssa.Select, A, of{C, B, D, E}}}},

	Jump:                {"jump", kinds{Target}, steps{{ssa.Jump, None, of{}}}},
	JumpEqual:           {"jeq", kinds{Slot, Slot, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpNotEqual:        {"jne", kinds{Slot, Slot, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpLess:            {"jlt", kinds{Slot, Slot, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpLessEqual:       {"jle", kinds{Slot, Slot, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpGreater:         {"jgt", kinds{Slot, Slot, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpGreaterEqual:    {"jge", kinds{Slot, Slot, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpEqualImm:        {"jeqi", kinds{Slot, Imm, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpNotEqualImm:     {"jnei", kinds{Slot, Imm, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpLessImm:         {"jlti", kinds{Slot, Imm, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpLessEqualImm:    {"jlei", kinds{Slot, Imm, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpGreaterImm:      {"jgti", kinds{Slot, Imm, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpGreaterEqualImm: {"jgei", kinds{Slot, Imm, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	JumpConst:           {"jk", kinds{Slot, Test, Target}, steps{{ssa.Branch, None, of{A, B}}}},
	Call:                {"call", kinds{Slot, Target, Count, Count, Count}, steps{{ssa.Call, A, of{}}}},
	Return:              {"return", kinds{Slot}, steps{{ssa.Return, None, of{A}}}},
	Halt:                {"halt", kinds{}, steps{{ssa.Halt, None, of{}}}},

	Element:       {"get", kinds{Slot, Slot, Slot}, steps{{ssa.Element, A, of{B, C}}}},
	SetElement:    {"set", kinds{Slot, Slot, Slot}, steps{{ssa.SetElement, None, of{A, B, C}}}},
	SetElementImm: {"seti", kinds{Slot, Slot, Imm}, steps{{ssa.SetElement, None, of{A, B, C}}}},
	Length:        {"length", kinds{Slot, Slot}, steps{{ssa.Length, A, of{B}}}},
	NewArray:      {"newarray", kinds{Slot, Slot}, steps{{ssa.NewArray, A, of{B}}}},
	Release:       {"release", kinds{Slot}, steps{{ssa.Release, None, of{A}}}},
	DeclareArray:  {"declarearray", kinds{Slot, Imm}, steps{{ssa.DeclareArray, None, of{B, A}}}},
	RequireArray:  {"requirearray", kinds{Imm}, steps{{ssa.RequireArray, None, of{A}}}},

	Read:      {"read", kinds{Slot}, steps{{ssa.Read, A, of{}}}},
	ReadBool:  {"readbool", kinds{Slot}, steps{{ssa.ReadBool, A, of{}}}},
	Print:     {"print", kinds{Slot}, steps{{ssa.Print, None, of{A}}}},
	PrintBool: {"printbool", kinds{Slot}, steps{{ssa.PrintBool, None, of{A}}}},
	PrintText: {"printtext", kinds{Text}, steps{{ssa.PrintText, None, of{A}}}},
	Putc:      {"putc", kinds{Slot}, steps{{ssa.Putc, None, of{A}}}},

	AddImmJump:       {"addi.j", kinds{Slot, Order, Slot, Imm, Slot, Target}, steps{{ssa.Add, A, of{C, D}}, {ssa.Branch, None, of{A, E}}}},
	AddImmJumpConst:  {"addi.jk", kinds{Slot, Test, Slot, Imm, Target}, steps{{ssa.Add, A, of{C, D}}, {ssa.Branch, None, of{A, B}}}},
	AddJumpConst:     {"add.jk", kinds{Slot, Test, Slot, Slot, Target}, steps{{ssa.Add, A, of{C, D}}, {ssa.Branch, None, of{A, B}}}},
	MulJump:          {"mul.j", kinds{Slot, Order, Slot, Slot, Target}, steps{{ssa.Mul, T, of{A, C}}, {ssa.Branch, None, of{T, D}}}},
	RemJumpConst:     {"rem.jk", kinds{Slot, Test, Slot, Slot, Target}, steps{{ssa.Rem, A, of{C, D}}, {ssa.Branch, None, of{A, B}}}},
	MaskJumpConst:    {"mask.jk", kinds{Slot, Test, Imm, Target}, steps{{ssa.Mask, T, of{A, C}}, {ssa.Branch, None, of{T, B}}}},
	ElementJumpConst: {"get.jk", kinds{Slot, Test, Slot, Target}, steps{{ssa.Element, T, of{A, C}}, {ssa.Branch, None, of{T, B}}}},
	MaskSelect:       {"mask.selectk", kinds{Slot, Test, Slot, Imm, Slot, Slot}, steps{{ssa.Mask, T, of{C, D}}, {ssa.Select, A, of{T, B, E, F}}}},
	MulAdd:           {"mul.add", kinds{Slot, Slot, Slot, Slot}, steps{{ssa.Mul, T, of{B, C}}, {ssa.Add, A, of{T, D}}}},
	MulImmAdd:        {"muli.add", kinds{Slot, Slot, Imm, Slot}, steps{{ssa.Mul, T, of{B, C}}, {ssa.Add, A, of{T, D}}}},
	MulImmAddImm:     {"muli.addi", kinds{Slot, Slot, Imm, Imm}, steps{{ssa.Mul, T, of{B, C}}, {ssa.Add, A, of{T, D}}}},
	MulRem:           {"mul.rem", kinds{Slot, Slot, Slot, Slot}, steps{{ssa.Mul, T, of{B, C}}, {ssa.Rem, A, of{T, D}}}},
	MulRemConst:      {"mul.remk", kinds{Slot, Divisor, Slot, Slot}, steps{{ssa.Mul, T, of{C, D}}, {ssa.Rem, A, of{T, B}}}},
	MulAddRem:        {"mul.add.rem", kinds{Slot, Slot, Slot, Slot, Slot}, steps{{ssa.Mul, T, of{B, C}}, {ssa.Add, T, of{T, D}}, {ssa.Rem, A, of{T, E}}}},
	MulAddRemConst:   {"mul.add.remk", kinds{Slot, Divisor, Slot, Slot, Slot}, steps{{ssa.Mul, T, of{C, D}}, {ssa.Add, T, of{T, E}}, {ssa.Rem, A, of{T, B}}}},
}

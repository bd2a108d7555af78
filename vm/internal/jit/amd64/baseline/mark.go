package baseline

import "impvm/vm/internal/jit/amd64/x86"

// marking is what the compiler notes for listings and for the checkers, which read its code.
type marking struct {
	keepsMarks bool
	marks      []mark
	markedAt   int       // the assembler's Size at the last mark, or -1 once that is closed
	redefined  resultSet // by the step of the last mark
	unseen     resultSet // redefined since the last mark that has code
	stubs      int       // the offset of the code that belongs to no step
}

// machineCode has the decoded instruction at each offset where one starts.
type machineCode []*x86.Decoded

func (c *Compiler) readBack() machineCode {
	code := make(machineCode, c.image.Text)
	for offset := 0; offset < len(code); offset += code[offset].Size {
		code[offset] = new(x86.Decode(c.image.Code, offset))
	}
	return code
}

// A mark says where the code of a step is, and what the compiler believes at its start.
type mark struct {
	offset, size int
	pc, step     int
	state
	isWhole     bool // no result is only in a register
	isConverted bool // it is a branch, and both arms follow
	results     []markedResult
	cases       []x86.Label // of a jump table
}

type markedResult struct {
	index, line int
	isNew       bool
}

func (c *Compiler) openMark(step int, isWhole bool) {
	c.closeMark()
	m := mark{offset: c.asm.Len(), pc: c.in.pc, step: step, state: c.state, isWhole: isWhole}
	for rest := c.forwarded; rest != 0; rest &= rest - 1 {
		if i := rest.first(); !c.results[i].isConstant() {
			m.results = append(m.results, markedResult{i, c.results[i].line, c.unseen>>i&1 != 0})
		}
	}
	c.marks, c.markedAt = append(c.marks, m), c.asm.Size()
}

func (c *Compiler) closeMark() {
	if len(c.marks) == 0 || c.markedAt < 0 {
		return
	}
	m := &c.marks[len(c.marks)-1]
	m.size, c.markedAt = c.asm.Size()-c.markedAt, -1
	if m.size > 0 {
		c.unseen = 0
	}
	c.unseen, c.redefined = c.unseen|c.redefined, 0
}

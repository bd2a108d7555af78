// These loops take one to two cycles a word, because the carries stay in the flags from the first word to the
// last. So nothing else in them may touch the carry flag: they count with LEA and DEC.
//
// DI is z, SI is x, DX is y, R10 is what a product is added to, and R12 is the index. R11 is 0.

// EACH_WORD runs STEP for CX words: CX % 4 singly, and then four a round. A step takes the word that a product
// carries in one register, and leaves it in another. It ends in BX. The last four arguments name labels.
#define EACH_WORD(START, STEP, PAUSE, single, fours, four, done) \
	MOVQ CX, R9; SHRQ $2, R9; INCQ R9; XORL R12, R12; XORL BX, BX; XORL R11, R11; \
	ANDQ $3, CX; START; JZ fours; \
single: \
	STEP(0, BX, R8); PAUSE(R8); LEAQ 1(R12), R12; DECQ CX; JNZ single; \
fours: \
	DECQ R9; JZ done; \
four: \
	STEP(0, BX, R8); STEP(8, R8, BX); STEP(16, BX, R8); STEP(24, R8, BX); \
	PAUSE(BX); LEAQ 4(R12), R12; DECQ R9; JNZ four; \
done:

#define AT(i, base) i(base)(R12*8)
#define NOTHING(high)

#define ADD(i, in, out) MOVQ AT(i, SI), AX; ADCQ AT(i, DX), AX; MOVQ AX, AT(i, DI)
#define SUB(i, in, out) MOVQ AT(i, SI), AX; SBBQ AT(i, DX), AX; MOVQ AX, AT(i, DI)

// PRODUCT leaves the next word of x × y in AX. It carries in the overflow flag, which FOLD saves from a DEC.
#define PRODUCT(i, in, out) MULXQ AT(i, SI), AX, out; ADOXQ in, AX
#define FOLD(high) ADOXQ R11, high; MOVQ high, BX

#define MUL(i, in, out) PRODUCT(i, in, out); MOVQ AX, AT(i, DI)
#define ADD_MUL(i, in, out) PRODUCT(i, in, out); ADCXQ AT(i, DI), AX; MOVQ AX, AT(i, DI)

// Nothing subtracts without touching the overflow flag, but a - p is a + ^p + 1.
#define SUB_MUL(i, in, out) PRODUCT(i, in, out); NOTQ AX; ADCXQ AT(i, R10), AX; MOVQ AX, AT(i, DI)
#define SUBTRACT_PRODUCT EACH_WORD(STC, SUB_MUL, FOLD, single, fours, four, done); SBBQ $-1, BX

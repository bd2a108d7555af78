#include "go_asm.h"
#include "textflag.h"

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

#define LOAD MOVQ z+0(FP), DI; MOVQ x+8(FP), SI; MOVQ y+16(FP), DX; MOVQ n+24(FP), CX

TEXT ·addAssembly(SB), NOSPLIT, $0-40
	LOAD
	EACH_WORD(CLC, ADD, NOTHING, single, fours, four, done)
	SETCS BX
	MOVQ  BX, carry+32(FP)
	RET

// sumAssembly goes on with the rest of the words of x, and stores the carry.
TEXT ·sumAssembly(SB), NOSPLIT, $0-48
	LOAD
	MOVQ words+32(FP), R10
	SUBQ CX, R10
	INCQ R10
	EACH_WORD(CLC, ADD, NOTHING, single, fours, four, done)
	JMP  next

rest:
	MOVQ AT(0, SI), AX
	ADCQ $0, AX
	MOVQ AX, AT(0, DI)
	INCQ R12

next:
	DECQ  R10
	JNZ   rest
	SETCS BX
	MOVQ  BX, AT(0, DI)
	ADDQ  BX, R12
	MOVQ  R12, length+40(FP)
	RET

TEXT ·subAssembly(SB), NOSPLIT, $0-40
	LOAD
	EACH_WORD(CLC, SUB, NOTHING, single, fours, four, done)
	SETCS BX
	MOVQ  BX, carry+32(FP)
	RET

TEXT ·subMulAssembly(SB), NOSPLIT, $0-48
	LOAD
	MOVQ from+32(FP), R10
	SUBTRACT_PRODUCT
	MOVQ BX, borrow+40(FP)
	RET

// R13 walks along y, and R14 counts its words.
TEXT ·mulAssembly(SB), NOSPLIT, $0-40
	LOAD
	MOVQ DX, R13
	MOVQ (R13), DX
	MOVQ rows+32(FP), R14
	EACH_WORD(CLC, MUL, FOLD, firstSingle, firstFours, firstFour, firstDone)
	JMP  next

row:
	ADDQ $8, DI
	ADDQ $8, R13
	MOVQ (R13), DX
	MOVQ R12, CX
	EACH_WORD(CLC, ADD_MUL, FOLD, single, fours, four, done)
	ADCQ $0, BX

next:
	MOVQ BX, AT(0, DI)
	DECQ R14
	JNZ  row
	RET

// divideAssembly is leading.divideRows. DI is the window, SI the divisor and R13 its length. R14 counts the rows,
// and R15 points at the leading words.
TEXT ·divideAssembly(SB), NOSPLIT, $0-40
	MOVQ window+0(FP), DI
	MOVQ y+8(FP), SI
	MOVQ n+16(FP), R13
	MOVQ rows+24(FP), R14
	MOVQ d+32(FP), R15

row:
	// BX, R8 and R9 are the window's leading words. If y has two, the bits shifted into R9 do not matter.
	MOVQ    leading_shift(R15), CX
	MOVQ    (DI)(R13*8), BX
	MOVQ    -8(DI)(R13*8), R8
	MOVQ    -16(DI)(R13*8), R9
	LEAQ    -3(R13), AX
	CMPQ    R13, $3
	ADCQ    $0, AX
	MOVQ    (DI)(AX*8), AX
	SHLQ    CX, R8, BX
	SHLQ    CX, R9, R8
	SHLQ    CX, AX, R9
	MOVQ    leading_high(R15), R11
	MOVQ    leading_low(R15), R12
	CMPQ    R8, R12
	MOVQ    BX, AX
	SBBQ    R11, AX
	JCC     largest

	// leading.estimate, with the quotient in DX, its fraction in CX, and the remainder in R8 and R9.
	MOVQ    BX, DX
	MULXQ   leading_reciprocal(R15), CX, DX
	ADDQ    R8, CX
	ADCQ    BX, DX
	SUBQ    R12, R9
	SBBQ    R11, R8
	MULXQ   R12, AX, BX
	MOVQ    R11, R10
	IMULQ   DX, R10
	SUBQ    R10, R8
	SUBQ    AX, R9
	SBBQ    BX, R8
	MOVQ    R9, AX
	MOVQ    R8, BX
	ADDQ    R12, AX
	ADCQ    R11, BX
	CMPQ    R8, CX
	CMOVQCC AX, R9
	CMOVQCC BX, R8
	ADCQ    $0, DX
	CMPQ    R9, R12
	SBBQ    R11, R8
	JCC     tooSmall

subtract:
	MOVQ DI, R10
	MOVQ R13, CX
	SUBTRACT_PRODUCT
	CMPQ BX, AT(0, DI)
	JHI  tooLarge

next:
	MOVQ DX, AT(0, DI)
	SUBQ $8, DI
	DECQ R14
	JNZ  row
	RET

largest:
	MOVQ $-1, DX
	JMP  subtract

tooSmall:
	INCQ DX
	JMP  subtract

tooLarge:
	LEAQ -1(DX), R10
	MOVQ DI, DX
	MOVQ R13, CX
	EACH_WORD(CLC, ADD, NOTHING, backSingle, backFours, backFour, backDone)
	MOVQ R10, DX
	JMP  next

// EACH_VECTOR combines eight words a round. Z1 is their result without carries between them, K1 has a bit for each
// word that makes a carry, and K2 for each that would pass one on. One scalar addition ripples them through BX.
#define EACH_VECTOR(COMBINE, CORRECT) \
	VPTERNLOGQ $0xff, Z7, Z7, Z7; \
round: \
	VMOVDQU64 (SI), Z0; COMBINE; \
	KMOVW K1, AX; KMOVW K2, R8; LEAL (R8)(AX*2), AX; ADDL AX, BX; XORL BX, R8; SHRL $8, BX; KMOVW R8, K1; \
	CORRECT Z7, Z1, K1, Z1; VMOVDQU64 Z1, (DI); \
	ADDQ $64, DI; ADDQ $64, SI; ADDQ $64, DX; SUBQ $8, CX; JNZ round; \
	VZEROUPPER

#define ADD_VECTOR VPADDQ (DX), Z0, Z1; VPCMPUQ $1, Z0, Z1, K1; VPCMPEQQ Z7, Z1, K2
#define SUB_VECTOR VPSUBQ (DX), Z0, Z1; VPCMPUQ $1, Z1, Z0, K1; VPTESTNMQ Z1, Z1, K2

TEXT ·addVectors(SB), NOSPLIT, $0-48
	LOAD
	MOVQ carryIn+32(FP), BX
	EACH_VECTOR(ADD_VECTOR, VPSUBQ)
	MOVQ BX, carry+40(FP)
	RET

TEXT ·subVectors(SB), NOSPLIT, $0-48
	LOAD
	MOVQ carryIn+32(FP), BX
	EACH_VECTOR(SUB_VECTOR, VPADDQ)
	MOVQ BX, carry+40(FP)
	RET

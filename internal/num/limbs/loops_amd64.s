#include "textflag.h"

// These loops take about a cycle a word, because the carries stay in the flags from the first word to the last.
// So nothing else in them may touch the flags: they count with LEA and test with JRCXZ.
//
// DI is z, SI is x, DX is y, and BX is the word that a product carries.

// EACH_WORD runs STEP for the n words: n % 4 singly, and then four a round. JRCXZ reaches only 127 bytes.
#define EACH_WORD(STEP, ADVANCE) \
	MOVQ CX, R9; ANDQ $3, CX; SHRQ $2, R9; XORL BX, BX; JMP testSingle; \
single: \
	STEP(0); ADVANCE(8); LEAQ -1(CX), CX; \
testSingle: \
	JCXZQ fours; JMP single; \
fours: \
	MOVQ R9, CX; JMP testFour; \
four: \
	STEP(0); STEP(8); STEP(16); STEP(24); ADVANCE(32); LEAQ -1(CX), CX; \
testFour: \
	JCXZQ done; JMP four; \
done: \
	MOVL $0, AX

#define ADVANCE_TWO(n) LEAQ n(DI), DI; LEAQ n(SI), SI
#define ADVANCE_THREE(n) ADVANCE_TWO(n); LEAQ n(DX), DX

#define ADD(i) MOVQ i(SI), AX; ADCQ i(DX), AX; MOVQ AX, i(DI)
#define SUB(i) MOVQ i(SI), AX; SBBQ i(DX), AX; MOVQ AX, i(DI)

// PRODUCT leaves the next word of x × y in AX, and uses the carry flag alone.
#define PRODUCT(i) MULXQ i(SI), AX, R8; ADCXQ BX, AX; MOVQ R8, BX
#define MUL(i) PRODUCT(i); MOVQ AX, i(DI)
#define ADD_MUL(i) PRODUCT(i); ADOXQ i(DI), AX; MOVQ AX, i(DI)

// Nothing subtracts with the overflow flag alone, but z - p is ^(^z + p).
#define SUB_MUL(i) PRODUCT(i); MOVQ i(DI), R8; NOTQ R8; ADOXQ R8, AX; NOTQ AX; MOVQ AX, i(DI)

#define LOAD MOVQ z+0(FP), DI; MOVQ x+8(FP), SI; MOVQ y+16(FP), DX; MOVQ n+24(FP), CX

TEXT ·addAssembly(SB), NOSPLIT, $0-40
	LOAD
	EACH_WORD(ADD, ADVANCE_THREE)
	ADCQ AX, BX
	MOVQ BX, carry+32(FP)
	RET

TEXT ·subAssembly(SB), NOSPLIT, $0-40
	LOAD
	EACH_WORD(SUB, ADVANCE_THREE)
	ADCQ AX, BX
	MOVQ BX, carry+32(FP)
	RET

TEXT ·mulAssembly(SB), NOSPLIT, $0-40
	LOAD
	EACH_WORD(MUL, ADVANCE_TWO)
	ADCXQ AX, BX
	MOVQ  BX, carry+32(FP)
	RET

TEXT ·addMulAssembly(SB), NOSPLIT, $0-40
	LOAD
	EACH_WORD(ADD_MUL, ADVANCE_TWO)
	ADCXQ AX, BX
	ADOXQ AX, BX
	MOVQ  BX, carry+32(FP)
	RET

TEXT ·subMulAssembly(SB), NOSPLIT, $0-40
	LOAD
	EACH_WORD(SUB_MUL, ADVANCE_TWO)
	ADCXQ AX, BX
	ADOXQ AX, BX
	MOVQ  BX, carry+32(FP)
	RET

// EACH_VECTOR combines eight words a round. Z1 is their result without carries between them, K1 has a bit for each
// word that makes a carry, and K2 for each that would pass one on. One scalar addition ripples them through BX.
#define EACH_VECTOR(COMBINE, CORRECT) \
	VPTERNLOGQ $0xff, Z7, Z7, Z7; \
round: \
	VMOVDQU64 (SI), Z0; COMBINE; \
	KMOVW K1, AX; KMOVW K2, R8; LEAL (R8)(AX*2), AX; ADDL AX, BX; XORL BX, R8; SHRL $8, BX; KMOVW R8, K1; \
	CORRECT Z7, Z1, K1, Z1; VMOVDQU64 Z1, (DI); \
	ADVANCE_THREE(64); SUBQ $8, CX; JNZ round; \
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

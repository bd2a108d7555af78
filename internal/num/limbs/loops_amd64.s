#include "go_asm.h"
#include "textflag.h"
#include "loops_amd64.h"

#define LOAD MOVQ z+0(FP), DI; MOVQ x+8(FP), SI; MOVQ y+16(FP), DX; MOVQ n+24(FP), CX

TEXT ·addAssembly(SB), NOSPLIT, $0-40
	LOAD
	EACH_WORD(CLC, ADD, NOTHING, single, fours, four, done)
	SETCS BX
	MOVQ  BX, carry+32(FP)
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

TEXT ·mulAssembly(SB), NOSPLIT, $0-40
	LOAD
	MOVQ rows+32(FP), R14
	JMP  ·mulRows(SB)

// R13 walks along y, and R14 counts its words.
TEXT ·mulRows(SB), NOSPLIT, $0
	MOVQ DX, R13
	MOVQ (R13), DX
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

TEXT ·divideAssembly(SB), NOSPLIT, $0-40
	MOVQ window+0(FP), DI
	MOVQ y+8(FP), SI
	MOVQ n+16(FP), R13
	MOVQ rows+24(FP), R14
	MOVQ d+32(FP), R15
	JMP  ·divideRows(SB)

// divideRows is leading's method of that name. DI is the window, SI the divisor and R13 its length. R14 counts the
// rows, and R15 points at the leading words.
TEXT ·divideRows(SB), NOSPLIT, $0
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

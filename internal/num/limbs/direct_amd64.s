#include "go_asm.h"
#include "textflag.h"
#include "loops_amd64.h"

// The direct kernels; direct.go has their calling convention. Each follows the Kernel of the same name, and
// keeps the sign of its result in X0.

GLOBL ·direct(SB), NOPTR, $Direct__size
DATA ·direct+Direct_Add(SB)/8, $add<>(SB)
DATA ·direct+Direct_Sub(SB)/8, $sub<>(SB)
DATA ·direct+Direct_Mul(SB)/8, $mul<>(SB)
DATA ·direct+Direct_Quo(SB)/8, $quo<>(SB)
DATA ·direct+Direct_Rem(SB)/8, $rem<>(SB)

// A quadratic kernel refuses more products of words than this.
#define MOST_PRODUCTS 600

// OPERANDS leaves the words of z, x and y in DI, SI and DX, the lengths of x and y in R10 and CX, and z in R15.
#define OPERANDS \
	MOVQ DI, R15; MOVQ Header_Length(SI), R10; MOVQ Header_Length(DX), CX; \
	MOVQ Header_Words(DI), DI; MOVQ Header_Words(SI), SI; MOVQ Header_Words(DX), DX; \
	MOVQ R10, AX; IMULQ CX, AX; TESTQ AX, AX; JZ refuse

// SIGNS leaves 1 in R8 if x is negative, and in R9 if y is.
#define SIGNS MOVBLZX Header_Negative(SI), R8; MOVBLZX Header_Negative(DX), R9
#define SIGN_OF_PRODUCT SIGNS; XORL R9, R8; MOVQ R8, X0

#define LONGER_FIRST CMPQ R10, CX; JGE ordered; XCHGQ R10, CX; XCHGQ SI, DX; ordered:

// ROOM_BEYOND wants z to hold more than so many words.
#define ROOM_BEYOND(length) CMPQ length, Header_Capacity(R15); JGE refuse

// RIPPLE takes the carry through the rest of x, and leaves it in BX. In place it stops with the carry.
#define RIPPLE(OP) \
	SETCS BX; CMPQ R12, R10; JEQ rippled; \
ripple: \
	MOVQ AT(0, SI), AX; OP BX, AX; SETCS BX; MOVQ AX, AT(0, DI); INCQ R12; \
	CMPQ R12, R10; JEQ rippled; MOVQ SI, AX; XORQ DI, AX; ORQ BX, AX; JNZ ripple; \
rippled:

// COPY moves R12 words from SI to DI.
#define COPY(word, test) \
	XORL CX, CX; JMP test; \
word: \
	MOVQ (SI)(CX*8), AX; MOVQ AX, (DI)(CX*8); INCQ CX; \
test: \
	CMPQ CX, R12; JLT word

// FINISH gives z the R12 words at DI, of which the last is in AX.
#define FINISH \
	MOVQ R12, Header_Length(R15); MOVQ X0, CX; MOVB CX, Header_Negative(R15); \
	MOVQ $-1, CX; CMPQ R12, $1; CMOVQHI CX, AX; RET

#define REFUSE refuse: XORL R15, R15; RET

// trim finishes a result that may end in zeros.
TEXT trim<>(SB), NOSPLIT|NOFRAME, $0
	XORL AX, AX
	JMP  test

word:
	MOVQ  AT(-8, DI), AX
	TESTQ AX, AX
	JNZ   done
	DECQ  R12

test:
	TESTQ R12, R12
	JNZ   word
	PXOR  X0, X0

done:
	FINISH

// deliver finishes a result that lies at SI.
TEXT deliver<>(SB), NOSPLIT|NOFRAME, $0
	MOVQ Header_Words(R15), DI
	COPY(word, test)
	JMP  trim<>(SB)

TEXT sub<>(SB), NOSPLIT|NOFRAME, $0
	SIGNS
	MOVQ R8, X0
	CMPL R8, R9
	JNE  opposite
	JMP  difference<>(SB)

opposite:
	JMP sum<>(SB)

TEXT add<>(SB), NOSPLIT|NOFRAME, $0
	SIGNS
	MOVQ R8, X0
	CMPL R8, R9
	JNE  opposite
	JMP  sum<>(SB)

opposite:
	JMP difference<>(SB)

TEXT sum<>(SB), NOSPLIT|NOFRAME, $0
	OPERANDS
	LONGER_FIRST
	ROOM_BEYOND(R10)
	EACH_WORD(CLC, ADD, NOTHING, single, fours, four, done)
	RIPPLE(ADDQ)
	MOVQ BX, (DI)(R10*8)
	LEAQ (R10)(BX*1), R12
	FINISH
	REFUSE

// difference takes the smaller magnitude from the larger. R8 is the sign of x.
TEXT difference<>(SB), NOSPLIT|NOFRAME, $0
	OPERANDS
	CMPQ R10, CX
	JGT  subtract
	JLT  exchange
	MOVQ CX, R12

compare:
	MOVQ AT(-8, SI), AX
	CMPQ AX, AT(-8, DX)
	JHI  subtract
	JCS  exchange
	DECQ R12
	JNZ  compare

exchange:
	XCHGQ R10, CX
	XCHGQ SI, DX
	XORL  $1, R8
	MOVQ  R8, X0

subtract:
	ROOM_BEYOND(R10)
	EACH_WORD(CLC, SUB, NOTHING, single, fours, four, done)
	RIPPLE(SUBQ)
	MOVQ R10, R12
	JMP  trim<>(SB)
	REFUSE

TEXT mul<>(SB), NOSPLIT|NOFRAME, $0
	SIGN_OF_PRODUCT
	OPERANDS
	CMPQ  AX, $MOST_PRODUCTS
	JGT   refuse
	LONGER_FIRST
	LEAQ  -1(R10)(CX*1), AX
	ROOM_BEYOND(AX)
	MOVQ  CX, R14
	MOVQ  R10, CX
	ADDQ  R14, R10
	CMPQ  R14, $1
	JEQ   apart
	CMPQ  R10, $4
	JEQ   small
	CMPQ DI, SI
	JEQ  overlapping
	CMPQ DI, DX
	JEQ  overlapping

apart:
	CALL ·mulRows(SB)
	MOVQ Header_Words(R15), DI
	MOVQ R10, R12
	JMP  trim<>(SB)

overlapping:
	LEAQ  Workspace_scratch(BX), DI
	PUSHQ DI
	CALL  ·mulRows(SB)
	POPQ  SI
	MOVQ  R10, R12
	JMP   deliver<>(SB)

small: // two words by two
	MOVQ  8(DX), R13
	MOVQ  (DX), DX
	MULXQ (SI), R8, R9
	MULXQ 8(SI), AX, R11
	ADDQ  AX, R9
	ADCQ  $0, R11
	MOVQ  R13, DX
	MULXQ (SI), AX, BX
	MULXQ 8(SI), CX, R13
	ADDQ  AX, R9
	ADCQ  BX, R11
	ADCQ  $0, R13
	ADDQ  CX, R11
	ADCQ  $0, R13
	MOVQ  R8, (DI)
	MOVQ  R9, 8(DI)
	MOVQ  R11, 16(DI)
	MOVQ  R13, 24(DI)
	MOVQ  R10, R12
	JMP   trim<>(SB)
	REFUSE

// The divisions share their code. R14 says whether the quotient is wanted, and R13 is the length of y.

TEXT quo<>(SB), NOSPLIT|NOFRAME, $0
	SIGN_OF_PRODUCT
	MOVL $1, R14
	JMP  divide<>(SB)

TEXT rem<>(SB), NOSPLIT|NOFRAME, $0
	SIGNS
	MOVQ R8, X0
	XORL R14, R14
	JMP  divide<>(SB)

TEXT divide<>(SB), NOSPLIT|NOFRAME, $0
	OPERANDS
	MOVQ  CX, R13
	ROOM_BEYOND(R10)
	ROOM_BEYOND(R13)
	CMPQ  R10, R13
	JLT   smaller
	MOVQ  -8(DX)(R13*8), R11
	LEAQ  -1(R11), R8
	TESTQ R8, R11
	JNZ   notPower

lower:
	DECQ CX
	JZ   power
	CMPQ -8(DX)(CX*8), $0
	JEQ  lower

notPower:
	CMPQ R13, $1
	JEQ  oneWord
	JMP  divideByWords<>(SB)

oneWord:
	JMP divideByWord<>(SB)

smaller:
	XORL    R12, R12
	TESTQ   R14, R14
	CMOVQEQ R10, R12
	JMP     deliver<>(SB)

power:
	TESTQ R14, R14
	JNZ   shift
	MOVQ  R13, R12
	COPY(word, test)
	ANDQ  R8, AX
	MOVQ  AX, AT(-8, DI)
	JMP   trim<>(SB)

shift:
	BSFQ R11, CX
	MOVQ CX, R8
	NOTL R8
	LEAQ -8(SI)(R13*8), SI
	SUBQ R13, R10
	XORL R12, R12

join:
	SHRXQ CX, AT(0, SI), AX
	INCQ  R12
	CMPQ  R12, R10
	JGT   last
	MOVQ  AT(0, SI), DX
	ADDQ  DX, DX
	SHLXQ R8, DX, DX
	ORQ   DX, AX
	MOVQ  AX, AT(-8, DI)
	JMP   join

last:
	MOVQ AX, AT(-8, DI)
	JMP  trim<>(SB)
	REFUSE

// divideByWord refuses what is long enough to be folded. R11 is the divisor.
TEXT divideByWord<>(SB), NOSPLIT|NOFRAME, $0
	CMPQ R10, $const_unfoldedWords
	JGT  refuse
	XORL DX, DX
	MOVQ R10, CX

digit:
	MOVQ -8(SI)(CX*8), AX
	DIVQ R11
	MOVQ AX, Workspace_scratch(BX)(CX*8)
	DECQ CX
	JNZ  digit
	MOVQ DX, Workspace_scratch(BX)
	JMP  pick<>(SB)
	REFUSE

// divideByWords tries smallQuo, and then refuses a divisor that the Workspace has not prepared. R9 points at y, and
// R11 and R12 become its leading words.
TEXT divideByWords<>(SB), NOSPLIT|NOFRAME, $0
	MOVQ DX, R9
	BSRQ R11, CX
	XORL $63, CX
	MOVQ -16(R9)(R13*8), R12
	SHLQ CX, R12, R11
	XORL DX, DX
	MOVQ R10, AX
	SUBQ R13, AX
	JZ   estimate
	CMPQ AX, $1
	JNE  rows
	MOVQ (SI)(R13*8), DX
	CMPQ DX, -8(R9)(R13*8)
	JCC  rows

estimate:
	MOVQ  -8(SI)(R13*8), AX
	MOVQ  -16(SI)(R13*8), R8
	SHLQ  CX, AX, DX
	SHLQ  CX, R8, AX
	DIVQ  R11
	CMPQ  DX, AX
	JCS   rows
	TESTQ R14, R14
	JZ    subtract
	MOVQ  AX, (DI)
	MOVL  $1, R12
	JMP   trim<>(SB)

subtract:
	MOVQ AX, DX
	MOVQ SI, R10
	MOVQ R9, SI
	MOVQ R13, CX
	SUBTRACT_PRODUCT
	JMP  trim<>(SB)

rows:
	XORL AX, AX
	CMPQ R13, $2
	JEQ  prepared
	MOVQ -24(R9)(R13*8), AX

prepared:
	SHLQ  CX, AX, R12
	CMPQ  R11, (Workspace_leading+leading_high)(BX)
	JNE   refuse
	CMPQ  R12, (Workspace_leading+leading_low)(BX)
	JNE   refuse
	MOVQ  R10, R8
	SUBQ  R13, R8
	MOVQ  R8, AX
	IMULQ R13, AX
	CMPQ  AX, $MOST_PRODUCTS
	JGT   refuse
	MOVQ  CX, (Workspace_leading+leading_shift)(BX)
	LEAQ  Workspace_scratch(BX), DI
	MOVQ  R10, R12
	COPY(word, test)
	MOVQ  $0, AT(0, DI)
	CMPQ  AX, -8(R9)(R13*8)
	SBBQ  $-1, R8 // the number of rows
	JZ    divided
	PUSHQ R15
	PUSHQ R14
	PUSHQ R10
	PUSHQ BX
	MOVQ  R8, R14
	LEAQ  -8(DI)(R14*8), DI
	MOVQ  R9, SI
	LEAQ  Workspace_leading(BX), R15
	CALL  ·divideRows(SB)
	POPQ  BX
	POPQ  R10
	POPQ  R14
	POPQ  R15

divided:
	JMP pick<>(SB)
	REFUSE

// pick delivers the remainder, which is the first R13 words of the scratch storage, or the quotient that follows it.
TEXT pick<>(SB), NOSPLIT|NOFRAME, $0
	LEAQ  Workspace_scratch(BX), SI
	MOVQ  R13, R12
	TESTQ R14, R14
	JZ    picked
	LEAQ  (SI)(R13*8), SI
	LEAQ  1(R10), R12
	SUBQ  R13, R12

picked:
	JMP deliver<>(SB)

TEXT ·CallDirect(SB), NOSPLIT, $8-49
	MOVQ  kernel+0(FP), AX
	MOVQ  z+8(FP), DI
	MOVQ  x+16(FP), SI
	MOVQ  y+24(FP), DX
	MOVQ  w+32(FP), BX
	CALL  AX
	MOVQ  AX, word+40(FP)
	TESTQ R15, R15
	SETNE done+48(FP)
	RET

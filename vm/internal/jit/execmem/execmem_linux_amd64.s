#include "textflag.h"

// Having a frame makes the assembler save and restore BP. The wrapper through which Go calls assembly
// restores R14.

// func Call(address uintptr, context unsafe.Pointer)
TEXT ·Call(SB), NOSPLIT, $8-16
	MOVQ address+0(FP), AX
	MOVQ context+8(FP), R14
	CALL AX
	RET

// func WriteBarrier() *byte
TEXT ·WriteBarrier(SB), NOSPLIT, $0-8
	LEAQ runtime·writeBarrier(SB), AX
	MOVQ AX, ret+0(FP)
	RET

#include "textflag.h"

// Having a frame makes the assembler save and restore BP. The wrapper through which Go calls assembly
// restores R14.

// func Call(address uintptr, context unsafe.Pointer)
TEXT ·Call(SB), NOSPLIT, $8-16
	MOVQ address+0(FP), AX
	MOVQ context+8(FP), R14
	CALL AX
	RET

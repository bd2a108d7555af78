package amd64

import "impvm/vm/internal/jit/amd64/x86"

// A Stop says why native code came back with the VM's state whole, and where. It fits a register, so there is no
// table to keep.
type Stop struct {
	PC      int32
	Unpaid  int16 // instructions that have run and burnt no fuel
	Step    uint8 // the first of the instruction that is still to do
	Reason  Reason
	Refutes Speculation
}

// A Reason is why native code stops.
type Reason uint8

const (
	NoStop         Reason = iota // it took an exit, returned, or called code that is not loaded
	Polled                       // its fuel ran out, and it can be resumed
	SlowStep                     // the slow path must finish the instruction
	Delegated                    // the slow path is to run one instruction, after which it can be resumed
	Unlinked                     // it jumped where no code is, or none that admits the frame
	FalseAssertion               // the compiler has a fault
)

// A Speculation is a set of the baseline compiler's guesses, each of which a guard tests.
type Speculation uint8

const (
	Narrow      Speculation = 1 << iota // a number is natural and has 32 bits
	NonNegative                         // a dividend is not negative
	Set                                 // a variable is not unset
	Fits                                // a product that is about to be reduced fits a word
	Harmless                            // the arm of a branch that is not taken can be computed all the same

	Speculations = iota
)

func (s Stop) word() x86.Imm {
	return x86.Imm(s.PC) | x86.Imm(s.Reason)<<32 | x86.Imm(s.Step)<<36 | x86.Imm(s.Refutes)<<40 | x86.Imm(s.Unpaid)<<48
}

func stopOf(word int64) Stop {
	return Stop{
		PC: int32(word), Reason: Reason(word >> 32 & 15), Step: uint8(word >> 36 & 15),
		Refutes: Speculation(word >> 40), Unpaid: int16(word >> 48),
	}
}

// Write goes back to Go. If the code can be resumed, RDX must say where.
func (s Stop) Write(a *x86.Assembler) {
	a.Mov(rax, s.word())
	a.JumpVia(Context.stopGate)
}

package runenv

import "time"

// Compiled says what a run compiled as it went, and how large its bytecode became.
type Compiled struct {
	Plain     Effort // pieces that it reached
	Optimized Effort // those that became hot
	Replaced  Effort // loops that were optimized while they ran
	Bytes     int
	Native    *Native // nil unless the run was on the native tier
}

// Time returns how much of the run went into compiling.
func (c Compiled) Time() time.Duration {
	spent := c.Plain.Time + c.Optimized.Time + c.Replaced.Time
	if c.Native != nil {
		spent += c.Native.Baseline.Time + c.Native.Optimizing.Time + c.Native.Superblocks.Time
	}
	return spent
}

// Native says what each compiler of the native tier did, and how much of the run was in their code.
type Native struct {
	Baseline, Optimizing, Superblocks NativeEffort
	Steps                             int64
	Entries                           int64 // from the VM
}

// A NativeEffort is some compiling to machine code. Code that is compiled twice counts twice.
type NativeEffort struct {
	Compilations   int
	Bytecode, Code int // in bytes
	Time           time.Duration
}

// Add counts another compilation.
func (e *NativeEffort) Add(bytecode, code int, spent time.Duration) {
	*e = NativeEffort{e.Compilations + 1, e.Bytecode + bytecode, e.Code + code, e.Time + spent}
}

// An Effort is some compiling. Weight is in nodes of the syntax tree.
type Effort struct {
	Pieces, Weight int
	Time           time.Duration
}

// Add counts another piece.
func (e *Effort) Add(weight int, spent time.Duration) {
	e.Pieces, e.Weight, e.Time = e.Pieces+1, e.Weight+weight, e.Time+spent
}

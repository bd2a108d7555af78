package runenv

import "time"

// Compiled says what a run compiled as it went, and how large its bytecode became.
type Compiled struct {
	Plain     Effort // pieces that it reached
	Optimized Effort // those that became hot
	Replaced  Effort // loops that were optimized while they ran
	Bytes     int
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

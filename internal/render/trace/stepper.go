package trace

import (
	"impvm/internal/diag"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A Stepper is a textbook machine that makes one transition at a time, as a debugger needs.
// Its caller bounds the steps and the time.
type Stepper interface {
	Configuration
	// Ended reports whether the configuration is final.
	Ended() bool
	// Preview names the rules of the next transition. Advance must follow it.
	Preview() Step
	// Advance makes a transition. After an error the configuration means nothing.
	Advance() (Transition, *diag.Error)
	// Next returns the position of the phrase that runs next, if there is one.
	Next() source.Pos
}

// A Transition is what a step did to the machine.
type Transition struct {
	Pos              source.Pos // of what the rule acted on
	Wrote            *tree.Var  // or nil
	Role             Role
	Control, Results Change // of the SMC machine
}

// A Role is the part that a transition plays in its command.
type Role uint8

const (
	Splits    Role = iota // only takes a phrase apart
	Computes              // is any other inner step
	Completes             // ends a simple command, or decides a test
	Calls                 // enters a procedure
	Returns               // leaves one
)

// A Change counts the items that a transition took from a stack, and those that it then put there.
type Change struct{ Popped, Pushed int }

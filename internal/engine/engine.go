// Package engine joins the stages: it takes a program from its text to its final memory on a named engine.
//
// Package imp, the command, the benchmarks and the property tests all run programs through it, so they agree
// on how a run starts and on what it reports. A Program is prepared once and is then safe to run from many
// goroutines; each run takes Inputs and gives an Outcome.
package engine

import (
	"fmt"
	"strings"

	"impvm/internal/diag"
	"impvm/internal/runenv"
)

// A Kind names an engine, as --engine does.
type Kind string

const (
	VM    Kind = "vm"
	SMC   Kind = "smc"
	Small Kind = "small"
	Big   Kind = "big"
	JIT   Kind = "jit"
)

// A Machine runs a program in env.
type Machine func(env *runenv.Env) *diag.Error

// Kinds lists the engines, the default first.
func Kinds() []Kind { return []Kind{VM, SMC, Small, Big, JIT} }

// Lookup returns the engine of the given name.
func Lookup(name string) (Kind, error) {
	var names []string
	for _, kind := range Kinds() {
		if string(kind) == name {
			return kind, nil
		}
		names = append(names, string(kind))
	}
	return "", fmt.Errorf("the engines are %s", strings.Join(names, ", "))
}

// Compiles reports whether the engine runs bytecode, so that optimization levels apply to it.
func (k Kind) Compiles() bool { return k == VM || k == JIT }

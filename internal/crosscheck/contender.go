package crosscheck

import (
	"fmt"

	"impvm/internal/engine"
	"impvm/internal/tree"
)

// A Contender is one way to run a program.
type Contender struct {
	Name    string
	Prepare func(*tree.Program) *engine.Program
}

// Contenders lists every engine but the SMC machine, at every level.
func Contenders() []Contender {
	var all []Contender
	for _, kind := range engine.Kinds() {
		switch {
		case kind.Compiles():
			for level := range engine.MaxLevel + 1 {
				all = append(all, contender(fmt.Sprintf("%s-O%d", kind, level), engine.Options{Engine: kind, Level: level}))
			}
		case kind != engine.SMC:
			all = append(all, contender(string(kind), engine.Options{Engine: kind}))
		}
	}
	return all
}

func contender(name string, options engine.Options) Contender {
	return Contender{name, func(p *tree.Program) *engine.Program { return engine.Prepare(p, options) }}
}

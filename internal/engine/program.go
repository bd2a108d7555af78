package engine

import (
	"impvm/internal/source"
	"impvm/internal/tree"
)

// MaxLevel is the highest optimization level, and the usual one.
const MaxLevel = 2

// Options say how a program is to run.
type Options struct {
	Engine  Kind
	Level   int      // for engines that compile
	Disable []string // passes to leave out
}

// A Program is ready to run on one engine.
type Program struct {
	Outline
	machine Machine
}

// An Outline is what starting a run and reporting its end need to know of a program.
type Outline struct {
	Source     *source.File
	Globals    []Global // in the order of run.Env.Memory
	HasOutput  bool
	HasResult  bool // the program is an expression
	ResultType tree.Type
}

// A Global is a top-level variable.
type Global struct {
	Name string
	Type tree.Type
}

// OutlineOf returns the outline of p.
func OutlineOf(p *tree.Program) Outline {
	outline := Outline{Source: p.Source, Globals: make([]Global, len(p.Globals)), HasOutput: p.HasOutput}
	for i, v := range p.Globals {
		outline.Globals[i] = Global{v.Name, v.Type}
	}
	if p.Result != nil {
		outline.HasResult, outline.ResultType = true, p.Result.Type()
	}
	return outline
}

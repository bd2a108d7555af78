// Package repl reads IMP one entry at a time, and keeps memory and procedures from each entry to the next.
//
// Each entry is compiled as a program of its own, which the front end joins to the names of the one before.
// So every engine serves unchanged, and an entry that does not compile leaves no trace. A Session is that
// state; the loop around it gathers lines into entries and obeys the colon commands; a Console is where the
// lines come from.
package repl

import (
	"context"
	"maps"
	"slices"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A session is what the entries so far have left.
type session struct {
	reading frontend.Options // Earlier is the last entry that compiled
	outline engine.Outline   // of that entry
	memory  []runenv.Cell
	preset  map[string]num.Int // initial values whose variables no entry has mentioned yet
}

func newSession(reading frontend.Options, preset map[string]num.Int) *session {
	reading.NoMain = true
	return &session{reading: reading, preset: maps.Clone(preset)}
}

// parse reads a text that follows the earlier entries, and gives it line numbers of its own.
func (s *session) parse(name string, data []byte) frontend.Result {
	parsed, earlier := engine.Read(name, data, s.reading), new(source.File)
	if s.reading.Earlier != nil {
		earlier = s.reading.Earlier.Source
	}
	start := len(earlier.Text)
	if start > 0 && earlier.Text[start-1] != '\n' {
		start++ // the front end ends the line
	}
	parsed.Source.Parts = append(slices.Clip(earlier.Parts), source.Part{Name: name, Start: source.At(start)})
	return parsed
}

// run runs an entry on the session's memory. An entry that fails keeps its assignments if the machine's
// memory is whole after an error.
func (s *session) run(ctx context.Context, p *tree.Program, inputs engine.Inputs, machine engine.Machine, staysWhole bool) runenv.Outcome {
	s.reading.Earlier, s.outline, inputs.Set = p, engine.OutlineOf(p), s.preset
	outcome := s.outline.RunOn(ctx, inputs, func(env *runenv.Env) *diag.Error {
		copy(env.Memory, s.memory) // an entry's variables start with those of the one before
		s.memory = slices.Clone(env.Memory)
		err := machine(env)
		if err == nil || staysWhole {
			s.memory = env.Memory
		}
		return err
	})
	for _, global := range s.outline.Globals {
		delete(s.preset, global.Name)
	}
	return outcome
}

// state returns the variables that are set.
func (s *session) state() []runenv.Variable {
	var unmentioned []runenv.Variable
	for name, value := range s.preset {
		unmentioned = append(unmentioned, runenv.Variable{Name: name, Value: runenv.Value{Int: value}})
	}
	return s.outline.FinalMemory(s.memory, unmentioned...)
}

func mayHalt(p *tree.Program) (found bool) {
	visit := func(n tree.Node) bool {
		_, isHalt := n.(*tree.Halt)
		found = found || isHalt
		return !found
	}
	tree.Walk(p.Body, visit)
	for _, proc := range p.Procs {
		tree.Walk(proc.Body, visit)
	}
	return found
}

// names returns the variables and the procedures.
func (s *session) names() []string {
	names := slices.Collect(maps.Keys(s.preset))
	for _, global := range s.outline.Globals {
		names = append(names, global.Name)
	}
	if s.reading.Earlier != nil {
		for _, proc := range s.reading.Earlier.Procs {
			names = append(names, proc.Name)
		}
	}
	return names
}

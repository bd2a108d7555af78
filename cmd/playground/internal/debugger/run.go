package debugger

import (
	"context"
	"strings"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/render/trace"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/semantics/smallstep"
	"impvm/semantics/smc"
)

// A run is a textbook machine on its way through a program.
type run struct {
	*subject
	world
	machine trace.Stepper
	view    *typeset.View
	mirror  *mirror // or nil

	at, commands int
	calls        []source.Pos // that are running
	returnedFrom source.Pos   // the call that the last transition ended, if it did
	last         trace.Transition
}

// A world is what one machine runs in.
type world struct {
	env    *runenv.Env
	output *tail
}

func (s *subject) newWorld() world {
	outline, inputs, output := engine.OutlineOf(s.program), s.inputs(), new(tail)
	inputs.Output = output
	env, _ := outline.Start(context.Background(), inputs)
	return world{env, output}
}

// written returns the number of bytes of output so far.
func (w world) written() int {
	w.env.Flush() // a tail never fails
	return w.output.size
}

func (s *subject) startAlone() *run {
	r := &run{subject: s, world: s.newWorld()}
	r.view = typeset.NewView(s.program.Globals, r.env.Memory)
	if s.semantics == engine.SMC {
		r.machine = smc.NewStepper(s.program, r.env)
	} else {
		r.machine = smallstep.NewStepper(s.program, r.env)
	}
	return r
}

func (s *subject) start() *run {
	r := s.startAlone()
	if s.code != nil {
		r.mirror = newMirror(r)
	}
	return r
}

func (r *run) advance() (err *diag.Error) {
	r.last, err = r.machine.Advance()
	if err != nil {
		return err
	}
	r.at, r.returnedFrom = r.at+1, source.NoPos
	r.view.Touch(r.last.Wrote)
	switch r.last.Role {
	case trace.Completes:
		r.commands++
	case trace.Calls:
		r.calls = append(r.calls, r.last.Pos)
	case trace.Returns:
		r.calls, r.returnedFrom = r.calls[:len(r.calls)-1], r.calls[len(r.calls)-1]
	}
	if r.mirror != nil {
		r.mirror.follow()
	}
	return nil
}

func (r *run) isBetweenCommands() bool {
	return r.at == 0 || r.last.Role == trace.Completes || r.last.Role == trace.Calls || r.machine.Ended()
}

// A tail keeps the end of what is written to it.
type tail struct {
	text []byte
	size int // of the whole
}

const tailBytes = 2000

func (t *tail) Write(text []byte) (int, error) {
	t.text, t.size = append(t.text, text...), t.size+len(text)
	t.text = t.text[max(0, len(t.text)-tailBytes):]
	return len(text), nil
}

func (t *tail) String() string {
	if t.size > len(t.text) {
		return typeset.Ellipsis + strings.ToValidUTF8(string(t.text), "")
	}
	return string(t.text)
}

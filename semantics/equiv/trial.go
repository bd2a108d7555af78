package equiv

import (
	"bytes"
	"cmp"
	"errors"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// A trial is both programs run from one point.
type trial struct {
	point      point
	ends       [2]ending
	difference aspect
	excluded   bool // by an assumption
}

// An aspect is what two runs may differ in.
type aspect string

const (
	none     aspect = ""
	inError  aspect = "error"
	inOutput aspect = "output"
	inValue  aspect = "value"
	inMemory aspect = "memory"
)

// An ending is how one run went.
type ending struct {
	output []byte
	err    *diag.Error
	steps  int64
	value  runenv.Cell
	memory []runenv.Cell // as the space's variables
}

const maxOutput = 1 << 20

var errLongOutput = errors.New("too much output to compare")

// Write takes the run's output.
func (e *ending) Write(output []byte) (int, error) {
	e.output = append(e.output, output...)
	if len(e.output) > maxOutput {
		return len(output), errLongOutput
	}
	return len(output), nil
}

func (e *ending) ended() bool { return e.err == nil || e.err.Kind != diag.Limit }

func (e *ending) errorKind() diag.Kind {
	if e.err == nil {
		return ""
	}
	return e.err.Kind
}

func (e *ending) assumedWrongly() bool { return e.errorKind() == diag.Assumption }

func (t *trial) oneSided() bool { return !t.excluded && t.ends[0].ended() != t.ends[1].ended() }

func (t *trial) unended() bool { return !t.excluded && !(t.ends[0].ended() && t.ends[1].ended()) }

// try runs both programs. If the search's context ends, it says so in the report and finds no difference.
func (s *search) try(p point, limits runenv.Limits) *trial {
	t, input := &trial{point: p}, s.space.input(p).Text
	a, b := &t.ends[0], &t.ends[1]
	s.run(0, p, input, limits, a)
	switch {
	case a.assumedWrongly():
	case s.options.Grading && !a.ended() && len(a.output) == 0: // there is nothing to hold the submission to
		b.err = a.err
	default:
		s.run(1, p, input, limits, b)
	}
	if s.ctx.Err() != nil {
		s.report.Stopped = runenv.ContextError(s.ctx)
		return &trial{point: p, excluded: true}
	}
	if s.options.Grading && !a.ended() && !contradicts(a, b) && !contradicts(b, a) {
		b.err = a.err
	}
	t.excluded = a.assumedWrongly() || b.assumedWrongly()
	if !t.excluded {
		t.difference = s.compare(a, b)
	}
	return t
}

func (s *search) run(side int, p point, input []byte, limits runenv.Limits, end *ending) {
	program := s.programs[side]
	env := runenv.NewEnv(s.ctx, len(program.Tree.Globals), runenv.InputOf(input), end, limits)
	end.memory = s.space.memory(p)
	for i, cell := range end.memory {
		if v := s.space.variables[i].in[side]; v != nil && v.Type != tree.Array {
			env.Memory[v.Index] = runenv.Cell{Set: cell.Set, Value: convert(cell.Value, v.Type == tree.Bool)}
		}
	}
	end.err = cmp.Or(program.Run(env), env.Close())
	end.value, end.steps = env.Result, env.Steps
	if end.err != nil && errors.Is(end.err, errLongOutput) {
		end.err = diag.Errorf(diag.Limit, "%v", errLongOutput)
	}
	s.work += env.Steps + s.space.size + int64(len(end.output))
	if !end.ended() { // the other limits take as long to reach
		s.work += max(baseSteps-env.Steps, 0)
	}
	for i := range end.memory {
		if v := s.space.variables[i].in[side]; v != nil {
			end.memory[i] = env.Memory[v.Index]
		}
		s.work += cost(end.memory[i], env.Steps)
	}
}

// cost guesses what a variable added to the time of a run.
func cost(cell runenv.Cell, steps int64) int64 {
	const perVariable, bytesPerStep = 20, 128
	if cell.Array != nil {
		return int64(cell.Array.Len())
	}
	return perVariable + min(steps, baseSteps)*cell.Value.Bytes()/bytesPerStep
}

func (s *search) compare(a, b *ending) aspect {
	switch {
	case contradicts(a, b) || contradicts(b, a):
		if a.ended() && b.ended() && a.errorKind() != b.errorKind() {
			return inError
		}
		return inOutput
	case !a.ended() || !b.ended():
		return none
	case a.errorKind() != b.errorKind():
		return inError
	case a.err != nil:
		return none
	case a.value.Value.Cmp(b.value.Value) != 0:
		return inValue
	case len(s.differing(a, b)) > 0:
		return inMemory
	}
	return none
}

// contradicts reports whether a has written something that b neither wrote nor may still write.
func contradicts(a, b *ending) bool {
	return !bytes.HasPrefix(b.output, a.output) && (b.ended() || !bytes.HasPrefix(a.output, b.output))
}

// differing returns the compared variables whose final contents differ.
func (s *search) differing(a, b *ending) (indices []int) {
	for i := range s.space.variables {
		if s.space.variables[i].compared && !sameContent(a.memory[i], b.memory[i]) {
			indices = append(indices, i)
		}
	}
	return indices
}

func sameContent(x, y runenv.Cell) bool {
	if x.Array == nil || y.Array == nil {
		return x.Array == y.Array && x.Value.Cmp(y.Value) == 0
	}
	return x.Array.Len() == y.Array.Len() && firstDifference(x.Array, y.Array) < 0
}

// firstDifference returns the first index at which both arrays have elements and those differ, or -1.
func firstDifference(x, y *num.Array) int {
	for i := range min(x.Len(), y.Len()) {
		if x.Get(i).Cmp(y.Get(i)) != 0 {
			return i
		}
	}
	return -1
}

// typeIn returns the type that a variable has in one program, or in the other if that one lacks it.
func (v *variable) typeIn(side int) tree.Type { return cmp.Or(v.in[side], v.in[1-side]).Type }

// Package debugger moves forward and back through a run of a textbook machine, with the VM in step beside the SMC
// machine.
//
// No history is stored. A run depends only on its program and inputs, so going back is replaying it from the start,
// and only the last few frames are kept. A second run goes ahead, to count the transitions and index the commands.
package debugger

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/engine/pipeline"
	"impvm/internal/render/trace"
	"impvm/internal/source"
	"impvm/internal/tree"
	"impvm/vm"
)

const (
	// A timeline is cut where a replay would take too long.
	maxTransitions = 5_000_000
	maxSurveyTime  = 10 * time.Second

	surveySlice = 40 * time.Millisecond
	keptFrames  = 128
)

// A Timeline is one run of a program.
type Timeline struct {
	subject

	survey     *run
	surveyTime time.Duration
	extent     Extent
	stops      []stop
	failure    *diag.Error // of the transition after the last

	replay *run
	frames []*Frame // consecutive, up to where the replay stands
}

// A subject is all that a run depends on.
type subject struct {
	program   *tree.Program
	inputs    func() engine.Inputs
	semantics engine.Kind
	code      *vm.Program // at -O0; nil unless the semantics is the SMC machine
}

// A stop is a moment between two commands.
type stop struct {
	at   int32
	next source.Pos
}

// An Extent is how many transitions are known of.
type Extent struct {
	Length int   `json:"length"`
	State  State `json:"state"`
}

// A State says whether there are more transitions.
type State string

const (
	Counting State = "counting" // there may be
	Whole    State = "whole"    // the run ends there, or fails
	Cut      State = "cut"      // there are, but they are out of reach
)

// New returns the timeline of p on the SMC machine or the small-step rules. Each call of inputs gives the same afresh.
func New(p *tree.Program, semantics engine.Kind, inputs func() engine.Inputs) (*Timeline, error) {
	t := &Timeline{subject: subject{program: p, inputs: inputs, semantics: semantics}, extent: Extent{State: Counting}}
	switch semantics {
	case engine.SMC:
		code, _, err := pipeline.Compile(p, pipeline.Options{})
		if err != nil {
			return nil, err
		}
		t.code = code
	case engine.Small:
	default:
		return nil, fmt.Errorf("the engine %q cannot be stepped", semantics)
	}
	t.survey = t.startAlone()
	t.noteProgress()
	return t, nil
}

// Survey counts transitions for a moment more.
func (t *Timeline) Survey() Extent {
	const transitionsPerClock = 256
	start := time.Now()
	for n := 1; t.extent.State == Counting && (n%transitionsPerClock != 0 || time.Since(start) < surveySlice); n++ {
		t.failure = t.survey.advance()
		t.noteProgress()
	}
	t.surveyTime += min(time.Since(start), time.Second) // any longer, and the computer was asleep
	if t.extent.State == Counting && t.surveyTime > maxSurveyTime {
		t.extent.State = Cut
	}
	return t.extent
}

func (t *Timeline) noteProgress() {
	r := t.survey
	t.extent.Length = r.at
	switch {
	case t.failure != nil || r.machine.Ended():
		t.extent.State = Whole
	case r.at == maxTransitions:
		t.extent.State = Cut
	case r.isBetweenCommands():
		t.stops = append(t.stops, stop{int32(r.at), r.machine.Next()})
	}
}

// After returns the first moment after at that is between commands, and before a line that is wanted; or else the end.
func (t *Timeline) After(at int, wanted func(line int) bool) int {
	for i := t.stopsBefore(at); ; i++ {
		for i == len(t.stops) && t.extent.State == Counting {
			t.Survey()
		}
		if i == len(t.stops) {
			return t.extent.Length
		}
		if s := t.stops[i]; int(s.at) > at && wanted(t.program.Source.Line(s.next)) {
			return int(s.at)
		}
	}
}

// Before is After in the other direction.
func (t *Timeline) Before(at int, wanted func(line int) bool) int {
	for _, s := range slices.Backward(t.stops[:t.stopsBefore(at)]) {
		if wanted(t.program.Source.Line(s.next)) {
			return int(s.at)
		}
	}
	return 0
}

func (t *Timeline) stopsBefore(at int) int {
	t.surveyPast(at)
	n, _ := slices.BinarySearchFunc(t.stops, at, func(s stop, at int) int { return cmp.Compare(int(s.at), at) })
	return n
}

func (t *Timeline) surveyPast(at int) {
	for t.extent.State == Counting && t.extent.Length <= at {
		t.Survey()
	}
}

// Frame returns the machines after a number of transitions, or after all if there are fewer.
func (t *Timeline) Frame(at int) Frame {
	t.surveyPast(at)
	at = max(0, min(at, t.extent.Length))
	if len(t.frames) == 0 || at < t.frames[0].At {
		t.replay, t.frames = t.start(), nil
	}
	t.replayTo(at)
	frame := *t.frames[at-t.frames[0].At]
	if at == t.extent.Length && t.extent.State == Whole {
		frame.Ended, frame.Failure = true, t.failure
	}
	return frame
}

// replayTo ignores errors, since the survey has made each of these transitions already.
func (t *Timeline) replayTo(at int) {
	r := t.replay
	for r.at < at-keptFrames-reductionsShown { // a frame shows a little of those before it
		r.advance()
		t.frames = nil
	}
	if t.frames == nil {
		t.frames = append(t.frames, r.frame(trace.Step{}, new(Frame)))
	}
	for r.at < at {
		step := r.machine.Preview()
		r.advance()
		t.frames = append(t.frames, r.frame(step, t.frames[len(t.frames)-1]))
	}
	t.frames = slices.Delete(t.frames, 0, max(0, len(t.frames)-keptFrames))
}

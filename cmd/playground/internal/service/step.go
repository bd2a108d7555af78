package service

import (
	"fmt"
	"slices"

	"impvm/cmd/playground/internal/debugger"
	"impvm/internal/engine"
	"impvm/internal/runenv"
)

// steppingLimits keep each transition quick, and leave room for the three machines of a timeline.
var steppingLimits = runenv.Limits{Memory: 64 << 20, IntegerBits: 1 << 17}

// A move leads from one moment of a run to another.
type move string

const (
	stay               move = "stay"
	nextCommand        move = "next-command"
	previousCommand    move = "previous-command"
	nextBreakpoint     move = "next-breakpoint"
	previousBreakpoint move = "previous-breakpoint"
)

type frame struct {
	debugger.Frame
	Fired place    `json:"fired"`
	Error *problem `json:"error,omitzero"`
}

func (s *Service) timeline(semantics engine.Kind) (_ *debugger.Timeline, err error) {
	if d := s.document; s.timelines[semantics] == nil {
		s.timelines[semantics], err = debugger.New(d.tree, semantics, func() engine.Inputs {
			inputs := d.inputs()
			inputs.Limits = steppingLimits
			return inputs
		})
	}
	return s.timelines[semantics], err
}

func (s *Service) survey(r request) (debugger.Extent, error) {
	timeline, err := s.timeline(r.Semantics)
	if err != nil {
		return debugger.Extent{}, err
	}
	return timeline.Survey(), nil
}

func (s *Service) step(r request) (frame, error) {
	timeline, err := s.timeline(r.Semantics)
	if err != nil {
		return frame{}, err
	}
	anyLine := func(int) bool { return true }
	isBreakpoint := func(line int) bool { return slices.Contains(r.Breakpoints, line) }
	switch r.Move {
	case stay:
	case nextCommand:
		r.At = timeline.After(r.At, anyLine)
	case previousCommand:
		r.At = timeline.Before(r.At, anyLine)
	case nextBreakpoint:
		r.At = timeline.After(r.At, isBreakpoint)
	case previousBreakpoint:
		r.At = timeline.Before(r.At, isBreakpoint)
	default:
		return frame{}, fmt.Errorf("there is no move %q", r.Move)
	}
	f := timeline.Frame(r.At)
	return frame{f, s.document.placeOf(f.Pos), s.document.describe(f.Failure)}, nil
}

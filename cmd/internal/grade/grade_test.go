package grade

import (
	"context"
	"slices"
	"testing"
	"time"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/runenv"
	"impvm/internal/testkit/fixture"
	"impvm/semantics/equiv"
)

func TestAStuckOrBrokenRunCostsOnlyItsOwnRow(t *testing.T) {
	p := fixture.Parse(t, "x := 1").Tree
	sound := engine.Prepare(p, engine.Options{Engine: engine.SMC}).Machine
	var submissions []Submission
	for _, run := range []engine.Machine{
		func(*runenv.Env) *diag.Error { <-t.Context().Done(); return nil },
		func(*runenv.Env) *diag.Error { panic("a fault in an engine") },
		sound,
	} {
		load := func(context.Context) (equiv.Program, *Failure) { return equiv.Program{Tree: p, Run: run}, nil }
		submissions = append(submissions, Submission{Load: load})
	}
	var progress []int
	g := Grader{Reference: equiv.Program{Tree: p, Run: sound}, Options: equiv.Options{Tries: 10}, Timeout: time.Second, Workers: 1}
	g.Progress = func(done int) { progress = append(progress, done) }
	rows := g.Grade(t.Context(), submissions)
	if Count(rows, equiv.Undecided) != 2 || rows[2].Verdict != equiv.Same || !slices.Equal(progress, []int{1, 2, 3}) {
		t.Errorf("got the progress %v and\n%s", progress, Text(rows))
	}
}

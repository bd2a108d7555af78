package jit

import (
	"slices"
	"time"

	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/baseline"
	"impvm/vm/internal/jit/lir"
)

// trustedChunks is the number of chunks that may refute a speculation before no other makes it.
const trustedChunks = 3

// chunkPrice returns the heat at which a region's chunk is due for baseline code, new or better.
func (t *Tier) chunkPrice(r *region) int64 {
	return t.baseline(max(r.words(), int64(min(r.chunk.end, len(t.program.Code))-r.chunk.start)))
}

// compileChunk replaces the baseline code of a chunk.
func (t *Tier) compileChunk(c *chunk) {
	if !t.startRunner() {
		return
	}
	start, words := time.Now(), 0
	if c.code != nil {
		t.runner.Unload(c.code)
	}
	var spans []lir.Span
	for _, r := range t.regionsIn(c) {
		if !r.isPromoted() && !r.isObsolete {
			spans, words = append(spans, r.Span), words+r.End-r.Start
		}
		c.covered = r.End
	}
	job := baseline.Job{Program: t.program, World: t.world, Links: &t.runner.Links, Refuted: c.refuted | t.refuted, Counts: t.counts}
	c.code, c.heat, c.isStale = nil, 0, false
	if len(spans) > 0 {
		c.code = t.accept(t.runner.LoadImage(t.compiler.Compile(job, spans)))
	}
	if c.code != nil {
		t.Tally.Baseline.Add(4*words, c.code.Size, time.Since(start))
	}
}

// refute records that a guard in a chunk's baseline code has failed.
func (t *Tier) refute(c *chunk, speculation amd64.Speculation) {
	if c.refuted&speculation == speculation {
		return
	}
	c.refuted, c.isStale = c.refuted|speculation, true
	t.refutations[speculation]++
	if t.refutations[speculation] == trustedChunks {
		t.refuted |= speculation
	}
}

// optimizeRegion replaces the code of r. Doing it again costs twice as much heat, so the total stays in proportion.
func (t *Tier) optimizeRegion(r *region) {
	if !t.startRunner() {
		return
	}
	start := time.Now()
	if r.code != nil {
		t.runner.Unload(r.code)
		r.price *= 2
	}
	if t.world.Shared == nil {
		t.world.Shared = lir.SharedGlobals(t.program)
	}
	r.ExpectInbound(t.machine.Frame())
	r.code, r.heat = t.accept(t.runner.Load(r.Compile(t.world))), 0
	if r.code != nil {
		t.Tally.Optimizing.Add(4*(r.End-r.Start), r.code.Size, time.Since(start))
	}
}

// startRunner reports whether there is executable memory.
func (t *Tier) startRunner() bool {
	if t.runner == nil {
		var err error
		t.runner, err = amd64.NewRunner(len(t.program.ProcNames))
		t.accept(nil, err)
		t.lookAtWorld()
	}
	return !t.refused
}

// accept takes in what was just loaded, or the system's refusal.
func (t *Tier) accept(code *amd64.Code, err error) *amd64.Code {
	if err != nil && t.world.Checks != lir.Unchecked {
		panic(err)
	}
	t.refused = t.refused || err != nil
	if code != nil {
		t.levels = max(t.levels, code.Levels)
		t.balance, t.owedRest, t.nextRest = 0, 0, t.shortestRest
	}
	return code
}

// lookAtWorld learns what the arrays are like now, and drops all code if that took them for something else.
func (t *Tier) lookAtWorld() {
	old, now := t.world, t.machine.World()
	now.Shared, now.Checks = old.Shared, old.Checks
	resized := false
	for handle, length := range old.Lengths {
		resized = resized || length != lir.UnknownLength && length != now.Lengths[handle]
	}
	t.world, t.epoch = now, t.machine.Epoch()
	// Code that is compiled at once comes before most declarations, and would otherwise never rely on a length.
	isOutdated := t.policy == AtOnce && !slices.Equal(old.Lengths, now.Lengths)
	if resized || isOutdated || now.LongElements != old.LongElements {
		t.forgetCode()
	}
}

func (t *Tier) forgetCode() {
	for _, c := range t.chunks {
		if c.code != nil {
			t.runner.Unload(c.code)
			c.code, c.covered, c.heat = nil, 0, 0
		}
	}
	for _, p := range t.procs {
		for _, r := range p.regions {
			if r.code != nil {
				t.runner.Unload(r.code)
				r.code, r.heat = nil, 0
				r.Forget()
			}
		}
	}
}

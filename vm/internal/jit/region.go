package jit

import (
	"sort"

	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/lir"
)

// A procedure is the tier's view of an entry of the program's Procs.
type procedure struct {
	heat        int64 // until it is cut into regions
	regions     []*region
	replacement int // the address of newer bytecode for it, or 0
}

// A region is a procedure or a part of a large one. It runs the code of its chunk until it is promoted.
type region struct {
	lir.Span
	chunk      *chunk
	isObsolete bool  // it is a stub, or newer bytecode has replaced it, so it gets no code
	heat       int64 // of its baseline code; once it is promoted, of the VM in it since it was last compiled

	isWhole bool   // it is all the code of its procedure
	loops   []loop // nil until it is first sampled
	hotLoop *loop

	*lir.Region // nil until it is promoted
	code        *amd64.Code
	price       int64 // of compiling it again
	watch       int   // steps for which it is still only watched, to tell constant parameters from others
}

func (r *region) words() int64 { return int64(r.End - r.Start) }

func (r *region) isPromoted() bool { return r.Region != nil }

// A chunk is the regions that start within one stretch of the bytecode. They get baseline code together, since
// asking the system for executable pages costs more than compiling a small procedure.
type chunk struct {
	start, end int
	heat       int64 // of the VM in it, since it was last compiled
	code       *amd64.Code
	covered    int // the address up to which it has code; the program may have grown since
	refuted    amd64.Speculation
	isStale    bool // a guard has failed
}

// regionHere returns the region at the machine's address, or nil if it is too early to cut its procedure up.
func (t *Tier) regionHere() *region {
	pc := t.machine.PC()
	if r := t.current; r != nil && r.Start <= pc && pc < r.End {
		return r
	}
	i := t.program.ProcIndexAt(pc)
	if p, proc := t.procedure(i), &t.program.Procs[i]; p.regions == nil && !lir.IsUndivided(proc, t.regionWords) {
		p.heat += t.shortestRest
		if t.shortestRest > 0 && p.heat < 4*int64(proc.End-proc.Entry) {
			return nil
		}
	}
	t.current = t.regionAt(pc)
	return t.current
}

func (t *Tier) regionAt(pc int) *region {
	regions := t.regionsOf(t.program.ProcIndexAt(pc))
	return regions[sort.Search(len(regions), func(i int) bool { return regions[i].End > pc })]
}

func (t *Tier) procedure(index int) *procedure {
	t.procs = append(t.procs, make([]procedure, len(t.program.Procs)-len(t.procs))...)
	return &t.procs[index]
}

func (t *Tier) regionsOf(index int) []*region {
	p := t.procedure(index)
	if p.regions == nil {
		proc := &t.program.Procs[index]
		isObsolete := p.replacement != 0 || bytecode.Op(t.program.Code[proc.Entry]) == bytecode.Enter
		spans := lir.Divide(t.program, proc, t.regionWords)
		isWhole := len(spans) == 1 && !proc.Partial
		for _, span := range spans {
			p.regions = append(p.regions, &region{Span: span, chunk: t.chunkAt(span.Start), isObsolete: isObsolete, isWhole: isWhole})
		}
	}
	return p.regions
}

func (t *Tier) chunkAt(pc int) *chunk {
	for n := len(t.chunks); n <= pc/t.regionWords; n++ {
		t.chunks = append(t.chunks, &chunk{start: n * t.regionWords, end: (n + 1) * t.regionWords})
	}
	return t.chunks[pc/t.regionWords]
}

// regionsIn returns the regions of a chunk, in order.
func (t *Tier) regionsIn(c *chunk) (regions []*region) {
	for i := t.program.ProcIndexAt(c.start); i < len(t.program.Procs) && int(t.program.Procs[i].Entry) < c.end; i++ {
		for _, r := range t.regionsOf(i) {
			if r.chunk == c {
				regions = append(regions, r)
			}
		}
	}
	return regions
}

// Replace hears that all jumps and calls that led to one address of the bytecode now lead to another.
func (t *Tier) Replace(old, replacement int) {
	p := t.procedure(t.program.ProcIndexAt(old))
	p.replacement = replacement
	for _, r := range p.regions {
		r.isObsolete = true
		for _, code := range [...]*amd64.Code{r.chunk.code, r.code} {
			if code != nil {
				t.runner.Unlink(code, r.Start, r.End)
			}
		}
	}
	if t.runner != nil {
		t.runner.Links.Redirect(old, replacement)
	}
}

// newest returns where a jump or a call leads now that led to pc when it was compiled.
func (t *Tier) newest(pc int) int {
	for {
		i := t.program.ProcIndexAt(pc)
		replacement := t.procedure(i).replacement
		if replacement == 0 || pc != int(t.program.Procs[i].Entry) {
			return pc
		}
		pc = replacement
	}
}

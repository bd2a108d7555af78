package amd64

import (
	"math"

	"impvm/vm/internal/jit/execmem"
	"impvm/vm/internal/jit/lir"
)

// An Image is what the baseline compiler has written.
type Image struct {
	Code     []byte
	Text     int // the size of the instructions, which data follows
	Landings []Landing
	Calls    []Call
}

// A Landing is a way into an image, for those who come to the bytecode at PC.
type Landing struct {
	PC, Offset int
	From       Origin
	Proc       int // that calls come to
}

// An Origin is who may use a Landing.
type Origin uint8

const (
	FromVM    Origin = iota
	FromLinks        // and from the VM
	FromCalls
)

// A Call is a call site, at the offset that it returns to.
type Call struct {
	Offset int
	*lir.CallSite
}

// Code is an image or a unit that has been loaded.
type Code struct {
	Entries map[int]Entry // by bytecode address
	Size    int           // in bytes
	Levels  int           // the most of any call, or 0

	loaded execmem.Code
	linked []Landing // that links or calls lead to
	stops  []uintptr // its keys in exits and sites
}

// An Entry is a way from the VM into loaded code.
type Entry struct {
	optimized *lir.Entry // nil in baseline code, which assumes nothing
	address   uintptr
}

// Admits reports whether the code was compiled for the values in frame.
func (e Entry) Admits(frame []int64) bool { return e.optimized == nil || e.optimized.Admits(frame) }

// Assumptions returns the number of slots that Admits tests.
func (e Entry) Assumptions() int {
	if e.optimized == nil {
		return 0
	}
	return e.optimized.Assumptions()
}

// LoadImage makes an image executable. Native jumps and calls lead there from now on.
func (r *Runner) LoadImage(image Image) (*Code, error) {
	loaded, err := r.arena.Load(image.Code)
	if err != nil {
		return nil, err
	}
	code := &Code{Entries: make(map[int]Entry, len(image.Landings)), Size: len(image.Code), loaded: loaded}
	for _, landing := range image.Landings {
		switch address := loaded.Address(landing.Offset); landing.From {
		case FromVM:
			code.Entries[landing.PC] = Entry{address: address}
		case FromLinks:
			code.Entries[landing.PC], code.linked = Entry{address: address}, append(code.linked, landing)
			r.Links.set(r.Links.at(landing.PC), address)
		case FromCalls:
			r.table[landing.Proc], code.linked = address, append(code.linked, landing)
		}
	}
	for _, call := range image.Calls {
		r.sites[loaded.Address(call.Offset)], code.stops = call.CallSite, append(code.stops, loaded.Address(call.Offset))
		code.Levels = max(code.Levels, call.Levels)
	}
	return code, nil
}

// Load is LoadImage for a unit of the optimizing compiler.
func (r *Runner) Load(unit *lir.Unit) (*Code, error) {
	e := emit(unit, &r.Links, nil)
	image := Image{Code: e.Finish()}
	for i, entry := range unit.Entries {
		if entry.IsInbound {
			image.Landings = append(image.Landings, Landing{PC: entry.PC, Offset: e.Offset(e.guardedEntries[i]), From: FromLinks})
		}
	}
	if unit.Prologue != nil {
		image.Landings = append(image.Landings, Landing{PC: unit.Start, From: FromCalls, Proc: unit.Proc})
	}
	for offset, site := range e.sites {
		image.Calls = append(image.Calls, Call{offset, site})
	}
	code, err := r.LoadImage(image)
	if err != nil {
		return nil, err
	}
	for i, entry := range unit.Entries {
		code.Entries[entry.PC] = Entry{entry, code.loaded.Address(e.Offset(e.entries[i]))}
	}
	for offset, exit := range e.exits {
		r.exits[code.loaded.Address(offset)], code.stops = exit, append(code.stops, code.loaded.Address(offset))
	}
	return code, nil
}

// Unlink keeps native jumps and calls out of the part of code that stands for the bytecode from start up to end.
func (r *Runner) Unlink(code *Code, start, end int) {
	for _, landing := range code.linked {
		switch address := code.loaded.Address(landing.Offset); {
		case landing.PC < start || landing.PC >= end:
		case landing.From == FromCalls && r.table[landing.Proc] == address:
			r.table[landing.Proc] = r.gates.uncompiled
		case landing.From == FromLinks && r.Links.at(landing.PC).address == address:
			r.Links.set(r.Links.at(landing.PC), r.gates.stop)
		}
	}
}

// Unload frees code. Nothing may be suspended.
func (r *Runner) Unload(code *Code) {
	r.Unlink(code, 0, math.MaxInt)
	for _, address := range code.stops {
		delete(r.exits, address)
		delete(r.sites, address)
	}
	r.arena.Free(code.loaded)
}

package asm

import "impvm/internal/ssa"

// valueInfo is what the assembler knows of a value.
type valueInfo struct {
	slot   int32
	atHome bool  // slot is a variable's, and the value needs no other
	elided bool  // it needs no instruction
	clock  int32 // when a Load was met

	live       spans // where the value is live
	whole      span  // from the first to the last place where its web is live
	merged     spans // where its web is live, if it leads one
	leader     *valueInfo
	precolored bool // slot is a parameter's, and goes for the whole web
}

// home returns the slot of a variable in the current frame. A procedure has none for a top-level variable.
func (a *Assembler) home(variable int32) (slot int32, ok bool) {
	if a.f.Proc == a.source.Main {
		return variable, true
	}
	return variable - int32(len(a.source.Globals)), !a.source.IsGlobal(variable)
}

// homes returns the number of slots that variables need.
func (a *Assembler) homes() int32 {
	variables := a.f.NumVariables
	if a.f.Promoted {
		variables = int32(len(a.source.Globals))
		if !a.f.Whole {
			variables = a.f.Homes
		}
	}
	slots, _ := a.home(variables)
	return slots
}

// addressVariables lets instructions read and write variables directly. It turns each load and store of a
// variable in the frame into a Copy with one side at home, and elides the Copy where the other can be too.
//
//	v1 = load x; v2 = add v1, 1; store y, v2   =>   y = x + 1
func (a *Assembler) addressVariables() {
	a.written = extend(a.written, int(a.f.NumVariables))
	for _, b := range a.f.Blocks {
		for _, v := range b.Values {
			if slot, ok := a.home(v.Aux); v.Op == ssa.Load && ok {
				a.values[v.ID] = valueInfo{slot: slot, atHome: true, elided: true}
			}
		}
	}
	for _, b := range a.f.Blocks {
		if !a.blocks[b.ID].isInner() {
			a.evictStaleLoads(b)
		}
	}
	for _, b := range a.f.Blocks {
		var previous *ssa.Value
		for _, v := range b.Values {
			a.address(v, previous)
			previous = v
		}
	}
}

// evictStaleLoads gives a slot of its own to each Load whose variable may change before a use in b.
func (a *Assembler) evictStaleLoads(b *ssa.Block) {
	lastCall := int32(0)
	for v := range b.All {
		for _, arg := range v.Args {
			info := &a.values[arg.ID]
			if arg.Op == ssa.Load && (arg.Block != b || v.Op == ssa.Phi || a.written[arg.Aux] > info.clock ||
				lastCall > info.clock && a.source.IsGlobal(arg.Aux)) {
				info.atHome, info.elided = false, false
			}
		}
		a.clock++
		switch v.Op {
		case ssa.Load:
			a.values[v.ID].clock = a.clock
		case ssa.Store:
			a.written[v.Aux] = a.clock
		case ssa.Call:
			lastCall = a.clock
		}
	}
}

func (a *Assembler) address(v, previous *ssa.Value) {
	if v.Op == ssa.Param {
		a.values[v.ID] = valueInfo{slot: v.Aux, precolored: true, elided: true}
	}
	slot, inFrame := a.home(v.Aux)
	switch {
	case !inFrame:
	case v.Op == ssa.Load && !a.values[v.ID].atHome:
		variable := a.newValue(v.Block, ssa.Load, v.Site)
		a.values[variable.ID] = valueInfo{slot: slot, atHome: true}
		v.Replace(variable)
	case v.Op == ssa.Store:
		if x := v.Args[0]; x == previous && a.uses[x.ID] == 1 && !a.values[x.ID].elided {
			a.values[v.ID].elided = true
			v = x
		} else {
			v.Op = ssa.Copy
		}
		a.values[v.ID] = valueInfo{slot: slot, atHome: true}
	}
}

func (a *Assembler) newValue(b *ssa.Block, op ssa.Op, site ssa.Site, args ...*ssa.Value) *ssa.Value {
	a.values, a.uses = append(a.values, valueInfo{}), append(a.uses, 0)
	return b.NewValue(op, site, args...)
}

package opt

import "impvm/internal/ssa"

// users lists the values that use each value. It describes the function as it was when the list was made.
type users struct {
	starts []int32 // by ID
	all    []*ssa.Value
}

func findUsers(f *ssa.Func) users {
	starts := append(f.CountUses(f.Scratch.Counts.Make(f.NumValues()+1)), 0)
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	all := f.Scratch.Values.Make(int(starts[len(starts)-1]))
	for v := range f.Values {
		for _, arg := range v.Args {
			starts[arg.ID]--
			all[starts[arg.ID]] = v
		}
	}
	return users{starts, all}
}

func (u users) of(v *ssa.Value) []*ssa.Value {
	if int(v.ID)+1 >= len(u.starts) {
		return nil
	}
	return u.all[u.starts[v.ID]:u.starts[v.ID+1]]
}

// useCounts has the number of uses of each value, by ID, and stays right through the changes made with it.
type useCounts []int32

func countUses(f *ssa.Func) useCounts {
	propagateCopies(f) // a copy would hide the uses behind it
	return f.CountUses(f.Scratch.Counts.Make(f.NumValues()))
}

// single reports whether v has one use, so that changing it affects nothing else.
func (u useCounts) single(v *ssa.Value) bool { return int(v.ID) < len(u) && u[v.ID] == 1 }

// reset is v.Reset.
func (u useCounts) reset(v *ssa.Value, op ssa.Op, args ...*ssa.Value) {
	u.add(args, 1)
	u.add(v.Args, -1)
	v.Reset(op, args...)
}

// replace is v.Replace. The uses of v will become uses of w, and are counted as such at once.
func (u useCounts) replace(v, w *ssa.Value) {
	u.reset(v, ssa.Copy, w)
	if int(v.ID) < len(u) {
		u.add(v.Args, u[v.ID]-1)
	}
}

func (u useCounts) add(values []*ssa.Value, uses int32) {
	for _, v := range values {
		if int(v.ID) < len(u) {
			u[v.ID] += uses
		}
	}
}

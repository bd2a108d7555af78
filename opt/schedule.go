package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// scheduleValues delays each pure value of a block until its first use, so that the assembler finds the parts
// of a superinstruction side by side. What the branch tests comes last of all.
func scheduleValues(f *ssa.Func) {
	s := scheduler{waiting: make([]bool, f.NumValues()), replaces: make([]*ssa.Value, f.NumValues()), users: findUsers(f)}
	for _, b := range f.Blocks {
		for _, phi := range b.Phis {
			for _, arg := range phi.Args {
				if !arg.Floats() && (b.IsHeader() || s.replaces[arg.ID] == nil) {
					s.replaces[arg.ID] = phi
				}
			}
		}
	}
	for _, b := range f.Blocks {
		s.schedule(b)
	}
}

type scheduler struct {
	waiting  []bool       // by ID
	replaces []*ssa.Value // by ID: a phi that the value is the next one of
	users    users
	delayed  []*ssa.Value
}

func (s *scheduler) schedule(b *ssa.Block) {
	values := b.Values
	b.Values, s.delayed = nil, s.delayed[:0]
	for _, v := range values {
		s.waiting[v.ID] = true
		if v.Op.Has(ssa.Pure) && !v.MayFail() {
			s.delayed = append(s.delayed, v)
			continue
		}
		if acts(v) && v.Op != ssa.SetElement { // a value that waits past a call or store may need a copy
			s.placeDelayed(v)
		}
		s.place(v)
	}
	s.placeDelayed(b.Exit)
	s.placeArguments(b.Exit)
}

// placeDelayed places the delayed values, but for those that lead up to user.
func (s *scheduler) placeDelayed(user *ssa.Value) {
	for _, v := range s.delayed {
		if !slices.Contains(user.Args, v) && !s.hasWaitingUser(v) {
			s.place(v)
		}
	}
	s.delayed = s.delayed[:0]
}

func (s *scheduler) hasWaitingUser(v *ssa.Value) bool {
	return slices.ContainsFunc(s.users.of(v), func(user *ssa.Value) bool { return s.waiting[user.ID] })
}

func (s *scheduler) place(v *ssa.Value) {
	if v.Floats() || !s.waiting[v.ID] {
		return
	}
	// A phi's next value can only share its slot if the old one is finished with.
	if phi := s.replaces[v.ID]; phi != nil {
		s.replaces[v.ID] = nil
		for _, user := range s.users.of(phi) {
			if user != v && user.Op.Has(ssa.Pure) {
				s.place(user)
			}
		}
	}
	if s.placeArguments(v); s.waiting[v.ID] {
		s.waiting[v.ID] = false
		v.Block.Adopt(v)
	}
}

// placeArguments leaves for last the argument that is most likely to fuse with v.
func (s *scheduler) placeArguments(v *ssa.Value) {
	fuses := func(arg *ssa.Value) bool {
		return arg.Op == ssa.Mul || arg.Op == ssa.Compare || v.Op == ssa.SetElement && arg == v.Args[1] || v.Op.Has(ssa.Compares) && arg == v.Args[0]
	}
	for _, late := range [...]bool{false, true} {
		for _, arg := range v.Args {
			if fuses(arg) == late {
				s.place(arg)
			}
		}
	}
}

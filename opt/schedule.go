package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// Instruction scheduling within a block: each value is delayed until its first use, so that the assembler finds the
// parts of a superinstruction side by side.
//
//	p = a * b; i = i + 1; s = s + p; branch i < n   =>   p = a * b; s = s + p; i = i + 1; branch i < n
//
// What the branch tests comes last of all. Values that may fail or that touch arrays keep their order.
func scheduleValues(f *ssa.Func) {
	s := scheduler{values: make([]scheduled, f.NumValues()), users: findUsers(f)}
	for _, b := range f.Blocks {
		for _, phi := range b.Phis {
			for _, arg := range phi.Args {
				if info := &s.values[arg.ID]; b.IsHeader() || info.replaces == nil {
					info.replaces = phi
				}
			}
		}
	}
	for _, b := range f.Blocks {
		s.schedule(b)
	}
}

type scheduled struct {
	waiting  bool
	rank     int        // of the last ordered value that it waits with, from 1; or 0
	replaces *ssa.Value // a phi whose next value it is
}

type scheduler struct {
	values  []scheduled // by ID
	users   users
	delayed []*ssa.Value
	ordered []*ssa.Value // by rank
	next    int          // the first of those that may still wait
}

func isOrdered(v *ssa.Value) bool { return v.MayFail() || !v.Op.Has(ssa.Pure) }

func (s *scheduler) schedule(b *ssa.Block) {
	values := b.Func.Scratch.Values.Clone(b.Values)
	b.Values, s.ordered, s.next = b.Values[:0], s.ordered[:0], 0
	for _, v := range values {
		s.admit(v)
		switch {
		case v.Op.Has(ssa.Pure) || v.Op == ssa.Element:
			s.delayed = append(s.delayed, v)
		case hasEffect(v) && v.Op != ssa.SetElement: // a value that waits past a call or store may need a copy
			s.placeDelayed(v)
			s.place(v)
		default:
			s.place(v)
		}
	}
	s.placeDelayed(b.Exit)
	s.placeArguments(b.Exit)
}

func (s *scheduler) admit(v *ssa.Value) {
	info := &s.values[v.ID]
	info.waiting = true
	for _, arg := range v.Args {
		if s.isWaiting(arg) {
			info.rank = max(info.rank, s.values[arg.ID].rank)
		}
	}
	if isOrdered(v) {
		s.ordered = append(s.ordered, v)
		info.rank = len(s.ordered)
	}
}

func (s *scheduler) isWaiting(v *ssa.Value) bool { return s.values[v.ID].waiting }

// placeDelayed places the delayed values, but for those that lead up to user.
func (s *scheduler) placeDelayed(user *ssa.Value) {
	for _, v := range s.delayed {
		if !slices.Contains(user.Args, v) && !slices.ContainsFunc(s.users.of(v), s.isWaiting) {
			s.place(v)
		}
	}
	s.delayed = s.delayed[:0]
}

func (s *scheduler) place(v *ssa.Value) {
	if !s.isWaiting(v) {
		return
	}
	s.finishOldValue(v)
	if !v.Op.Has(ssa.HasResult) {
		s.placeArguments(v) // whole, since they may hold several ordered values
	}
	for isOrdered(v) && s.next < s.values[v.ID].rank-1 {
		earlier := s.ordered[s.next]
		s.place(earlier)
		s.next = max(s.next, s.values[earlier.ID].rank)
	}
	s.placeArguments(v)
	if s.isWaiting(v) {
		s.values[v.ID].waiting = false
		v.Block.Adopt(v)
	}
}

// finishOldValue places what still needs the phi that v replaces, so that the two can share a slot.
func (s *scheduler) finishOldValue(v *ssa.Value) {
	phi := s.values[v.ID].replaces
	s.values[v.ID].replaces = nil
	if phi == nil {
		return
	}
	for _, user := range s.users.of(phi) {
		if s.isWaiting(user) && !hasEffect(user) && !s.leadsTo(user, v) {
			s.place(user)
		}
	}
}

// leadsTo reports whether a chain of sole uses goes from v to goal.
func (s *scheduler) leadsTo(v, goal *ssa.Value) bool {
	for v != goal && len(s.users.of(v)) == 1 && s.isWaiting(v) {
		v = s.users.of(v)[0]
	}
	return v == goal
}

// placeArguments leaves for last the argument that is most likely to fuse with v, if their order is free.
func (s *scheduler) placeArguments(v *ssa.Value) {
	args := append(make([]*ssa.Value, 0, 4), v.Args...)
	slices.SortStableFunc(args, func(x, y *ssa.Value) int {
		if a, b := s.values[x.ID].rank, s.values[y.ID].rank; a != 0 && b != 0 {
			return a - b
		}
		return s.appeal(v, x) - s.appeal(v, y)
	})
	for _, arg := range args {
		s.place(arg)
	}
}

// appeal ranks the arguments of v by how many superinstructions they could form with it.
func (s *scheduler) appeal(v, arg *ssa.Value) int {
	switch {
	case len(s.users.of(arg)) > 1 && v.Op != ssa.Branch:
		return 0
	case v.Op == ssa.SetElement && arg == v.Args[1], v.Op.Has(ssa.Compares) && arg == v.Args[0]:
		return 4
	case arg.Op == ssa.Mul || arg.Op == ssa.Compare:
		return 3
	case arg.Op == ssa.Element:
		return 2
	}
	return 1
}

package lir

import (
	"fmt"
	"slices"

	"impvm/internal/num"
)

// Translation validation of if-conversion. For each outcome of the test, the arm and the code that replaces it are
// run on symbolic terms. They must leave the same term in every live slot, the new code must make every check that
// the arm made, and it must make them while the slots are still as they were at the branch.
//
//	x = x + 1   and   t = x + 1; compare a, b; x = t if < else x   =>   x: add(x, 1), given a < b

// A term is an operation on terms, or a constant, or what a variable held at the branch. Equal terms have one number.
type term struct {
	op     Op
	rel    num.Op
	leaf   Operand
	args   [4]int
	tested int // the condition of Flag and Choose
}

type checkedTerm struct {
	value int
	Check
}

// A symbolicRun follows one way through a diamond.
type symbolicRun struct {
	*compiler
	diamond
	numbers map[term]int
	way     int // the arm that runs
	decided int // the condition that chooses it

	values    map[Operand]int
	condition int
	checks    []checkedTerm
}

// verifyConversion panics unless converted does the work of d's test and arms.
func (c *compiler) verifyConversion(d diamond, test Instr, converted []Instr) {
	for way, arm := range d.arms {
		before := symbolicRun{compiler: c, diamond: d, numbers: map[term]int{}, way: way}
		before.run(&test)
		before.decided, before.values = before.condition, map[Operand]int{}
		after := before
		after.condition, after.values = 0, map[Operand]int{}
		for i := range arm.instrs() {
			before.run(&arm.Instrs[i])
		}
		for i := range converted {
			if in := &converted[i]; in.at != nil {
				after.require(in.at == d.top.branch && slices.Equal(in.wide, test.wide), "an exit leads into an arm")
				after.requireSame(&symbolicRun{compiler: c, numbers: after.numbers}, in.at, "an exit sees a change to ")
			}
			after.run(&converted[i])
		}
		after.requireSame(&before, &d.join.source.point, "a wrong value is left in ")
		for _, check := range before.checks {
			after.require(slices.Contains(after.checks, check), "a check is lost")
		}
	}
}

func (s *symbolicRun) require(holds bool, complaint string) {
	if !holds {
		panic(fmt.Sprintf("lir: wrong if-conversion at %d: %s", s.top.branch.pc, complaint))
	}
}

func (s *symbolicRun) requireSame(other *symbolicRun, at *point, complaint string) {
	for v := range variable(s.Region.variables()) {
		if s.isLiveAt(at, v) && s.read(v.operand()) != other.read(v.operand()) {
			s.require(false, complaint+s.describe(v))
		}
	}
}

func (s *symbolicRun) number(t term) int {
	if s.numbers[t] == 0 {
		s.numbers[t] = len(s.numbers) + 1
	}
	return s.numbers[t]
}

func (s *symbolicRun) read(x Operand) int {
	if value, ok := s.values[x]; ok {
		return value
	}
	return s.number(term{leaf: x})
}

func (s *symbolicRun) run(in *Instr) {
	t := term{op: in.Op, rel: in.Rel}
	for i, arg := range in.Args {
		t.args[i] = s.read(arg)
	}
	if in.Op == Flag || in.Op == Choose {
		s.require(s.condition != 0, "the condition is lost")
		t.tested = s.condition
	}
	value := s.number(t)
	switch {
	case in.Op == Move:
		value = t.args[0]
	case in.Op == Choose && t.tested == s.decided && in.Rel == s.top.Rel:
		value = t.args[s.way]
	case in.Op == Compare || in.Op == Test:
		s.condition = value
	case t.tested == 0:
		s.condition = 0
	}
	if in.at != nil {
		s.checks = append(s.checks, checkedTerm{value, in.Check})
	}
	if in.Result.Kind != None {
		s.values[in.Result] = value
	}
}

package randprog

import (
	"fmt"
	"math/rand/v2"
)

// SharedVariables returns a program whose procedures and loops all work on the same few top-level variables, some of
// which are set late or never. Its loops run long enough to be replaced by optimized code.
func SharedVariables(seed uint64, options Options) Program {
	s := sharer{generator: &generator{Options: options, random: rand.New(rand.NewPCG(seed, 0x5a)), scope: scope{runs: 1}}}
	s.line("int top[3];")
	s.line("proc set(x) {\nif (x = 2) then %s := 7;\n}", s.global())
	s.callees = []callee{{"set", 1}}
	for i := range s.between(1, 3) {
		s.procedure(fmt.Sprint("p", i))
	}
	s.line("proc tick(k) {\nticks := (ticks + 1);\nif ((ticks %% k) != 0) then return 1;\n}\nticks := 0;")
	for i := range sharedGlobals {
		if s.chance(50) || s.Strict && s.chance(90) {
			s.line("g%d := %d;", i, s.between(0, 9))
		}
	}
	s.inProc, s.locals, s.arrays = false, []string{"1"}, []string{"top"}
	s.loop(1, 0)
	for _, c := range s.callees {
		s.line("for round := 1 to 2 do print(%s(round), g0, g1, g2, g3, g4);", c.name)
	}
	return Program{Text: s.text.String(), Strict: s.Strict}
}

const (
	sharedGlobals = 5
	sharedRuns    = 400 // the most times that one command may run
)

type sharer struct {
	*generator
	callees        []callee
	inProc         bool
	locals, arrays []string
	mostRuns       int // of any command in the procedure being written
}

type callee struct {
	name string
	runs int
}

func (s *sharer) procedure(name string) {
	s.inProc, s.locals, s.arrays, s.mostRuns = true, []string{"x"}, []string{"top"}, 1
	s.line("proc %s(x) {", name)
	if s.chance(50) {
		s.line("int own[%d];", s.between(1, 9))
		s.arrays = append(s.arrays, "own", "own")
	}
	if s.chance(70) {
		s.loop(1, 0)
	}
	s.commands(1, 0)
	s.line("}")
	s.callees = append(s.callees, callee{name, s.mostRuns})
}

func (s *sharer) global() string { return fmt.Sprint("g", s.random.IntN(sharedGlobals)) }

// term is never negative.
func (s *sharer) term(runs int) string {
	if s.chance(12) {
		if c := pick(s.generator, s.callees...); runs*c.runs <= sharedRuns {
			s.mostRuns = max(s.mostRuns, runs*c.runs)
			return fmt.Sprintf("%s(%s)", c.name, pick(s.generator, s.locals...))
		}
	}
	array := pick(s.generator, s.arrays...)
	return pick(s.generator, s.global(), s.global(), s.global(), pick(s.generator, s.locals...), s.element(array), "len("+array+")")
}

func (s *sharer) element(array string) string {
	return fmt.Sprintf("%s[(%s %% len(%[1]s))]", array, s.global())
}

func (s *sharer) formula(runs int) string {
	sum := binary(binary(s.term(runs), "*", fmt.Sprint(s.between(0, 3))), "+", binary(s.term(runs), "+", fmt.Sprint(s.between(0, 2))))
	return binary(sum, "%", pick(s.generator, "5", "16", "101"))
}

func (s *sharer) commands(runs, loops int) {
	s.mostRuns = max(s.mostRuns, runs)
	for range s.between(1, 4) {
		switch way := s.random.IntN(100); {
		case way < 20 && loops < 3:
			s.loop(runs, loops)
		case way < 35:
			s.line("if (%s = %d) then %s;", s.formula(runs), s.between(0, 4), s.rareCommand(runs, loops))
		case way < 42:
			s.tree(runs, s.global(), 2)
		case way < 60:
			s.line("sum := (((sum * 3) + %s) %% 1000003);", s.term(runs))
		case way < 65:
			s.line("%s := %s;", s.element(pick(s.generator, s.arrays...)), s.formula(runs))
		default:
			s.line("%s := %s;", s.global(), s.formula(runs))
		}
	}
}

func (s *sharer) rareCommand(runs, loops int) string {
	switch way := s.random.IntN(100); {
	case way < 12 && s.inProc:
		return "halt"
	case way < 20 && s.inProc:
		return "return " + s.formula(runs)
	case way < 40 && loops > 0:
		return pick(s.generator, "break", "continue")
	case way < 50:
		return "print(" + s.term(runs) + ")"
	}
	return s.global() + " := " + s.formula(runs)
}

// tree writes a chain of tests of one variable, whose arms may test it again.
func (s *sharer) tree(runs int, subject string, depth int) {
	opening := "if"
	for range s.between(1, 3) {
		s.line("%s (%s %s %d) then {", opening, subject, pick(s.generator, "=", "=", "<", ">="), s.between(0, 9))
		if depth > 1 && s.chance(40) {
			s.tree(runs, subject, depth-1)
		} else {
			s.line("%s := %s;", s.global(), s.formula(runs))
		}
		opening = "} else if"
	}
	s.line("};")
}

func (s *sharer) loop(runs, loops int) {
	rounds, i, outside := min(pick(s.generator, 2, 5, 20, 60), max(sharedRuns/runs/2, 1)), s.fresh("i"), s.locals
	closing := "};"
	switch s.random.IntN(4) {
	case 0: // the test has an effect, and the counter bounds the loop even if its body ticks too
		s.line("%s := 0;\nwhile (tick(%d) != 0) do {\n%[1]s := (%[1]s + 1);\nif (%[1]s > %[2]d) then break;", i, rounds+1)
	case 1:
		s.line("%s := 0;\ndo {\n%[1]s := (%[1]s + 1);", i)
		closing = fmt.Sprintf("} while (%s < %d);", i, rounds)
	default:
		s.line("for %s := 1 to %s do {", i, pick(s.generator, fmt.Sprint(rounds), offset(binary(s.global(), "%", "3"), rounds)))
	}
	s.locals = append(s.locals, i)
	s.commands(runs*rounds, loops+1)
	s.locals = outside
	s.line("%s", closing)
}

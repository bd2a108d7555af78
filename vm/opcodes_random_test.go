package vm_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/runenv"
	"impvm/internal/runenv/sample"
	"impvm/internal/ssa"
	"impvm/internal/testkit/crosscheck"
	"impvm/internal/testkit/randprog"
	"impvm/vm/internal/bytecode"
)

var programsPerOpcode = flag.Uint64("per-opcode", 3, "the number of random programs that must run each superinstruction")

// TestEachSuperinstructionAgreesWithTheSMCMachine writes the steps of each as IMP, with random operands and input.
// So a new line of opcodes.txt is tested from the source to the result, on every engine.
func TestEachSuperinstructionAgreesWithTheSMCMachine(t *testing.T) {
	for op := range bytecode.Halt {
		if !isSuperinstruction(op) {
			continue
		}
		reached := uint64(0)
		for seed := uint64(0); reached < *programsPerOpcode; seed++ {
			if seed == 400**programsPerOpcode {
				t.Errorf("only %d of %d programs run %s, such as\n%s", reached, seed, op, programFor(op, 0))
				break
			}
			p := programFor(op, seed)
			if !runs(t, p, op) {
				continue
			}
			reached++
			if verdict := crosscheck.Check(p, crosscheck.ContendersInTurn(seed)); verdict.Dissenter != nil {
				t.Fatalf("%s, seed %d: %s", op, seed, crosscheck.Explain(p, verdict))
			}
		}
	}
}

func programFor(op bytecode.Op, seed uint64) randprog.Program {
	if op.Info().Steps[0].Op == ssa.Take { // no command means that: it comes of sharing slots
		return randprog.Generate(seed, randprog.Options{Words: true})
	}
	p := paraphraser{Rand: rand.New(rand.NewPCG(uint64(op), seed)), info: op.Info(), texts: map[bytecode.Place]string{}, guard: "round > 0"}
	p.edges = []int{0, 2, 15}[p.IntN(3)]
	for _, step := range p.info.Steps {
		p.step(step)
	}
	if slices.Contains(p.info.Operands, bytecode.Global) || p.info.Steps[len(p.info.Steps)-1].Op == ssa.Return {
		return p.inProcedure()
	}
	return p.inLoop()
}

// runs reports whether p runs op in the dispatch loop several times.
func runs(t *testing.T, p randprog.Program, op bytecode.Op) bool {
	program, err := engine.Compile("random.imp", []byte(p.Text), frontend.Options{}, engine.Options{Engine: engine.VM, Level: engine.MaxLevel})
	if err != nil {
		t.Fatalf("%v\n%s", err, p.Text)
	}
	counts := new(sample.Counts)
	inputs := engine.Inputs{Input: runenv.NewInput(strings.NewReader(p.Input)), Limits: runenv.Limits{Steps: 10_000, IntegerBits: 1 << 13}}
	program.RunOn(t.Context(), inputs, func(env *runenv.Env) *diag.Error { return program.Code.Count(env, counts) })
	return counts.Opcodes[op]-counts.Slow[op] >= 3
}

// isSuperinstruction counts Swap out, whose steps are one move, and an access to a top-level array in.
func isSuperinstruction(op bytecode.Op) bool {
	return op != bytecode.Swap && (len(op.Info().Steps) > 1 || slices.Contains(op.Info().Operands, bytecode.Array))
}

// A paraphraser writes a program that does an opcode's steps on many inputs, and prints what they give.
type paraphraser struct {
	*rand.Rand
	info     *bytecode.Info
	edges    int // the chance in percent that a number lies at an edge
	texts    map[bytecode.Place]string
	inputs   []string
	minuends []string // inputs that are made larger, so that most differences are indices
	results  []string
	commands []string
	guard    string // that lets the optimizer turn division into shifts and masks
}

const paraphrasedRounds = 24

// inProcedure recurs twice, so that inlining leaves calls.
func (p *paraphraser) inProcedure() randprog.Program {
	base := p.choose("skip", "print(globala, globalb, globalc, globald); globala := a; globalb := globalb + 2; globalc := b")
	text := fmt.Sprintf(`int globala, globalb, globalc, globald;
globala := %s; globalb := %s; globalc := %s;
proc f(depth, a, b) {
if depth = 0 then { %s; return a };
print(f(depth - 1, b + %s, a), f(depth - 1, a, b + depth));
%s;
print(f(depth - 1, a, b))
}
print(f(4, %s, %s))
`, p.number(), p.number(), p.number(), base, p.number(), strings.Join(p.commands, ";\n"), p.number(), p.number())
	return randprog.Program{Text: text}
}

func (p *paraphraser) inLoop() randprog.Program {
	var read, input strings.Builder
	for _, name := range p.inputs {
		fmt.Fprintf(&read, "read(%s);\n", name)
	}
	for range paraphrasedRounds * (len(p.inputs) + 6) {
		fmt.Fprint(&input, p.number(), " ")
	}
	for _, name := range p.minuends {
		fmt.Fprintf(&read, "%s := %[1]s * 5;\n", name)
	}
	shown := append(p.results, "top[round % 12] + top2[round % 12] + own[round % 12] + own2[round % 12]")
	if p.IntN(2) == 0 { // or else a copy may take its source
		shown = append(shown, p.inputs...)
	}
	arms := slices.Repeat([]string{strings.Join(p.commands, ";\n")}, 2)
	if other := p.IntN(3); other < len(arms) { // only arms that differ end with moves
		arms[other] = "read(a); read(b); read(c)"
	}
	text := fmt.Sprintf(`int top[64], top2[64];
{
int own[64], own2[64], a, b, c, d, e, f, g, way;
for k := 0 to 63 do { top[k] := k * k %% 5; top2[k] := k %% 7; own[k] := k %% 4; own2[k] := k * k %% 11 };
top[3] := %s; own[2] := %s;
for round := 1 to %d do {
read(way);
if way = 4 then read(unsetb);
if way = 3 then read(unsetd);
%sif way %% 2 = 0 and %s then {
putc(48);
%s
} else if %[5]s then {
putc(49);
%[7]s
} else continue;
print(%s);
};
for k := 0 to 63 do print(own[k], own2[k]);
}
`, p.number(), p.number(), paraphrasedRounds, &read, p.guard, arms[0], arms[1], strings.Join(shown, ", "))
	return randprog.Program{Text: text, Input: input.String()}
}

func (p *paraphraser) choose(texts ...string) string { return texts[p.IntN(len(texts))] }

func (p *paraphraser) number() string {
	if p.IntN(100) >= p.edges {
		return fmt.Sprint(1 + p.IntN(5))
	}
	return p.choose("", "-") + p.choose("0", "3", "63", "64", "2147483647", "1099511627776", "2305843009213693951", "2305843009213693952", "18446744073709551617")
}

func (p *paraphraser) step(s bytecode.Step) {
	if s.Op == ssa.Jump {
		return // the first arm ends with one
	}
	rel := p.choose("=", "!=", "<", "<=", ">", ">=")
	var text string
	switch s.Op {
	case ssa.Copy:
		text = p.argument(s, 0)
	case ssa.Load:
		text = "global" + p.choose("a", nameOf(s.Args[0]))
	case ssa.Store:
		p.commands = append(p.commands, "global"+p.choose("a", nameOf(s.Args[1]))+" := "+p.argument(s, 0))
	case ssa.Return:
		p.commands = append(p.commands, "return "+p.argument(s, 0))
	case ssa.OrZero:
		text = "unset" + nameOf(s.Args[0])
	case ssa.Add, ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem:
		text = fmt.Sprintf("(%s %s %s)", p.argument(s, 0), s.Op.Operator(), p.argument(s, 1))
		if s.Op == ssa.Sub && slices.Contains(p.inputs, p.argument(s, 0)) {
			p.minuends = append(p.minuends, p.argument(s, 0))
		}
	case ssa.Shift:
		text = fmt.Sprintf("(%s / %s)", p.natural(s), p.choose("2", "4", "1024"))
	case ssa.Mask:
		text = fmt.Sprintf("(%s %% %s)", p.natural(s), p.choose("2", "4", "1024"))
	case ssa.Compare:
		text = fmt.Sprintf("(%s %s %s)", p.argument(s, 0), rel, p.argument(s, 1))
	case ssa.Select:
		p.commands = append(p.commands, fmt.Sprintf("if %s %s %s then g := %s else g := %s", p.argument(s, 0), rel, p.argument(s, 1), p.argument(s, 2), p.argument(s, 3)))
		text = "g"
	case ssa.Element:
		text = p.element(s)
	case ssa.SetElement:
		p.commands = append(p.commands, p.element(s)+" := "+p.argument(s, 2))
	case ssa.Branch:
		p.commands = append(p.commands, fmt.Sprintf("if %s %s %s then putc(50)", p.argument(s, 0), rel, p.argument(s, 1)))
	default:
		panic("no paraphrase of " + s.Op.String())
	}
	if s.Result.IsOperand() {
		name := nameOf(s.Result)
		p.commands, p.results, text = append(p.commands, name+" := "+text), append(p.results, name), name
	}
	p.texts[s.Result] = text
}

func nameOf(slot bytecode.Place) string { return string(rune('a' + slot.Operand())) }

func (p *paraphraser) natural(s bytecode.Step) string {
	x := p.argument(s, 0)
	for _, name := range p.inputs {
		p.guard += " and " + name + " >= 0"
	}
	return x
}

func (p *paraphraser) element(s bytecode.Step) string {
	if handle := s.Args[0]; p.texts[handle] == "" {
		p.texts[handle] = "own"
		if p.info.Kind(handle) == bytecode.Array {
			p.texts[handle] = "top"
		}
		p.texts[handle] += p.choose("", "2")
	}
	return p.texts[s.Args[0]] + "[" + p.argument(s, 1) + "]"
}

func (p *paraphraser) argument(s bytecode.Step, i int) string {
	place := s.Args[i]
	if p.texts[place] != "" {
		return p.texts[place]
	}
	switch kind := p.info.Kind(place); kind {
	case bytecode.Slot:
		p.texts[place] = nameOf(place)
		if p.IntN(8) == 0 { // perhaps the variable of another operand, or of a result
			p.texts[place] = p.choose("a", "b", "c")
		}
		p.inputs = append(p.inputs, p.texts[place])
	case bytecode.Imm, bytecode.Test, bytecode.Wide:
		p.texts[place] = "(" + p.number() + ")"
	case bytecode.Power:
		p.texts[place] = p.choose("2", "8", "64", "1099511627776")
	case bytecode.Divisor:
		p.texts[place] = p.choose("3", "10", "1000003", "2305843009213693951")
	default:
		panic(fmt.Sprint("no paraphrase of an operand of the kind ", kind))
	}
	return p.texts[place]
}

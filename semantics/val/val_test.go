package val_test

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/testkit/fixture"
	"impvm/internal/testkit/randprog"
	"impvm/semantics/val"
)

func emit(t *testing.T, c fixture.Case) (string, *diag.Error) {
	var code strings.Builder
	outline := engine.OutlineOf(c.Tree)
	err := outline.RunOn(t.Context(), c.Inputs(), func(env *runenv.Env) *diag.Error { return val.Emit(&code, c.Tree, env.Memory) }).Err
	return code.String(), err
}

// A result is what a compiled program did.
type result struct {
	output, message string
	status          int
}

// compile returns the code of c, and a function that runs it on an input. Undefined behaviour traps.
func compile(t *testing.T, c fixture.Case) (code string, execute func(input string) result) {
	t.Helper()
	code, err := emit(t, c)
	if err != nil {
		t.Fatal(err)
	}
	dir := fixture.Save(t, "a.c", code)
	fixture.Tool(t, dir, "gcc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-fsanitize=undefined", "-fsanitize-undefined-trap-on-error", "-o", "a.exe", "a.c")
	return code, func(input string) result {
		var output, message strings.Builder
		command := exec.CommandContext(t.Context(), filepath.Join(dir, "a.exe"))
		command.Stdin, command.Stdout, command.Stderr = strings.NewReader(input), &output, &message
		if err := command.Run(); command.ProcessState == nil {
			t.Fatal(err)
		}
		return result{output.String(), message.String(), command.ProcessState.ExitCode()}
	}
}

func TestGCD(t *testing.T) {
	code, execute := compile(t, fixture.Parse(t, `x = 144; y = 60;
		while (x \= y) do { if (x =< y) then { y = y - x; } else { x = x - y; }; }`))
	for _, want := range []string{"esp -= 8 ; *(word*)&M[esp] = 144 ; // push 144", "if ( eax != ecx ) goto Lwhilebody0", "if ( eax <= ecx ) goto Lthen1"} {
		if !strings.Contains(code, want) {
			t.Errorf("the code lacks %s", want)
		}
	}
	if got := execute(""); got != (result{output: "x=12\ny=12\n"}) {
		t.Errorf("got %+v", got)
	}
}

// expected returns what the SMC machine says that the compiled program must do, if its numbers fit.
func expected(t *testing.T, c fixture.Case) result {
	outcome, output := c.Run(t, engine.SMC)
	if outcome.Err != nil {
		line, column := c.Tree.Source.Position(outcome.Err.Pos)
		return result{output, fmt.Sprintf("test.imp:%d:%d: ", line, column), 1}
	}
	shown := outcome.Memory
	if outcome.Result != nil {
		shown = []runenv.Variable{{Value: *outcome.Result}}
	}
	for _, v := range shown {
		if output != "" && !strings.HasSuffix(output, "\n") {
			output += "\n"
		}
		output += strings.TrimPrefix(v.Name+"=", "=") + typeset.Value(runenv.Cell{Value: v.Int}, v.Type, 1000) + "\n"
	}
	return result{output: output}
}

func (r result) matches(want result) bool {
	return r.output == want.output && r.status == want.status && strings.HasPrefix(r.message, want.message)
}

func (r result) overflowed() bool { return r.status == 4 && strings.Contains(r.message, "overflow") }

func TestTheRestOfTheLanguage(t *testing.T) {
	for _, c := range []struct{ text, input string }{
		{fixture.Awkward + `; putc(0); putc(233); putc(20013); putc(128512); putc(55296)`, ""},
		{"(x + 2) * -3 < 0", ""},
		{"bool b, c; read(n, b, c); print(n, b, c); read(b)", "\ufeff +0012\ttrue\nfalse truer"},
		{"for i := 9223372036854775806 to 9223372036854775807 do print(i); if false then x := 99999999999999999999", ""},
		{"for (i := 0; i < 9; i := i + 1) { if i = 1 then continue; if i = 4 then break; repeat s := s + i until true }; halt; s := 0", ""},
	} {
		program := fixture.Parse(t, c.text, "x=5", "unused=-9223372036854775808")
		program.Input = c.input
		_, execute := compile(t, program)
		if want := expected(t, program); !execute(c.input).matches(want) {
			t.Errorf("%.200s\ngave %+v\nwant %+v", c.text, execute(c.input), want)
		}
	}
}

func TestArithmeticAtTheEdgesOfAWord(t *testing.T) {
	c := fixture.Parse(t, "read(op, x, y); print(op); if op = 0 then z := x + y elif op = 1 then z := x - y "+
		"elif op = 2 then z := x * y elif op = 3 then z := x / y elif op = 4 then z := x % y else z := -x")
	_, execute := compile(t, c)
	edges := strings.Fields("0 -1 2 -4611686018427387904 9223372036854775807 -9223372036854775808")
	for i := range 5*len(edges)*len(edges) + len(edges) {
		c.Input = fmt.Sprint(i/len(edges)/len(edges), " ", edges[i%len(edges)], " ", edges[i/len(edges)%len(edges)])
		outcome, _ := c.Run(t, engine.SMC)
		fits := true
		for _, v := range outcome.Memory {
			_, ok := v.Int.Int64()
			fits = fits && ok
		}
		want := expected(t, c)
		if got := execute(c.Input); fits && !got.matches(want) || !fits && !got.overflowed() {
			t.Errorf("%s gave %+v; without a bound it is %+v", c.Input, got, want)
		}
	}
	if got := execute("0 9223372036854775808 0"); !got.overflowed() {
		t.Errorf("an input just too large gave %+v", got)
	}
}

// overflowsAfter reports whether output is all that the SMC machine writes before it meets a long integer.
func overflowsAfter(t *testing.T, c fixture.Case, output string) bool {
	for c.Limits.Steps = 256; c.Limits.Steps < 1<<18; c.Limits.Steps *= 4 { // most overflows come early
		written := ""
		for _, step := range c.Steps(t, engine.SMC) {
			top, _, _ := strings.Cut(step.Results, " ")
			if _, err := strconv.ParseInt(top, 10, 64); errors.Is(err, strconv.ErrRange) {
				return written == output
			}
			written += step.Output
		}
	}
	return false
}

func TestRandomProgramsThroughGCC(t *testing.T) {
	const programs, longest = 12, 1200 // gcc takes most of the time, so the programs are short
	agreed := 0
	for seed, tried := uint64(0), 0; tried < programs; seed++ {
		p := randprog.Generate(seed, randprog.Options{Core: true, Words: true, Strict: seed%4 == 0})
		if len(p.Text) > longest {
			continue
		}
		tried++
		c := fixture.Of(t, p)
		c.Limits.IntegerBits = 4096
		_, execute := compile(t, c)
		got := execute(p.Input)
		want := expected(t, c)
		if got.matches(want) {
			agreed++
		} else if !got.overflowed() || !overflowsAfter(t, c, got.output) {
			t.Fatalf("got %+v\nwant %+v\n%s", got, want, p)
		}
	}
	if agreed < programs/2 {
		t.Errorf("only %d programs ran without overflow", agreed)
	}
}

func TestTheMemoryHoldsTheDeepestStack(t *testing.T) {
	code, _ := emit(t, fixture.Parse(t, "x := "+strings.Repeat("(1 + ", 1500)+"1"+strings.Repeat(")", 1500)))
	if want := fmt.Sprintf("calloc(%d, 1)", 8*(1+1501)); !strings.Contains(code, want) {
		t.Errorf("the code lacks %s", want)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ text, setting, want string }{
		{"x := 1; { int table[3] }\nproc f() { skip }", "x=1", "the array `table`"},
		{"proc twice(n) { return 2 * n }\nint a[1]", "x=1", "the procedure `twice`"},
		{"y := x", "x=9223372036854775808", "`x` does not fit"},
	} {
		if code, err := emit(t, fixture.Parse(t, c.text, c.setting)); code != "" || err == nil || !strings.Contains(err.Message, c.want) {
			t.Errorf("%s gave %v and %d bytes", c.text, err, len(code))
		}
	}
}

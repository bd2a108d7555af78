package vm_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/engine"
	"impvm/internal/engine/pipeline"
	"impvm/internal/runenv"
	"impvm/internal/ssa"
)

// refutation runs a program in which every op has a hint, and returns what the checker says of that.
func refutation(t *testing.T, text, input string, op ssa.Op, hint ssa.Hints) (complaint string) {
	program := frontend.Parse("test.imp", []byte(text), frontend.Options{}).Program
	code, _, err := pipeline.Compile(program, pipeline.Options{Level: 1, Observe: func(stage string, f *ssa.Func) {
		for v := range f.Values {
			if stage == pipeline.Optimized && v.Op == op {
				v.Hints = hint
			}
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	defer func() {
		if cause := recover(); cause != nil {
			complaint = fmt.Sprint(cause)
		}
	}()
	outline := engine.OutlineOf(program)
	outline.RunOn(context.Background(), engine.Inputs{Input: runenv.NewInput(strings.NewReader(input))}, code.RunCheckingHints)
	return ""
}

func TestAFalseHintIsRefuted(t *testing.T) {
	const fused, element = "read(x, y); print(x * y + x)", "int a[3]; read(x); print(a[x + 1])"
	for _, c := range []struct {
		text              string
		op                ssa.Op
		hint              ssa.Hints
		bearsOut, refutes string
	}{
		{fused, ssa.Add, ssa.NonNegative, "0 -1", "1 -1"},
		{fused, ssa.Add, ssa.Narrow, "65535 65537", "65536 65536"},
		{fused, ssa.Add, ssa.Short, "1 2305843009213693950", "1 2305843009213693951"},
		{fused, ssa.Mul, ssa.Short, "0 -2305843009213693952", "0 -2305843009213693953"},
		{"read(x); print(7 / x)", ssa.Div, ssa.CannotFail, "-1", "0"},
		{element, ssa.Element, ssa.CannotFail, "1", "2"},
		{element, ssa.Element, ssa.CannotFail, "-1", "-2"},
	} {
		if complaint := refutation(t, c.text, c.bearsOut, c.op, c.hint); complaint != "" {
			t.Errorf("%s on %s: %s", c.text, c.bearsOut, complaint)
		}
		if complaint := refutation(t, c.text, c.refutes, c.op, c.hint); !strings.Contains(complaint, "false hint"+c.hint.String()) {
			t.Errorf("%s on %s:%s is not refuted, but %q", c.text, c.refutes, c.hint, complaint)
		}
	}
}

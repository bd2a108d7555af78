package ir_test

import (
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/ssa"
	"impvm/internal/testkit/irtest"
	"impvm/ir"
)

func lowered(t *testing.T, text string, write func(*strings.Builder, *ssa.Func) error) string {
	t.Helper()
	parsed := frontend.Parse("test.imp", []byte(text), frontend.Options{})
	if parsed.Program == nil {
		t.Fatal(parsed.Diagnostics[0])
	}
	var out strings.Builder
	plan := ir.NewPlan(parsed.Program, 6000, false)
	for piece := range int32(len(plan.Program.Pieces)) {
		if err := write(&out, plan.Lowerer()(ssa.Request{Entry: ssa.Entry{Piece: piece}})); err != nil {
			t.Fatal(err)
		}
	}
	return out.String()
}

func asText(out *strings.Builder, f *ssa.Func) error { return ir.Write(out, f) }

func TestTextForm(t *testing.T) {
	got := lowered(t, "proc half(k) { return k / 2 }\nproc unused() { skip }\nif n > 1 then print(half(n))", asText)
	want := `main
b0:
  v1 = load @n
  v2 = orzero v1
  branch v2 > 1, b1, b2
b1:
  v3 = load @n
  v4 = orzero v3
  v5 = call half, v4
  print v5
  printtext "\n"
  jump b3
b2:
  jump b3
b3:
  halt
proc half(k)
b0:
  v1 = load %k.0
  v2 = div v1, 2
  return v2
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestOnlyDoubtfulReadsAreChecked(t *testing.T) {
	for text, want := range map[string]int{
		"x := 1; y := x":                                     0,
		"if true then x := 1; y := x":                        1,
		"if true then x := 1 else x := 2; y := x":            0,
		"if true then x := 1 else halt; y := x":              0,
		"while false do x := 1; y := x":                      1,
		"while false do { y := x; x := 1 }":                  1,
		"proc f() { return x } x := 1; f()":                  0,
		"proc f() { return x } proc g() { f() } g(); x := 1": 1,
	} {
		if got := strings.Count(lowered(t, text, asText), "orzero"); got != want {
			t.Errorf("%s: %d checks, want %d", text, got, want)
		}
	}
}

func TestUsersTextStaysTextInDOT(t *testing.T) {
	got := lowered(t, `print("\"] \\N &lt;")`, func(out *strings.Builder, f *ssa.Func) error { return ir.WriteDOT(out, f, "") })
	if want := `printtext \"\\\"] \\\\N &amp;lt;\"\l`; !strings.Contains(got, want) {
		t.Errorf("no %s in\n%s", want, got)
	}
}

func TestVerifierFindsFaults(t *testing.T) {
	for want, text := range map[string]string{
		"argument 0 is not defined here": "b0:;v1 = read;branch v1 = 0, b1, b2;b1:;v2 = read;jump b2;b2:;print v2;halt",
		"argument 1 is not defined here": "b0:;v1 = add 1, v2;v2 = read;halt",
		"1 arguments, not 2":             "b0:;v1 = add 1;halt",
		"both successors are the same":   "b0:;branch 1 = 0, b1, b1;b1:;halt",
		"jump with 0 successors":         "b0:;jump",
		"the entry has predecessors":     "b0:;jump b0",
		"no exit":                        "b0:;print 1",
		"needs a constant":               "b0:;v1 = read;v2 = shift 1, v1;halt",
	} {
		err := ir.Verify(irtest.Parse(t, "main\n"+strings.ReplaceAll(text, ";", "\n")))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

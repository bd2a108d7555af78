package frontend_test

import (
	"slices"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/tree"
)

// after returns the options for the entry that follows the given ones.
func after(t *testing.T, entries ...string) (options frontend.Options) {
	for _, entry := range entries {
		options.Earlier = mustParse(t, entry, options)
	}
	return options
}

func TestLaterEntries(t *testing.T) {
	for _, c := range []struct {
		earlier     []string
		entry, want string
	}{
		{[]string{"print(1)"}, "x := 2", "x=2"},
		{[]string{"x = 1", "while false do skip od"}, "while !x < 2 do x := !x + 1", "x=2"},
		{[]string{`print("\n")`}, "print(1)", `"1\n"`},
		{[]string{"b := true"}, "c := b", "c=false"},
		{[]string{"b := true"}, "b := 1", "2:1 semantic"},
		{[]string{"n := 1"}, "n := true", "n=1"},
		{[]string{"int n"}, "n := true", "2:1 semantic"},
		{[]string{"int n, a[1]"}, "int n, a[2]", "a=[0, 0] n=0"},
		{[]string{"int n"}, "int n; int n", "2:12 semantic"},
		{[]string{"int n"}, "bool n", "2:6 semantic"},
		{[]string{"len := 1"}, "len + 1", "value=1"},
		{[]string{"proc f() { return 1 / 0 }", "skip"}, "x := f()", "1:21 division-by-zero"},
		{[]string{"proc f() { return 1 }"}, "f()", "value=1"},
		{[]string{"proc f() { x := 1 }"}, "f()", "x=1"},
		{[]string{"proc f() { return 1 } proc g() { return f() }", "proc f() { return 2 }"}, "g()", "value=2"},
		{[]string{"proc f() { return 1 } proc g() { return f() }", "proc f(n) { return n }"}, "10 * g() + f(2)", "value=12"},
		{[]string{"proc f() { skip }"}, "proc f() { skip } proc f() { skip }", "2:24 semantic"},
	} {
		if got := (testCase{text: c.entry, options: after(t, c.earlier...)}).outcome(t); got != c.want {
			t.Errorf("%q then %q: got %s, want %s", c.earlier, c.entry, got, c.want)
		}
	}
}

func TestEarlierVariablesKeepTheirPlaces(t *testing.T) {
	options := after(t, "a := 1; b := true")
	got := mustParse(t, "c := b; int d", options).Globals
	if len(got) != 4 || !slices.Equal(got[:2], options.Earlier.Globals) {
		t.Errorf("got %v after %v", got, options.Earlier.Globals)
	}
}

func TestRedefiningCopiesEveryKindOfCaller(t *testing.T) {
	options := after(t, `proc f() { return 0 }
		proc g() {
			int a[f() + 1]; a[f() - 1] := -f(); x := a[f()] + f();
			if f() = 0 then skip elif not f() or f() then print("", f()) else putc(f());
			for (f(); f() = 0; f()) f(); repeat f() until f(); for i := f() to f() do s := s + f();
			return f()
		}`)
	before := dump(t, options.Earlier)
	options.Earlier = mustParse(t, "proc f() { calls := calls + 1; return 1 }", options)
	_, g, _ := strings.Cut(before, "proc g")
	if !strings.HasSuffix(dump(t, options.Earlier), g) {
		t.Errorf("g changed:\n%s", dump(t, options.Earlier))
	}
	if got, want := (testCase{text: "g()", options: options}).outcome(t), `"1\n" calls=17 s=1 x=1 value=1`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEarlierIsNotChanged(t *testing.T) {
	options := after(t, "proc f() { return 1 } proc g() { return f() }")
	mustParse(t, "proc f() { return 2 }", options)
	if call := options.Earlier.Procs[1].Body.(*tree.Return).Value.(*tree.Call); call.Proc != options.Earlier.Procs[0] {
		t.Error("the earlier g calls the new f")
	}
	if got := (testCase{text: "g()", options: options}).outcome(t); got != "value=1" {
		t.Errorf("got %s, want value=1", got)
	}
}

func TestIncomplete(t *testing.T) {
	for text, want := range map[string]bool{
		"x :=": true, "x := (1 +": true, "x := (1": true, "1 +": true, "(1 + 2": true, "if x": true, "if x then": true,
		"if x then skip else": true, "while x:": true, "while x do {": true, "while x do { x := 1;": true, "begin": true,
		"(": true, "repeat": true, "repeat skip": true, "repeat skip until": true, "do { }": true, "for i := 1": true,
		"for (i := 0;": true, "proc f(a,": true, "def f():": true, "proc f()": true, "print(1,": true, "/* comment": true,
		"begin x : int in": true, "while a do while b do skip od": true, "int": true,

		"x := )": false, "x := 1 }": false, "{ x := ) ": false, `print("a`: false, "x := 1 y": false, "else": false,
		"{ ( }": false, "break": false, "x :=\ny := 1": false, "1 2": false,
	} {
		for _, ending := range []string{"", "\n"} {
			errors := frontend.Parse("test", []byte(text+ending), frontend.Options{}).Diagnostics
			if len(errors) == 0 || errors[0].Incomplete != want {
				t.Errorf("%q: got %v, want a first error with Incomplete %v", text+ending, errors, want)
			}
		}
	}
}

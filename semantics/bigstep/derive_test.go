package bigstep_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/render/derivation"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/testkit/fixture"
	"impvm/internal/testkit/randprog"
	"impvm/semantics/bigstep"
)

// derive returns the drawing, or the limit that prevents it.
func derive(t *testing.T, c fixture.Case, options derivation.Options) (string, *diag.Error) {
	tree := derivation.New(c.Tree.Source, options)
	in, outline := c.Inputs(), engine.OutlineOf(c.Tree)
	in.Output = tree
	err := outline.RunOn(t.Context(), in, func(env *runenv.Env) *diag.Error { return bigstep.Derive(c.Tree, env, tree) }).Err
	if err != nil && err.Kind == diag.Limit {
		return "", err
	}
	var text strings.Builder
	err = tree.Draw(&text)
	return text.String(), err
}

func expectText(t *testing.T, c fixture.Case, depth int, want string) {
	t.Helper()
	if got, err := derive(t, c, derivation.Options{Depth: depth}); strings.TrimSpace(got) != strings.TrimSpace(want) {
		t.Errorf("got %v\n%s\nwant%s", err, got, want)
	}
}

func TestTheSumWithInit(t *testing.T) {
	expectText(t, fixture.Parse(t, "(Init + 5) + (7 + 9)"), 0, `
[op] ⟨Init + 5 + (7 + 9), σ₀⟩ → 21
├ [op] ⟨Init + 5, σ₀⟩ → 5
│ ├ [var] ⟨Init, σ₀⟩ → 0
│ └ [const] ⟨5, σ₀⟩ → 5
└ [op] ⟨7 + 9, σ₀⟩ → 16
  ├ [const] ⟨7, σ₀⟩ → 7
  └ [const] ⟨9, σ₀⟩ → 9

where
  σ₀ = {}`)
}

const factorial = "Y := 1;\nwhile ¬(X = 1) do\n  Y := Y × X;\n  X := X – 1"

func TestFactorialOfThree(t *testing.T) {
	expectText(t, fixture.Parse(t, factorial, "X=3"), 4, `
[seq] ⟨Y := 1; while ¬(X = 1) do (Y := Y × X; X := X - 1), σ₀⟩ → σ₄
├ [assign] ⟨Y := 1, σ₀⟩ → σ₁
│ └ [const] ⟨1, σ₀⟩ → 1
└ [while-true] ⟨while ¬(X = 1) do (Y := Y × X; X := X - 1), σ₁⟩ → σ₄
  ├ [not] ⟨¬(X = 1), σ₁⟩ → true
  │ └ [bop] ⟨X = 1, σ₁⟩ → false ⋮
  ├ [seq] ⟨Y := Y × X; X := X - 1, σ₁⟩ → σ₃
  │ ├ [assign] ⟨Y := Y × X, σ₁⟩ → σ₂ ⋮
  │ └ [assign] ⟨X := X - 1, σ₂⟩ → σ₃ ⋮
  └ [while-true] ⟨while ¬(X = 1) do (Y := Y × X; X := X - 1), σ₃⟩ → σ₄
    ├ [not] ⟨¬(X = 1), σ₃⟩ → true ⋮
    ├ [seq] ⟨Y := Y × X; X := X - 1, σ₃⟩ → σ₄ ⋮
    └ [while-false] ⟨while ¬(X = 1) do (Y := Y × X; X := X - 1), σ₄⟩ → σ₄ ⋮

where
  σ₀ = {X ↦ 3}
  σ₁ = {X ↦ 3, Y ↦ 1}
  σ₂ = {X ↦ 3, Y ↦ 3}
  σ₃ = {X ↦ 2, Y ↦ 3}
  σ₄ = {X ↦ 1, Y ↦ 6}`)
}

func TestAnErrorLeavesAPartialTree(t *testing.T) {
	expectText(t, fixture.Parse(t, "print(7); x := 1 / 0"), 3, `
[seq] ⟨print(7); x := 1 / 0, σ₀⟩ → error
├ [print] ⟨print(7), σ₀⟩ → σ₀ ! "7\n"
│ └ [const] ⟨7, σ₀⟩ → 7
└ [assign] ⟨x := 1 / 0, σ₀⟩ → error
  └ [op] ⟨1 / 0, σ₀⟩ → error ⋮

where
  σ₀ = {}

no derivation: division by zero`)
}

type judgement struct {
	Rule, Phrase, Output string
	Before, After        struct{ Memory, Environment, Locations json.RawMessage }
	Premises             []judgement
}

func deriveJSON(t *testing.T, c fixture.Case, depth int) (root judgement, err *diag.Error) {
	text, err := derive(t, c, derivation.Options{Format: typeset.FormatJSON, Depth: depth})
	if err == nil {
		if err := json.Unmarshal([]byte(text), &root); err != nil {
			t.Fatal(err)
		}
	}
	return root, err
}

// inOrder lists the judgements in the order in which they write their output.
func (j judgement) inOrder() (all []judgement) {
	operands, rest := j.Premises, []judgement(nil)
	if last := len(operands) - 1; j.Rule == "print" && last >= 0 && strings.HasPrefix(operands[last].Rule, "print") {
		operands, rest = operands[:last], operands[last].inOrder()
	}
	for _, premise := range operands {
		all = append(all, premise.inOrder()...)
	}
	return append(append(all, j), rest...)
}

func TestTheThreeNestedScopes(t *testing.T) {
	root, _ := deriveJSON(t, fixture.Parse(t, `
		begin x : int in
			x := 1;
			begin x : int; y : int in
				x := 2;
				begin z : int in z := 3; y := z end;
				print(x + y)
			end;
			print(x)
		end`), 0)
	var got []string
	for _, j := range root.inOrder() {
		if j.Rule == "assign" || j.Rule == "print" {
			got = append(got, strings.ReplaceAll(j.Phrase+" "+string(j.After.Environment)+" "+string(j.After.Locations)+" "+j.Output, `"`, ""))
		}
	}
	want := []string{
		"x := 1 {x: L1} {L1: 1} ",
		"x := 2 {x: L2, y: L3} {L1: 1, L2: 2, L3: 0} ",
		"z := 3 {x: L2, y: L3, z: L4} {L1: 1, L2: 2, L3: 0, L4: 3} ",
		"y := z {x: L2, y: L3, z: L4} {L1: 1, L2: 2, L3: 3, L4: 3} ",
		"print(x + y) {x: L2, y: L3} {L1: 1, L2: 2, L3: 3} 5\n",
		"print(x) {x: L1} {L1: 1} 1\n",
	}
	if !slices.Equal(got, want) || root.After.Locations != nil {
		t.Errorf("got %q, and at the end %s", got, root.After.Locations)
	}
}

func TestADerivationTellsWhatTheRunDoes(t *testing.T) {
	compared := 0
	for seed := range uint64(160) {
		p := randprog.Generate(seed, randprog.Options{})
		c := fixture.Of(t, p)
		c.Limits = runenv.Limits{Steps: 1000, IntegerBits: 1000}
		want, wantOutput := c.Run(t, engine.SMC)
		root, err := deriveJSON(t, c, int(seed%4*3))
		if want.Err != nil || err != nil {
			continue
		}
		compared++
		output := ""
		for _, j := range root.inOrder() {
			output += j.Output
		}
		if string(root.After.Memory) != fixture.Memory(want) || output != wantOutput {
			t.Fatalf("derived %s and %q, want %s and %q\n%s", root.After.Memory, output, fixture.Memory(want), wantOutput, p)
		}
	}
	if compared < 30 {
		t.Errorf("only %d programs were compared", compared)
	}
}

func TestTooLargeATreeIsRefusedButCanBeElided(t *testing.T) {
	for _, format := range []typeset.Format{typeset.FormatText, typeset.FormatJSON, typeset.FormatLaTeX, typeset.FormatDOT} {
		if _, err := derive(t, fixture.Parse(t, "while true do skip"), derivation.Options{Format: format}); err == nil || !strings.Contains(err.Hint, "--depth") {
			t.Errorf("an endless loop as %s gave %v", format, err)
		}
		text, err := derive(t, fixture.Parse(t, "for i := 1 to 100000 do s := s + i"), derivation.Options{Format: format, Depth: 3})
		if !strings.Contains(text, "5000050000") {
			t.Errorf("three levels of a long loop as %s gave %v\n%s", format, err, text)
		}
	}
	if _, err := derive(t, fixture.Parse(t, factorial, "X=25"), derivation.Options{Format: typeset.FormatLaTeX, OnePiece: true}); err == nil {
		t.Error("a tree wider than TeX allows was drawn")
	}
}

func TestLaTeXKeepsNamesAndStrings(t *testing.T) {
	document, _ := derive(t, fixture.Parse(t, fixture.Awkward+"; z := 1 / 0"), derivation.Options{Format: typeset.FormatLaTeX, Depth: 5})
	pages := strings.Join(strings.Fields(fixture.Typeset(t, document, "ebproof")), "")
	for _, want := range []string{"αβ′′", `100%\\{a}$&#^~_\"q\"??/&amp;`, "divisionbyzero"} {
		if !strings.Contains(pages, want) {
			t.Errorf("the page lacks %s:\n%s", want, pages)
		}
	}
}

func TestLaTeXFitsA4AndLosesNoJudgement(t *testing.T) {
	for text, want := range map[string]string{
		factorial: `\textit{w\/}$_{1}$ $\equiv$ \textbf{while}`,
		"c₁ := 0; for i := 1 to 9 do (s := s + i; t := t + s * (s - i))":   `\textit{c\/}$_{2}$ $\equiv$`,
		"x := " + strings.Repeat("-(", 60) + "1" + strings.Repeat(")", 60): `\mathcal{D}_{2}`,
	} {
		c := fixture.Parse(t, text, "X=3")
		document, _ := derive(t, c, derivation.Options{Format: typeset.FormatLaTeX})
		root, _ := deriveJSON(t, c, 0)
		if rules := strings.Count(document, `\infer{`); rules != len(root.inOrder()) || !strings.Contains(document, want) {
			t.Errorf("%d rules for %d judgements, or no %s, in\n%s", rules, len(root.inOrder()), want, document)
		}
		// LaTeX fails if a piece has to be scaled down, or is higher than a page.
		strict := strings.Replace(document, `\begin{document}`, `\begin{document}\renewcommand{\resizebox}[3]{\errmessage{too wide}}`, 1)
		strict = strings.Replace(strict, `\centerline{`, `\ifdim\dimexpr\ht0+\dp0>\textheight\errmessage{too high}\fi\centerline{`, 1)
		fixture.Typeset(t, strict, "ebproof")
	}
}

func TestDOTKeepsNamesAndStrings(t *testing.T) {
	graph, _ := derive(t, fixture.Parse(t, fixture.Awkward), derivation.Options{Format: typeset.FormatDOT})
	picture := fixture.Tool(t, fixture.Save(t, "a.dot", graph), "dot", "-Tsvg", "a.dot")
	for _, want := range []string{"my_x&#39;", "αβ&#39;&#39;", `100% \\ {a} $&amp;#^~_ \&quot;q\&quot; ??/ &amp;amp;`} {
		if !strings.Contains(picture, want) {
			t.Errorf("the picture lacks %s:\n%s", want, picture)
		}
	}
}

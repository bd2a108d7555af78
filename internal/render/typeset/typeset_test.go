package typeset

import (
	"slices"
	"strings"
	"testing"

	"impvm/internal/num"
	"impvm/internal/runenv"
)

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAFullLineStillClosesItsBrackets(t *testing.T) {
	line := NewLine(8)
	line.Open("(")
	line.Write("abc", "defgh")
	line.Open("[")
	line.Close("]")
	line.Close(")")
	expect(t, line.String(), "(abc…)")
}

func TestShortening(t *testing.T) {
	long, _ := num.Parse("123456789012345678901234567890")
	huge, _ := num.Parse("1" + strings.Repeat("0", 3000))
	expect(t, Clip("αβγδ", 4), "αβγδ")
	expect(t, Clip("αβγδε", 4), "αβγ…")
	expect(t, Number(long, 21), "1234567890…1234567890")
	expect(t, Number(huge, 21), "(9966 bits)")
	expect(t, Quote("a\tb\x1b[2Jcdefgh", 12), `"a\tb\x1b…"`)
	expect(t, Value(runenv.Cell{Array: &num.Array{Words: make([]int64, 99)}}, 0, 12), "[0, 0, 0, …]")
	expect(t, strings.Join(Wrap("{a ↦ 1, b ↦ 2, c ↦ 3}", 16), "/"), "{a ↦ 1, b ↦ 2,/c ↦ 3}")
}

func TestAStackLosesItsBottomLast(t *testing.T) {
	items := slices.Values([]Item{Word("a"), Word(strings.Repeat("b", 30)), Word("c")})
	expect(t, Stack(items, 60), "a · "+strings.Repeat("b", 30)+" · c · nil")
	expect(t, Stack(items, 28), "a · bbbbbbbbbbbbb… · c · nil")
	expect(t, Stack(items, 22), "a · bbbbbbbbbbbbb… · …")
}

func TestLaTeX(t *testing.T) {
	expect(t, LaTeX(`if a_b' ≤ σ₁₂`), `\textbf{if} \textit{a\_b\/}$'$ $\leq$ \textit{$\sigma$\/}$_{12}$`)
	expect(t, LaTeX(`"\\input{%}" % 2`), `\texttt{{\char34}{\char92}{\char92}input{\char123}{\char37}{\char125}{\char34}} \% 2`)
}

func TestWideCharactersTakeTwoColumns(t *testing.T) {
	expect(t, Clip("変数変数", 8), "変数変数")
	expect(t, Clip("変数変数", 6), "変数…")
	expect(t, Clip("e\u0301e\u0301", 2), "e\u0301e\u0301")
	expect(t, "変数"+Padding("変数", 6), "変数  ")
	expect(t, strings.Join(Wrap("変数変数変数", 5), "/"), "変数/変数/変数")
}

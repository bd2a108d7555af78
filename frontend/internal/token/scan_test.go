package token

import (
	"cmp"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/antlr4-go/antlr/v4"

	"impvm/frontend/internal/lexer"
	"impvm/internal/source"
)

type lexeme struct {
	offset int
	kind   Kind
	text   string
}

func scanned(text string) (all []lexeme) {
	f, _ := Scan(&source.File{Text: text}, 0, "")
	for _, t := range f.Tokens[:len(f.Tokens)-1] {
		all = append(all, lexeme{t.Pos.Offset(), t.Kind(), f.Text(t)})
	}
	for _, span := range f.Comments {
		all = append(all, lexeme{span.Start.Offset(), Comment, f.Slice(span)})
	}
	slices.SortFunc(all, func(a, b lexeme) int { return cmp.Compare(a.offset, b.offset) })
	return all
}

func lexed(text string) (all []lexeme) {
	runes := []rune(text)
	for _, t := range lexer.NewImpLexer(antlr.NewInputStream(text)).GetAllTokens() {
		all = append(all, lexeme{len(string(runes[:t.GetStart()])), Kind(t.GetTokenType()), t.GetText()})
	}
	return all
}

func compare(t *testing.T, text string) {
	if got, want := scanned(text), lexed(text); !slices.Equal(got, want) {
		t.Fatalf("%q:\nthe scanner gives %v\nthe lexer gives   %v", text, got, want)
	}
}

// pieces returns every keyword and sign, and characters of each class that the lexer tells apart.
func pieces() []string {
	all := slices.Collect(Keywords)
	all = append(all, strings.Fields(`:: // /* */ (* *) ** \n \" \' 'a' "a" 09 x' x₁`)...)
	all = append(all, strings.Split("∸⁰⁷∨∧¬≠≤≥−–×·⋆∗÷←“”‘’éλ数٣₉²\u0301\u0085\u00A0\u2003\u2028\u3000\u200B\uFEFF\uFFFD😀𝑥", "")...)
	for c := range rune(utf8.RuneSelf) {
		all = append(all, string(c))
	}
	return all
}

func TestScannerMatchesLexerOnEveryPair(t *testing.T) {
	all := pieces()
	for _, first := range all {
		for _, second := range all {
			compare(t, first+second)
		}
	}
}

func TestScannerMatchesLexerOnRandomText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, alphabet := range [][]string{pieces(), strings.Split("\"“”'\\\n a", ""), strings.Split("/*()#\n a", "")} {
		for range 5000 {
			var text strings.Builder
			for range random.IntN(14) {
				text.WriteString(alphabet[random.IntN(len(alphabet))])
			}
			compare(t, text.String())
		}
	}
}

func TestScannerKnowsEveryKeywordOfTheGrammar(t *testing.T) {
	grammar, err := os.ReadFile("../../../grammar/ImpLexer.g4")
	if err != nil {
		t.Fatal(err)
	}
	words := regexp.MustCompile(`'([A-Za-z]{2,})'`).FindAllSubmatch(grammar, -1)
	for _, word := range words {
		compare(t, string(word[1]))
	}
	if len(words) != len(keywords) {
		t.Errorf("the grammar has %d keywords and the scanner %d", len(words), len(keywords))
	}
}

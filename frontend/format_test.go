package frontend_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/frontend/internal/token"
	"impvm/internal/source"
	"impvm/internal/testkit/randprog"
)

func TestFormat(t *testing.T) {
	golden(t, "testdata/format.txt", func(c testCase) string {
		text, result := frontend.Format("test", []byte(c.text), c.options)
		if result.Program == nil {
			return result.Diagnostics[0].Message
		}
		return text
	})
}

func commentsOf(parsed frontend.Result) (comments []string) {
	sign := ""
	if strings.Contains(parsed.Notation, "starts a comment") {
		sign = token.OpeningSign(parsed.Source.Text)
	}
	f, _ := token.Scan(parsed.Source, 0, sign)
	for _, span := range f.Comments {
		comments = append(comments, strings.TrimSpace(strings.TrimLeft(f.Slice(span), "#%-")))
	}
	return comments
}

// checkFormatting holds the formatter, on a correct program, to the same tree, the same comments and no further change.
func checkFormatting(t *testing.T, text string, options frontend.Options) {
	t.Helper()
	once, original := frontend.Format("test", []byte(text), options)
	if original.Program == nil {
		t.Fatalf("%s\ncannot be formatted: %v", text, original.Diagnostics)
	}
	twice, formatted := frontend.Format("test", []byte(once), options)
	switch {
	case formatted.Program == nil || dump(t, formatted.Program) != dump(t, original.Program):
		t.Fatalf("%s\nchanged its meaning:\n%s", text, once)
	case !slices.Equal(commentsOf(formatted), commentsOf(original)):
		t.Fatalf("%s\nchanged its comments:\n%s", text, once)
	case twice != once:
		t.Fatalf("%s\nbecame\n%s\nand then\n%s", text, once, twice)
	}
}

// sprinkle puts comments and line breaks at random between a program's tokens.
func sprinkle(text string, random *rand.Rand) string {
	fillers := []string{" /* %d */ ", " (* %d\n *) ", " // %d\n", " # %d\n  ", "\n// %d\n", "\n\n  /* %d */\n\n", "\n /* %d */ "}
	f, _ := token.Scan(&source.File{Text: text}, 0, token.OpeningSign(text))
	for i, t := range slices.Backward(f.Tokens) {
		if at := t.Pos.Offset(); random.IntN(min(len(f.Tokens), 200)) < 2 {
			text = text[:at] + fmt.Sprintf(fillers[random.IntN(len(fillers))], i) + text[at:]
		}
	}
	return text
}

func TestFormatKeepsEveryCaseUnderRandomComments(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	checked := 0
	for _, c := range allCases(t) {
		for round, text := 0, c.text; round < 30; round, text = round+1, sprinkle(c.text, random) {
			if frontend.Parse("test", []byte(text), c.options).Program != nil && !strings.HasPrefix(c.name, "refused") {
				checkFormatting(t, text, c.options)
				checked++
			}
		}
	}
	if checked < 2000 {
		t.Errorf("only %d programs were correct", checked)
	}
}

func TestFormatKeepsRandomPrograms(t *testing.T) {
	for seed := range uint64(200) {
		checkFormatting(t, randprog.Generate(seed, randprog.Options{}).Text, frontend.Options{})
	}
}

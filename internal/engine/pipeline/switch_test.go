package pipeline

import (
	"fmt"
	"strings"
	"testing"
)

// chainOf returns a program that runs the last of so many arms n times. Each arm's text takes its key.
func chainOf(arms int, arm string) string {
	var text strings.Builder
	for key := range arms {
		fmt.Fprintf(&text, arm+"\n", key)
	}
	return fmt.Sprintf("int a[2]; if n > 0 then x := %d + n / 9999; a[1] := x; for i := 1 to n do {\n%s skip }", arms-1, &text)
}

func TestADenseChainCostsTheSameAtAnyLength(t *testing.T) {
	for what, arm := range map[string]string{
		"equalities":    "if x = %d then print(%[1]d) else",
		"thresholds":    "if x <= %d then print(%[1]d) else",
		"ranges":        "if %d <= x and x <= %[1]d or x = 7777 then print(%[1]d) else",
		"an element":    "if a[1] = %d then print(%[1]d) else",
		"an expression": "if (x + i) %% 1 + x = %d then print(%[1]d) else",
		"guards":        "if x = %d and i > 0 then print(%[1]d) else",
		"separate ifs":  "if x = %d then { print(%[1]d); continue };",
	} {
		for level := range 3 {
			cost := func(arms int) int64 {
				source, program := compile(t, chainOf(arms, arm), level)
				return (runWith(t, source, program, 200).Steps - runWith(t, source, program, 100).Steps) / 100
			}
			if short, long := cost(10), cost(200); long > short {
				t.Errorf("%s at -O%d: a round takes %d instructions with 10 arms, and %d with 200", what, level, short, long)
			}
		}
	}
}

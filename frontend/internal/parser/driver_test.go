package parser

import (
	"bytes"
	"os"
	"testing"
)

// The Driver has no prediction tables, so a decision that needed a second token would crash on some rare input.
func TestEveryDecisionTakesOneToken(t *testing.T) {
	generated, err := os.ReadFile("imp_parser.go")
	if err != nil {
		t.Fatal(err)
	}
	if bytes.Contains(generated, []byte("AdaptivePredict")) {
		t.Error("the grammar is not LL(1): let the layout pass mark the token that tells the alternatives apart")
	}
}

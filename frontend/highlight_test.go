package frontend_test

import (
	"strings"
	"testing"

	"impvm/frontend"
)

func TestHighlightFollowsTheNotation(t *testing.T) {
	for text, want := range map[string]string{
		"WHILE x ≤ 1 DO (* no *) SKIP": "keyword:WHILE name:x operator:≤ number:1 keyword:DO comment:(* no *) keyword:SKIP",
		`to := 'a'; print "b`:          `name:to operator::= string:'a' punctuation:; keyword:print mistake:"b`,
	} {
		var got []string
		for _, span := range frontend.Highlight([]byte(text), frontend.Options{}) {
			got = append(got, string(span.Category)+":"+text[span.Start.Offset():span.End.Offset()])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s has the spans %q, want %s", text, got, want)
		}
	}
}

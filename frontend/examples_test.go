package frontend_test

import (
	"os"
	"path/filepath"
	"testing"

	"impvm/frontend"
)

func TestExamplesOfNotations(t *testing.T) {
	want := map[string]string{
		"simp.imp":        "n=2000 root=44 square=2025",
		"small-step.imp":  "x1=10 x2=5",
		"big-step.imp":    "B=3 E=0 P=243",
		"braces.imp":      "a=21 b=6 x=42 y=42",
		"python-like.imp": "root=9",
		"blocks.imp":      `"1 1 true\n2 3 true\n3 6 false\n4 10 false\n4\n"`,
		"closers.imp":     `"111\n" n=1 steps=111`,
		"c-like.imp":      `"1 2 Fizz 4 Buzz Fizz 7 8 Fizz Buzz 11 Fizz 13 14 FizzBuzz\n" i=16`,
		"coq.imp":         "X=0 Y=4",
		"hoare.imp":       "i=10 n=10 p=1024",
		"labels.imp":      "total=55",
		"tip.imp":         `"5\n"`,
		"pascal.imp":      "hours=3 minutes=20",
		"capitals.imp":    `"144\n" A=89 B=144 T=144`,
	}
	paths, _ := filepath.Glob("../examples/notations/*.imp")
	if len(paths) != len(want) {
		t.Errorf("there are %d examples, and results for %d", len(paths), len(want))
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		c := testCase{text: string(data)}
		if got := c.outcome(t) + messages(c); got != want[filepath.Base(path)] {
			t.Errorf("%s: got %s, want %s", path, got, want[filepath.Base(path)])
		}
		checkFormatting(t, c.text, frontend.Options{})
	}
}

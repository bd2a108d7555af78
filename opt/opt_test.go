package opt

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"impvm/internal/ssa"
	"impvm/internal/testkit/irtest"
	"impvm/ir"
)

var update = flag.Bool("update", false, "rewrite the expected results in testdata")

// TestPasses runs each pass on the cases in its file. A case is a named input and then its "result".
// Copies and dead code are removed before the comparison, so that a result shows only the pass's point.
func TestPasses(t *testing.T) {
	for _, name := range Passes() {
		path := "testdata/" + name + ".txtar"
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for pair := range slices.Chunk(archive.Files, 2) {
			t.Run(name+"/"+pair[0].Name, func(t *testing.T) {
				got := apply(t, name, irtest.Parse(t, string(pair[0].Data)))
				if *update {
					pair[1].Data = []byte(got)
				} else if got != string(pair[1].Data) {
					t.Errorf("got\n%swant\n%s", got, pair[1].Data)
				}
			})
		}
		if *update {
			if err := os.WriteFile(path, txtar.Format(archive), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
}

// apply returns the text of f after a pass, or "unchanged".
func apply(t *testing.T, name string, f *ssa.Func) string {
	before := verifiedText(t, f)
	passes[slices.IndexFunc(passes, func(p pass) bool { return p.name == name })].run(f)
	verifiedText(t, f)
	propagateCopies(f)
	removeDeadCode(f)
	if name == "range" {
		addHints(f)
	}
	if after := verifiedText(t, f); after != before {
		return after
	}
	return "unchanged\n"
}

func verifiedText(t *testing.T, f *ssa.Func) string {
	t.Helper()
	err := ir.Verify(f)
	var text strings.Builder
	if writeErr := ir.Write(&text, f); err != nil || writeErr != nil {
		t.Fatalf("%v %v in\n%s", err, writeErr, &text)
	}
	return text.String()
}

package vm_test

import (
	"fmt"
	"strings"
	"testing"

	"impvm/vm"
)

// The ends of the ranges at which the baseline compiler changes its mind.
var rangeEdges = strings.Fields("-2305843009213693952 -4294967296 -2 -1 0 1 2147483647 4294967295 4294967296 2305843009213693951")

// Each operation sees every edge, and its neighbours, after a test that has told the compiler one end of its range.
func TestBaselineCodeAgreesAtTheEdgesOfItsRanges(t *testing.T) {
	table := fmt.Sprintf("int edges[%d], a[4];", len(rangeEdges))
	for i, edge := range rangeEdges {
		table += fmt.Sprintf("edges[%d] := %s;", i, edge)
	}
	for _, operation := range []string{
		"x + 1", "x - 1", "x + x", "0 - x", "x * 3", "x * x", "x / 7", "x % 7", "x / 8", "x % 8", "x / (d + 2)", "x % (d - 2)",
		"1000 / (x * 2 + 1)", "(x * x + d) % 1000003", "a[(x % 2 + 1) % 4]",
	} {
		var body strings.Builder
		for _, edge := range rangeEdges {
			fmt.Fprintf(&body, "if x >= %[1]s then print(%[2]s); if x <= %[1]s then print(%[2]s);\n", edge, operation)
		}
		text := table + "for i := 0 to len(edges) - 1 do for d := -1 to 1 do { x := edges[i] + d;\n" + body.String() + "}"
		agreeInBaselineCode(t, text)
	}
}

func TestLoopsOfBaselineCodeNoticeWhenAVariableLeavesItsRange(t *testing.T) {
	for _, edge := range rangeEdges {
		for _, step := range []string{"+ 1", "- 1"} {
			agreeInBaselineCode(t, fmt.Sprintf("x := %s; t := 0; k := 0; while k < 5 do { t := t + x / 7 + x %% 8; x := x %s; k := k + 1 }; print(t)", edge, step))
		}
	}
}

func agreeInBaselineCode(t *testing.T, text string) {
	t.Helper()
	r := newTrial(t, 0, text)
	if got, _ := r.native(vm.BaselineOnly, 0); got != r.observe(r.Code.Run) {
		t.Errorf("%s\ngives\n%s", text, got)
	}
}

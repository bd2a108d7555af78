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

// The arm that is not taken is computed too, and may be out of bounds, overflow, or read what is unset.
func TestBranchesThatGoBothWaysAgreeInBaselineCode(t *testing.T) {
	for _, branch := range []string{
		"if k % 3 = 0 then t := t + k % 64 * 5 else t := t + a[(k + t) % 8] + 1",
		"if k % 5 < 2 then t := t / 2 - k",
		"if k % 16 < 8 then t := t + a[k % 16 % (8 + k / 2500 * 8)] else t := 7",
		"if k % 2 = 0 then t := k else t := t + (2500 - k) / 3",
		"if k % 4 = 0 or k > 2500 then t := t + 1 else t := t + (k / 2501) * 2305843009213693951 * 9",
		"if k % 2 = 0 then t := t + a[k % 2 * (k / 2500 * 8)] else t := t * 3",
		"if k % 2 = 0 then u := t; t := t + u",
	} {
		for level := range 2 {
			r := newTrial(t, level, "int a[8]; t := 1; for k := 1 to 3000 do { a[k % 8] := k; "+branch+"; t := t % 100003; s := s + t }; print(s)")
			for _, checks := range []vm.Policy{vm.Verified, vm.Asserted} {
				for _, policy := range []vm.Policy{vm.Hasty, vm.WhenHot} {
					if got, _ := r.native(policy|checks, 0); got != r.observe(r.Code.Run) {
						t.Errorf("%s at -O%d gives %s", branch, level, got)
					}
				}
			}
		}
	}
}

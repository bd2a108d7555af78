package crosscheck

import (
	"slices"
	"strings"
	"testing"

	"impvm/internal/diag"
	"impvm/internal/testkit/randprog"
)

// agreeOn compares so many programs of one shape, of which nearly all must run to their end or to an error.
func agreeOn(t *testing.T, programs uint64, generate func(uint64, randprog.Options) randprog.Program, contenders func(uint64) []Contender) {
	var compared uint64
	for seed := range programs {
		p := generate(seed, randprog.Options{Strict: seed%4 == 0})
		verdict := Check(p, contenders(seed))
		if verdict.Dissenter != nil {
			t.Fatalf("seed %d: %s", seed, Explain(p, verdict))
		}
		if verdict.Ending != diag.Limit && verdict.Ending != Rejected {
			compared++
		}
	}
	if compared < programs*98/100 {
		t.Errorf("only %d programs were compared", compared)
	}
}

func TestSuperblocksAgreeOnRandomLongLoops(t *testing.T) {
	agreeOn(t, 1500, randprog.LongLoops, func(seed uint64) []Contender {
		return slices.DeleteFunc(Contenders(seed), func(c Contender) bool {
			return c.Name != "vm-O2" && !strings.HasPrefix(c.Name, "jit-hasty")
		})
	})
}

package linecount

import (
	"maps"
	"strconv"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
)

// Each program gives the count of a line in a comment on it.
func TestCounts(t *testing.T) {
	for text, failure := range map[string]diag.Kind{
		`proc fib(n) {
		   if n < 2 then return n;  # 15
		   return fib(n - 1) +      # 7
		     fib(n - 2)
		 }
		 proc unused() { skip }     # 0
		 print(fib(5))              # 1`: "",
		`for i := 1 to 10 do {                 # 9
		   int k;                              # 9
		   if i = 1 then                       # 9
		     continue                          # 1
		   else if i = 2 or i = 3 then skip    # 8
		   else if 12 % i = 0 then             # 6
		     x := 1                            # 2
		   else if i = 9 then break            # 4
		   else
		     repeat k := k + 1 until k = 3;    # 9
		   y := 1                              # 7
		 };
		 while false do                        # 1
		   skip                                # 0`: "",
		`for i := 3 downto 0 do {          # 4
		   if i = 9 then skip              # 4
		   else if 6 / i = 2 then skip     # 4
		   else if i = 1 then skip;        # 2
		   x := 1                          # 3
		 }`: diag.DivisionByZero,
		"1 + 2 # 1": "",
	} {
		want := Counts{}
		for i, line := range strings.Split(text, "\n") {
			if _, count, ok := strings.Cut(line, "# "); ok {
				want[i+1], _ = strconv.ParseInt(count, 10, 64)
			}
		}
		p := frontend.Parse("test.imp", []byte(text), frontend.Options{}).Program
		for range 2 { // the tree is left as it was
			got, outcome := Run(t.Context(), p, engine.Inputs{})
			if !maps.Equal(got, want) || (outcome.Err == nil) != (failure == "") || failure != "" && outcome.Err.Kind != failure {
				t.Errorf("%s\ngave %v and %v", text, got, outcome.Err)
			}
		}
	}
}

package frontend_test

import (
	"flag"
	"math/rand/v2"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/runenv"
)

// tellingName matches the names that the formatter may have to refuse, since they can change a file's notation.
var tellingName = regexp.MustCompile(`(?i)while|then|begin|print`)

// FuzzParse checks that any bytes give either well-placed errors or a tree that runs and can be formatted.
func FuzzParse(f *testing.F) {
	for _, c := range allCases(f) {
		f.Add([]byte(c.text), c.options.Strict, c.options.Expr)
	}
	f.Fuzz(func(t *testing.T, data []byte, strict, expr bool) {
		checkAnyInput(t, data, frontend.Options{Strict: strict, Expr: expr})
	})
}

// TestShuffledTokens reaches deeper than changes to bytes do, by moving whole tokens between the cases.
func TestShuffledTokens(t *testing.T) {
	var programs [][]string
	for _, c := range allCases(t) {
		programs = append(programs, roughToken.FindAllString(c.text+"\n", -1))
	}
	random := rand.New(rand.NewPCG(*shuffleSeed, 0))
	someOf := func(tokens []string) (from, to int) {
		from = random.IntN(len(tokens) + 1)
		return from, min(from+random.IntN(1<<random.IntN(4)+1), len(tokens))
	}
	for range *shuffles {
		tokens := slices.Clone(programs[random.IntN(len(programs))])
		for range 1 + random.IntN(3) {
			donor := programs[random.IntN(len(programs))]
			from, to := someOf(donor)
			cut, resume := someOf(tokens)
			tokens = slices.Replace(tokens, cut, resume, donor[from:to]...)
		}
		checkAnyInput(t, []byte(strings.Join(tokens, "")), frontend.Options{})
	}
}

var (
	shuffles    = flag.Int("shuffles", 20_000, "how many programs TestShuffledTokens tries")
	shuffleSeed = flag.Uint64("shuffle-seed", 1, "its seed")
	roughToken  = regexp.MustCompile(`\s*(\w+|:=|"[^"]*"|(?s:.))`)
)

func checkAnyInput(t *testing.T, data []byte, options frontend.Options) {
	defer func() {
		if failure := recover(); failure != nil {
			t.Fatalf("%q: %v\n%s", data, failure, debug.Stack())
		}
	}()
	parsed := frontend.Parse("fuzz", data, options)
	checkDiagnostics(t, parsed)
	if parsed.Program == nil {
		return
	}
	limits := runenv.Limits{Steps: 200, Memory: 1 << 20}
	engine.Prepare(parsed.Program, engine.Options{Engine: engine.SMC}).Run(t.Context(), engine.Inputs{Limits: limits})
	telling := slices.ContainsFunc(tellingName.FindAllString(parsed.Source.Text, -1), func(word string) bool { return word != strings.ToLower(word) })
	if _, formatted := frontend.Format("fuzz", data, options); formatted.Program != nil || !telling {
		checkFormatting(t, string(data), options)
	}
}

func checkDiagnostics(t *testing.T, parsed frontend.Result) {
	if parsed.Program == nil && len(parsed.Diagnostics) == 0 {
		t.Fatal("there is no program and no error")
	}
	for i, e := range parsed.Diagnostics {
		switch {
		case (e.Kind == diag.Warning) != (parsed.Program != nil):
			t.Fatalf("%s: %v does not fit the program %v", e.Kind, e, parsed.Program)
		case e.Message == "" || e.Pos.Offset() > len(parsed.Source.Text):
			t.Fatalf("%q is at %d in a text of %d bytes", e.Message, e.Pos, len(parsed.Source.Text))
		case i > 0 && e.Pos <= parsed.Diagnostics[i-1].Pos:
			t.Fatalf("%v are out of order", parsed.Diagnostics)
		}
	}
}

package frontend_test

import (
	"regexp"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/run"
)

// tellingName matches the names that the formatter may have to refuse, since they can change a file's notation.
var tellingName = regexp.MustCompile(`(?i)while|then|begin|print`)

// FuzzParse checks that any bytes give either well-placed errors or a tree that runs and can be formatted.
func FuzzParse(f *testing.F) {
	for _, c := range allCases(f) {
		f.Add([]byte(c.text), c.options.Strict, c.options.Expr)
	}
	f.Fuzz(func(t *testing.T, data []byte, strict, expr bool) {
		options := frontend.Options{Strict: strict, Expr: expr}
		parsed := frontend.Parse("fuzz", data, options)
		checkDiagnostics(t, parsed)
		if parsed.Program == nil {
			return
		}
		limits := run.Limits{Steps: 200, Memory: 1 << 20}
		engine.Prepare(parsed.Program, engine.Options{Engine: engine.SMC}).Run(t.Context(), engine.Inputs{Limits: limits})
		for _, word := range tellingName.FindAllString(parsed.Source.Text, -1) {
			if _, formatted := frontend.Format("fuzz", data, options); formatted.Program == nil && word != strings.ToLower(word) {
				return
			}
		}
		checkFormatting(t, string(data), options)
	})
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

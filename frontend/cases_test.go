package frontend_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/render/report"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

var update = flag.Bool("update", false, "rewrite what the golden files in testdata expect")

// A testCase is a line "=== name", any flags a line each, a program, and then "-->" and what is expected.
type testCase struct {
	name, text, want string
	options          frontend.Options
	set              map[string]num.Int
	input            string
	header           string // all before what is expected, as it is in the file
}

var casePattern = regexp.MustCompile(`(?ms)\A=== ([^\n]*)\n((?:--[a-z][^\n]*\n)*)(.*?)^-->[ \n](.*)`)

func readCases(t testing.TB, path string) (preface string, cases []testCase) {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	parts := strings.Split(string(data), "\n=== ")
	for _, part := range parts[1:] {
		m := casePattern.FindStringSubmatch("=== " + part + "\n")
		if m == nil {
			t.Fatalf("%s: malformed case %q", path, part)
		}
		c := testCase{name: m[1], text: m[3], want: strings.TrimSpace(m[4]), header: "=== " + m[1] + "\n" + m[2] + m[3]}
		for line := range strings.Lines(m[2]) {
			c.setFlag(t, strings.TrimSpace(line))
		}
		cases = append(cases, c)
	}
	return parts[0], cases
}

func (c *testCase) setFlag(t testing.TB, line string) {
	switch name, value, _ := strings.Cut(line, " "); name {
	case "--strict":
		c.options.Strict = true
	case "--expr":
		c.options.Expr = true
	case "--input":
		c.input = value
	case "--set":
		variable, n, err := engine.ParseSetting(value)
		if err != nil {
			t.Fatal(err)
		}
		c.set, c.options.Preset = map[string]num.Int{variable: n}, []string{variable}
	default:
		t.Fatalf("%s: unknown flag %s", c.name, name)
	}
}

func casesIn(t testing.TB, pattern string) (all []testCase) {
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no files match %s", pattern)
	}
	for _, path := range paths {
		_, cases := readCases(t, path)
		all = append(all, cases...)
	}
	return all
}

func allCases(t testing.TB) []testCase {
	return append(casesIn(t, "testdata/*.txt"), casesIn(t, "testdata/language/*.txt")...)
}

// golden compares what got makes of each case with the file, which -update rewrites.
func golden(t *testing.T, path string, got func(testCase) string) {
	rewritten, cases := readCases(t, path)
	for _, c := range cases {
		text := strings.TrimSpace(got(c))
		rewritten += "\n" + c.header + "-->\n" + text + "\n"
		if text != c.want && !*update {
			t.Errorf("%s:\n%s\ngot:\n%s\nwant:\n%s", c.name, c.text, text, c.want)
		}
	}
	if *update {
		if err := os.WriteFile(path, []byte(rewritten), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func (c testCase) parse() frontend.Result { return frontend.Parse("test", []byte(c.text), c.options) }

// outcome gives the places and kinds of a case's errors, or else its output, final memory and value.
func (c testCase) outcome(t *testing.T) string {
	parsed := c.parse()
	if parsed.Program == nil {
		return places(parsed, parsed.Diagnostics...)
	}
	var output strings.Builder
	ran := engine.Prepare(parsed.Program, engine.Options{Engine: engine.SMC}).Run(t.Context(), engine.Inputs{
		Set: c.set, Input: runenv.NewInput(strings.NewReader(c.input)), Output: &output, Limits: runenv.Limits{Steps: 1e6},
	})
	if ran.Err != nil {
		return places(parsed, ran.Err)
	}
	var words []string
	if output.Len() > 0 {
		words = append(words, fmt.Sprintf("%q", output.String()))
	}
	for _, v := range ran.Memory {
		words = append(words, v.Name+"="+report.Value(v.Value))
	}
	if ran.Result != nil {
		words = append(words, "value="+report.Value(*ran.Result))
	}
	return strings.Join(words, " ")
}

func places(parsed frontend.Result, errors ...*diag.Error) string {
	var all []string
	for _, e := range errors {
		line, column := parsed.Source.Position(e.Pos)
		all = append(all, fmt.Sprintf("%d:%d %s", line, column, e.Kind))
	}
	return strings.Join(all, ", ")
}

func mustParse(t testing.TB, text string, options frontend.Options) *tree.Program {
	t.Helper()
	parsed := frontend.Parse("test", []byte(text), options)
	if parsed.Program == nil {
		t.Fatalf("%.200s\n%s: %v", text, places(parsed, parsed.Diagnostics[0]), parsed.Diagnostics[0])
	}
	return parsed.Program
}

func dump(t testing.TB, p *tree.Program) string {
	var text strings.Builder
	if err := frontend.WriteTree(&text, p); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

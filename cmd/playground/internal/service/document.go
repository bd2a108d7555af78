package service

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"impvm/frontend"
	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// These limits are below the command's. A browser gives WebAssembly a small stack, and a phone little memory.
const (
	maxSource  = 2 << 20
	maxNesting = 250
	maxMemory  = 512 << 20
)

// A program is a source text and all that a run of it is given.
type program struct {
	Source, Input, Memory string
	Strict, Expr          bool
}

// A document is a program that has been read.
type document struct {
	program
	parsed frontend.Result
	tree   *tree.Program // with every variable of the starting memory; nil after errors
	set    map[string]num.Int
	setErr error
	tokens []frontend.Span // made on first use
}

func read(p program) *document {
	d := &document{program: p}
	d.set, d.setErr = parseMemory(p.Memory)
	d.parsed = frontend.Parse(fileName, d.text(), d.reading())
	if d.parsed.Program != nil {
		d.tree = engine.Mentioning(d.parsed.Program, d.reading().Preset)
	}
	if d.tree != nil && d.setErr == nil {
		outline := engine.OutlineOf(d.tree)
		d.setErr = outline.CheckSet(d.set)
	}
	return d
}

const fileName = "program.imp"

// text keeps the place of a byte-order mark, which the editor shows but the front end would drop.
func (d *document) text() []byte {
	if rest, marked := strings.CutPrefix(d.program.Source, "\uFEFF"); marked {
		return []byte("\u200B" + rest)
	}
	return []byte(d.program.Source)
}

func (d *document) reading() frontend.Options {
	return frontend.Options{
		Strict: d.Strict, Expr: d.Expr, Preset: slices.Sorted(maps.Keys(d.set)), MaxSource: maxSource, MaxNesting: maxNesting,
	}
}

// parseMemory reads settings such as x = 5 or x ↦ 5, which commas, semicolons or line breaks separate.
func parseMemory(text string) (map[string]num.Int, error) {
	set := map[string]num.Int{}
	text = strings.NewReplacer(":=", "=", "↦", "=").Replace(strings.Trim(text, "{} \n"))
	for setting := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;\n", r) }) {
		setting = strings.TrimSpace(setting)
		if setting == "" {
			continue
		}
		name, value, err := engine.ParseSetting(setting)
		if err != nil {
			return set, fmt.Errorf("`%.40s`: %w", setting, err)
		}
		set[name] = value
	}
	return set, nil
}

// refusal returns why the program cannot run, if it cannot.
func (d *document) refusal() error {
	switch {
	case d.tree == nil:
		return d.parsed.Diagnostics[0]
	case d.setErr != nil:
		return fmt.Errorf("the starting memory cannot be used: %w", d.setErr)
	}
	return nil
}

// inputs returns those of a new run.
func (d *document) inputs() engine.Inputs {
	return engine.Inputs{Set: d.set, Input: runenv.NewInput(strings.NewReader(d.Input)), Limits: runenv.Limits{Memory: maxMemory}}
}

func (d *document) spans() []frontend.Span {
	if d.tokens == nil {
		d.tokens = frontend.Highlight(d.text(), d.reading())
	}
	return d.tokens
}

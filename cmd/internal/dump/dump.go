// Package dump shows a program as it stands at each stage of the compiler.
package dump

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"impvm/frontend"
	"impvm/internal/engine/pipeline"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/ir"
)

// A Stage is a form that the program takes.
type Stage string

const (
	AST      Stage = "ast"
	IR       Stage = "ir"
	Opt      Stage = "opt"
	Bytecode Stage = "bytecode"
	Native   Stage = "native"
)

// Options say what to show.
type Options struct {
	Stage    Stage
	EachPass bool // with Opt: also the IR as lowered, and after each pass that changes it
	DOT      bool // with IR and Opt: the control-flow graph, for Graphviz
	Level    int
	Disable  []string
}

// Write writes p at one stage.
func Write(w io.Writer, p *tree.Program, options Options) error {
	out := bufio.NewWriter(w)
	return cmp.Or(write(out, p, options), out.Flush())
}

func write(out *bufio.Writer, p *tree.Program, options Options) error {
	if options.Stage == AST {
		return frontend.WriteTree(out, p)
	}
	if options.DOT {
		out.WriteString("digraph {\n")
		defer out.WriteString("}\n")
	}
	listing := &listing{Options: options, out: out}
	program, _, err := pipeline.Compile(p, pipeline.Options{Level: options.Level, Disable: options.Disable, Observe: listing.observe})
	switch {
	case err != nil:
		return err
	case options.Stage == Bytecode:
		return program.Disassemble(out)
	case options.Stage == Native:
		return program.DisassembleNative(out)
	}
	return nil
}

// A listing writes the IR as the pipeline shows it. out keeps the first error.
type listing struct {
	Options
	out      *bufio.Writer
	previous string // the text of the IR that was last shown
	passes   int    // that have run on this function
}

func (l *listing) observe(stage string, f *ssa.Func) {
	switch {
	case l.EachPass:
		l.showIfChanged(stage, f)
	case l.Stage == IR && stage == pipeline.Lowered, l.Stage == Opt && stage == pipeline.Optimized:
		l.show(f, "")
	}
}

func (l *listing) showIfChanged(stage string, f *ssa.Func) {
	l.passes++
	caption := fmt.Sprintf("after pass %d, %s", l.passes, stage)
	if stage == pipeline.Lowered {
		caption, l.passes, l.previous = "as lowered", 0, ""
	} else if stage == pipeline.Optimized {
		caption = "at the end"
	}
	var text strings.Builder
	ir.Write(&text, f)
	if text.String() != l.previous {
		l.previous = text.String()
		l.show(f, caption)
	} else if !l.DOT && stage != pipeline.Optimized {
		fmt.Fprintf(l.out, "# %s: no change\n", caption)
	}
}

func (l *listing) show(f *ssa.Func, caption string) {
	if l.DOT {
		ir.WriteDOT(l.out, f, caption)
		return
	}
	if caption != "" {
		fmt.Fprintf(l.out, "# %s\n", caption)
	}
	ir.Write(l.out, f)
}

// Package dump shows a program as it stands at each stage of the compiler.
package dump

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"

	"impvm/internal/engine/pipeline"
	"impvm/internal/source"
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
	Baseline Stage = "baseline"
	Native   Stage = "native"
)

// Options say what to show.
type Options struct {
	Stage    Stage
	EachPass bool // with Opt: also the IR as lowered, and after each pass that changes it
	DOT      bool // for Graphviz: the tree with AST, and the control-flow graph with IR and Opt
	Excerpt  source.Excerpt
	Level    int
	Disable  []string
}

// ErrNothing is the error for an excerpt from which nothing comes.
var ErrNothing = errors.New("nothing at this stage comes from there")

// Write writes p at one stage.
func Write(w io.Writer, p *tree.Program, options Options) error {
	out := bufio.NewWriter(w)
	return cmp.Or(write(out, p, options), out.Flush())
}

func write(out *bufio.Writer, p *tree.Program, options Options) error {
	if options.Stage == AST {
		return writeTree(out, p, options)
	}
	if options.DOT {
		out.WriteString("digraph {\n")
		defer out.WriteString("}\n")
	}
	listing := &listing{Options: options, out: &witness{Writer: out}, file: p.Source}
	program, _, failure := pipeline.Compile(p, pipeline.Options{Level: options.Level, Disable: options.Disable, Observe: listing.observe})
	var err error
	switch {
	case failure != nil:
		return failure
	case options.Stage == Bytecode:
		err = program.List(listing.out, options.Excerpt)
	case options.Stage == Baseline:
		err = program.ListBaseline(listing.out, options.Excerpt)
	case options.Stage == Native:
		err = program.ListNative(listing.out, options.Excerpt)
	}
	if err == nil && !listing.out.used {
		return ErrNothing
	}
	return err
}

// A witness knows whether anything was written.
type witness struct {
	io.Writer
	used bool
}

func (w *witness) Write(text []byte) (int, error) {
	w.used = true
	return w.Writer.Write(text)
}

// A listing writes the IR as the pipeline shows it. out keeps the first error.
type listing struct {
	Options
	out      *witness
	file     *source.File
	previous string // the text of the IR that was last shown
	passes   int    // that have run on this function
}

func (l *listing) observe(stage string, f *ssa.Func) {
	switch {
	case l.EachPass:
		l.showIfChanged(stage, f)
	case l.Stage == IR && stage == pipeline.Lowered, l.Stage == Opt && stage == pipeline.Optimized:
		l.show(ir.NewExcerpt(f, l.file, l.Excerpt), "")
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
	excerpt := ir.NewExcerpt(f, l.file, l.Excerpt)
	if excerpt.IsEmpty() {
		return
	}
	if text := excerpt.String(); text != l.previous {
		l.previous = text
		l.show(excerpt, caption)
	} else if !l.DOT && stage != pipeline.Optimized {
		fmt.Fprintf(l.out, "# %s: no change\n", caption)
	}
}

func (l *listing) show(excerpt *ir.Excerpt, caption string) {
	switch {
	case excerpt.IsEmpty():
	case l.DOT:
		excerpt.WriteDOT(l.out, caption)
	case caption != "":
		fmt.Fprintf(l.out, "# %s\n%s", caption, excerpt)
	default:
		fmt.Fprint(l.out, excerpt)
	}
}

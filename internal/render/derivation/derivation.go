// Package derivation holds a big-step derivation tree, and draws it as text, JSON, LaTeX or DOT.
//
// The root's result is known only when the run ends, so a tree cannot stream. Each format has a size beyond
// which it is of no use or its tools fail, and the tree refuses to grow past that: deriving a program that
// never ends is a quick error.
package derivation

import (
	"bufio"
	"cmp"
	"io"

	"impvm/internal/diag"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A Node is one judgement, and the instance of a rule that concludes it.
type Node struct {
	Rule          string
	Pos           source.Pos
	Phrase        typeset.Item
	Before, After *State // After is nil if the judgement has no derivation

	Value  runenv.Cell // of an expression, or of a command that ends with return
	Type   tree.Type
	Exit   string // break, continue, return or halt, unless the phrase ends normally
	Output string // written by this rule, or by the premises that are elided

	Premises []*Node
	Elided   bool // it has premises, below the depth that was asked for
	Stopped  bool // a limit ended the run before its result was known
}

// A State is an environment and a store.
type State struct {
	Environment string // empty if no local is in scope
	Store       string
	JSON        []byte // both, as an object; only for that format
}

// Options say what is drawn, and how.
type Options struct {
	Format typeset.Format
	Depth  int // the number of levels; 0 is all
	Width  int // in columns; 0 is the format's default

	OnePiece bool // LaTeX cuts the page to the tree, and not the tree to A4 pages
}

// Abbreviates reports whether long phrases are to have names.
func (o Options) Abbreviates() bool { return o.Format == typeset.FormatLaTeX && !o.OnePiece }

// A Tree is the derivation of one run. It is also where that run's output must go.
type Tree struct {
	Options
	Root *Node
	Err  *diag.Error // why the root has no derivation

	Definitions []string // of the names of phrases

	refused bool
	source  *source.File
	nodes   int
	bytes   int
	output  []byte
}

// The sizes beyond which a tree is refused.
const (
	maxTextNodes  = 10_000
	maxJSONNodes  = 200_000
	maxDOTNodes   = 2_000
	maxLaTeXNodes = 2_000
	maxPieceNodes = 400   // in LaTeX, with OnePiece
	maxLevels     = 4_000 // JSON readers give up at 10,000 brackets, and a level takes two
	maxBytes      = 128 << 20
)

// New returns an empty tree for a program in file.
func New(file *source.File, options Options) *Tree {
	switch options.Format {
	case typeset.FormatJSON:
		options.Width = cmp.Or(options.Width, typeset.JSONWidth)
	default:
		options.Width = cmp.Or(options.Width, typeset.TextWidth)
	}
	options.Width = max(options.Width, typeset.MinWidth)
	return &Tree{Options: options, source: file}
}

// Add makes node the next premise of parent, or the root if parent is nil. The root's level is 1.
func (t *Tree) Add(parent, node *Node, level int) *diag.Error {
	if parent == nil {
		t.Root = node
	} else {
		parent.Premises = append(parent.Premises, node)
	}
	t.nodes++
	if t.nodes > t.maxNodes() {
		return t.tooLarge("it has more than %d judgements", t.maxNodes())
	}
	if level > maxLevels {
		return t.tooLarge("it has more than %d levels", maxLevels)
	}
	return t.Charge(len(node.Before.JSON))
}

func (t *Tree) maxNodes() int {
	switch t.Format {
	case typeset.FormatJSON:
		return maxJSONNodes
	case typeset.FormatDOT:
		return maxDOTNodes
	case typeset.FormatLaTeX:
		if t.OnePiece {
			return maxPieceNodes
		}
		return maxLaTeXNodes
	}
	return maxTextNodes
}

// Charge counts bytes that the drawing will hold.
func (t *Tree) Charge(bytes int) *diag.Error {
	t.bytes += bytes
	if t.bytes > maxBytes {
		return t.tooLarge("its memories and output pass %s", runenv.ByteSize(maxBytes))
	}
	return nil
}

func (t *Tree) tooLarge(reason string, args ...any) *diag.Error {
	t.refused = true
	advice := "draw only its first levels, as with --depth 6"
	if t.Depth > 0 {
		advice = "lower --depth"
	}
	return diag.Errorf(diag.Limit, "the derivation is too large to draw as "+string(cmp.Or(t.Format, typeset.FormatText))+": "+reason, args...).
		WithHint(advice + ", start from smaller values with --set, or use 'imp trace', which has no limit")
}

// CanDraw reports whether there is a tree, and it has not grown too large.
func (t *Tree) CanDraw() bool { return t.Root != nil && !t.refused }

// failure says why the root has no result.
func (t *Tree) failure() string {
	if t.Root.Stopped {
		return "unfinished: " + t.Err.Message
	}
	return "no derivation: " + t.Err.Message
}

// Write takes the program's output.
func (t *Tree) Write(output []byte) (int, error) {
	if t.Format == typeset.FormatJSON || len(t.output) < 4*t.Width {
		t.output = append(t.output, output...)
	}
	return len(output), nil
}

// CheckOutput refuses a tree whose elided part has written more than can be kept.
func (t *Tree) CheckOutput() *diag.Error {
	if len(t.output) > maxBytes {
		return t.Charge(len(t.output))
	}
	return nil
}

// StoreWidth returns the columns that a State's store or environment may take.
func (t *Tree) StoreWidth() int {
	if t.Format == typeset.FormatDOT {
		return t.Width
	}
	return 3 * t.Width
}

// Claim gives node the output that no node has yet.
func (t *Tree) Claim(node *Node) *diag.Error {
	size := len(t.output)
	node.Output, t.output = node.Output+string(t.output), t.output[:0]
	return t.Charge(size)
}

// Draw writes the tree in its format, or nothing if it proves too large.
func (t *Tree) Draw(out io.Writer) *diag.Error {
	w := bufio.NewWriter(out)
	switch t.Format {
	case typeset.FormatJSON:
		t.drawJSON(w)
	case typeset.FormatDOT:
		t.drawDOT(w)
	case typeset.FormatLaTeX:
		if err := t.drawLaTeX(w); err != nil {
			return err
		}
	default:
		t.drawText(w)
	}
	if err := w.Flush(); err != nil {
		return runenv.WriteError(err)
	}
	return nil
}

package service

import (
	"slices"

	"impvm/cmd/playground/internal/debugger"
	"impvm/internal/engine/pipeline"
	"impvm/internal/render/syntaxtree"
	"impvm/internal/render/typeset"
	"impvm/internal/ssa"
	"impvm/ir"
	"impvm/vm"
)

// What a page can lay out without a stutter.
const (
	maxNodes     = 1500
	maxTreeDepth = 60
	maxRows      = 1000 // of one listing
	labelWidth   = 100
)

// stages is a program at each stage of the compiler. The IR is that of one function.
type stages struct {
	Tree      []node      `json:"tree"`
	Functions []string    `json:"functions"`
	Lowered   []block     `json:"lowered"`
	Passes    []pass      `json:"passes"`
	Bytecode  []procedure `json:"bytecode"`
	Shortened bool        `json:"shortened"`

	document *document
	nodes    int
}

type node struct {
	Label    string `json:"label"`
	Line     int    `json:"line"`
	Children []node `json:"children"`
}

type block struct {
	Name       string   `json:"name"`
	Rows       []row    `json:"rows"`
	Successors []string `json:"successors"`
}

type row struct {
	Text string `json:"text"`
	Line int    `json:"line"`
}

type pass struct {
	Name   string  `json:"name"`
	Blocks []block `json:"blocks,omitzero"` // if it changed anything
}

type procedure struct {
	Heading string                 `json:"heading"`
	Code    []debugger.Instruction `json:"code"`
}

// mainFunction is the heading of the main program, or of its first piece.
const mainFunction = "main"

// stages shows the IR of the function with a heading, or of the main program if there is none.
func (d *document) stages(level int, heading string) (*stages, error) {
	s := &stages{document: d}
	code, _, err := pipeline.Compile(d.parsed.Program, pipeline.Options{Level: level, Observe: s.observer(heading)})
	if err != nil {
		return nil, err
	}
	if s.Lowered == nil && heading != mainFunction {
		return d.stages(level, mainFunction)
	}
	s.Tree = s.convert([]*syntaxtree.Node{syntaxtree.Of(d.parsed.Program)}, 0)
	s.listBytecode(code)
	return s, nil
}

func (s *stages) convert(trees []*syntaxtree.Node, depth int) (nodes []node) {
	for _, t := range trees {
		if s.nodes >= maxNodes || depth == maxTreeDepth {
			s.Shortened = true
			return append(nodes, node{Label: typeset.Ellipsis})
		}
		s.nodes++
		nodes = append(nodes, node{typeset.Clip(t.Label, labelWidth), s.document.line(t.Pos), s.convert(t.Children, depth+1)})
	}
	return nodes
}

// observer records what the pipeline does to the function with a heading.
func (s *stages) observer(heading string) func(stage string, f *ssa.Func) {
	var lister *ir.Lister
	var latest []block
	return func(stage string, f *ssa.Func) {
		if stage == pipeline.Lowered {
			lister = ir.NewLister(f)
			s.Functions = append(s.Functions, lister.Heading())
		}
		if lister.Heading() != heading {
			return
		}
		blocks := s.blocksOf(lister.List())
		switch changed := !slices.EqualFunc(blocks, latest, sameBlock); {
		case stage == pipeline.Lowered:
			s.Lowered = blocks
		case stage == pipeline.Optimized && changed:
			s.Passes = append(s.Passes, pass{"hints", blocks})
		case changed:
			s.Passes = append(s.Passes, pass{stage, blocks})
		case stage != pipeline.Optimized:
			s.Passes = append(s.Passes, pass{Name: stage})
		}
		latest = blocks
	}
}

func sameBlock(a, b block) bool {
	return a.Name == b.Name && slices.EqualFunc(a.Rows, b.Rows, func(x, y row) bool { return x.Text == y.Text })
}

func (s *stages) blocksOf(listed []ir.ListedBlock) (blocks []block) {
	room := maxRows
	for _, b := range listed {
		shown := block{Name: b.Name, Successors: b.Successors}
		for _, line := range b.Lines[:min(len(b.Lines), room)] {
			shown.Rows = append(shown.Rows, row{typeset.Clip(line.Text, labelWidth), s.document.line(line.Pos)})
		}
		blocks, room = append(blocks, shown), room-len(b.Lines)
		if room < 0 {
			s.Shortened = true
			break
		}
	}
	return blocks
}

func (s *stages) listBytecode(code *vm.Program) {
	room := maxRows
	for heading, instructions := range code.Listing {
		s.Bytecode = append(s.Bytecode, procedure{Heading: typeset.Clip(heading, labelWidth)})
		last := &s.Bytecode[len(s.Bytecode)-1]
		for in := range instructions {
			if room == 0 {
				s.Shortened = true
				return
			}
			last.Code, room = append(last.Code, debugger.Describe(s.document.parsed.Source, in)), room-1
		}
	}
}

// Package syntaxtree turns a checked tree into labelled nodes, as a textbook draws it.
package syntaxtree

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"

	"impvm/internal/num"
	"impvm/internal/render/dot"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A Node is a construct or a leaf. A chain of operators or of else-ifs may be too deep to recurse on.
type Node struct {
	Label    string
	Pos      source.Pos
	Children []*Node
}

// Of returns the tree of a program, under a root "program" if it has several parts.
func Of(p *tree.Program) *Node {
	root := &Node{Label: "program"}
	for _, proc := range p.Procs {
		root.Children = append(root.Children, Procedure(proc))
	}
	if p.Result != nil {
		root.Children = append(root.Children, Phrase(p.Result))
	} else if p.Body != nil {
		root.Children = append(root.Children, Phrase(p.Body))
	}
	if len(root.Children) == 1 {
		return root.Children[0]
	}
	return root
}

// Procedure returns the tree of a procedure: its parameters, and then its body.
func Procedure(proc *tree.Proc) *Node {
	node := &Node{Label: "proc " + proc.Name, Pos: proc.Pos}
	for _, param := range proc.Params {
		node.Children = append(node.Children, &Node{Label: param.Name, Pos: param.Pos})
	}
	node.Children = append(node.Children, Phrase(proc.Body))
	return node
}

// receivers names the variables that a call's result parameters are copied to.
func receivers(call *tree.Call) (text string) {
	for _, v := range call.Results {
		text += " → " + v.Name
	}
	return text
}

// Phrase returns the tree of a command or an expression.
func Phrase(root tree.Node) *Node {
	type task struct {
		from tree.Node
		to   *Node
	}
	top := new(Node)
	for pending := []task{{root, top}}; len(pending) > 0; {
		t := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		label, variable := describe(t.from)
		*t.to = Node{Label: label, Pos: t.from.Position()}
		leaf := func(label string) { t.to.Children = append(t.to.Children, &Node{Label: label, Pos: t.to.Pos}) }
		child := func(from tree.Node) {
			leaf("")
			pending = append(pending, task{from, t.to.Children[len(t.to.Children)-1]})
		}
		if variable != nil {
			leaf(variable.Name)
		}
		eachChild(t.from, child, leaf)
	}
	return top
}

func eachChild(parent tree.Node, child func(tree.Node), text func(string)) {
	switch n := parent.(type) {
	case *tree.Print:
		for _, item := range n.Items {
			if item.Value == nil {
				text(strconv.Quote(item.Text))
			} else {
				child(item.Value)
			}
		}
	default:
		tree.Walk(parent, func(node tree.Node) bool {
			if node != parent {
				child(node)
			}
			return node == parent
		})
	}
}

// describe returns a node's label, and the variable that is its first child, if there is one.
func describe(node tree.Node) (label string, variable *tree.Var) {
	switch n := node.(type) {
	case *tree.Literal:
		return choose(n.IsBool, strconv.FormatBool(!n.Value.IsZero()), n.Value.Brief()), nil
	case *tree.Use:
		return n.Var.Name, nil
	case *tree.Negate:
		return "-", nil
	case *tree.Not:
		return "¬", nil
	case *tree.Binary:
		return n.Op.String(), nil
	case *tree.Shortcut:
		return choose(n.Op == num.And, "and", "or"), nil
	case *tree.Input:
		return "read", nil
	case *tree.Element:
		return "[ ]", n.Array
	case *tree.Length:
		return "len", n.Array
	case *tree.Call:
		return n.Proc.Name + "( )" + receivers(n), nil
	case *tree.Skip:
		return "skip", nil
	case *tree.Assign:
		return ":=", n.Var
	case *tree.Store:
		return "[ ] :=", n.Array
	case *tree.Seq:
		return ";", nil
	case *tree.Block:
		return "block", nil
	case *tree.Declare:
		return n.Var.Type.String(), n.Var
	case *tree.If:
		return "if", nil
	case *tree.While:
		return choose(n.Step == nil, "while", "while, step"), nil
	case *tree.DoWhile:
		return "do while", nil
	case *tree.For:
		return choose(n.Down, "for downto", "for to"), n.Var
	case *tree.Print:
		return "print", nil
	case *tree.Putc:
		return "putc", nil
	case *tree.Assert:
		return n.Keyword(), nil
	case *tree.Invoke:
		return "call", nil
	case *tree.Return:
		return "return", nil
	case *tree.Break:
		return "break", nil
	case *tree.Continue:
		return "continue", nil
	case *tree.Halt:
		return "halt", nil
	}
	panic(tree.Unknown(node))
}

func choose(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

// WriteDOT draws trees side by side, for Graphviz. w keeps the first error.
func WriteDOT(w *bufio.Writer, roots ...*Node) {
	w.WriteString(`digraph syntax {
	graph [ordering=out, ranksep=0.3, nodesep=0.15];
	node [shape=box, style=rounded, fontname="DejaVu Sans", fontsize=11, width=0.3, height=0.3];
	edge [arrowhead=none];
`)
	nodes := slices.Clone(roots) // breadth first, numbered by their place here
	for id := 0; id < len(nodes); id++ {
		node := nodes[id]
		fmt.Fprintf(w, "\tn%d [label=%s%s];\n", id, dot.Centred(node.Label), choose(len(node.Children) == 0, ", shape=plaintext", ""))
		for _, child := range node.Children {
			fmt.Fprintf(w, "\tn%d -> n%d;\n", id, len(nodes))
			nodes = append(nodes, child)
		}
	}
	w.WriteString("}\n")
}

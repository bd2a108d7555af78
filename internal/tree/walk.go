package tree

import (
	"fmt"
	"iter"
	"reflect"
	"slices"

	"impvm/internal/source"
)

// A Node is a Cmd or an Expr.
type Node interface{ Position() source.Pos }

// Walk calls visit on root, which may be nil, and on each node inside it: a node before its children, and those in
// the order in which they first run. It skips the children of a node for which visit returns false, and does not
// follow a Call into its procedure. It keeps its own stack, so a chain may have any length.
func Walk(root Node, visit func(Node) bool) {
	var few [32]Node
	for pending := append(few[:0], root); len(pending) > 0; {
		node := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if node != nil && visit(node) {
			pending = pushChildren(pending, node)
		}
	}
}

// pushChildren appends a node's children, last first. One that is absent is nil.
func pushChildren(stack []Node, node Node) []Node {
	switch n := node.(type) {
	case *Literal, *Use, *Input, *Length, *Skip, *Break, *Continue, *Halt:
	case *Negate:
		stack = append(stack, n.X)
	case *Not:
		stack = append(stack, n.X)
	case *Binary:
		stack = append(stack, n.Y, n.X)
	case *Shortcut:
		stack = append(stack, n.Y, n.X)
	case *Element:
		stack = append(stack, n.Index)
	case *Call:
		for _, arg := range slices.Backward(n.Args) {
			stack = append(stack, arg)
		}
	case *Assign:
		stack = append(stack, n.Value)
	case *Store:
		stack = append(stack, n.Value, n.Index)
	case *Seq:
		stack = slices.Grow(stack, len(n.Cmds))
		for _, cmd := range slices.Backward(n.Cmds) {
			stack = append(stack, cmd)
		}
	case *Block:
		stack = append(stack, n.Body)
	case *Declare:
		stack = append(stack, n.Size)
	case *If:
		stack = append(stack, n.Else, n.Then, n.Cond)
	case *While:
		stack = append(stack, n.Step, n.Body, n.Cond)
	case *DoWhile:
		stack = append(stack, n.Cond, n.Body)
	case *For:
		stack = append(stack, n.Body, n.To, n.From)
	case *Print:
		for _, item := range slices.Backward(n.Items) {
			stack = append(stack, item.Value)
		}
	case *Putc:
		stack = append(stack, n.Value)
	case *Assert:
		stack = append(stack, n.Cond)
	case *Invoke:
		stack = append(stack, n.Call)
	case *Return:
		stack = append(stack, n.Value)
	default:
		panic(Unknown(node))
	}
	return stack
}

// Unknown is what a switch over nodes panics with when it has no case for one.
func Unknown(node Node) string { return fmt.Sprintf("no case for the node %T", node) }

// Commands yields root and each command inside it, in the order of Walk.
func Commands(root Cmd) iter.Seq[Cmd] {
	return func(yield func(Cmd) bool) {
		more := true
		Walk(root, func(node Node) bool {
			cmd, isCmd := node.(Cmd)
			if isCmd && more {
				more = yield(cmd)
			}
			return isCmd && more
		})
	}
}

// Clone returns a copy of root, which may be nil, that shares only its variables and procedures.
func Clone[N Node](root N) N {
	unshare(reflect.ValueOf(&root).Elem())
	Walk(root, func(node Node) bool {
		unshare(reflect.ValueOf(node).Elem())
		return true
	})
	return root
}

// unshare replaces each node and list that v holds with a shallow copy.
func unshare(v reflect.Value) {
	if !v.CanSet() {
		return
	}
	node, isNode := v.Interface().(Node)
	switch {
	case isNode:
		copied := reflect.New(reflect.TypeOf(node).Elem())
		copied.Elem().Set(reflect.ValueOf(node).Elem())
		v.Set(copied)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.AppendSlice(reflect.Zero(v.Type()), v))
		for i := range v.Len() {
			unshare(v.Index(i))
		}
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			unshare(v.Field(i))
		}
	}
}

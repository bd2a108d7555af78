package tree

import (
	"go/ast"
	"go/parser"
	"go/token"
	"reflect"
	"runtime/debug"
	"slices"
	"testing"

	"impvm/internal/source"
)

var everyNode = []Node{
	&Literal{}, &Use{}, &Negate{}, &Not{}, &Binary{}, &Shortcut{}, &Input{}, &Element{}, &Length{}, &Call{},
	&Skip{}, &Assign{}, &Store{}, &Seq{}, &Block{}, &Declare{}, &If{}, &While{}, &DoWhile{}, &For{}, &Print{}, &Putc{},
	&Assert{}, &Invoke{}, &Return{}, &Break{}, &Continue{}, &Halt{},
}

func TestEveryNodeIsListed(t *testing.T) {
	var declared, listed []string
	for _, name := range []string{"command.go", "expression.go"} {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, decl := range file.Decls {
			if method, ok := decl.(*ast.FuncDecl); ok && method.Name.Name == "Position" {
				declared = append(declared, method.Recv.List[0].Type.(*ast.StarExpr).X.(*ast.Ident).Name)
			}
		}
	}
	for _, node := range everyNode {
		listed = append(listed, reflect.TypeOf(node).Elem().Name())
	}
	slices.Sort(declared)
	slices.Sort(listed)
	if !slices.Equal(declared, listed) {
		t.Errorf("the nodes are %v, but everyNode has %v", declared, listed)
	}
}

// fill puts a new leaf in each place of v that holds a node, and returns the leaves in the order of the fields.
func fill(v reflect.Value) (leaves []Node) {
	for _, leaf := range []Node{&Halt{}, &Call{}} {
		if reflect.TypeOf(leaf).AssignableTo(v.Type()) {
			v.Set(reflect.ValueOf(leaf))
			return []Node{leaf}
		}
	}
	switch v.Kind() {
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		return append(fill(v.Index(0)), fill(v.Index(1))...)
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Field(i).CanSet() {
				leaves = append(leaves, fill(v.Field(i))...)
			}
		}
	}
	return leaves
}

func visited(root Node) (nodes []Node) {
	Walk(root, func(node Node) bool {
		nodes = append(nodes, node)
		return true
	})
	return nodes
}

func TestWalkAndCloneReachEveryChild(t *testing.T) {
	for _, node := range everyNode {
		want := append([]Node{node}, fill(reflect.ValueOf(node).Elem())...)
		if got := visited(node); !slices.Equal(got, want) {
			t.Errorf("%T: visited %d nodes, want these %d in order: %v", node, len(got), len(want), want)
		}
		clone := Clone(node)
		if !reflect.DeepEqual(clone, node) || slices.ContainsFunc(visited(clone), func(n Node) bool { return slices.Contains(want, n) }) {
			t.Errorf("%T: the clone differs, or shares a node", node)
		}
	}
}

func TestWalkFollowsLongChainsOnASmallStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	const links = 100_000
	sum, chain := Expr(&Use{}), Cmd(&Skip{})
	for range links {
		sum, chain = &Binary{X: sum, Y: &Use{}}, &If{Cond: &Use{}, Then: &Skip{}, Else: chain}
	}
	if got := len(visited(Clone[Cmd](&While{Cond: sum, Body: chain}))); got != 5*links+3 {
		t.Errorf("visited %d nodes, want %d", got, 5*links+3)
	}
}

type stranger struct{}

func (stranger) Position() source.Pos { return source.NoPos }

func TestWalkPanicsOnAnUnknownNode(t *testing.T) {
	defer func() {
		if got := recover(); got != Unknown(stranger{}) {
			t.Errorf("recovered %v", got)
		}
	}()
	visited(stranger{})
}

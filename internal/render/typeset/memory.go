package typeset

import (
	"cmp"
	"slices"
	"strings"

	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// A Binding is a name or a location, and its content.
type Binding struct {
	Name string
	Type tree.Type
	Cell runenv.Cell
	Age  int // the oldest are the first to be left out
}

// Bindings writes {x ↦ 1, y ↦ 2 | i ↦ 3} in about width columns, with the locals after the bar.
// If some are missing already, partial is true.
func Bindings(globals, locals []Binding, partial bool, width int) string {
	all := slices.Concat(globals, locals)
	texts, order := make([]string, len(all)), make([]int, len(all))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(all[i].Age, all[j].Age) })
	room := width - Width("{…}")
	for rank, i := range order {
		text := Clip(all[i].Name, max(width/4, 20)) + " ↦ " + Value(all[i].Cell, all[i].Type, max(width/4, 20))
		room -= Width(text + ", ")
		if room < 0 && rank > 0 {
			partial = true
			break
		}
		texts[i] = text
	}
	text := join(texts[:len(globals)], partial)
	if inner := join(texts[len(globals):], false); inner != "" && text != "" {
		text += " | " + inner
	} else {
		text += inner
	}
	return "{" + text + "}"
}

func join(texts []string, partial bool) string {
	texts = slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return text == "" })
	if partial {
		texts = append(texts, Ellipsis)
	}
	return strings.Join(texts, ", ")
}

// A Located is a name and the location that an environment gives it.
type Located struct{ Name, Location string }

// Environment writes [x ↦ L1, y ↦ L2] in at most width columns.
func Environment(names []Located, width int) string {
	line := NewLine(width)
	line.Open("[")
	for i, n := range visible(names) {
		if i > 0 {
			line.Write(", ")
		}
		line.Write(Clip(n.Name, width/2) + " ↦ " + n.Location)
	}
	line.Close("]")
	return line.String()
}

// visible leaves out the names that later ones hide.
func visible(names []Located) (shown []Located) {
	for i, n := range names {
		if !slices.ContainsFunc(names[i+1:], func(later Located) bool { return later.Name == n.Name }) {
			shown = append(shown, n)
		}
	}
	return shown
}

// fewVariables is as many as are worth looking through for every line.
const fewVariables = 64

// A View chooses the variables to show. Of very many, those are the ones written last.
type View struct {
	Globals []*tree.Var // sorted by name
	recent  []*tree.Var // the latest first
	partial bool        // a top-level variable has dropped out of recent
}

// NewView returns the view of a run that starts with memory.
func NewView(globals []*tree.Var, memory []runenv.Cell) *View {
	view := &View{Globals: slices.SortedFunc(slices.Values(globals), byName)}
	for _, v := range slices.Backward(view.Globals) {
		if memory[v.Index].Set {
			view.Touch(v)
		}
	}
	return view
}

func byName(v, w *tree.Var) int { return strings.Compare(v.Name, w.Name) }

// Touch notes that v was written. It may be nil.
func (view *View) Touch(v *tree.Var) {
	if v == nil {
		return
	}
	if i := slices.Index(view.recent, v); i >= 0 {
		view.recent = slices.Delete(view.recent, i, i+1)
	} else if last := fewVariables - 1; len(view.recent) > last {
		view.partial = view.partial || view.recent[last].Global
		view.recent = view.recent[:last]
	}
	view.recent = slices.Insert(view.recent, 0, v)
}

// Candidates returns those of a scope's variables, given by index, that are worth showing.
func (view *View) Candidates(scope []*tree.Var) []*tree.Var {
	if len(scope) <= fewVariables {
		return scope
	}
	var vars []*tree.Var
	for _, v := range view.recent {
		if int(v.Index) < len(scope) && scope[v.Index] == v {
			vars = append(vars, v)
		}
	}
	slices.SortFunc(vars, func(v, w *tree.Var) int { return cmp.Compare(v.Index, w.Index) })
	return vars
}

// Bind returns the bindings of those of vars that are set.
func (view *View) Bind(vars []*tree.Var, cell func(*tree.Var) runenv.Cell) (bindings []Binding) {
	for _, v := range vars {
		if content := cell(v); content.Set {
			age := slices.Index(view.recent, v)
			if age < 0 {
				age = fewVariables
			}
			bindings = append(bindings, Binding{Name: v.Name, Type: v.Type, Cell: content, Age: age})
		}
	}
	return bindings
}

// Text writes the memory in about width columns.
func (view *View) Text(cell func(*tree.Var) runenv.Cell, locals []Binding, width int) string {
	if len(view.Globals) <= fewVariables {
		return Bindings(view.Bind(view.Globals, cell), locals, false, width)
	}
	globals := slices.DeleteFunc(slices.Clone(view.recent), func(v *tree.Var) bool { return !v.Global })
	slices.SortFunc(globals, byName)
	return Bindings(view.Bind(globals, cell), locals, view.partial, width)
}

package derivation

import (
	"strings"

	"impvm/internal/render/typeset"
	"impvm/internal/tree"
)

// A naming says how judgements refer to environments and stores.
type naming interface {
	environment(*State) string
	store(*State) string
}

// inFull writes them out.
type inFull struct{}

func (inFull) environment(s *State) string { return s.Environment }
func (inFull) store(s *State) string       { return s.Store }

// A legend calls them env₁ and σ₀, in the order in which the run meets them, and says what those stand for.
type legend struct {
	names        map[string]string
	clipped      map[*State]string // stores that look alike but may differ in what was left out
	environments []string
	stores       []string
}

func newLegend(root *Node) *legend {
	l := &legend{names: map[string]string{}, clipped: map[*State]string{}}
	l.visit(root)
	return l
}

func (l *legend) visit(node *Node) {
	l.environment(node.Before)
	l.store(node.Before)
	for _, premise := range node.Premises {
		l.visit(premise)
	}
	if node.After != nil {
		l.store(node.After)
	}
}

func (l *legend) environment(s *State) string {
	if s.Environment != "" && l.names[s.Environment] == "" {
		name := "env" + typeset.Subscript(len(l.environments)+1)
		l.names[s.Environment], l.environments = name, append(l.environments, name+" = "+s.Environment)
	}
	return l.names[s.Environment]
}

func (l *legend) store(s *State) string {
	if name := l.names[s.Store] + l.clipped[s]; name != "" {
		return name
	}
	name := "σ" + typeset.Subscript(len(l.stores))
	if strings.Contains(s.Store, typeset.Ellipsis) {
		l.clipped[s] = name
	} else {
		l.names[s.Store] = name
	}
	l.stores = append(l.stores, name+" = "+s.Store)
	return name
}

func (l *legend) entries() []string { return append(l.environments, l.stores...) }

// question writes env ⊢ ⟨phrase, σ⟩.
func (node *Node) question(names naming, phraseWidth int) string {
	text := "⟨" + node.Phrase(phraseWidth) + ", " + names.store(node.Before) + "⟩"
	if environment := names.environment(node.Before); environment != "" {
		return environment + " ⊢ " + text
	}
	return text
}

// answer writes what follows the arrow. An expression's store is left out unless a call has changed it.
func (node *Node) answer(names naming, width int) string {
	if node.Stopped {
		return "?"
	}
	if node.After == nil {
		return "error"
	}
	if node.Type == tree.Array {
		return "ref"
	}
	result := node.Exit
	if node.Value.Set {
		result = strings.TrimSpace(result + " " + typeset.Value(node.Value, node.Type, width/4))
	}
	switch after := names.store(node.After); {
	case result == "":
		result = after
	case node.Exit != "" || after != names.store(node.Before):
		result = "⟨" + result + ", " + after + "⟩"
	}
	if node.Output != "" {
		result += " ! " + typeset.Quote(node.Output, width/4)
	}
	return result
}

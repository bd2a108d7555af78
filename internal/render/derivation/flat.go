package derivation

import "impvm/internal/source"

// A Judgement is a Node in words, for those who draw the tree themselves.
type Judgement struct {
	Text, Rule     string
	Pos            source.Pos
	Premises       []int // indices of later judgements
	Elided, Failed bool
}

// Judgements lists the tree level by level, from its root, and says what the names of its stores stand for.
func (t *Tree) Judgements(phraseWidth int) (judgements []Judgement, legend []string) {
	names := newLegend(t.Root)
	for nodes := []*Node{t.Root}; len(judgements) < len(nodes); {
		node := nodes[len(judgements)]
		text := node.question(names, phraseWidth) + " → " + node.answer(names, t.Width)
		judgement := Judgement{Text: text, Rule: node.Rule, Pos: node.Pos, Elided: node.Elided, Failed: node.After == nil}
		for _, premise := range node.Premises {
			judgement.Premises = append(judgement.Premises, len(nodes))
			nodes = append(nodes, premise)
		}
		judgements = append(judgements, judgement)
	}
	return judgements, names.entries()
}

package bigstep

import (
	"strings"

	"impvm/internal/render/derivation"
	"impvm/internal/render/typeset"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// An abbreviator names long phrases as the textbooks do, inner ones first:
//
//	c₁ ≡ Y := Y × X; X := X - 1        w₁ ≡ while ¬(X = 1) do c₁
type abbreviator struct {
	style  *phrase.Style
	tree   *derivation.Tree
	source string
	counts map[string]int // by letter
}

// longestUnnamed is the most columns that a phrase takes in a judgement.
const longestUnnamed = 20

// consider names a phrase if it is long, or a while, which its derivation repeats. Each round of a for is a new phrase
// whose bounds should show, so there it is the body that gets the name.
func (a *abbreviator) consider(p *phrase.Phrase) {
	longest := longestUnnamed
	if p.Kind == phrase.For {
		a.nameIfLonger(p.Z, longestUnnamed/2)
		longest *= 2
	} else if p.Kind == phrase.While {
		longest = 0
	}
	a.nameIfLonger(p, longest)
}

func (a *abbreviator) nameIfLonger(p *phrase.Phrase, columns int) {
	if a.style.Names[p] != "" || p.Kind == phrase.Variable {
		return
	}
	const lines = 4
	if text := a.style.Text(p, lines*a.tree.Width); typeset.Width(text) > columns {
		a.style.Names[p] = a.newName(letterOf(p))
		a.tree.Definitions = append(a.tree.Definitions, a.style.Names[p]+" ≡ "+text)
	}
}

// newName returns one that the program does not use.
func (a *abbreviator) newName(letter string) string {
	for {
		a.counts[letter]++
		if name := letter + typeset.Subscript(a.counts[letter]); !strings.Contains(a.source, name) {
			return name
		}
	}
}

func letterOf(p *phrase.Phrase) string {
	switch {
	case p.Kind == phrase.While:
		return "w"
	case p.Kind.IsCommand():
		return "c"
	case p.Type == tree.Bool:
		return "b"
	}
	return "a"
}

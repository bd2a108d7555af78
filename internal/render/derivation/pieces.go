package derivation

import (
	"strings"
	"unicode"

	"impvm/internal/render/typeset"
)

// Sizes as points estimates them.
const (
	pagePoints = 535    // of a line of A4 paper in small type, less a piece's name
	pageLevels = 24     // leave room for a page break between pieces
	maxPoints  = 13_000 // leave a margin for the estimate below TeX's largest dimension, 16,383 points
	gapPoints  = 15     // between premises
	namePoints = 20
)

// pieces cuts a tree into numbered subtrees that fit a page. It works up from the leaves, and where a rule's premises
// are too wide it cuts off the one that saves most.
type pieces struct {
	judgement func(*Node) string
	cuts      map[*Node]cut
	order     []*Node // the pieces' roots, by number
}

// A cut says how a premise is drawn above its rule.
type cut uint8

const (
	inPlace cut = iota
	withConclusion
	byName
)

type size struct{ points, levels int }

func newPieces(judgement func(*Node) string) *pieces {
	return &pieces{judgement: judgement, cuts: map[*Node]cut{}}
}

// number gives a piece the next number.
func (p *pieces) number(root *Node) int {
	p.order = append(p.order, root)
	return len(p.order) - 1
}

// fit cuts a subtree down to a width and a height, as far as it can, and returns the size of what is left.
func (p *pieces) fit(node *Node, width, levels int) size {
	sizes, label := make([]size, len(node.Premises)), points(node.Rule)*3/4
	for i, premise := range node.Premises {
		sizes[i] = p.fit(premise, width, levels)
		if sizes[i].levels >= levels {
			p.cuts[premise], sizes[i] = withConclusion, p.sizeWhenCut(premise, withConclusion)
		}
	}
	for _, how := range []cut{withConclusion, byName} {
		for sideBySide(sizes).points > width-label {
			best := p.bestToCut(node.Premises, sizes, how)
			if best < 0 {
				break
			}
			p.cuts[node.Premises[best]], sizes[best] = how, p.sizeWhenCut(node.Premises[best], how)
		}
	}
	above := sideBySide(sizes)
	return size{max(above.points, points(p.judgement(node))) + label, above.levels + 1}
}

// bestToCut returns -1 if no cut saves room. An axiom is not worth a piece while there is another way.
func (p *pieces) bestToCut(premises []*Node, sizes []size, how cut) int {
	best, mostSaved := -1, 0
	for i, premise := range premises {
		saved := sizes[i].points - p.sizeWhenCut(premise, how).points
		if saved > mostSaved && (how == byName || len(premise.Premises) > 0) {
			best, mostSaved = i, saved
		}
	}
	return best
}

func (p *pieces) sizeWhenCut(node *Node, how cut) size {
	if how == byName {
		return size{namePoints, 1}
	}
	return size{points(p.judgement(node)), 2}
}

func sideBySide(sizes []size) (all size) {
	for _, s := range sizes {
		all = size{all.points + s.points + gapPoints, max(all.levels, s.levels)}
	}
	return size{max(all.points-gapPoints, 0), all.levels}
}

// points estimates the width of text at 10 points, and errs on the high side.
func points(text string) (width int) {
	for _, r := range text {
		switch {
		case strings.ContainsRune(" ,;()⟨⟩", r), '₀' <= r && r <= '₉':
			width += 4
		case r <= unicode.MaxASCII && !unicode.IsUpper(r) && !strings.ContainsRune("mw+-=<>%", r):
			width += 6
		case typeset.HasGlyph(r):
			width += 10
		default:
			width += 40
		}
	}
	return width
}

package debugger

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"impvm/internal/render/typeset"
)

// A Reduction is one configuration of the small-step rules.
type Reduction struct {
	Step   int       `json:"step"`
	Rule   string    `json:"rule"`
	Phrase [3]string `json:"phrase"` // cut around the part that is new
	Memory string    `json:"memory"`
}

const (
	reductionsShown = 12
	phraseWidth     = 240
)

// reductions adds the present configuration to the last few.
func (r *run) reductions(rule string, phrase typeset.Item, previous []Reduction) []Reduction {
	locals := r.view.Bind(r.view.Candidates(r.machine.Locals()), r.machine.Cell)
	next := Reduction{r.at, rule, [3]string{phrase(phraseWidth)}, r.view.Text(r.machine.Cell, locals, valueWidth)}
	if len(previous) > 0 {
		next.Phrase = cutAroundChange(strings.Join(previous[len(previous)-1].Phrase[:], ""), next.Phrase[0])
	}
	return append(slices.Clone(previous[max(0, len(previous)-reductionsShown+1):]), next)
}

// cutAroundChange returns what text starts with as before does, the rest, and what it ends with as before does.
func cutAroundChange(before, text string) [3]string {
	old, now := words(before), words(text)
	start, end, most := 0, 0, min(len(old), len(now))
	for end < most && old[len(old)-1-end] == now[len(now)-1-end] {
		end++
	}
	for start+end < most && old[start] == now[start] {
		start++
	}
	end = len(now) - end
	if start == end { // a value took the place of a phrase that starts or ends with it, as 3 does of 1 * 3
		if end < len(now) && isValue(now[end]) {
			end++
		} else if start > 0 && isValue(now[start-1]) {
			start--
		}
	}
	return [3]string{strings.Join(now[:start], ""), strings.Join(now[start:end], ""), strings.Join(now[end:], "")}
}

func isValue(word string) bool {
	return word == "true" || word == "false" || unicode.IsDigit(rune(word[0]))
}

// words splits text into runs of letters and digits, and the single characters between them.
func words(text string) (all []string) {
	isSign := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for text != "" {
		size := strings.IndexFunc(text+" ", isSign)
		if size == 0 {
			_, size = utf8.DecodeRuneInString(text)
		}
		all, text = append(all, text[:size]), text[size:]
	}
	return all
}

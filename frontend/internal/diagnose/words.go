package diagnose

import (
	"iter"
	"strings"
)

// longestQuote is the number of characters of a user's text that a message repeats.
const longestQuote = 40

// Quote sets a user's text off from the message around it.
func Quote(text string) string {
	count := 0
	for at := range text {
		count++
		if count > longestQuote {
			return "`" + text[:at] + "…`"
		}
	}
	return "`" + text + "`"
}

// Nearest returns the candidate that word is most likely a slip for, or "" if none is close.
func Nearest(word string, candidates iter.Seq[string]) (nearest string) {
	if len(word) > longestQuote {
		return ""
	}
	letters := []rune(strings.ToLower(word))
	best := min(len(letters)/3, 2) + 1
	for candidate := range candidates {
		if candidate == word || max(len(candidate)-len(word), len(word)-len(candidate)) > 4 {
			continue
		}
		if other := []rune(strings.ToLower(candidate)); best > 0 && within(letters, other, best-1) {
			for best--; best > 0 && within(letters, other, best-1); best-- {
			}
			nearest = candidate
		}
	}
	return nearest
}

// within reports whether so many insertions, deletions, changes or swaps of neighbours can turn a into b.
func within(a, b []rune, edits int) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 || edits == 0 {
		return len(a)+len(b) <= edits
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0]
	return within(a[1:], b[1:], edits-1) || within(a[1:], b, edits-1) || within(a, b[1:], edits-1) ||
		swapped && within(a[2:], b[2:], edits-1)
}

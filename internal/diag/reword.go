package diag

import "strings"

// Reworded returns a copy of e for a user who has no command line. Where e names a flag, such as "--max-steps", the
// copy has what names gives for it. The value that follows "--set" goes with it.
func (e *Error) Reworded(names map[string]string) *Error {
	copied := *e
	copied.Hint = reword(e.Hint, names)
	if e.Kind == Limit || e.Kind == Semantic { // other messages may quote the input, or any text of the source
		copied.Message = reword(e.Message, names)
	}
	return &copied
}

func reword(text string, names map[string]string) string {
	var words []string
	previous := ""
	for word := range strings.SplitSeq(text, " ") {
		flag := strings.Trim(word, "`,;")
		if name, ok := names[flag]; ok {
			words = append(words, strings.ReplaceAll(strings.Replace(word, flag, name, 1), "`", ""))
		} else if previous != "--set" || names[previous] == "" {
			words = append(words, word)
		}
		previous = flag
	}
	return strings.Join(words, " ")
}

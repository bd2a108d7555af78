package randprog

import (
	"iter"
	"slices"
	"strings"
)

// Shrink returns a small program on which fails still holds, as it must on p.
//
// It edits the text blindly, so most candidates do not compile and some do not end. fails must reject those.
func Shrink(p Program, fails func(Program) bool) Program {
	for size := -1; size != len(p.String()); {
		size = len(p.String())
		p = shrinkBy(p, withoutLines, fails)
		p = shrinkBy(p, withoutData, fails)
		p = shrinkBy(p, withSimplerTerms, fails)
	}
	return p
}

// An editor yields smaller variants of p, each with the place of its edit, for the places from start onwards.
type editor func(p Program, start int) iter.Seq2[int, Program]

// shrinkBy goes through p once, keeping each edit that preserves the failure.
func shrinkBy(p Program, edit editor, fails func(Program) bool) Program {
	for start, progress := 0, true; progress; {
		progress = false
		for place, candidate := range edit(p, start) {
			if fails(candidate) {
				p, start, progress = candidate, place, true
				break
			}
		}
	}
	return p
}

// withoutLines deletes a command with all that is nested in it, or only the lines around a body.
func withoutLines(p Program, start int) iter.Seq2[int, Program] {
	return func(yield func(int, Program) bool) {
		lines := slices.Collect(strings.Lines(p.Text))
		for i := start; i < len(lines); i++ {
			end := endOfBody(lines, i)
			after := min(end+1, len(lines))
			for _, rest := range [][]string{
				lines[endOfCommand(lines, i):],
				lines[end:],
				slices.Concat(outdent(lines[i+1:end]), lines[endOfCommand(lines, i):]),
				slices.Concat(outdent(lines[after:max(after, endOfCommand(lines, i)-1)]), lines[endOfCommand(lines, i):]),
			} {
				p.Text = strings.Join(slices.Concat(lines[:i], rest), "")
				if !yield(i, p) {
					return
				}
				if end == i+1 && endOfCommand(lines, i) == end {
					break // a simple command: the other edits are the same
				}
			}
		}
	}
}

// endOfBody returns the first line after i that is not indented further.
func endOfBody(lines []string, i int) int {
	end := i + 1
	for end < len(lines) && indentation(lines[end]) > indentation(lines[i]) {
		end++
	}
	return end
}

// endOfCommand returns the line after the last closing brace of the command at line i.
func endOfCommand(lines []string, i int) int {
	for strings.HasSuffix(lines[i], "{\n") && endOfBody(lines, i) < len(lines) {
		i = endOfBody(lines, i)
	}
	return endOfBody(lines, i)
}

func indentation(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

func outdent(lines []string) []string {
	moved := make([]string, len(lines))
	for i, line := range lines {
		moved[i] = strings.TrimPrefix(line, "  ")
	}
	return moved
}

// withoutData drops settings and words of the input.
func withoutData(p Program, _ int) iter.Seq2[int, Program] {
	return func(yield func(int, Program) bool) {
		words := strings.Fields(p.Input)
		for kept := range words {
			if !yield(0, Program{p.Text, strings.Join(words[:kept], " "), p.Memory, p.Strict}) {
				return
			}
		}
		for i := range p.Memory {
			if !yield(0, Program{p.Text, p.Input, slices.Delete(slices.Clone(p.Memory), i, i+1), p.Strict}) {
				return
			}
		}
	}
}

// withSimplerTerms replaces a term by a digit or by one of its parts.
func withSimplerTerms(p Program, start int) iter.Seq2[int, Program] {
	return func(yield func(int, Program) bool) {
		text := p.Text
		for i := start; i < len(text); i++ {
			if i > 0 && isWordByte(text[i-1]) {
				continue
			}
			term := text[i:endOfTerm(text, i)]
			for _, simpler := range simplerTerms(term) {
				p.Text = text[:i] + simpler + text[i+len(term):]
				if !yield(i, p) {
					return
				}
			}
		}
	}
}

// endOfTerm passes over a word, a bracketed text, or a word and the bracketed text that follows it.
func endOfTerm(text string, i int) int {
	for i < len(text) && isWordByte(text[i]) {
		i++
	}
	for depth := 0; i < len(text) && (depth > 0 || text[i] == '(' || text[i] == '['); {
		depth += strings.Count("([", text[i:i+1]) - strings.Count(")]", text[i:i+1])
		i++
		if depth == 0 {
			break
		}
	}
	return i
}

func simplerTerms(term string) []string {
	if len(term) < 2 {
		return nil
	}
	open := strings.IndexAny(term, "([")
	if open < 0 {
		if term[0] > '9' && term[len(term)-1] > '9' {
			return nil // a keyword
		}
		return []string{"0", "1"}
	}
	simpler := []string{"0", "1"}
	for i := open + 1; i < len(term)-1; i++ {
		if end := endOfTerm(term, i); end > i {
			simpler, i = append(simpler, term[i:end]), end
		}
	}
	return simpler
}

func isWordByte(c byte) bool { return '0' <= c && c <= '9' || 'a' <= c && c <= 'z' }

package repl

import (
	"context"
	"io"
	"slices"
	"strings"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/num"
)

// An entry that is complete may still go on: an `else` may follow it, or an `od` that takes in all the commands
// since its `do`. So nothing runs while the lines keep coming. The front end judges each line, and one that makes no
// sense alone joins the entries before it. An expression or a colon command ends the batch, since no program has one
// between its commands.

// longestBatch bounds the entries that wait, so that an endless stream of them runs.
const longestBatch = 100_000

type verdict uint8

const (
	commands verdict = iota
	expression
	incomplete
	broken
)

// A batch is entries that have been read, and have not run.
type batch struct {
	reading frontend.Options
	entries []string
}

// gather returns the entries that start with line.
func (l *loop) gather(line string) ([]string, error) {
	b := batch{reading: frontend.Options{MaxSource: l.Reading.MaxSource, MaxNesting: l.Reading.MaxNesting, NoMain: true}, entries: []string{line}}
	for last := b.judge(line); (last == commands || last == incomplete) && len(b.entries) < longestBatch; {
		if last == commands && !l.lines.goesOn(b.isOpen) {
			break
		}
		line, err := l.lines.line(context.Background(), morePrompt)
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
		if b.isInBody(line) && l.lines.goesOn(nil) { // a long body is judged once
			b.extend(line)
			last = incomplete
			continue
		}
		var taken bool
		last, taken = b.take(line)
		if !taken {
			l.lines.unread = append(l.lines.unread, line)
			break
		}
	}
	return b.entries, nil
}

func (b *batch) judge(text string) verdict {
	parsed := frontend.Parse("", []byte(text), b.reading)
	switch {
	case parsed.Program != nil && parsed.Program.Result != nil:
		return expression
	case parsed.Program != nil || parsed.Diagnostics[0].Kind == diag.Semantic:
		return commands
	case parsed.Diagnostics[0].Incomplete:
		return incomplete
	case strings.Contains(text, "{") && !strings.Contains(text, ":="): // perhaps an annotation, for which another entry assigns
		return b.judge("x := 0;\n" + text)
	}
	return broken
}

func (b *batch) last() string { return b.entries[len(b.entries)-1] }

func (b *batch) extend(line string) { b.entries[len(b.entries)-1] += "\n" + line }

// take adds a line unless it is no part of a program, and returns the verdict on the last entry.
func (b *batch) take(line string) (last verdict, taken bool) {
	if isBlank(line) || b.judge(b.last()) == incomplete {
		b.extend(line)
		last = b.judge(b.last())
		if last == broken {
			return b.merge(), true
		}
		return last, true
	}
	if isNumber(line) { // for a `read`, though -5 could be a sum's last term
		return commands, false
	}
	alone := b.judge(line)
	if alone == expression {
		if b.judge(b.last()+"\n"+line) != commands {
			return commands, false
		}
		b.extend(line)
		return commands, true
	}
	b.entries = append(b.entries, line)
	if alone == broken || indentation(line) > indentation(b.entries[len(b.entries)-2]) {
		last = b.merge()
		if last != broken {
			return last, true
		}
	}
	if alone != broken {
		return alone, true
	}
	b.entries = b.entries[:len(b.entries)-1]
	return commands, false
}

// merge joins the last entry to as many before it as it needs to make sense. Too many do no harm.
func (b *batch) merge() verdict {
	for back := 1; len(b.entries) > 1; back += 1 + back/4 {
		first := max(len(b.entries)-1-back, 0)
		joined := strings.Join(b.entries[first:], "\n")
		if v := b.judge(joined); v != broken {
			b.entries = append(b.entries[:first], joined)
			return v
		}
		if first == 0 {
			break
		}
	}
	return broken
}

// isInBody reports whether the last entry ends in an indented line, and line does not end that.
func (b *batch) isInBody(line string) bool {
	margin := indentation(b.last())
	return indentation(lastLine(b.last())) > margin && (isBlank(line) || indentation(line) > margin && !isNumber(line))
}

// isOpen reports whether a later line could change the meaning of the entries. A loop on one line is taken as it is.
func (b *batch) isOpen() bool {
	text := strings.TrimRight(strings.Join(b.entries, "\n"), " \t\r\n")
	if indentation(lastLine(text)) > indentation(b.last()) {
		return true
	}
	sequels := []string{"else skip"}
	if strings.Contains(text, "\n") || strings.HasSuffix(text, ";") {
		sequels = append(sequels, "od", "fi", "end")
	}
	return slices.ContainsFunc(sequels, func(sequel string) bool { return b.judge(text+"\n"+sequel) == commands })
}

// lastLine passes over blank ones.
func lastLine(text string) string {
	text = strings.TrimRight(text, " \t\r\n")
	return text[strings.LastIndexByte(text, '\n')+1:]
}

func isNumber(line string) bool {
	_, ok := num.Parse(strings.TrimSpace(line))
	return ok
}

func isBlank(line string) bool { return strings.TrimSpace(line) == "" }

func indentation(line string) int {
	if isBlank(line) {
		return 0
	}
	return len(line) - len(strings.TrimLeft(line, " \t"))
}

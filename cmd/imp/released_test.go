package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"hash/crc32"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"impvm/internal/diag"
)

var recordWith = flag.String("record", "", "rewrite testdata/released/results.txt with the answers of this `executable`")

// A notation rewrites a random program, which has a command a line and braces around most bodies.
type notation struct {
	open, between, closeIf, closeLoop string   // for the braces of an if or a loop
	edits                             []string // patterns, each followed by its replacement
	finish                            func(string) string
}

var notations = []notation{
	{open: " {", between: "} ", closeIf: "};", closeLoop: "};"},
	{open: " {", between: "} ", closeIf: "}", closeLoop: "}", edits: []string{
		` = `, " == ", `:=`, "=", `\) (then|do) \{`, ") {", ` and `, " && ", ` or `, " || ", `not `, "! ", ` - -`, "--", `< -`, "<-"}},
	{open: " (", between: ") ", closeIf: ");", closeLoop: ");", edits: []string{
		`not `, "¬", ` & `, " ∧ ", ` \| `, " ∨ ", ` \* `, " × ", `<=`, "≤", `!=`, "≠", `:=`, "←"}},
	{open: " (", between: ") ", closeIf: ");", closeLoop: ");", edits: []string{`(:= |[-+*/%<>=] |return |print\(|\(\(|[ [,]\(|, |\[)(hash|[xnikvd]\d+)\b`, "$1!$2"}},
	{open: " begin", between: "end ", closeIf: "end;", closeLoop: "end;", edits: []string{`int (\w+);`, "$1 : int;", `!=`, "<>", `print`, "write"}},
	{closeIf: "fi;", closeLoop: "od;", edits: []string{`(?m)^ +([^ ]*[^:])$`, " $1", ` % `, " mod ", ` / `, " div "}},
	{closeIf: "end;", closeLoop: "end;", edits: []string{`(?m);$`, ""}},
	{closeIf: "endif", closeLoop: "endwhile", finish: inCapitals},
	{},
	{edits: []string{`(?m) (then|do)$`, ":", `(?m)else$`, "else:", `else if`, "elif", ` = `, " == ", `:=`, "=", `(?m);$`, ""}},
	{open: " {", between: "} ", closeIf: "}", closeLoop: "}", edits: []string{`(?m);$`, ""}, finish: withNewWords},
}

func inCapitals(text string) string {
	return regexp.MustCompile(`\b[a-z]{2,}\b`).ReplaceAllStringFunc(text, strings.ToUpper)
}

// withNewWords gives variables and procedures the names that have since become contextual keywords.
func withNewWords(text string) string {
	words := strings.Fields("input output var let assert assume call is val res procedure function test")
	for _, name := range regexp.MustCompile(`\b[xf]\d+\b`).FindAllString(text, -1) {
		if mention := regexp.MustCompile(`\b` + name + `\b`); mention.MatchString(text) && len(words) > 0 {
			text, words = mention.ReplaceAllString(text, words[0]), words[1:]
		}
	}
	return text
}

func (n notation) rewrite(program string) string {
	var text strings.Builder
	closers := map[string]string{} // by indentation
	for line := range strings.Lines(program) {
		command := strings.TrimSpace(line)
		indentation := line[:strings.Index(line, command)]
		header, opens := strings.CutSuffix(strings.TrimPrefix(command, "} "), " {")
		switch word, _, _ := strings.Cut(header, " "); {
		case opens && word == "else" && n.open == "" && n.closeIf != "":
			command = strings.Replace(header, "else if", "elif", 1)
		case opens && word == "else":
			command = n.between + header + n.open
		case opens && word == "if":
			command, closers[indentation] = header+n.open, n.closeIf
		case opens && (word == "while" || word == "for"):
			command, closers[indentation] = strings.TrimSuffix(header, " do")+" do"+n.open, n.closeLoop
		case strings.HasSuffix(command, "{"):
			closers[indentation] = "};"
		case command == "};":
			command = closers[indentation]
		case word == "if" && n.open == "":
			command += " " + n.closeIf
		}
		text.WriteString(strings.TrimRight(indentation+command, " ") + "\n")
	}
	return n.edit(text.String())
}

func (n notation) edit(text string) string {
	for pair := range slices.Chunk(n.edits, 2) {
		text = regexp.MustCompile(pair[0]).ReplaceAllString(text, pair[1])
	}
	if n.finish != nil {
		return n.finish(text)
	}
	return text
}

// refused stands for the result of a program that did not compile, and which is therefore free to gain a meaning.
const refused = "--------"

// resultOf digests the output, the memory and any error's kind and position.
func resultOf(t *testing.T, stdout []byte) string {
	var got answer
	if err := json.Unmarshal(stdout, &got); err != nil {
		t.Fatalf("%v in %q", err, stdout)
	}
	if got.Error != nil && (statusOf(got.Error.Kind) == statusCompileTime || got.Error.Kind == diag.Limit) {
		return refused
	}
	plain, _ := json.Marshal(got)
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE(plain))
}

func TestReleasedProgramsKeepTheirResults(t *testing.T) {
	const path = "testdata/released/results.txt"
	programs := readCases(t, "testdata/released/programs.txt")
	if *recordWith != "" {
		record(t, path, programs)
	}
	results, compared := strings.Fields(readText(t, path)), make([]int, len(notations))
	for i, c := range programs {
		for j, n := range notations {
			if want := results[i*len(notations)+j]; want != refused {
				compared[j]++
				c.program = n.rewrite(programs[i].program)
				if stdout, _ := c.invoke(t, "run", "--max-steps", "100000000"); resultOf(t, stdout) != want {
					t.Errorf("program %s now gives %s in notation %d:\n%s", c.name, stdout, j, c.program)
				}
			}
		}
	}
	if slices.Min(compared) < len(programs)/5 {
		t.Errorf("the notations had only %v programs", compared)
	}
}

func record(t *testing.T, path string, programs []languageCase) {
	var text strings.Builder
	for _, c := range programs {
		var results []string
		for _, n := range notations {
			command := exec.Command(*recordWith, append([]string{"run", "--json", "--timeout", "1s", "-e", n.rewrite(c.program)}, c.Args...)...)
			command.Stdin = strings.NewReader(c.Stdin)
			stdout, _ := command.Output() // an error of the program is in the object
			results = append(results, resultOf(t, stdout))
		}
		fmt.Fprintln(&text, strings.Join(results, " "))
	}
	if err := os.WriteFile(path, []byte(text.String()), 0o666); err != nil {
		t.Fatal(err)
	}
}

package val

import (
	_ "embed"
	"fmt"
	"strings"

	"impvm/internal/num"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// The support code is a list of sections, each after a line "//# name". The first is always needed.
//
//go:embed runtime.c.txt
var supportCode string

const header = `#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int64_t word;
word eax, ecx, esp;
unsigned char *M;
unsigned char set[%d]; // which top-level variables have a value
const char *source = %s;
`

// runtimeFor returns the declarations, and those of the support functions that p uses.
func runtimeFor(p *phrase.Program) string {
	used := map[string]bool{"always": true}
	for part := range p.All {
		used[sectionFor(part)] = true
	}
	used["read"] = used["read_int"] || used["read_bool"]
	text := fmt.Sprintf(header, max(len(p.Globals), 1), quote(p.Source.Name))
	for section := range strings.SplitSeq(strings.ReplaceAll(supportCode, "\r", ""), "//# ") {
		if name, code, _ := strings.Cut(section, "\n"); used[name] && code != "" {
			text += "\n" + strings.TrimSpace(code) + "\n"
		}
	}
	return text
}

func sectionFor(p *phrase.Phrase) string {
	switch {
	case p.Kind == phrase.Binary && p.Op.IsArithmetic():
		return checkFor(p.Op)
	case p.Kind == phrase.Negate:
		return checkFor(num.Sub)
	case p.Kind == phrase.Input && p.Type == tree.Bool:
		return "read_bool"
	case p.Kind == phrase.Input:
		return "read_int"
	case p.Kind == phrase.Putc:
		return "put_char"
	}
	return "always"
}

package diagnose

import (
	"slices"
	"strings"
)

// A Lack is something that other teaching languages have and IMP does not.
type Lack struct {
	Message, Hint string
	words         string // that ask for it
}

// The lacks that signs can ask for, as well as words.
var (
	Pointers = Lack{"IMP has no pointers", "use an array and indices into it, or a result parameter",
		"alloc malloc new free dispose delete deref ref nil cons"}
	Records = Lack{"IMP has no records", "use a variable or an array for each field",
		"record struct class object"}
	Functions = Lack{"IMP has no functions as values", "define a procedure, and call it by its name",
		"lambda λ fn"}
	Guards  = Lack{"IMP has no guarded commands", "write `while b do …`, or `if b then … elif c then …`", ""}
	Threads = Lack{"IMP has no threads", "run the commands one after the other, with `;`",
		"spawn fork join thread par parbegin cobegin parallel atomic await lock acquire release rendezvous"}
	Havoc = Lack{"IMP has no `havoc` or other nondeterministic choice", "take the value from `read(x)`, or from --set",
		"havoc nondet choose choice random rand either"}
	Powers    = Lack{"IMP has no powers", "multiply, in a loop if need be", "pow"}
	Intervals = Lack{"IMP has no intervals or lists", "read the value and then `assume` its bounds, or declare an array with `int a[n]`", ""}
	Reals     = Lack{"IMP has no real numbers", "use integers, scaled if need be", "real float double sqrt"}
)

var lacks = []Lack{
	Pointers, Records, Functions, Threads, Havoc, Powers, Reals,
	{"IMP has no exceptions", "test with `if` first; `assert` stops a program", "try catch throw raise except finally handle"},
	{"IMP has no `goto`", "use a loop, with `break` or `continue`", "goto"},
	{"IMP has no `switch` or `case`", "use `if` and `elif`", "switch case match"},
	{"IMP has no constants", "declare a variable, as in `var n := 10`", "const"},
	{"IMP has no strings or characters as values", "`print` takes text in double quotes", "string str char"},
	{"IMP has no `global`", "a procedure shares the top-level variables, unless its header ends in `:`", "global nonlocal"},
	{"IMP has no contracts", "check with `assert`, or write an annotation in `{ }`", "invariant inv requires ensures decreases"},
}

// Lacking returns what a word asks for that IMP lacks.
func Lacking(word string) (lack Lack, found bool) {
	for _, lack := range lacks {
		if slices.Contains(strings.Fields(lack.words), strings.ToLower(word)) {
			return lack, true
		}
	}
	return Lack{}, false
}

// synonyms lists other languages' words for what IMP does have.
var synonyms = [...]struct{ words, instead string }{
	{"elseif elsif", "`elif`"},
	{"integer nat", "`int`"},
	{"boolean", "`bool`"},
	{"local newvar decl declare", "`var`"},
	{"println writeln printf puts display echo", "`print`"},
	{"readln scanf", "`read`"},
	{"func method sub subroutine", "`proc`"},
	{"exit stop", "`halt`"},
	{"xor", "`!=` between truth values"},
	{"abort error fail", "`assert false`"},
	{"program module", "the commands with no heading"},
}

// Instead returns a hint of what to write for another language's word, or "".
func Instead(word string) string {
	for _, synonym := range synonyms {
		if slices.Contains(strings.Fields(synonym.words), strings.ToLower(word)) {
			return "write " + synonym.instead
		}
	}
	return ""
}

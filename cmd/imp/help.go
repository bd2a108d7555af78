package main

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
)

const introduction = `imp runs programs in IMP, the small imperative language of semantics textbooks.

Usage:
  imp FILE [flags]
  imp COMMAND [arguments] [flags]

Commands:
`

const closing = `
Examples:
  imp run -e 'x := 6 * 7'
  imp run -e 'f := 1; for i := 1 to n do f := f * i' --set n=30
  imp trace -e 'x := 3 + 4' --engine smc

Exit status: 0 success, 1 run-time error, 2 bad usage, 3 compile error, 4 a limit was reached.
'imp COMMAND --help' shows a command's flags, and 'imp --version' the version.
`

func help(topics []string) error {
	if len(topics) == 0 {
		return printText(overview())
	}
	c, ok := findCommand(topics[0])
	if !ok {
		return usagef("there is no command %q", topics[0])
	}
	return printText(c.help())
}

func overview() string {
	order := strings.Fields("run check fmt dump build trace derive equiv grade emit bench profile repl")
	listed := slices.SortedFunc(slices.Values(commands), func(a, b command) int {
		return cmp.Compare(uint(slices.Index(order, a.name)), uint(slices.Index(order, b.name)))
	})
	text := introduction
	for _, c := range listed {
		text += fmt.Sprintf("  %-8s %s\n", c.name, c.summary)
	}
	return text + closing
}

func (c command) help() string {
	flags, _, _ := c.declare()
	text := fmt.Sprintf("imp %s: %s\n\nUsage:\n  %s [flags]\n\n", c.name, c.summary, strings.TrimSpace("imp "+c.name+" "+c.operands))
	if c.details != "" {
		text += strings.TrimSpace(c.details) + "\n\n"
	}
	text += "Examples:\n"
	for example := range strings.SplitSeq(strings.TrimSpace(c.examples), "\n") {
		text += "  " + strings.TrimSpace(example) + "\n"
	}
	const truthValues = "[=true|false]" // pflag writes this after every switch
	return text + "\nFlags:\n" + strings.ReplaceAll(flags.FlagUsagesWrapped(110), truthValues, strings.Repeat(" ", len(truthValues)))
}

// checkNotMistypedCommand keeps `imp rnu x.imp` from being taken for two files.
func checkNotMistypedCommand(word string) error {
	if strings.Trim(word, "abcdefghijklmnopqrstuvwxyz") != "" {
		return nil
	}
	if _, err := os.Stat(word); err == nil {
		return nil
	}
	return usagef("%q is neither a command nor a file", word)
}

// release is set by the linker in the archives of `make dist`.
var release string

func version() string {
	name := release
	if info, ok := debug.ReadBuildInfo(); ok {
		name = cmp.Or(name, info.Main.Version)
	}
	return fmt.Sprintf("%s (%s, %s/%s)", strings.Trim(cmp.Or(name, "devel"), "()"), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

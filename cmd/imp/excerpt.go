package main

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"impvm/internal/source"
	"impvm/internal/tree"
)

// addExcerptFlags declares --proc and --lines.
func addExcerptFlags(flags *pflag.FlagSet) *source.Excerpt {
	e := new(source.Excerpt)
	flags.StringVar(&e.Proc, "proc", "", "list only the procedure `NAME`; main is the top level")
	flags.Func("lines", "list only what comes from the lines `A:B`; either end may be left out", func(text string) (err error) {
		e.First, e.Last, err = parseLines(text)
		return err
	})
	return e
}

func parseLines(text string) (first, last int, err error) {
	start, end, isRange := strings.Cut(text, ":")
	if !isRange {
		end = start
	}
	first, badStart := strconv.Atoi(cmp.Or(start, "1"))
	last, badEnd := strconv.Atoi(cmp.Or(end, strconv.Itoa(math.MaxInt)))
	if badStart != nil || badEnd != nil || first < 1 || last < first {
		return 0, 0, errors.New("expected a line, or the first and the last, as in 10:20")
	}
	return first, last, nil
}

func checkExcerpt(e source.Excerpt, p *tree.Program) error {
	if !e.HasProc(source.TopLevel) && !slices.ContainsFunc(p.Procs, func(proc *tree.Proc) bool { return proc.Name == e.Proc }) {
		return usagef("--proc: %s has no procedure %q", p.Source.Name, e.Proc)
	}
	if e.First > 1 && e.First > p.Source.LastLine() {
		return usagef("--lines: %s ends on line %d", p.Source.Name, p.Source.LastLine())
	}
	return nil
}

package profiler

import (
	"fmt"
	"slices"
	"strings"

	"impvm/internal/render/report"
	"impvm/internal/render/table"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// Listing returns an excerpt of the source, with each line's share of the time. The hottest has a full bar.
func (s *Source) Listing(e source.Excerpt) string {
	self, spent := s.timeByLine()
	hottest, owners := int64(1), s.owners()
	for _, time := range self {
		hottest = max(hottest, time)
	}
	t := table.New(s.withCount("count", "share", "<", "<", "line", "<source")...)
	for line := 1; line <= s.file.LastLine(); line++ {
		if !e.HasLine(line) || !e.HasProc(owners[line]) {
			continue
		}
		var share, margin, bar string
		if self[line] > 0 {
			share, margin, bar = table.Percent(self[line], spent), s.margin(self[line], spent), table.Bar(float64(self[line])/float64(hottest), 10)
		}
		text := report.Harmless(strings.ReplaceAll(s.file.LineText(line), "\t", "    "))
		t.Add(s.withCount(s.countOf(line), share, margin, bar, fmt.Sprint(line), text)...)
	}
	return s.withCountNote([]string{s.heading(), t.Text("  ")})
}

// owners returns the procedure of each line. One reaches from its name to its last node, and over closing braces.
func (s *Source) owners() []string {
	owners := slices.Repeat([]string{source.TopLevel}, s.file.LastLine()+2)
	for _, proc := range s.program.Procs {
		end := proc.Pos
		tree.Walk(proc.Body, func(node tree.Node) bool {
			end = max(end, node.Position())
			return true
		})
		last := s.file.Line(end)
		for strings.TrimRight(strings.TrimSpace(s.file.LineText(last+1)), ";") == "}" {
			last++
		}
		for line := s.file.Line(proc.Pos); line <= last; line++ {
			owners[line] = proc.Name
		}
	}
	return owners
}

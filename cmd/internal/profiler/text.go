package profiler

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"impvm/internal/render/report"
	"impvm/internal/render/table"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv/sample"
)

// fewSamples is the number below which a profile is mostly chance.
const fewSamples = 50

// Text returns the top hottest lines beside their source, and then the procedures and loops.
func (s *Source) Text(top int) string {
	name := report.Harmless(s.file.Name)
	samples, spent := s.total()
	if samples == 0 {
		return fmt.Sprintf("%s: no samples: one is taken every %v, and the run was shorter\n", name, sample.Period)
	}
	caveat := ""
	if samples < fewSamples {
		caveat = "; a longer run would give a surer profile"
	}
	return fmt.Sprintf("%s: %s in %s%s\n\n%s\n%s", name, table.Duration(spent), plural(samples, "sample"), caveat,
		s.lines(top, int64(spent)), s.scopes(top, int64(spent)))
}

func plural(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return table.Count(n) + " " + noun
}

func (s *Source) lines(top int, spent int64) string {
	self, _ := tally(s.traces, func(p place) int { return p.line })
	t := table.New("time", "share", "<", "line", "<source")
	for _, line := range largest(self, top) {
		number, text := "?", "(code that the compiler added)"
		if line > 0 {
			number, text = fmt.Sprint(line), clip(s.file.LineText(line))
		}
		t.Add(table.Duration(time.Duration(self[line])), table.Percent(self[line], spent),
			table.Bar(float64(self[line])/float64(max(spent, 1)), 10), number, text)
	}
	return t.Text("  ")
}

func (s *Source) scopes(top int, spent int64) string {
	self, total := tally(s.traces, func(p place) string { return p.name })
	t := table.New("total", "self", "<procedure or loop")
	for _, name := range largest(total, top) {
		t.Add(table.Percent(total[name], spent), table.Percent(self[name], spent), clip(name))
	}
	return t.Text("  ")
}

// tally sums the time in which each key is innermost, and the time in which it is anywhere on the stack.
func tally[K comparable](traces []trace, key func(place) K) (self, total map[K]int64) {
	self, total = map[K]int64{}, map[K]int64{}
	for _, t := range traces {
		self[key(t.places[0])] += int64(t.time)
		seen := map[K]bool{}
		for _, p := range t.places {
			if k := key(p); !seen[k] {
				seen[k], total[k] = true, total[k]+int64(t.time)
			}
		}
	}
	return self, total
}

// largest returns the keys of the top largest values, in order.
func largest[K cmp.Ordered](values map[K]int64, top int) []K {
	keys := slices.SortedFunc(maps.Keys(values), func(a, b K) int {
		return cmp.Or(cmp.Compare(values[b], values[a]), cmp.Compare(a, b))
	})
	return keys[:min(top, len(keys))]
}

func clip(line string) string {
	return typeset.Clip(report.Harmless(strings.TrimSpace(strings.ReplaceAll(line, "\t", " "))), 73)
}

package profiler

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"impvm/internal/render/report"
	"impvm/internal/render/table"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv/sample"
)

const (
	// fewSamples is the number below which a profile is mostly chance.
	fewSamples = 50
	// flatShare is what the hottest line of a flat profile stays below.
	flatShare = 0.05
)

// Text returns the top hottest lines beside their source, and the procedures and loops. In a flat profile those
// come first, since single lines say little.
func (s *Source) Text(top int) string {
	parts := []string{s.heading()}
	if self, spent := s.timeByLine(); s.IsFlat() {
		parts = append(parts, flatNote(self, spent), s.scopes(top, spent), s.lines(largest(self, top)))
	} else if spent > 0 {
		parts = append(parts, s.lines(largest(self, top)), s.scopes(top, spent))
	}
	if len(s.counts) > 0 {
		parts = append(parts, s.mostRun(top))
	}
	return s.withCountNote(parts)
}

func (s *Source) withCountNote(parts []string) string {
	if s.countNote != "" {
		parts = append(parts, s.countNote+"\n")
	}
	return strings.Join(parts, "\n")
}

func (s *Source) heading() string {
	name := report.Harmless(s.file.Name)
	samples, spent := s.total()
	if samples == 0 {
		return fmt.Sprintf("%s: no samples: one is taken every %v, and the run was shorter\n", name, sample.Period)
	}
	heading := fmt.Sprintf("%s: %s in %s", name, table.Duration(spent), plural(samples, "sample"))
	if s.runs > 1 {
		heading += " of " + plural(s.runs, "run")
	}
	if samples < fewSamples {
		heading += "; a longer run would give a surer profile"
	}
	return heading + "\n"
}

func plural(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return table.Count(n) + " " + noun
}

func (s *Source) timeByLine() (self map[int]int64, spent int64) {
	self, _ = tally(s.traces, func(p place) int { return p.line })
	_, total := s.total()
	return self, int64(total)
}

// IsFlat reports whether no line has much of the time.
func (s *Source) IsFlat() bool {
	self, spent := s.timeByLine()
	return spent > 0 && float64(self[largest(self, 1)[0]]) < flatShare*float64(spent)
}

func flatNote(self map[int]int64, spent int64) string {
	lines, count := largest(self, len(self)), 0
	for covered := int64(0); 2*covered < spent; count++ {
		covered += self[lines[count]]
	}
	return fmt.Sprintf("The profile is flat: the hottest line has %s of the samples, and half of them are spread over %s.\n"+
		"Lines whose shares lie within each other's margins are in no real order.\n", table.Percent(self[lines[0]], spent), plural(int64(count), "line"))
}

// margin returns how far the true share may be from part/whole: the longer arm of Wilson's 95% interval.
func (s *Source) margin(part, whole int64) string {
	const z = 1.96
	p, n := float64(part)/float64(max(whole, 1)), max(s.effective, 1)
	centre, arm := (p*n+z*z/2)/(n+z*z), z*math.Sqrt(n*p*(1-p)+z*z/4)/(n+z*z)
	return fmt.Sprintf("±%.1f%%", 100*(math.Abs(centre-p)+arm))
}

func (s *Source) lines(hottest []int) string {
	self, spent := s.timeByLine()
	t := table.New(s.withCount("count", "time", "share", "<", "<", "line", "<source")...)
	for _, line := range hottest {
		number, text := "?", "(code that the compiler added)"
		if line > 0 {
			number, text = fmt.Sprint(line), clip(s.file.LineText(line))
		}
		t.Add(s.withCount(s.countOf(line), table.Duration(time.Duration(self[line])), table.Percent(self[line], spent), s.margin(self[line], spent),
			table.Bar(float64(self[line])/float64(spent), 10), number, text)...)
	}
	return t.Text("  ")
}

// withCount returns a row, which starts with count only if there are counts.
func (s *Source) withCount(count string, cells ...string) []string {
	if s.counts == nil {
		return cells
	}
	return append([]string{count}, cells...)
}

func (s *Source) countOf(line int) string {
	if count, startsCommand := s.counts[line]; startsCommand {
		return table.Count(count)
	}
	return ""
}

func (s *Source) mostRun(top int) string {
	t := table.New("count", "line", "<the lines that ran most often, in one run")
	for _, line := range largest(s.counts, top) {
		t.Add(s.countOf(line), fmt.Sprint(line), clip(s.file.LineText(line)))
	}
	return t.Text("  ")
}

func (s *Source) scopes(top int, spent int64) string {
	self, total := tally(s.traces, func(p place) string { return p.name })
	t := table.New("total", "<", "self", "<", "<procedure or loop")
	for _, name := range largest(total, top) {
		t.Add(table.Percent(total[name], spent), s.margin(total[name], spent), table.Percent(self[name], spent), s.margin(self[name], spent), clip(name))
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

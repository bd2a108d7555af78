package profiler

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"
)

// fanOut is about as many boxes as a flame graph can label side by side.
const fanOut = 10

// grouped returns the traces with made-up frames around neighbouring callees, wherever a scope has too many to draw:
//
//	main → f0 | f1 | … | f600   =>   main → f0…f40 → f0…f3 → f0 | f1 | f2 | f3
//
// Each group has about the same time. depth counts the outer frames on which the traces already agree.
func grouped(traces []trace, depth int) (result []trace) {
	callees := map[scope][]trace{}
	for _, t := range traces {
		if i := len(t.places) - 1 - depth; i >= 0 {
			callees[t.places[i].scope] = append(callees[t.places[i].scope], t)
		} else {
			result = append(result, t)
		}
	}
	order := slices.SortedFunc(maps.Keys(callees), func(a, b scope) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.name, b.name))
	})
	for _, run := range split(order, callees) {
		var members []trace
		for _, callee := range run {
			members = append(members, callees[callee]...)
		}
		for i := 0; len(run) > 1 && i < len(members); i++ {
			group := scope{shortName(run[0]) + "…" + shortName(run[len(run)-1]), run[0].start}
			members[i].places = slices.Insert(slices.Clone(members[i].places), len(members[i].places)-depth, place{group, group.start})
		}
		result = append(result, grouped(members, depth+1)...)
	}
	return result
}

// split cuts callees into runs, of which none is all of them. A callee that is wide enough stands alone.
func split(order []scope, callees map[scope][]trace) (runs [][]scope) {
	if len(order) <= 2*fanOut {
		return slices.Collect(slices.Chunk(order, 1))
	}
	times, all := make([]time.Duration, len(order)), time.Duration(0)
	for i, callee := range order {
		for _, t := range callees[callee] {
			times[i], all = times[i]+t.time, all+t.time
		}
	}
	start, filled := 0, time.Duration(0)
	for i := range order {
		filled += times[i]
		if i+1 == len(order) || max(filled, times[i+1]) >= all/fanOut || i+2 == len(order) && start == 0 {
			runs, start, filled = append(runs, order[start:i+1]), i+1, 0
		}
	}
	return runs
}

// shortName leaves out the procedure of a loop.
func shortName(s scope) string { return s.name[strings.LastIndexByte(s.name, '/')+1:] }

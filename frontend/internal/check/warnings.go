package check

import (
	"slices"

	"impvm/frontend/internal/report"
	"impvm/internal/diag"
)

func (c *checker) warnings() []*diag.Error {
	var list report.List
	c.warnNeverSet(&list)
	return list.Shown()
}

// warnNeverSet warns of each variable that is read but that nothing sets.
func (c *checker) warnNeverSet(list *report.List) {
	for i, v := range c.program.Globals {
		if g := &c.globals[i]; g.readAt != 0 && !g.set && !slices.Contains(c.Preset, v.Name) {
			list.Add(diag.Warning, g.readAt, "%s is read but never set", report.Quote(v.Name))
		}
	}
}

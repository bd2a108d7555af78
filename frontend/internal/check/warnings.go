package check

import (
	"slices"
	"strings"

	"impvm/frontend/internal/report"
	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/source"
	"impvm/internal/tree"
)

func (c *checker) warnings() []*diag.Error {
	var list report.List
	c.markPreset()
	c.warnNeverSet(&list)
	c.warnOfTwins(&list)
	return list.Shown()
}

func (c *checker) markPreset() {
	for i, v := range c.program.Globals {
		if g := &c.globals[i]; slices.Contains(c.Preset, v.Name) {
			g.set, g.preset = true, true
		}
	}
}

// warnNeverSet warns of each variable that is read but that nothing sets.
func (c *checker) warnNeverSet(list *report.List) {
	unset := map[source.Pos]string{}
	for i, v := range c.program.Globals {
		if g := &c.globals[i]; g.readAt != source.NoPos && !g.set {
			list.Add(diag.Warning, g.readAt, "%s is read but never set", report.Quote(v.Name))
			unset[g.readAt] = v.Name
		}
	}
	if len(unset) == 0 {
		return
	}
	candidates := slices.Values(append(c.setNames(), "true", "false"))
	for _, warning := range list.Errors { // only these few are worth a search
		name := unset[warning.Pos]
		if nearest := report.Nearest(name, candidates); nearest != "" {
			warning.Hint = "did you mean " + report.Quote(nearest) + "?"
		} else if c.Earlier == nil {
			warning.Hint = "assign to it first, or give it a value with " + report.Quote("--set "+name+"=1")
		}
	}
}

// setVariables returns the variables that something sets.
func (c *checker) setVariables() []*tree.Var {
	vars := slices.Clone(c.program.Locals)
	for i, v := range c.program.Globals {
		if c.globals[i].set {
			vars = append(vars, v)
		}
	}
	for _, proc := range c.unit.Procs {
		vars = append(vars, proc.Locals...)
	}
	return vars
}

// setNames returns the names that something gives a value.
func (c *checker) setNames() []string {
	names := slices.Clone(c.Preset)
	for _, v := range c.setVariables() {
		names = append(names, v.Name)
	}
	return names
}

// warnOfTwins warns of each variable that may be read unset while another name differs from it only in case.
func (c *checker) warnOfTwins(list *report.List) {
	twins := c.twins()
	if len(twins) == 0 {
		return
	}
	watched := map[*tree.Var]bool{}
	for _, v := range c.setVariables() {
		if twins[v.Name] != "" && !v.Declared && !(v.Global && c.globals[v.Index].preset) {
			watched[v] = true
		}
	}
	for v, pos := range c.unsetReads(watched) {
		list.Add(diag.Warning, pos, "%s may be read before it is set, and %s differs from it only in case",
			report.Quote(v.Name), report.Quote(twins[v.Name])).WithHint("they are two variables, since case matters")
	}
}

// twins maps the name of a variable to another that differs from it only in case.
func (c *checker) twins() map[string]string {
	if c.Earlier == nil && !slices.ContainsFunc(c.unit.Words, hasCapital) && !slices.ContainsFunc(c.Preset, isCapitalised) {
		return nil
	}
	names := c.setNames()
	for _, v := range c.program.Globals {
		names = append(names, v.Name)
	}
	first, twins := map[string]string{}, map[string]string{}
	for _, name := range names {
		lower := strings.ToLower(name)
		if other, seen := first[lower]; !seen {
			first[lower] = name
		} else if other != name {
			twins[name], twins[other] = other, name
		}
	}
	return twins
}

func hasCapital(word token.Word) bool { return word.Kind == token.Name && isCapitalised(word.Text) }

func isCapitalised(name string) bool { return name != strings.ToLower(name) }

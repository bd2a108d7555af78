package check

import (
	"cmp"
	"slices"
	"strings"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/source"
	"impvm/internal/tree"
)

func (c *checker) warnings() []*diag.Error {
	c.markPreset()
	c.warnOfEndlessLoops()
	c.warnOfHiddenGlobals()
	c.warnNeverSet()
	c.warnOfCaseVariants()
	return c.warned.Shown()
}

func (c *checker) markPreset() {
	for i, v := range c.program.Globals {
		if g := &c.globals[i]; slices.Contains(c.Preset, v.Name) {
			g.set, g.preset = true, true
		}
	}
}

// warnOfHiddenGlobals warns where a procedure with a colon reads its own unset local, and a top-level variable has
// that name.
func (c *checker) warnOfHiddenGlobals() {
	watched := map[*tree.Var]bool{}
	for _, own := range c.owned {
		if global := c.names[own.symbol].variable; global != nil && c.globals[global.Index].set || slices.Contains(c.Preset, own.local.Name) {
			watched[own.local] = true
		}
	}
	for v, read := range c.unsetReads(watched) {
		c.warned.Add(diag.Warning, read.pos, "%s looks like the top-level variable, but is a local of %s, which assigns to it, and may be unset here",
			diagnose.Quote(v.Name), diagnose.Quote(read.proc.Name)).
			WithHint("to change the top-level variable, write the body in `{ … }` with no `:` before it; to keep the local, set it first")
	}
}

// warnNeverSet warns of each variable that is read but that nothing sets.
func (c *checker) warnNeverSet() {
	unset := map[*diag.Error]string{}
	for i, v := range c.program.Globals {
		if g := &c.globals[i]; g.readAt != source.NoPos && !g.set {
			unset[c.warned.Add(diag.Warning, g.readAt, "%s is read but never set", diagnose.Quote(v.Name))] = v.Name
		}
	}
	if len(unset) == 0 {
		return
	}
	candidates := append(c.setNames(), "true", "false")
	for _, warning := range c.warned.Errors { // only these few are worth a search
		if name, found := unset[warning]; found {
			c.explainUnset(warning, name, candidates)
		}
	}
}

// wordsElsewhere are names here, but have another meaning in some courses.
var wordsElsewhere = map[string]struct{ meaning, spelling string }{
	"tt": {"true", "true"}, "ff": {"false", "false"}, "input": {"the next input", "read()"},
}

func (c *checker) explainUnset(warning *diag.Error, name string, candidates []string) {
	if other, found := wordsElsewhere[name]; found {
		warning.Message = diagnose.Quote(name) + " looks like " + other.meaning + ", but is a variable that is never set"
		warning.Hint = "write " + diagnose.Quote(other.spelling) + ", or assign to the variable first"
	} else if slices.ContainsFunc(c.program.Procs, func(p *tree.Proc) bool { return p.Name == name }) {
		warning.Message += ": " + diagnose.Functions.Message
		warning.Hint = "to call the procedure, write " + diagnose.Quote(name+"(…)")
	} else if nearest := diagnose.Nearest(name, slices.Values(candidates)); nearest != "" {
		warning.Hint = "did you mean " + diagnose.Quote(nearest) + "?"
	} else if c.Earlier == nil {
		warning.Hint = "assign to it first, or give it a value with " + diagnose.Quote("--set "+name+"=1")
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

// warnOfCaseVariants warns of each variable that may be read unset where another name differs from it only in case.
func (c *checker) warnOfCaseVariants() {
	if c.Earlier == nil && !slices.ContainsFunc(c.unit.Words, hasCapital) && !slices.ContainsFunc(c.Preset, isCapitalised) {
		return
	}
	everywhere := spellingsOf(c.program.Globals, c.Preset...)
	nearby := map[*tree.Proc]spellings{nil: spellingsOf(c.program.Locals)}
	for _, proc := range c.unit.Procs {
		nearby[proc.Proc] = spellingsOf(proc.Locals)
	}
	for v, read := range c.unsetReads(c.withCaseVariants()) {
		if variant := cmp.Or(nearby[read.proc].variantOf(v.Name), everywhere.variantOf(v.Name)); variant != "" {
			c.warned.Add(diag.Warning, read.pos, "%s may be read before it is set, and %s differs from it only in case",
				diagnose.Quote(v.Name), diagnose.Quote(variant)).WithHint("they are two variables, since case matters")
		}
	}
}

// withCaseVariants returns the variables that start unset, and that have a case variant in any scope.
func (c *checker) withCaseVariants() map[*tree.Var]bool {
	vars := c.setVariables()
	all, watched := spellingsOf(slices.Concat(vars, c.program.Globals), c.Preset...), map[*tree.Var]bool{}
	for _, v := range vars {
		if !v.Declared && !(v.Global && c.globals[v.Index].preset) && all.variantOf(v.Name) != "" {
			watched[v] = true
		}
	}
	return watched
}

// A spellings maps a name in lower case to two of the ways in which it is written.
type spellings map[string][2]string

func spellingsOf(vars []*tree.Var, names ...string) spellings {
	s := spellings{}
	for _, name := range names {
		s.add(name)
	}
	for _, v := range vars {
		s.add(v.Name)
	}
	return s
}

func (s spellings) add(name string) {
	lower := strings.ToLower(name)
	if newest := s[lower][0]; newest != name {
		s[lower] = [2]string{name, newest}
	}
}

func (s spellings) variantOf(name string) string {
	pair := s[strings.ToLower(name)]
	if pair[0] == name {
		return pair[1]
	}
	return pair[0]
}

func hasCapital(word token.Word) bool { return word.Kind == token.Name && isCapitalised(word.Text) }

func isCapitalised(name string) bool { return name != strings.ToLower(name) }

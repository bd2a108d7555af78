package equiv

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"impvm/internal/diag"
	"impvm/internal/render/jsonout"
	"impvm/internal/render/typeset"
)

// A Report is what a search found.
type Report struct {
	Stopped *diag.Error // set if the context ended the search

	names     [2]string
	grading   bool
	stepLimit int64
	sampled   []string // what has no range
	ranged    bool     // the user gave ranges
	covered   bool     // every value in the ranges was tried

	tried    int
	skipped  int // memories on which an assumption failed
	unended  int // runs
	compared int // memories on which both programs ended
	failed   int // those on which they ended with an error
	oneSided int // memories on which exactly one ended

	witness *example // of a difference
	suspect *example // on which one program ends, and the other does not even with patience
	evasion *example // on which an assumption of the submission fails, and none of the reference
}

// A Verdict is a report in a word or two.
type Verdict string

const (
	Same       Verdict = "same" // on all that was compared
	Differs    Verdict = "differs"
	DoesNotEnd Verdict = "does not end" // where the reference does
	Undecided  Verdict = "undecided"
)

// Verdict sums the report up.
func (r *Report) Verdict() Verdict {
	switch {
	case r.witness != nil:
		return Differs
	case r.suspect != nil && r.grading:
		return DoesNotEnd
	case r.suspect != nil || r.evasion != nil || r.Stopped != nil || r.compared == 0:
		return Undecided
	}
	return Same
}

// Differ reports whether the programs were shown to differ.
func (r *Report) Differ() bool { return r.witness != nil }

// exhaustive reports whether both programs ended, and agreed, from every start that there is.
func (r *Report) exhaustive() bool {
	return r.Verdict() == Same && r.covered && len(r.sampled) == 0 && r.compared == r.tried
}

func (r *Report) count(t *trial) {
	if t.excluded {
		r.skipped++
		return
	}
	r.tried++
	switch {
	case t.oneSided():
		r.unended++
		r.oneSided++
	case t.unended():
		r.unended += 2
	case t.ends[0].err != nil:
		r.failed++
		fallthrough
	default:
		r.compared++
	}
}

// String says what was found, in a few lines.
func (r *Report) String() string {
	if r.witness != nil {
		return "The programs differ in their " + string(r.witness.aspect) + r.example(r.witness)
	}
	opening := "No difference found in"
	if r.Verdict() == Undecided {
		opening = "Undecided: " + r.doubt() + ".\nTried"
	}
	text := fmt.Sprintf("%s %s; %s did not end within the limits (%d steps).\n",
		opening, plural(r.tried, "memory", "memories"), plural(r.unended, "run", "runs"), r.stepLimit)
	if r.skipped > 0 {
		text += "An assumption ruled out " + plural(r.skipped, "other", "others") + ".\n"
	}
	if r.failed > 0 && r.failed == r.compared {
		text += "No run ended normally: each time, both programs failed with the same kind of error.\n"
	}
	if r.oneSided > 0 {
		text += "From " + plural(r.oneSided, "memory", "memories") + " only one program ended.\n"
	}
	if r.suspect != nil {
		text += "They are not equivalent if one of them never ends" + r.example(r.suspect)
	}
	return text + r.coverage()
}

// doubt says why the verdict is Undecided.
func (r *Report) doubt() string {
	switch {
	case r.Stopped != nil:
		return r.Stopped.Message
	case r.evasion != nil:
		return "it assumes more than the reference: from " + r.evasion.start() + " it " + r.evasion.endings[1]
	case r.compared > 0:
		return "one program may never end where the other does"
	case r.tried == 0:
		return "no start that was tried meets the assumptions, so nothing was compared"
	case r.grading && r.oneSided == 0:
		return "the reference never ended, so nothing was compared; --max-steps raises its limit"
	}
	return "there was no memory from which both programs ended, so nothing was compared"
}

func (r *Report) coverage() string {
	switch {
	case r.exhaustive() && !r.ranged:
		return "No other start can make a difference.\n"
	case r.exhaustive():
		return "Every start in the ranges was tried, so the programs agree on all of them.\n"
	case r.Verdict() == Undecided:
		return ""
	case !r.ranged:
	case r.covered && len(r.sampled) == 0:
		return "Every start in the ranges was tried, but not every run ended.\n"
	case r.covered:
		return "The ranges were covered, but " + typeset.Clip(strings.Join(r.sampled, ", "), valueWidth) + " had none. This was a search, not a proof.\n"
	}
	return "This was a search, not a proof.\n"
}

func (r *Report) example(e *example) string {
	text := ", starting from an empty memory"
	if len(e.memory) > 0 {
		text = ", starting from\n  " + e.flags()
	}
	if e.input != "" {
		text += "\nwith the input\n  " + e.input
	}
	if e.inputFile != "" {
		text += "\nwith the input in " + e.inputFile
	}
	return fmt.Sprintf("%s\n%s %s\n%s %s\n", text, r.names[0], e.endings[0], r.names[1], e.endings[1])
}

// Start returns the start on which a submission went wrong, or "".
func (r *Report) Start() string {
	if e := cmp.Or(r.witness, r.suspect, r.evasion); e != nil {
		return e.start()
	}
	return ""
}

// Reason gives the grounds for a submission's verdict, in one line.
func (r *Report) Reason() string {
	if e := cmp.Or(r.witness, r.suspect); e != nil {
		return "from " + e.start() + " it " + e.endings[1] + "; the reference " + e.endings[0]
	}
	if r.Verdict() == Undecided {
		return r.doubt()
	}
	text := "on " + plural(r.compared, "start", "starts")
	if r.exhaustive() {
		text = "on every start (" + strconv.Itoa(r.compared) + ")"
	}
	if r.failed == r.compared {
		text += ", but only in failing as the reference does"
	}
	if r.oneSided > 0 {
		text += "; too slow to compare on " + strconv.Itoa(r.oneSided) + " more"
	}
	return text
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// JSON returns the report as one object.
func (r *Report) JSON() string {
	return jsonout.Line(func(w *jsonout.Writer) {
		w.Key("verdict").String(string(r.Verdict()))
		r.AddMembers(w)
	})
}

// AddMembers writes what JSON does, after the verdict.
func (r *Report) AddMembers(w *jsonout.Writer) {
	w.Key("differ").Bool(r.Differ())
	w.Key("tried").Int(r.tried)
	w.Key("compared").Int(r.compared)
	w.Key("skipped").Int(r.skipped)
	w.Key("unended").Int(r.unended)
	w.Key("oneSided").Int(r.oneSided)
	w.Key("exhaustive").Bool(r.exhaustive())
	r.witness.addTo(w, "difference")
	cmp.Or(r.suspect, r.evasion).addTo(w, "suspect")
	if r.Stopped != nil {
		w.Key("error").Diagnostic(nil, r.Stopped)
	}
}

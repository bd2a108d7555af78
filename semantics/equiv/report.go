package equiv

import (
	"fmt"
	"strconv"
	"strings"

	"impvm/internal/diag"
	"impvm/internal/render/jsonout"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// A Report is what a search found.
type Report struct {
	Stopped *diag.Error // set if the context ended the search

	names     [2]string
	stepLimit int64
	tried     int
	unended   int      // runs
	compared  int      // memories on which both programs ended
	oneSided  int      // memories on which exactly one did
	witness   *example // of a difference
	suspect   *example // on which one program ends, and the other does not even with patience
}

// An example is a point, and what each program does from it.
type example struct {
	memory  []typeset.Binding
	input   string
	aspect  aspect
	endings [2]string
}

// Differ reports whether the programs were shown to differ.
func (r *Report) Differ() bool { return r.witness != nil }

func (r *Report) count(t *trial) {
	r.tried++
	switch {
	case t.oneSided():
		r.unended++
		r.oneSided++
	case t.ends[0].ended():
		r.compared++
	default:
		r.unended += 2
	}
}

const (
	// fewVariables are listed even when they are 0, and are as many differences as are shown.
	fewVariables = 8
	valueWidth   = 60
)

func (s *search) describe(t *trial) *example {
	e := &example{input: t.point.inputText(), aspect: t.difference}
	for i, cell := range s.space.memory(t.point) {
		v := &s.space.variables[i]
		if cell.Set && (!cell.Value.IsZero() || s.space.strict || len(s.space.variables) <= fewVariables) {
			e.memory = append(e.memory, typeset.Binding{Name: v.name, Type: v.typ, Cell: cell})
		}
	}
	for side := range e.endings {
		e.endings[side] = s.ending(t, side)
	}
	return e
}

func (s *search) ending(t *trial, side int) string {
	end, p := &t.ends[side], s.programs[side].Tree
	switch {
	case t.difference == inOutput:
		return "writes " + excerpt(end.output, t.ends[1-side].output)
	case !end.ended():
		return "has not ended: " + strings.Split(end.err.Message, ";")[0]
	case end.err != nil:
		line, column := p.Source.Position(end.err.Pos)
		return fmt.Sprintf("fails at %d:%d: %s", line, column, end.err.Message)
	case p.Result != nil:
		return "has the value " + typeset.Value(end.value, p.Result.Type(), valueWidth)
	case t.difference == inMemory:
		return "ends with " + s.differences(t, side)
	}
	return "ends normally"
}

// excerpt quotes output from a little before the place where it parts from other.
func excerpt(output, other []byte) string {
	if len(output) == 0 {
		return "nothing"
	}
	same := 0
	for same < min(len(output), len(other)) && output[same] == other[same] {
		same++
	}
	if same > valueWidth/2 {
		return typeset.Quote(typeset.Ellipsis+strings.ToValidUTF8(string(output[same-valueWidth/4:]), ""), valueWidth)
	}
	return typeset.Quote(string(output), valueWidth)
}

func (s *search) differences(t *trial, side int) string {
	var texts []string
	for _, i := range s.differing(&t.ends[0], &t.ends[1]) {
		if len(texts) == fewVariables {
			texts = append(texts, typeset.Ellipsis)
			break
		}
		v := &s.space.variables[i]
		texts = append(texts, content(v.name, v.typeIn(side), t.ends[side].memory[i], t.ends[1-side].memory[i]))
	}
	return strings.Join(texts, ", ")
}

// content describes a variable so as to show how it differs from other.
func content(name string, typ tree.Type, cell, other runenv.Cell) string {
	switch {
	case cell.Array == nil && other.Array != nil:
		return "no array " + name
	case cell.Array == nil || other.Array == nil:
		return name + " = " + typeset.Value(cell, typ, valueWidth)
	}
	if i := firstDifference(cell.Array, other.Array); i >= 0 {
		return fmt.Sprintf("%s[%d] = %s", name, i, typeset.Number(cell.Array.Get(i), valueWidth))
	}
	return fmt.Sprintf("len(%s) = %d", name, cell.Array.Len())
}

// flags returns the memory as it is typed in a shell.
func (e *example) flags() string {
	var flags []string
	for _, b := range e.memory {
		setting := b.Name + "=" + b.Cell.Value.String()
		if b.Type == tree.Bool {
			setting = b.Name + "=" + strconv.FormatBool(!b.Cell.Value.IsZero())
		}
		if strings.Contains(setting, "'") {
			setting = `"` + setting + `"`
		}
		flags = append(flags, "--set "+setting)
	}
	return strings.Join(flags, " ")
}

// String says what was found, in a few lines.
func (r *Report) String() string {
	if r.witness != nil {
		return "The programs differ in their " + string(r.witness.aspect) + r.example(r.witness)
	}
	text := fmt.Sprintf("No difference found in %s; %s did not end within the limits (%d steps).\n",
		plural(r.tried, "memory", "memories"), plural(r.unended, "run", "runs"), r.stepLimit)
	if r.compared == 0 {
		text += "There was no memory from which both programs ended, so nothing was compared.\n"
	}
	if r.oneSided > 0 {
		text += "From " + plural(r.oneSided, "memory", "memories") + " only one program ended.\n"
	}
	if r.suspect != nil {
		text += "They are not equivalent if one of them never ends" + r.example(r.suspect)
	}
	return text + "This was a search, not a proof.\n"
}

func (r *Report) example(e *example) string {
	text := ", starting from an empty memory"
	if len(e.memory) > 0 {
		text = ", starting from\n  " + e.flags()
	}
	if e.input != "" {
		text += "\nwith the input\n  " + e.input
	}
	return fmt.Sprintf("%s\n%s %s\n%s %s\n", text, r.names[0], e.endings[0], r.names[1], e.endings[1])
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
		w.Key("differ").Bool(r.Differ())
		w.Key("tried").Int(r.tried)
		w.Key("unended").Int(r.unended)
		w.Key("oneSided").Int(r.oneSided)
		r.witness.addTo(w, "difference")
		r.suspect.addTo(w, "suspect")
		if r.Stopped != nil {
			w.Key("error").Diagnostic(nil, r.Stopped)
		}
	})
}

func (e *example) addTo(w *jsonout.Writer, key string) {
	if e == nil {
		return
	}
	w.Key(key).Object(func() {
		w.Optional("in", string(e.aspect))
		typeset.WriteBindings(w.Key("memory"), e.memory)
		w.Optional("input", e.input)
		w.Key("first").String(e.endings[0])
		w.Key("second").String(e.endings[1])
	})
}

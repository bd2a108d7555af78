package equiv

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"impvm/internal/render/jsonout"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// An example is a point, and what each program does from it.
type example struct {
	memory    []typeset.Binding
	input     string
	inputFile string
	aspect    aspect
	endings   [2]string
}

const (
	// fewVariables are listed even when they are 0, and are as many differences as are shown.
	fewVariables = 8
	valueWidth   = 60
)

func (s *search) describe(t *trial) *example {
	e := &example{input: string(t.point.inputText()), inputFile: s.space.input(t.point).Name, aspect: t.difference}
	for i, cell := range s.space.memory(t.point) {
		v := &s.space.variables[i]
		_, isDead := slices.BinarySearch(s.space.dead, i)
		showsZero := s.space.strict || len(s.space.variables) <= fewVariables
		if cell.Set && (!cell.Value.IsZero() || showsZero && !(isDead && s.options.Grading)) {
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

// start returns the point as a few words.
func (e *example) start() string {
	var parts []string
	if len(e.memory) > 0 {
		parts = append(parts, e.flags())
	}
	if e.input != "" {
		parts = append(parts, "the input "+e.input)
	}
	if e.inputFile != "" {
		parts = append(parts, "the input in "+e.inputFile)
	}
	return cmp.Or(strings.Join(parts, " and "), "an empty memory")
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

func (e *example) addTo(w *jsonout.Writer, key string) {
	if e == nil {
		return
	}
	w.Key(key).Object(func() {
		w.Optional("in", string(e.aspect))
		typeset.WriteBindings(w.Key("memory"), e.memory)
		w.Optional("input", e.input)
		w.Optional("inputFile", e.inputFile)
		w.Key("first").String(e.endings[0])
		w.Key("second").String(e.endings[1])
	})
}

package engine

import (
	"fmt"
	"slices"
	"strings"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine/built"
	"impvm/internal/source"
)

// explain rewords the error of a limit that has stopped a loop which drew the warning that it never ends.
// No higher limit would help there.
func (o *Outline) explain(err *diag.Error) *diag.Error {
	if err.Kind != diag.Limit || o.endless == nil {
		return err
	}
	for _, loop := range o.endless() {
		isWithin := func(call diag.Call) bool { return loop.Contains(call.Pos) }
		if loop.Contains(err.Pos) || slices.ContainsFunc(err.Calls.Inner, isWithin) || slices.ContainsFunc(err.Calls.Outer, isWithin) {
			reached, _, _ := strings.Cut(err.Message, "; raise ")
			_, line := o.Source.Origin(loop.Start)
			err.Message = fmt.Sprintf("%s in the loop of line %d, which never ends", reached, line)
			err.Hint = "its body changes nothing in its condition; if a later command belongs to the body, put the body in `{ … }`"
			break
		}
	}
	return err
}

// endlessLoopsOf reads a built file's source again, since its code does not say.
func endlessLoopsOf(file *built.File) []source.Span {
	reading := readingOf(file, frontend.Options{MaxSource: frontend.SourceCeiling, MaxNesting: frontend.NestingCeiling})
	if p := frontend.Parse(file.Name, []byte(file.Text), reading).Program; p != nil {
		return p.Endless
	}
	return nil
}

package baseline

import (
	"bufio"
	"fmt"
	"slices"

	"impvm/internal/source"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// List writes the code of a region, under the bytecode that each part comes from. It works on any platform.
func List(out *bufio.Writer, program *bytecode.Program, world lir.World, span lir.Span, excerpt source.Excerpt) {
	c := Compiler{marking: marking{keepsMarks: true}}
	image := c.Compile(Job{Program: program, World: world, Links: new(amd64.Links)}, []lir.Span{span})
	wanted, marks := excerpt.HasLine(0), c.marks
	slices.SortStableFunc(marks, func(x, y mark) int { return x.offset - y.offset })
	for offset, text := range x86.List(image.Code, image.Text) {
		for ; len(marks) > 0 && marks[0].offset <= offset; marks = marks[1:] {
			pc := marks[0].pc
			wanted = excerpt.HasLine(program.Line(pc))
			if wanted && marks[0].step == 0 {
				fmt.Fprintf(out, "  %d, line %d: %s\n", pc, program.Line(pc), program.Meaning(pc))
			}
		}
		if offset == c.stubs {
			wanted = excerpt.HasLine(0)
			if wanted {
				fmt.Fprintln(out, "  entries and exits")
			}
		}
		if wanted {
			fmt.Fprintf(out, "      %04x  %s\n", offset, text)
		}
	}
}

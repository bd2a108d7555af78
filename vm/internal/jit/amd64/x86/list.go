package x86

import (
	"encoding/binary"
	"fmt"
	"iter"
	"strings"

	"golang.org/x/arch/x86/x86asm"
)

// List yields the offset and the text of each instruction in the first size bytes of finished code. Jumps
// show the offset that they lead to, and a constant from the pool shows its value.
func List(code []byte, size int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for offset := 0; offset < size; {
			inst, err := x86asm.Decode(code[offset:size], 64)
			if err != nil {
				yield(offset, err.Error())
				return
			}
			if !yield(offset, describe(inst, code, offset+inst.Len, size)) {
				return
			}
			offset += inst.Len
		}
	}
}

func describe(inst x86asm.Inst, code []byte, end, size int) string {
	text := strings.ReplaceAll(x86asm.IntelSyntax(inst, 0, nil), "qword ptr ", "")
	for _, arg := range inst.Args {
		switch arg := arg.(type) {
		case x86asm.Rel:
			name, _, _ := strings.Cut(text, " ")
			return fmt.Sprintf("%s %04x", name, end+int(arg))
		case x86asm.Mem:
			if at := end + int(int32(arg.Disp)); arg.Base == x86asm.RIP && at >= size && inst.Op != x86asm.LEA {
				return fmt.Sprintf("%s  ; %d", text, int64(binary.LittleEndian.Uint64(code[at:])))
			}
		}
	}
	return text
}

package vm

import (
	"encoding/binary"
	"hash/fnv"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/internal/wire"
	"impvm/vm/internal/bytecode"
)

// revision counts the changes to the encoding, and to the meaning of bytecode, that the opcode table does not show.
const revision = 1

// InstructionSet returns a fingerprint of this release's bytecode. Decode reads only what was encoded
// under the same one.
func InstructionSet() int64 {
	w := new(wire.Writer)
	for _, n := range []int64{revision, num.MaxShort, num.LongPositive, num.LongNegative, num.Unset} {
		w.Int64(n)
	}
	for op := range 256 {
		describe(w, bytecode.Op(op).Info())
	}
	hash := fnv.New64a()
	hash.Write(w.Data)
	return int64(hash.Sum64())
}

func describe(w *wire.Writer, info *bytecode.Info) {
	w.Text(info.Name)
	w.Int(info.Offset(len(info.Operands)))
	wire.WriteList(w, info.Operands, func(kind bytecode.Kind) { w.Int(int(kind)) })
	wire.WriteList(w, info.Steps, func(step bytecode.Step) {
		w.Text(step.Op.String())
		w.Int(int(step.Result))
		wire.WriteList(w, step.Args[:], func(place bytecode.Place) { w.Int(int(place)) })
	})
}

// Encode returns the bytecode and its tables, without the source and the top-level variables.
func (p *Program) Encode() []byte {
	w := new(wire.Writer)
	words := make([]byte, 0, p.Size())
	for _, word := range p.code.Code {
		words = binary.LittleEndian.AppendUint32(words, word)
	}
	w.Bytes(words)
	wire.WriteList(w, p.code.Procs, func(proc bytecode.Proc) {
		writeInts(w, proc.Index, proc.Entry, proc.End, proc.Params, proc.Homes, proc.Frame)
	})
	wire.WriteList(w, p.code.Longs, func(long num.Int) {
		w.Bool(long.Sign() < 0)
		w.Bytes(long.Big().Bytes())
	})
	wire.WriteList(w, p.code.Strings, w.Text)
	var previous bytecode.Note // differences are mostly one byte
	wire.WriteList(w, p.code.Notes, func(note bytecode.Note) {
		writeInts(w, note.At-previous.At, int32(note.Site-previous.Site), note.Name)
		previous = note
	})
	wire.WriteList(w, p.code.Inlined, func(site ssa.InlinedSite) { writeInts(w, int32(site.Pos), site.Proc, int32(site.Call)) })
	wire.WriteList(w, p.code.ProcNames, w.Text)
	return w.Data
}

func writeInts(w *wire.Writer, numbers ...int32) {
	for _, n := range numbers {
		w.Int(int(n))
	}
}

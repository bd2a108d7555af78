package vm

import (
	"encoding/binary"
	"math/big"

	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/internal/wire"
	"impvm/vm/internal/bytecode"
)

// Decode is the inverse of Encode. The data may be crafted: whatever Decode accepts is safe to run.
func Decode(data []byte, file *source.File, globals []*tree.Var) (*Program, error) {
	d := &decoder{Reader: wire.NewReader(data)}
	program := &bytecode.Program{
		Source:    file,
		Globals:   globals,
		Code:      d.words(),
		Procs:     wire.ReadList(d.Reader, d.proc),
		Longs:     wire.ReadList(d.Reader, d.long),
		Strings:   wire.ReadList(d.Reader, d.Text),
		Notes:     wire.ReadList(d.Reader, d.note),
		Inlined:   wire.ReadList(d.Reader, d.inlinedSite),
		ProcNames: wire.ReadList(d.Reader, d.Text),
	}
	if err := d.Close(); err != nil {
		return nil, err
	}
	if err := verify(program); err != nil {
		return nil, err
	}
	return &Program{code: program}, nil
}

type decoder struct {
	*wire.Reader
	previous bytecode.Note
}

func (d *decoder) int32() int32 { return int32(d.Int()) }

func (d *decoder) words() []uint32 {
	data := d.Bytes()
	if len(data)%4 != 0 {
		d.Fail()
	}
	words := make([]uint32, len(data)/4)
	for i := range words {
		words[i] = binary.LittleEndian.Uint32(data[4*i:])
	}
	return words
}

func (d *decoder) proc() bytecode.Proc {
	return bytecode.Proc{Index: d.int32(), Entry: d.int32(), End: d.int32(), Params: d.int32(), Homes: d.int32(), Frame: d.int32()}
}

func (d *decoder) long() num.Int {
	negative, n := d.Bool(), new(big.Int).SetBytes(d.Bytes())
	if negative {
		n.Neg(n)
	}
	return num.OfBig(n)
}

// note has no hints, because nothing could check them.
func (d *decoder) note() bytecode.Note {
	d.previous = bytecode.Note{At: d.previous.At + d.int32(), Site: d.previous.Site + ssa.Site(d.int32()), Name: d.int32()}
	return d.previous
}

func (d *decoder) inlinedSite() ssa.InlinedSite {
	return ssa.InlinedSite{Pos: source.Pos(d.int32()), Proc: d.int32(), Call: ssa.Site(d.int32())}
}

// Package built is the file that `imp build` writes.
//
//	magic     8 bytes
//	version   4 bytes, little-endian: of this layout
//	checksum  4 bytes, little-endian: CRC-32 (IEEE) of all that follows
//	name, text, strict, expr, level, disabled passes
//	instruction set, code
//
// The fields after the checksum are encoded as in package wire. Only the code depends on the release that
// wrote the file. A release with another instruction set compiles the text again, so a built file keeps
// working without the bytecode being promised. The checksum is against accidents; against crafted code there
// is the VM's verifier.
package built

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"impvm/internal/diag"
	"impvm/internal/wire"
)

const (
	// As in PNG, the first byte is not text, and the rest show a transfer that changed line breaks.
	magic      = "\x89IMP\r\n\x1a\n"
	version    = 1
	headerSize = len(magic) + 8
)

// A File is a compiled program together with all that it was compiled from.
type File struct {
	Name, Text   string
	Strict, Expr bool
	Level        int
	Disable      []string

	InstructionSet int64 // the fingerprint of the bytecode in Code
	Code           []byte
}

// Is reports whether data is meant as a built file, damaged or not.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(magic[:4])) }

// Encode returns the file's bytes, which depend on its fields alone.
func (f *File) Encode() []byte {
	w := &wire.Writer{Data: make([]byte, headerSize, 1024+len(f.Text)+len(f.Code))}
	w.Text(f.Name)
	w.Text(f.Text)
	w.Bool(f.Strict)
	w.Bool(f.Expr)
	w.Int(f.Level)
	wire.WriteList(w, f.Disable, w.Text)
	w.Int64(f.InstructionSet)
	w.Bytes(f.Code)

	copy(w.Data, magic)
	binary.LittleEndian.PutUint32(w.Data[len(magic):], version)
	binary.LittleEndian.PutUint32(w.Data[len(magic)+4:], crc32.ChecksumIEEE(w.Data[headerSize:]))
	return w.Data
}

// Decode reads a built file. Its Code is a part of data, and is not verified yet.
func Decode(data []byte) (*File, *diag.Error) {
	if err := checkHeader(data); err != nil {
		return nil, err
	}
	r := wire.NewReader(data[headerSize:])
	f := &File{
		Name: r.Text(), Text: r.Text(), Strict: r.Bool(), Expr: r.Bool(),
		Level: r.Between(0, 2), Disable: wire.ReadList(r, r.Text),
		InstructionSet: r.Int64(), Code: r.Bytes(),
	}
	if err := r.Close(); err != nil {
		return nil, Damaged(err.Error())
	}
	return f, nil
}

func checkHeader(data []byte) *diag.Error {
	if len(data) < headerSize {
		return Damaged("it is cut short")
	}
	if string(data[:len(magic)]) != magic {
		return Damaged("its first bytes were changed, perhaps by copying it as text")
	}
	if v := binary.LittleEndian.Uint32(data[len(magic):]); v != version {
		return diag.Errorf(diag.Syntax, "this built file has format version %d, and this imp reads version %d; it is damaged, or needs a newer imp", v, version)
	}
	if binary.LittleEndian.Uint32(data[len(magic)+4:]) != crc32.ChecksumIEEE(data[headerSize:]) {
		return Damaged("its checksum does not match")
	}
	return nil
}

// Damaged is the error for a built file that cannot be trusted.
func Damaged(reason string) *diag.Error {
	return diag.Errorf(diag.Syntax, "this built file is damaged: %s; build it again from its source", reason)
}

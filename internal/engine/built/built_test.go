package built

import (
	"encoding/binary"
	"hash/crc32"
	"reflect"
	"slices"
	"testing"

	"impvm/internal/diag"
)

var sample = File{Name: "p.imp", Text: "x := 1\n", Strict: true, Level: 1, Disable: []string{"fold"}, InstructionSet: -1 << 60, Code: []byte{1, 2, 3}}

func TestRoundTrip(t *testing.T) {
	data := sample.Encode()
	if got, err := Decode(data); !Is(data) || err != nil || !reflect.DeepEqual(*got, sample) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestEveryDamageIsNoticed(t *testing.T) {
	data := sample.Encode()
	damaged := [][]byte{append(slices.Clone(data), 0)}
	for i := range data {
		damaged = append(damaged, data[:i])
		for bit := range 8 {
			flipped := slices.Clone(data)
			flipped[i] ^= 1 << bit
			damaged = append(damaged, flipped)
		}
	}
	for _, data := range damaged {
		if _, err := Decode(data); err == nil || err.Kind != diag.Syntax {
			t.Errorf("%q gave %v", data, err)
		}
	}
}

// FuzzDecode crafts all that follows a sound header.
func FuzzDecode(f *testing.F) {
	f.Add(sample.Encode()[headerSize:])
	f.Fuzz(func(t *testing.T, content []byte) {
		data := binary.LittleEndian.AppendUint32(sample.Encode()[:headerSize-4], crc32.ChecksumIEEE(content))
		file, err := Decode(append(data, content...))
		if err != nil {
			return
		}
		if again, err := Decode(file.Encode()); err != nil || !reflect.DeepEqual(again, file) {
			t.Errorf("%+v came back as %+v, %v", file, again, err)
		}
	})
}

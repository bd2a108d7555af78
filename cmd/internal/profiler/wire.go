package profiler

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"io"
	"iter"
)

// The field numbers of pprof's profile.proto that this package uses.
const (
	profileSampleType, profileSample, profileMapping, profileLocation, profileFunction = 1, 2, 3, 4, 5
	profileString, profileDuration, profilePeriodType, profilePeriod                   = 6, 10, 11, 12

	valueTypeName, valueTypeUnit             = 1, 2
	sampleLocation, sampleValue, sampleLabel = 1, 2, 3
	labelKey, labelText                      = 1, 2
	locationID, locationLine                 = 1, 4
	lineFunction, lineNumber                 = 1, 2

	functionID, functionName, functionFile, functionStart = 1, 2, 4, 5
	mappingID, mappingFile, mappingHasFunctions           = 1, 5, 7
)

// A message is in the wire format of protocol buffers. Profiles need only two of its types of field.
type message []byte

const varintField, bytesField = 0, 2

func (m message) number(field int, n int64) message {
	return binary.AppendUvarint(binary.AppendUvarint(m, uint64(field<<3|varintField)), uint64(n))
}

func (m message) bytes(field int, content []byte) message {
	m = binary.AppendUvarint(binary.AppendUvarint(m, uint64(field<<3|bytesField)), uint64(len(content)))
	return append(m, content...)
}

// A field has either a number or, not nil, a content.
type field struct {
	id      int
	number  int64
	content message
}

// fields yields the fields in order, as far as they are well formed.
func (m message) fields() iter.Seq[field] {
	return func(yield func(field) bool) {
		for rest := m; len(rest) > 0; {
			key, keySize := binary.Uvarint(rest)
			n, size := binary.Uvarint(rest[max(keySize, 0):])
			if keySize <= 0 || size <= 0 {
				return
			}
			f := field{id: int(key >> 3), number: int64(n)}
			rest = rest[keySize+size:]
			if key&7 == bytesField && n <= uint64(len(rest)) {
				f.content, rest = rest[:n:n], rest[n:]
			} else if key&7 != varintField {
				return
			}
			if !yield(f) {
				return
			}
		}
	}
}

// numbers returns the values of a field that may be repeated, and packed.
func (m message) numbers(id int) (all []int64) {
	for f := range m.fields() {
		if f.id == id && f.content == nil {
			all = append(all, f.number)
		}
		for packed := bytes.NewReader(f.content); f.id == id && packed.Len() > 0; {
			n, _ := binary.ReadUvarint(packed)
			all = append(all, int64(n))
		}
	}
	return all
}

// last returns a field's last value, or 0 if it has none.
func (m message) last(id int) int64 {
	all := append([]int64{0}, m.numbers(id)...)
	return all[len(all)-1]
}

// messages returns the contents of a repeated field.
func (m message) messages(id int) (all []message) {
	for f := range m.fields() {
		if f.id == id {
			all = append(all, f.content)
		}
	}
	return all
}

func (m message) compressed() []byte {
	var file bytes.Buffer
	zipper := gzip.NewWriter(&file)
	zipper.Write(m) // a Buffer takes everything
	zipper.Close()
	return file.Bytes()
}

func decompress(file []byte) (message, error) {
	unzipper, err := gzip.NewReader(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(unzipper)
}

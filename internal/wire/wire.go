// Package wire writes and reads the numbers, strings and lists that a built file is made of.
//
// A number is a varint, and a string or a list is its length followed by its content. What is read may be
// crafted, so a length is never trusted beyond the bytes that are left.
package wire

import (
	"encoding/binary"
	"errors"
	"math"
)

// A Writer appends to Data.
type Writer struct{ Data []byte }

// Int64 writes a number.
func (w *Writer) Int64(n int64) { w.Data = binary.AppendVarint(w.Data, n) }

// Int writes a number that fits 32 bits.
func (w *Writer) Int(n int) { w.Int64(int64(n)) }

// Bool writes a truth value.
func (w *Writer) Bool(b bool) {
	if b {
		w.Int(1)
	} else {
		w.Int(0)
	}
}

// Text writes a string.
func (w *Writer) Text(text string) {
	w.Int(len(text))
	w.Data = append(w.Data, text...)
}

// Bytes writes bytes as a string.
func (w *Writer) Bytes(data []byte) {
	w.Int(len(data))
	w.Data = append(w.Data, data...)
}

// WriteList writes a list, each item of which must take at least one byte.
func WriteList[T any](w *Writer, items []T, write func(T)) {
	w.Int(len(items))
	for _, item := range items {
		write(item)
	}
}

// A Reader takes values from the front of its data. After a fault it gives only zeros, and Close tells.
type Reader struct {
	data   []byte
	failed bool
}

// NewReader returns a Reader of data.
func NewReader(data []byte) *Reader { return &Reader{data: data} }

// Fail marks the data as malformed.
func (r *Reader) Fail() { r.data, r.failed = nil, true }

// Close returns an error unless all the data was read, and was well formed.
func (r *Reader) Close() error {
	if r.failed || len(r.data) > 0 {
		return errors.New("its content is malformed")
	}
	return nil
}

// Int64 reads a number.
func (r *Reader) Int64() int64 {
	n, size := binary.Varint(r.data)
	if size <= 0 {
		r.Fail()
		return 0
	}
	r.data = r.data[size:]
	return n
}

// Int reads a number that fits 32 bits.
func (r *Reader) Int() int { return r.Between(math.MinInt32, math.MaxInt32) }

// Between reads a number from low to high inclusive, a range that includes 0.
func (r *Reader) Between(low, high int) int {
	n := r.Int64()
	if n < int64(low) || n > int64(high) {
		r.Fail()
		return 0
	}
	return int(n)
}

// Bool reads a truth value.
func (r *Reader) Bool() bool { return r.Between(0, 1) == 1 }

func (r *Reader) length() int {
	n := r.Between(0, math.MaxInt32)
	if n > len(r.data) {
		r.Fail()
		return 0
	}
	return n
}

// Text reads a string.
func (r *Reader) Text() string { return string(r.Bytes()) }

// Bytes reads a string without copying it.
func (r *Reader) Bytes() []byte {
	n := r.length()
	data := r.data[:n:n]
	r.data = r.data[n:]
	return data
}

// ReadList reads a list.
func ReadList[T any](r *Reader, read func() T) []T {
	n := r.length()
	items := make([]T, 0, n)
	for len(items) < n && !r.failed {
		items = append(items, read())
	}
	return items
}

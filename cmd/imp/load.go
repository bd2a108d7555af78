package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"

	"impvm/internal/diag"
	"impvm/internal/engine"
)

// An origin is where a program comes from: a file, standard input or -e.
type origin struct {
	name   string // for messages, and the path of a file
	isFile bool
	reader io.Reader // unless isFile
}

// origins lists the programs on the command line: the operands, then each -e.
func (f *sourceFlags) origins(operands []string) []origin {
	var origins []origin
	for _, operand := range operands {
		if operand == "-" {
			origins = append(origins, origin{name: "<stdin>", reader: os.Stdin})
		} else {
			origins = append(origins, origin{name: operand, isFile: true})
		}
	}
	for _, text := range f.texts {
		origins = append(origins, origin{name: "<-e>", reader: bytes.NewReader([]byte(text))})
	}
	return origins
}

var errNoProgram = usageError{errors.New("no program: give a FILE, -e TEXT, or - for standard input")}

// only returns the program of a command that takes exactly one.
func (f *sourceFlags) only(operands []string) (origin, error) {
	origins := f.origins(operands)
	switch len(origins) {
	case 0:
		return origin{}, errNoProgram
	case 1:
		return origins[0], nil
	}
	return origin{}, usagef("expected one program, but got %s and %s", origins[0].name, origins[1].name)
}

// read returns the bytes of a program. It stops just past the size limit, which the front end then reports.
func (f *sourceFlags) read(ctx context.Context, from origin) ([]byte, error) {
	var data bytes.Buffer
	err, stopped := engine.Await(ctx, func() error { return from.copyTo(&data, math.MaxInt32) })
	if stopped != nil {
		return nil, stopped
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	if err != nil {
		return nil, diag.Errorf(kindUsage, "cannot read %s: %v", from.name, err)
	}
	return data.Bytes(), nil
}

func (o origin) copyTo(data *bytes.Buffer, limit int64) error {
	if o.isFile {
		file, err := os.Open(o.name)
		if err != nil {
			return err
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return errors.New("it is a folder, not a program")
		} else if err == nil {
			data.Grow(int(min(info.Size(), limit)) + bytes.MinRead)
		}
		o.reader = file
	}
	_, err := data.ReadFrom(io.LimitReader(o.reader, limit))
	return err
}

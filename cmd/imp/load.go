package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/sys/heap"
	"impvm/internal/tree"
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

// loadOnly is load for a command that takes exactly one program.
func (f *sourceFlags) loadOnly(ctx context.Context, operands []string, set settings) (*tree.Program, error) {
	from, err := f.only(operands)
	if err != nil {
		return nil, err
	}
	return f.load(ctx, from, set)
}

// load reads and checks a program that is to start with the given settings, and prints its warnings.
func (f *sourceFlags) load(ctx context.Context, from origin, set settings) (*tree.Program, error) {
	data, err := f.read(ctx, from)
	if err != nil {
		return nil, err
	}
	parsed, err := f.parse(ctx, from.name, data, set)
	if err != nil {
		return nil, err
	}
	outline := engine.OutlineOf(parsed.Program)
	return parsed.Program, set.check(&outline)
}

func (s settings) check(outline *engine.Outline) error {
	if err := outline.CheckSet(s); err != nil {
		return usagef("--set: %v", err)
	}
	return nil
}

// parse prints warnings, and returns errors as a rejection.
func (f *sourceFlags) parse(ctx context.Context, name string, data []byte, set settings) (frontend.Result, error) {
	parsed, stopped := engine.Await(ctx, func() frontend.Result { return engine.Read(name, data, f.options(set)) })
	if stopped != nil {
		return parsed, stopped
	}
	if parsed.Program == nil {
		return parsed, reject(parsed.Source, parsed.Diagnostics...)
	}
	printDiagnostics(parsed.Source, parsed.Diagnostics...)
	return parsed, nil
}

func (f *sourceFlags) options(set settings) frontend.Options {
	return frontend.Options{Strict: f.strict, Expr: f.expr, Preset: set.names(), MaxSource: f.maxSource, MaxNesting: f.maxNesting}
}

// prepare makes a program ready for an engine, unless ctx ends first.
func prepare(ctx context.Context, p *tree.Program, options engine.Options) (*engine.Program, error) {
	noteFallback(options)
	program, stopped := engine.Await(ctx, func() *engine.Program { return engine.Prepare(p, options) })
	if stopped != nil {
		return nil, stopped
	}
	if program.Err != nil {
		return nil, program.Err
	}
	return program, nil
}

// compileOnly takes the one program on the command line as far as it can go before running.
// Unlike loadOnly and prepare, it uses the code in a built file.
func (f *sourceFlags) compileOnly(ctx context.Context, operands []string, set settings, request engine.Request) (*engine.Program, error) {
	from, err := f.only(operands)
	if err != nil {
		return nil, err
	}
	data, err := f.read(ctx, from)
	if err != nil {
		return nil, err
	}
	request.Reading = f.options(set)
	noteFallback(request.Options)
	loaded := engine.Load(ctx, from.name, data, request)
	if loaded.Program == nil {
		return nil, reject(loaded.Source, loaded.Diagnostics...)
	}
	printDiagnostics(loaded.Source, loaded.Diagnostics...)
	return loaded.Program, set.check(&loaded.Program.Outline)
}

// read returns the bytes of a program. It stops just past the size limit, which the front end then reports.
func (f *sourceFlags) read(ctx context.Context, from origin) ([]byte, error) {
	var data bytes.Buffer
	err, stopped := engine.Await(ctx, func() error { return from.copyTo(&data, int64(min(f.maxSource, frontend.SourceCeiling))+1) })
	if stopped != nil {
		return nil, stopped
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	if err != nil {
		return nil, diag.Errorf(kindUsage, "cannot read %s: %v", from.name, err)
	}
	if !from.isFile {
		heap.ExpectSource(int64(data.Len()))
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
			heap.ExpectSource(min(info.Size(), limit))
			*data = *bytes.NewBuffer(make([]byte, 0, min(info.Size(), limit)+bytes.MinRead)) // Grow would clear it first
		}
		o.reader = file
	}
	_, err := data.ReadFrom(io.LimitReader(o.reader, limit))
	return err
}

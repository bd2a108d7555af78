package engine

import (
	"cmp"
	"context"
	"time"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine/built"
	"impvm/internal/runenv"
	"impvm/internal/source"
)

// A Request says how to take a file all the way to a Program.
type Request struct {
	Reading frontend.Options
	Options
	AnyLevel bool // nobody asked for a level or for passes, so a built file keeps its own
}

// Loaded is the answer to a Request.
type Loaded struct {
	Source      *source.File  // never nil
	Program     *Program      // nil after errors
	Diagnostics []*diag.Error // errors, or else warnings
}

// Load makes a Program of a source or of a built file. It returns at once when ctx ends.
func Load(ctx context.Context, name string, data []byte, request Request) Loaded {
	loaded, stopped := Await(ctx, func() Loaded {
		if built.Is(data) {
			return loadBuilt(name, data, request)
		}
		return loadSource(name, data, request)
	})
	if stopped != nil {
		return refuse(name, stopped)
	}
	return loaded
}

func refuse(name string, err *diag.Error) Loaded {
	return Loaded{Source: &source.File{Name: name}, Diagnostics: []*diag.Error{err}}
}

func loadSource(name string, text []byte, request Request) Loaded {
	start := time.Now()
	parsed := frontend.Parse(name, text, request.Reading)
	parsing := Stage{"parse", time.Since(start)}
	if parsed.Program == nil {
		return Loaded{Source: parsed.Source, Diagnostics: parsed.Diagnostics}
	}
	program := Prepare(parsed.Program, request.Options)
	if program.Err != nil {
		return refuse(name, program.Err)
	}
	program.request, program.Stages = request, append([]Stage{parsing}, program.Stages...)
	return Loaded{program.Source, program, parsed.Diagnostics}
}

// Read is frontend.Parse, but also takes a built file, whose source it reads.
func Read(name string, data []byte, reading frontend.Options) frontend.Result {
	if !built.Is(data) {
		return frontend.Parse(name, data, reading)
	}
	file, err := decode(data, reading)
	if err != nil {
		return frontend.Result{Source: &source.File{Name: name}, Diagnostics: []*diag.Error{err}}
	}
	return frontend.Parse(file.Name, []byte(file.Text), readingOf(file, reading))
}

func decode(data []byte, reading frontend.Options) (*built.File, *diag.Error) {
	if limit := cmp.Or(reading.MaxSource, frontend.DefaultMaxSource); len(data) > limit {
		return nil, diag.Errorf(diag.Limit, "this built file passes the source size limit of %s; raise it with --max-source", runenv.ByteSize(int64(limit)))
	}
	return built.Decode(data)
}

func readingOf(file *built.File, reading frontend.Options) frontend.Options {
	reading.Strict = reading.Strict || file.Strict
	reading.Expr = reading.Expr || file.Expr
	return reading
}

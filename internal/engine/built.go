package engine

import (
	"cmp"
	"path/filepath"
	"slices"
	"time"

	"impvm/internal/diag"
	"impvm/internal/engine/built"
	"impvm/internal/source"
	"impvm/internal/tree"
	"impvm/internal/wire"
	"impvm/vm"
)

// Build returns the built file of a program that Load compiled for the VM, with Options.Complete.
// It names the source without its folder, so that the bytes do not depend on where it was built.
func (p *Program) Build() []byte {
	w := new(wire.Writer)
	wire.WriteList(w, p.Globals, func(global Global) {
		w.Text(global.Name)
		w.Int(int(global.Type))
	})
	w.Bool(p.HasOutput)
	w.Bool(p.HasResult)
	w.Int(int(p.ResultType))
	w.Bytes(p.Code.Encode())
	file := built.File{
		Name: filepath.Base(p.Source.Name), Text: p.Source.Text,
		Strict: p.request.Reading.Strict, Expr: p.request.Reading.Expr,
		Level: p.request.Level, Disable: p.request.Disable,
		InstructionSet: vm.InstructionSet(), Code: w.Data,
	}
	return file.Encode()
}

func loadBuilt(name string, data []byte, request Request) Loaded {
	start := time.Now()
	file, err := decode(data, request.Reading)
	if err != nil {
		return refuse(name, err)
	}
	request.Reading = readingOf(file, request.Reading)
	if request.AnyLevel {
		request.Level, request.Disable = file.Level, file.Disable
	}
	if !serves(file, request) {
		return recompile(file, request)
	}
	program, err := decodeProgram(file)
	if err != nil {
		return refuse(name, err)
	}
	program.request, program.Stages = request, []Stage{{"load", time.Since(start)}}
	return Loaded{Source: program.Source, Program: program}
}

// serves reports whether the code in a file is what request would make of its source. It never is for JIT,
// which needs what the optimizer proved, and a file cannot be trusted with that.
func serves(file *built.File, request Request) bool {
	return request.Engine == VM && file.InstructionSet == vm.InstructionSet() &&
		file.Strict == request.Reading.Strict && file.Expr == request.Reading.Expr &&
		file.Level == request.Level && slices.Equal(file.Disable, request.Disable)
}

func recompile(file *built.File, request Request) Loaded {
	loaded := loadSource(file.Name, []byte(file.Text), request)
	if loaded.Program != nil {
		loaded.Diagnostics = nil // its warnings were given when it was built
	}
	return loaded
}

func decodeProgram(file *built.File) (*Program, *diag.Error) {
	r := wire.NewReader(file.Code)
	p := &tree.Program{Source: &source.File{Name: file.Name, Text: file.Text}}
	p.Globals = wire.ReadList(r, func() *tree.Var {
		return &tree.Var{Name: r.Text(), Type: tree.Type(r.Between(0, int(tree.Array))), Global: true}
	})
	outline := OutlineOf(p)
	outline.HasOutput, outline.HasResult, outline.ResultType = r.Bool(), r.Bool(), tree.Type(r.Between(0, int(tree.Bool)))
	outline.endless = func() []source.Span { return endlessLoopsOf(file) }
	code, err := vm.Decode(r.Bytes(), p.Source, p.Globals)
	err = cmp.Or(r.Close(), err)
	if err != nil {
		return nil, built.Damaged(err.Error())
	}
	return &Program{Outline: outline, Code: code, Machine: code.Run}, nil
}

// Package irtest reads the text form that ir.Write prints, so that a pass's test is "this in, that out".
package irtest

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

var (
	globalName = regexp.MustCompile(`@(\w+)`)
	heading    = regexp.MustCompile(`(?m)^(?:main|proc (\w+)\((.*)\))$`)
	token      = regexp.MustCompile(`"[^"]*"|[^\s,:]+`)
)

// Parse returns the first function in text. The others are there to be called: a procedure's effects are those
// of its own lines, and its weight is their number.
func Parse(t testing.TB, text string) *ssa.Func {
	t.Helper()
	program := &ssa.Program{Main: &ssa.Proc{Name: "main", Index: -1}}
	for _, match := range globalName.FindAllStringSubmatch(text, -1) {
		if !slices.Contains(program.Globals, match[1]) {
			program.Globals = append(program.Globals, match[1])
		}
	}
	var procs []*ssa.Proc
	for _, match := range heading.FindAllStringSubmatch(text, -1) {
		procs = append(procs, declare(program, match[1], token.FindAllString(match[2], -1)))
	}
	bodies := heading.Split(text, -1)[1:]
	program.Body = func(proc *ssa.Proc) *ssa.Func {
		p := parser{t: t, f: new(ssa.Func), blocks: map[string]*ssa.Block{}, values: map[string]*ssa.Value{}}
		p.f.Start(program, proc)
		p.function(strings.Split(bodies[slices.Index(procs, proc)], "\n"))
		return p.f
	}
	for _, proc := range procs[1:] {
		program.Body(proc)
	}
	return program.Body(procs[0])
}

func declare(program *ssa.Program, name string, params []string) *ssa.Proc {
	if name == "" {
		return program.Main
	}
	proc := &ssa.Proc{Name: name, Index: int32(len(program.Procs)), Params: len(params), Locals: params}
	program.Procs = append(program.Procs, proc)
	return proc
}

type parser struct {
	t      testing.TB
	f      *ssa.Func
	blocks map[string]*ssa.Block
	values map[string]*ssa.Value
}

// function makes the blocks and values, then their edges and arguments, and last the phis, which need the edges.
func (p *parser) function(lines []string) {
	var block *ssa.Block
	var values []*ssa.Value
	operands := map[*ssa.Value][]string{}
	for _, line := range lines {
		line, _, _ = strings.Cut(line, "#")
		if words := token.FindAllString(line, -1); len(words) == 1 && strings.HasSuffix(strings.TrimSpace(line), ":") {
			block = p.f.AddBlock()
			p.blocks[words[0]] = block
		} else if len(words) > 0 {
			v, rest := p.define(block, words)
			values, operands[v] = append(values, v), rest
		}
	}
	for _, v := range values {
		if v.Op != ssa.Phi {
			p.operands(v, operands[v])
		}
	}
	for _, v := range values {
		for i := 0; v.Op == ssa.Phi && i < len(v.Block.Preds); i++ {
			at := slices.IndexFunc(operands[v], func(word string) bool { return p.blocks[word] == v.Block.Preds[i] })
			v.Args = append(v.Args, p.value(operands[v][at+1]))
		}
	}
	p.f.Whole, p.f.Proc.Weight = true, len(values)
	p.f.NumVariables = int32(len(p.f.Program.Globals) + len(p.f.Proc.Locals))
}

func (p *parser) define(b *ssa.Block, words []string) (v *ssa.Value, operands []string) {
	name := ""
	if len(words) > 2 && words[1] == "=" {
		name, words = words[0], words[2:]
	}
	op := ssa.Op(0)
	for op.String() != words[0] {
		op++
		if int(op) == ssa.NumOps {
			p.t.Fatalf("no operation %q", words[0])
		}
	}
	if op.Has(ssa.Terminator) {
		v = b.NewValue(op, 1)
		b.Exit = v
	} else {
		v = b.Add(op, 1)
	}
	p.values[name] = v
	return v, words[1:]
}

func (p *parser) operands(v *ssa.Value, words []string) {
	if v.Op == ssa.Load || v.Op == ssa.Store || v.Op == ssa.Call || v.Op == ssa.Param || v.Op == ssa.Goto || v.Op.Has(ssa.Named) {
		v.Aux, words = p.aux(v.Op, words[0]), words[1:]
	}
	if v.Op.Has(ssa.Compares) {
		for v.Rel = num.Equal; v.Rel.String() != words[1]; v.Rel++ {
		}
		words = slices.Delete(words, 1, 2)
	}
	for _, word := range words {
		if target := p.blocks[word]; target != nil {
			v.Block.Link(target)
		} else {
			v.Args = append(v.Args, p.value(word))
		}
	}
	p.noteEffect(v)
}

func (p *parser) noteEffect(v *ssa.Value) {
	switch effects := &p.f.Proc.Effects; {
	case v.Op == ssa.Load && p.f.Program.IsGlobal(v.Aux):
		effects.Reads.Add(v.Aux)
	case v.Op == ssa.Store && p.f.Program.IsGlobal(v.Aux):
		effects.Writes.Add(v.Aux)
	case v.Op == ssa.SetElement:
		effects.WritesArrays = true
	case v.Op == ssa.Halt:
		effects.Halts = true
	}
}

func (p *parser) aux(op ssa.Op, word string) int32 {
	program, proc := p.f.Program, p.f.Proc
	switch {
	case op == ssa.Call:
		return int32(slices.IndexFunc(program.Procs, func(proc *ssa.Proc) bool { return proc.Name == word }))
	case word[0] == '"':
		return p.f.Intern(word[1 : len(word)-1])
	case word[0] == '@':
		return int32(slices.Index(program.Globals, word[1:]))
	case word[0] == '%':
		name, _, _ := strings.Cut(word[1:], ".")
		if !slices.Contains(proc.Locals, name) {
			proc.Locals = append(proc.Locals, name)
		}
		return int32(len(program.Globals) + slices.Index(proc.Locals, name))
	}
	n, _ := strconv.Atoi(word)
	return int32(n)
}

func (p *parser) value(word string) *ssa.Value {
	if n, ok := num.Parse(word); ok {
		return p.f.Const(n)
	}
	if word == "unset" {
		return p.f.Unset()
	}
	if p.values[word] == nil {
		p.t.Fatalf("no value %q", word)
	}
	return p.values[word]
}

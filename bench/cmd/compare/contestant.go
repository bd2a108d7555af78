package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"impvm/bench/internal/rig"
	"impvm/internal/engine"
	"impvm/internal/measure/benchmark"
)

// A contestant is one of our engines, or a peer.
type contestant struct {
	name    string
	title   string   // in the headline, which leaves out a peer without one
	command []string // followed by the program's file
	twins   []string // patterns for that file, of which the first that exists counts; nil for an engine
	large   string   // the extension of its twins of the large programs, if it has them
	library string   // that its twins in C link to
	folder  string   // of the Go command that command[0] stands for, if it must be built
	slow    bool     // unless it is asked for by name, it runs only the suite
}

func peers() []contestant {
	// Lua 5.1 has no integer division, so the twins that need it have a version of their own.
	lua, lua51 := []string{"lua/%s.lua"}, []string{"lua51/%s.lua", "lua/%s.lua"}
	return []contestant{
		{name: "lua", title: "Lua 5.4", command: []string{"lua5.4"}, twins: lua, large: "lua"},
		{name: "luajit-joff", title: "LuaJIT `-joff`", command: []string{"luajit", "-joff"}, twins: lua51},
		{name: "luajit", title: "LuaJIT", command: []string{"luajit"}, twins: lua51},
		{name: "node", title: "Node", command: []string{"node"}, twins: []string{"js/%s.js"}, large: "js"},
		{name: "gcc", title: "`gcc -O2`", command: []string{"gcc", "-O2"}, twins: []string{"c/%s.c"}, large: "c"},
		{name: "gmp", title: "C on GMP", command: []string{"gcc", "-O2"}, twins: []string{"gmp/%s.c"}, library: "gmp"},
		{name: "cpython", command: []string{"python3"}, twins: []string{"py/%s.py"}},
		{name: "gopher-lua", command: []string{"gopeers"}, twins: lua51, folder: "bench/gopeers", slow: true},
		{name: "starlark", command: []string{"gopeers"}, twins: []string{"star/%s.star"}, folder: "bench/gopeers", slow: true},
	}
}

func lookup(name string) (contestant, error) {
	var names []string
	for _, peer := range peers() {
		names = append(names, peer.name)
		if peer.name == name {
			return peer, nil
		}
	}
	engines, err := benchmark.Engines([]string{name}, []string{fmt.Sprint(engine.MaxLevel)}, nil)
	if err != nil {
		return contestant{}, fmt.Errorf("%w; the peers are %v", err, names)
	}
	command := []string{"imp", "run", "--engine", string(engines[0].Engine), fmt.Sprint("-O", engines[0].Level)}
	return contestant{name: name, command: command, large: "imp", folder: "cmd/imp", slow: !engines[0].Engine.Compiles()}, nil
}

func everyone() (names []string) {
	for _, kind := range []engine.Kind{engine.VM, engine.JIT, engine.SMC} {
		if slices.Contains(engine.Kinds(), kind) {
			names = append(names, string(kind))
		}
	}
	for _, peer := range peers() {
		names = append(names, peer.name)
	}
	return names
}

// gather builds or finds the named contestants. A peer that is missing is named and left out.
func gather(names []string) (present []contestant, err error) {
	for _, name := range names {
		c, err := lookup(name)
		if err != nil {
			return nil, err
		}
		if c.folder != "" {
			c.command[0], err = rig.Build(c.folder)
		} else {
			err = c.find()
		}
		switch {
		case err == nil:
			present = append(present, c)
		case c.isEngine():
			return nil, err
		default:
			fmt.Fprintf(os.Stderr, "skipping %s: %v\n", name, err)
		}
	}
	return present, nil
}

func (c contestant) find() error {
	if _, err := exec.LookPath(c.command[0]); err != nil || c.library == "" {
		return err
	}
	if exec.Command(c.command[0], "-E", "-include", c.library+".h", "-xc", os.DevNull).Run() != nil {
		return fmt.Errorf("%s.h is not installed", c.library)
	}
	return nil
}

func (c contestant) isEngine() bool { return c.twins == nil }

// commandFor returns the command line that runs b, or nil if the contestant has no twin of it.
func (c contestant) commandFor(b benchmark.Benchmark) ([]string, error) {
	path, err := c.sourceOf(b)
	if path == "" || err != nil {
		return nil, err
	}
	if filepath.Ext(path) == ".c" {
		return c.compile(path)
	}
	return append(slices.Clone(c.command), path), nil
}

func (c contestant) sourceOf(b benchmark.Benchmark) (path string, err error) {
	if w, isLarge := workloadOf(b); isLarge {
		return writeLarge(w, c.large)
	}
	if c.isEngine() {
		return b.Path(), nil
	}
	for _, pattern := range c.twins {
		twin := filepath.Join("bench", "twins", fmt.Sprintf(pattern, b.Name))
		if _, err := os.Stat(twin); err == nil {
			return twin, nil
		}
	}
	return "", nil
}

// compile keeps each executable under the hash of its preprocessed source, since a large one takes a minute.
func (c contestant) compile(source string) ([]string, error) {
	text, err := exec.Command(c.command[0], slices.Concat(c.command[1:], []string{"-E", "-dD", source})...).Output()
	if err != nil {
		return nil, fmt.Errorf("cannot preprocess %s: %w", source, err)
	}
	executable := rig.Path(fmt.Sprintf("c-%x", sha256.Sum256(text)))
	if _, err := os.Stat(executable); err == nil {
		return []string{executable}, nil
	}
	args := slices.Concat(c.command[1:], []string{"-o", executable, source})
	if c.library != "" {
		args = append(args, "-l"+c.library)
	}
	if output, err := exec.Command(c.command[0], args...).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("cannot compile %s: %v\n%s", source, err, output)
	}
	return []string{executable}, nil
}

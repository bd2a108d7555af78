// Gopeers runs a benchmark's twin on an interpreter that a Go program might embed in place of IMP: a .lua file
// on gopher-lua, or a .star file on starlark-go. It is a module of its own, to keep both out of the main one.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	lua "github.com/yuin/gopher-lua"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "gopeers:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	switch {
	case len(args) == 1 && filepath.Ext(args[0]) == ".lua":
		return runLua(args[0])
	case len(args) == 1 && filepath.Ext(args[0]) == ".star":
		return runStarlark(args[0])
	}
	return errors.New("usage: gopeers FILE.lua | FILE.star")
}

func runLua(path string) error {
	state := lua.NewState(lua.Options{CallStackSize: 10_000, RegistrySize: 200_000})
	defer state.Close()
	return state.DoFile(path)
}

// runStarlark prints main(n), since Starlark has no input.
func runStarlark(path string) error {
	var n int
	if _, err := fmt.Scan(&n); err != nil {
		return err
	}
	thread := new(starlark.Thread)
	globals, err := starlark.ExecFileOptions(&syntax.FileOptions{While: true, Recursion: true}, thread, path, nil, nil)
	if err != nil {
		return err
	}
	answer, err := starlark.Call(thread, globals["main"], starlark.Tuple{starlark.MakeInt(n)}, nil)
	if err == nil {
		_, err = fmt.Println(answer)
	}
	return err
}

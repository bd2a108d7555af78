// Scale measures imp on very large and very small programs, and prints Markdown tables. It is `make scale`.
//
//	go run ./bench/cmd/scale                                  # everything: about a minute
//	go run ./bench/cmd/scale --only mixed,nested --divide 10  # the growth of two shapes, at a tenth of the size
//	go run ./bench/cmd/scale --only targets                   # against Lua, and against an empty Go program
//	go run ./bench/cmd/scale --write mixed --size 300000 > mixed.imp; echo 1 | imp run mixed.imp
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"impvm/bench/internal/rig"
	"impvm/bench/internal/stress"
	"impvm/internal/render/table"
)

var (
	only     = pflag.StringSlice("only", nil, "measure only these shapes, or targets")
	divide   = pflag.Int("divide", 1, "make the shapes this many times smaller")
	rounds   = pflag.IntP("rounds", "r", 3, "take the best of this many rounds")
	write    = pflag.String("write", "", "only print the program of this `shape`, which may be mixed-lua")
	size     = pflag.Int("size", 0, "the size of that program")
	document = pflag.String("update", "", "also write the tables into this Markdown `file`")
)

func main() {
	pflag.Parse()
	rig.Main(run)
}

func run(ctx context.Context) error {
	if *rounds < 1 || *divide < 1 || *size < 0 || pflag.NArg() > 0 {
		return fmt.Errorf("bad usage; the flags are\n%s", pflag.CommandLine.FlagUsages())
	}
	if *write != "" {
		shape, err := lookup(*write)
		if err != nil {
			return err
		}
		return shape.Write(os.Stdout, cmp.Or(*size, shape.Size))
	}
	imp, err := rig.Build("cmd/imp")
	if err != nil {
		return err
	}
	if len(*only) == 0 || slices.Contains(*only, "targets") {
		if err := reportTargets(ctx, imp); err != nil {
			return err
		}
	}
	return reportGrowth(ctx, imp)
}

func lookup(name string) (stress.Shape, error) {
	var names []string
	for _, shape := range append(stress.Shapes(), stress.MixedLua()) {
		names = append(names, shape.Name)
		if shape.Name == name {
			return shape, nil
		}
	}
	return stress.Shape{}, fmt.Errorf("there is no shape %q; the shapes are %s", name, strings.Join(names, ", "))
}

// save writes a program to a file, and returns its path and its size in bytes.
func save(shape stress.Shape, size int) (string, int64, error) {
	path := rig.Path(fmt.Sprintf("%s-%d", shape.Name, size))
	file, err := os.Create(path)
	if err != nil {
		return "", 0, err
	}
	if err := errors.Join(shape.Write(file, size), file.Close()); err != nil {
		return "", 0, err
	}
	info, err := os.Stat(path)
	if err != nil {
		return "", 0, err
	}
	return path, info.Size(), nil
}

// best runs the commands in turn, and returns the least of each figure for each.
func best(ctx context.Context, rounds int, commands ...[]string) ([]rig.Usage, error) {
	least := make([]rig.Usage, len(commands))
	for round := range rounds {
		for i, command := range commands {
			u, err := rig.Execute(ctx, stress.Input, command...)
			if err != nil {
				return nil, err
			}
			if round > 0 {
				u.Wall, u.CPU, u.Peak = min(u.Wall, least[i].Wall), min(u.CPU, least[i].CPU), min(u.Peak, least[i].Peak)
			}
			least[i] = u
		}
	}
	return least, nil
}

func ratio[T ~int64](x, y T) string { return table.Number(float64(x) / float64(max(y, 1))) }

func megabytes(bytes int64) string { return table.Number(float64(bytes)/1e6) + " MB" }

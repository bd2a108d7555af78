package main

import (
	"context"
	"fmt"
	"os"

	"impvm/bench/internal/rig"
	"impvm/bench/internal/stress"
	"impvm/internal/render/table"
)

// reportGrowth runs each shape at its size and at ten times that.
func reportGrowth(ctx context.Context, imp string) error {
	shapes, err := chosenShapes()
	if err != nil || len(shapes) == 0 {
		return err
	}
	t := table.New("<shape", "size", "source", "CPU time", "peak memory", "time at 10× size", "memory at 10× size")
	for _, shape := range shapes {
		fmt.Fprint(os.Stderr, shape.Name, " ")
		row, err := growth(ctx, imp, shape, max(2, shape.Size / *divide))
		if err != nil {
			return err
		}
		t.Add(row...)
	}
	fmt.Fprintln(os.Stderr)
	return rig.Publish(*document, "growth", t.Markdown())
}

func chosenShapes() (shapes []stress.Shape, err error) {
	if len(*only) == 0 {
		return stress.Shapes(), nil
	}
	for _, name := range *only {
		if name == "targets" {
			continue
		}
		shape, err := lookup(name)
		if err != nil {
			return nil, err
		}
		shapes = append(shapes, shape)
	}
	return shapes, nil
}

func growth(ctx context.Context, imp string, shape stress.Shape, size int) ([]string, error) {
	smaller, bytes, err := save(shape, size)
	if err != nil {
		return nil, err
	}
	defer os.Remove(smaller)
	larger, _, err := save(shape, 10*size)
	if err != nil {
		return nil, err
	}
	defer os.Remove(larger)
	usages, err := best(ctx, *rounds, []string{imp, "run", smaller}, []string{imp, "run", larger})
	if err != nil {
		return nil, err
	}
	one, ten := usages[0], usages[1]
	return []string{
		shape.Name, table.Count(int64(size)) + " " + shape.Unit, megabytes(bytes), table.Duration(one.CPU), megabytes(one.Peak),
		ratio(ten.CPU, one.CPU) + "×", ratio(ten.Peak, one.Peak) + "×",
	}, nil
}

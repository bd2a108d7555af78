package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"

	"impvm/bench/internal/rig"
	"impvm/bench/internal/stress"
	"impvm/internal/render/table"
)

const mixedLines = 300_000

// reportTargets compares imp with Lua on a large program, and with an empty Go program on a tiny one.
func reportTargets(ctx context.Context, imp string) error {
	t := table.New("<measure", "imp", "<against", "", "ratio")
	if _, err := exec.LookPath("lua5.4"); err != nil {
		fmt.Fprintln(os.Stderr, "skipping lua:", err)
	} else if err := againstLua(ctx, imp, t); err != nil {
		return err
	}
	if err := startUp(ctx, imp, t); err != nil {
		return err
	}
	return rig.Publish(*document, "targets", t.Markdown())
}

func againstLua(ctx context.Context, imp string, t *table.Table) error {
	source, bytes, err := save(stress.Mixed(), mixedLines / *divide)
	if err != nil {
		return err
	}
	twin, _, err := save(stress.MixedLua(), mixedLines / *divide)
	if err != nil {
		return err
	}
	built := source + ".impc"
	if _, err := rig.Execute(ctx, "", imp, "build", source, "-o", built); err != nil {
		return err
	}
	usages, err := best(ctx, *rounds, []string{imp, "run", source}, []string{"lua5.4", twin}, []string{imp, "run", built},
		[]string{"lua5.4", "-e", fmt.Sprintf("assert(loadfile(%q))", twin)})
	if err != nil {
		return err
	}
	ours, lua, oursBuilt, luaCompile := usages[0], usages[1], usages[2], usages[3]
	if ours.Answer != lua.Answer || oursBuilt.Answer != lua.Answer {
		return fmt.Errorf("the mixed program prints %s, or %s once built, but its twin prints %s", ours.Answer, oursBuilt.Answer, lua.Answer)
	}
	t.Add("CPU time from source to result", table.Duration(ours.CPU), "Lua 5.4", table.Duration(lua.CPU), ratio(ours.CPU, lua.CPU))
	t.Add("peak memory", megabytes(ours.Peak), "the source's size", megabytes(bytes), ratio(ours.Peak, bytes))
	t.Add("loading and running the built file", table.Duration(oursBuilt.Wall), "Lua 5.4 only compiling", table.Duration(luaCompile.Wall),
		ratio(oursBuilt.Wall, luaCompile.Wall))
	return nil
}

func startUp(ctx context.Context, imp string, t *table.Table) error {
	empty, err := rig.Build("bench/cmd/scale/empty")
	if err != nil {
		return err
	}
	usages, err := best(ctx, 100**rounds, []string{imp, "run", "-e", "x := 6 * 7"}, []string{empty})
	if err != nil {
		return err
	}
	ours, theirs := usages[0].Wall, usages[1].Wall
	t.Add("a one-line program", table.Duration(ours), "an empty Go program", table.Duration(theirs), ratio(ours, theirs))
	return nil
}

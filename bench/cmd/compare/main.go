// Compare times imp against other languages, and prints Markdown tables. It is `make bench`.
//
//	go run ./bench/cmd/compare                                   # everything: a quarter of an hour
//	go run ./bench/cmd/compare -p suite -c vm,lua -r 2           # ten seconds
//	go run ./bench/cmd/compare -p gcd,sieve -c jit,luajit,gcc
//	go run ./bench/cmd/compare --passes                          # what each optimizer pass is worth
package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"impvm/bench/internal/rig"
	"impvm/internal/measure/benchmark"
)

var (
	programs    = pflag.StringSliceP("programs", "p", []string{"all"}, "names, or the groups suite, more, long, example, large, chains, shapes or all")
	contestants = pflag.StringSliceP("contestants", "c", nil, "peers, or engines such as vm-O1; the default is all peers, vm, jit and smc")
	rounds      = pflag.IntP("rounds", "r", 3, "take the best of this many rounds")
	budget      = pflag.Duration("budget", 2*time.Second, "start no more rounds for a contestant that has spent this on a program")
	size        = pflag.String("size", "", "full, medium or small; the default is full, but medium with --passes")
	passes      = pflag.Bool("passes", false, "time the VM with each pass switched off, in place of the peers")
	document    = pflag.String("update", "", "also write the tables into this Markdown `file`")
	readme      = pflag.String("headline", "", "also write the table of means into this Markdown `file`")
	place       = pflag.String("place", "peers", "the name of the marked place in that file")
)

func main() {
	pflag.Parse()
	rig.Main(run)
}

func run(ctx context.Context) error {
	measure, chosenSize := comparePeers, benchmark.Full
	if *passes {
		measure, chosenSize, *place = weighPasses, benchmark.Medium, "passes"
	}
	if *size != "" {
		chosenSize = benchmark.Size(*size)
	}
	if !slices.Contains(benchmark.Sizes(), chosenSize) || *rounds < 1 || pflag.NArg() > 0 {
		return fmt.Errorf("bad usage; the flags are\n%s", pflag.CommandLine.FlagUsages())
	}
	catalog := benchmark.Catalog(chosenSize)
	if chosenSize == benchmark.Full && !*passes {
		catalog = append(catalog, largeBenchmarks()...)
	}
	benchmarks, err := benchmark.Select(catalog, *programs)
	if err != nil {
		return err
	}
	report, err := measure(ctx, benchmarks)
	if err != nil {
		return err
	}
	return rig.Publish(*document, *place, report)
}

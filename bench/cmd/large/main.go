// Large prints a large program that runs for long, in IMP or as a twin.
//
//	go run ./bench/cmd/large tape 10000 imp > tape.imp; echo 9000 | imp run tape.imp
package main

import (
	"fmt"
	"os"
	"strconv"

	"impvm/bench/internal/workload"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintf(os.Stderr, "large: %v\nusage: large SHAPE SIZE imp|lua|c|js [SEED]\n", err)
		os.Exit(2)
	}
}

func run(args []string) error {
	if len(args) == 3 {
		args = append(args, "0")
	}
	if len(args) != 4 {
		return fmt.Errorf("it takes 3 or 4 arguments")
	}
	size, err := strconv.Atoi(args[1])
	if err != nil {
		return err
	}
	seed, err := strconv.ParseUint(args[3], 10, 32)
	if err != nil {
		return err
	}
	text, err := workload.Generate(args[0], size, args[2], uint32(seed))
	if err != nil {
		return err
	}
	_, err = fmt.Print(text)
	return err
}

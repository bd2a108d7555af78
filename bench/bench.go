// Package bench holds the benchmark programs that are built into the imp command.
//
// Beside them are their twins in other languages, the commands that time them (cmd/compare) and that measure large
// programs (cmd/scale), and Go benchmarks of each stage. docs/performance.md has the method and the figures.
package bench

import "embed"

// Files holds programs/NAME.imp, and programs.txt, which lists each program's inputs and answers.
//
//go:embed programs programs.txt
var Files embed.FS

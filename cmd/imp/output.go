package main

import (
	"os"

	"impvm/internal/sys/atomicfile"
)

// standardOutput is what a flag takes in place of a file's name.
const standardOutput = "-"

// checkOutput refuses, before any work, a place where a flag's binary output would do harm.
func checkOutput(flag, path string, programs []string) error {
	if path == "" {
		return nil
	}
	if path == standardOutput && isTerminal(os.Stdout) {
		return usagef("%s writes no text, so it does not write to a terminal", flag)
	}
	target, err := os.Stat(path)
	if err != nil || !target.Mode().IsRegular() {
		return nil
	}
	for _, program := range programs {
		if source, _ := os.Stat(program); os.SameFile(source, target) {
			return usagef("%s %s would overwrite the program", flag, path)
		}
	}
	return nil
}

func saveOutput(path string, data []byte) error {
	if path == standardOutput {
		_, err := os.Stdout.Write(data)
		return err
	}
	return atomicfile.Output(path, data)
}

// A statusLine shows progress on a terminal, on a line that is written over.
type statusLine struct{ visible bool }

func newStatusLine() statusLine {
	return statusLine{isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb"}
}

func (s statusLine) show(text string) {
	if s.visible {
		os.Stderr.WriteString("\r\x1b[K" + text)
	}
}

package main

import (
	"bytes"
	"cmp"
	"runtime"
	"runtime/pprof"
	"strings"

	"github.com/spf13/pflag"
)

// selfProfiles are the Go profiles of imp itself, which every command can write.
type selfProfiles struct{ cpu, memory string }

func addSelfProfileFlags(flags *pflag.FlagSet) *selfProfiles {
	p := new(selfProfiles)
	flags.StringVar(&p.cpu, "cpuprofile", "", "write a Go CPU profile of imp itself to `FILE`")
	flags.StringVar(&p.memory, "memprofile", "", "write a Go allocation profile of imp itself to `FILE`")
	return p
}

// countSelfProfileArgs returns how many of args, from the first on, are these flags, which may precede the command.
func countSelfProfileArgs(args []string) (count int) {
	for count < len(args) {
		name, _, hasValue := strings.Cut(args[count], "=")
		if name != "--cpuprofile" && name != "--memprofile" {
			break
		}
		count++
		if !hasValue {
			count++
		}
	}
	return count
}

// around does the work, and writes the profiles however it ends.
func (p *selfProfiles) around(operands []string, work func() error) error {
	if err := cmp.Or(checkOutput("--cpuprofile", p.cpu, operands), checkOutput("--memprofile", p.memory, operands)); err != nil {
		return err
	}
	if p.memory == "" {
		runtime.MemProfileRate = 0 // linking the profiler turns sampling on
	}
	var cpu bytes.Buffer
	if p.cpu != "" {
		if err := pprof.StartCPUProfile(&cpu); err != nil {
			return err
		}
	}
	err := work()
	saveErr := cmp.Or(p.saveCPU(&cpu), p.saveMemory())
	if err != nil && saveErr != nil {
		conclude(saveErr, "", false)
	}
	return cmp.Or(err, saveErr)
}

func (p *selfProfiles) saveCPU(profile *bytes.Buffer) error {
	if p.cpu == "" {
		return nil
	}
	pprof.StopCPUProfile()
	return saveOutput(p.cpu, profile.Bytes())
}

func (p *selfProfiles) saveMemory() error {
	if p.memory == "" {
		return nil
	}
	runtime.GC() // the profile is as of the last collection
	var profile bytes.Buffer
	if err := pprof.Lookup("allocs").WriteTo(&profile, 0); err != nil {
		return err
	}
	return saveOutput(p.memory, profile.Bytes())
}

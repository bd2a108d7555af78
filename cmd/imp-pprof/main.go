// Imp-pprof is pprof, for `imp profile --http` and for users who have no Go toolchain. It takes pprof's own
// flags, and reads the profile named "-" from standard input.
//
// It is a command of its own because linking pprof's driver would slow every start of imp.
package main

import (
	"fmt"
	"os"
	"time"

	"github.com/google/pprof/driver"
	"github.com/google/pprof/profile"
)

func main() {
	if err := driver.PProf(&driver.Options{Fetch: files{}}); err != nil {
		fmt.Fprintln(os.Stderr, "imp-pprof:", err)
		os.Exit(2)
	}
}

// files fetches from files alone: pprof itself takes a name that it cannot open for a host on the network.
type files struct{}

func (files) Fetch(name string, _, _ time.Duration) (p *profile.Profile, url string, err error) {
	file := os.Stdin
	if name != "-" {
		file, err = os.Open(name)
		if err != nil {
			return nil, "", err
		}
		defer file.Close()
	}
	p, err = profile.Parse(file)
	return p, "", err
}

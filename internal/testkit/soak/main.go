// Soak checks many random programs on every engine, and prints a shrunk program for each disagreement.
//
//	go run ./internal/testkit/soak -n 100000
//	go run ./internal/testkit/soak --first 4711 -n 1 -j 1 --show
package main

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/spf13/pflag"

	"impvm/internal/diag"
	"impvm/internal/testkit/crosscheck"
)

var (
	count       = pflag.Uint64P("programs", "n", 100_000, "compare this many programs, not counting those that meet a limit")
	first       = pflag.Uint64("first", 1, "the first seed")
	only        = pflag.String("engines", "", "only the engines whose names match this `regexp`, such as 'vm-O2|jit'")
	workers     = pflag.IntP("jobs", "j", runtime.GOMAXPROCS(0), "programs at a time")
	maxFindings = pflag.Int("findings", 3, "stop after this many disagreements")
	all         = pflag.Bool("all", false, "run every engine on every program; otherwise those below -O2 take turns")
	profile     = pflag.String("cpuprofile", "", "write a CPU profile to this `file`")
	show        = pflag.Bool("show", false, "print each program before it runs")
)

type soak struct {
	wanted *regexp.Regexp
	seeds  atomic.Uint64 // handed out so far

	sync.Mutex
	endings  map[diag.Kind]int
	compared uint64
	findings int
}

func main() {
	pflag.Parse()
	debug.SetGCPercent(2000) // almost nothing is live, so the collector would otherwise run without a pause
	wanted, err := regexp.Compile(*only)
	s := &soak{wanted: wanted, endings: map[diag.Kind]int{}}
	if err != nil || len(s.names()) == 0 || *workers < 1 {
		fmt.Fprint(os.Stderr, "soak: there is no engine or job to run; the flags are\n", pflag.CommandLine.FlagUsages())
		os.Exit(2)
	}
	stopProfile := startProfile()
	var group sync.WaitGroup
	for range *workers {
		group.Go(s.work)
	}
	group.Wait()
	stopProfile()
	fmt.Printf("%d programs compared with smc on %s: %d findings\n", s.compared, strings.Join(s.names(), ", "), s.findings)
	for _, ending := range slices.Sorted(maps.Keys(s.endings)) {
		fmt.Printf("%8d %s\n", s.endings[ending], ending)
	}
	if s.findings > 0 {
		os.Exit(1)
	}
}

func startProfile() (stop func()) {
	if *profile == "" {
		return func() {}
	}
	file, err := os.Create(*profile)
	if err == nil {
		err = pprof.StartCPUProfile(file)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "soak:", err)
		os.Exit(2)
	}
	return pprof.StopCPUProfile
}

func (s *soak) contenders(seed uint64) []crosscheck.Contender {
	choose := crosscheck.ContendersInTurn
	if *all || *only != "" {
		choose = crosscheck.Contenders
	}
	return slices.DeleteFunc(choose(seed), func(c crosscheck.Contender) bool { return !s.wanted.MatchString(c.Name) })
}

// names lists the contenders that some seed picks, with one name for all that leave out a pass.
func (s *soak) names() (names []string) {
	const enoughSeeds = 500
	pass := regexp.MustCompile("without-.*")
	for seed := range uint64(enoughSeeds) {
		for _, c := range s.contenders(seed) {
			names = append(names, pass.ReplaceAllString(c.Name, "without-a-pass"))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (s *soak) work() {
	for more := true; more; {
		seed := *first + s.seeds.Add(1) - 1
		p := crosscheck.Sample(seed)
		if *show {
			fmt.Printf("seed %d:\n%s\n", seed, p)
		}
		verdict, finding := crosscheck.Check(p, s.contenders(seed)), ""
		if verdict.Ending == crosscheck.Rejected {
			finding = "the program does not compile: " + verdict.Want
		} else if verdict.Dissenter != nil {
			finding = crosscheck.Explain(p, verdict)
		}
		more = s.record(seed, verdict.Ending, finding)
	}
}

// record reports whether to go on.
func (s *soak) record(seed uint64, ending diag.Kind, finding string) bool {
	s.Lock()
	defer s.Unlock()
	if finding != "" {
		s.findings++
		fmt.Printf("seed %d: %s\n", seed, finding)
	}
	s.endings[ending]++
	if ending != diag.Limit && ending != crosscheck.Rejected {
		s.compared++
		if s.compared%10_000 == 0 {
			fmt.Fprintf(os.Stderr, "%d programs, up to seed %d\n", s.compared, seed)
		}
	}
	return s.compared < *count && s.findings < *maxFindings
}

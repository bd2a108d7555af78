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
	all         = pflag.Bool("all", false, "run every engine on every program; otherwise the costly ones take turns")
	profile     = pflag.String("cpuprofile", "", "write a CPU profile to this `file`")
	show        = pflag.Bool("show", false, "print each program before it runs")
)

type soak struct {
	wanted *regexp.Regexp
	seeds  atomic.Uint64 // handed out so far

	sync.Mutex
	endings  map[diag.Kind]int
	runs     map[string]int // by contender
	compared uint64
	findings int
}

func main() {
	pflag.Parse()
	debug.SetGCPercent(800) // almost nothing is live, so the collector would otherwise run without a pause
	wanted, err := regexp.Compile(*only)
	s := &soak{wanted: wanted, endings: map[diag.Kind]int{}, runs: map[string]int{}}
	if err != nil || !s.hasContenders() || *workers < 1 {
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
	fmt.Printf("%d programs compared with smc: %d findings\nThey ran on:\n", s.compared, s.findings)
	printCounts(s.runs)
	fmt.Println("Their endings:")
	printCounts(s.endings)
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
	choose := crosscheck.FewContenders
	if *all || *only != "" {
		choose = crosscheck.Contenders
	}
	return slices.DeleteFunc(choose(seed), func(c crosscheck.Contender) bool { return !s.wanted.MatchString(c.Name) })
}

// hasContenders reports whether some seed picks a contender that is wanted.
func (s *soak) hasContenders() bool {
	const enoughSeeds = 500
	for seed := range uint64(enoughSeeds) {
		if len(s.contenders(seed)) > 0 {
			return true
		}
	}
	return false
}

// variant matches the part of a contender's name that the summary leaves out.
var variant = regexp.MustCompile(`\{.*|-asserted|(-without)-.*`)

func printCounts[K ~string](counts map[K]int) {
	for _, key := range slices.Sorted(maps.Keys(counts)) {
		fmt.Printf("%8d %s\n", counts[key], key)
	}
}

func (s *soak) work() {
	for more := true; more; {
		seed := *first + s.seeds.Add(1) - 1
		p := crosscheck.Sample(seed)
		if *show {
			fmt.Printf("seed %d:\n%s\n", seed, p)
		}
		contenders := s.contenders(seed)
		verdict, finding := crosscheck.Check(p, contenders), ""
		if verdict.Ending == crosscheck.Rejected {
			finding = "the program does not compile: " + verdict.Want
		} else if verdict.Dissenter != nil {
			finding = crosscheck.Explain(p, verdict)
		}
		more = s.record(seed, contenders, verdict.Ending, finding)
	}
}

// record reports whether to go on.
func (s *soak) record(seed uint64, contenders []crosscheck.Contender, ending diag.Kind, finding string) bool {
	s.Lock()
	defer s.Unlock()
	if finding != "" {
		s.findings++
		fmt.Printf("seed %d: %s\n", seed, finding)
	}
	s.endings[ending]++
	if ending != diag.Limit && ending != crosscheck.Rejected {
		s.compared++
		for _, c := range contenders {
			s.runs[variant.ReplaceAllString(c.Name, "$1")]++
		}
		if s.compared%10_000 == 0 {
			fmt.Fprintf(os.Stderr, "%d programs, up to seed %d\n", s.compared, seed)
		}
	}
	return s.compared < *count && s.findings < *maxFindings
}

package jit

import (
	"math"

	"impvm/vm/internal/jit/lir"
)

// A Policy says when to compile.
type Policy uint8

const (
	WhenHot      Policy = iota // baseline code once the VM has spent long enough in some code, optimized code for the hottest
	AtOnce                     // optimized code as soon as it is reached, for the values found there
	Conservative               // as AtOnce, but assuming nothing of those values
	BaselineOnly               // baseline code as soon as it is reached, and no other
	Hasty                      // as WhenHot with tiny regions and thresholds, so that a short run mixes all tiers

	// One of these may be added, for the lir.Checks of the same name.

	Verified Policy = 1 << 6
	Asserted Policy = 1 << 7
)

func (p Policy) split() (when Policy, checks lir.Checks) {
	switch {
	case p&Asserted != 0:
		checks = lir.Asserted
	case p&Verified != 0:
		checks = lir.Verified
	}
	return p &^ (Verified | Asserted), checks
}

// thresholds are the numbers behind a Policy. They count instructions, so that every run of a program decides alike.
type thresholds struct {
	regionWords      int   // about the size of a chunk, and of the regions into which a large procedure is cut
	largestOptimized int64 // in words, of a procedure that is promoted whole; a loop may have half as many
	shortestRest     int64 // 0 if the tier never rests
	longestShare     int64 // of fuel that native code gets at once, which is how often it is sampled
	probeSteps       int64 // for which a loop has to run at a time, if it is to be worth its own region
	watchedSteps     int
	superblockBytes  int // of machine code, at which all is dropped, since evicted superblocks leave theirs behind

	// The heat at which so many words are compiled.
	baseline   func(words int64) int64
	optimize   func(words, allHeat int64) int64
	reoptimize func(words int64) int64
	split      func(words int64) int64 // further heat, for cutting a loop out of them
	superblock func(steps int) int64
}

const regionWords, superblockBytes = 1 << 12, 4 << 20

func (p Policy) thresholds() thresholds {
	perWord := func(n int64) func(int64) int64 { return func(words int64) int64 { return n * words } }
	eager := thresholds{regionWords: regionWords, longestShare: math.MaxInt64, baseline: perWord(0), reoptimize: perWord(0)}
	eager.superblock, eager.superblockBytes = func(int) int64 { return 0 }, superblockBytes
	switch p {
	case WhenHot:
		return thresholds{
			regionWords: regionWords, largestOptimized: 3000, longestShare: math.MaxInt64, probeSteps: 600, watchedSteps: 400,
			shortestRest: 2039, // a prime, so that rests do not keep ending at the same place in a loop
			baseline:     baselinePrice, optimize: optimizePrice, reoptimize: reoptimizePrice, split: perWord(1000),
			superblock: func(steps int) int64 { return 4000 + 400*int64(steps) }, superblockBytes: superblockBytes,
		}
	case Hasty:
		return thresholds{
			regionWords: 40, largestOptimized: 70, longestShare: 37, probeSteps: 3, watchedSteps: 10, shortestRest: 7,
			baseline: perWord(1), optimize: func(words, _ int64) int64 { return 3 * words }, reoptimize: perWord(1), split: perWord(0),
			superblockBytes: 40_000,
			superblock:      func(steps int) int64 { return 20 * int64(steps%4/3) }, // so that some meet others that have no code
		}
	case AtOnce, Conservative:
		eager.optimize = func(_, _ int64) int64 { return 0 }
	case BaselineOnly:
		eager.optimize = func(_, _ int64) int64 { return math.MaxInt64 }
	default:
		panic("jit: unknown policy")
	}
	return eager
}

// baselinePrice is a third of what compiling takes, since code that has run that often is likely to run much longer.
func baselinePrice(words int64) int64 { return 12_000 + 8*words }

// optimizePrice is about the heat at which the gain would have paid for compiling. It is far less for a region that
// has a good share of all the heat so far, since there are few such and little is at stake.
func optimizePrice(words, allHeat int64) int64 {
	return reoptimizePrice(words) + min(25_000*words, max(6*words*words, allHeat/16))
}

// reoptimizePrice counts instructions on the VM, which runs what stale code refuses. For a small region it is less
// than compiling takes. For a large one it is several times as much, so that little is lost if the run then ends.
func reoptimizePrice(words int64) int64 { return 30_000 + 150*words + min(words, 3000)*words }

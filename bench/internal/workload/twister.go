package workload

import "math/bits"

// A twister is Matsumoto and Nishimura's MT19937, seeded and drawn from as Python does it. A seed so names the
// same program here as in generators written in Python, and their figures can be compared with ours.
type twister struct {
	state [stateWords]uint32
	next  int
}

const stateWords, middleWord = 624, 397

func newTwister(seed uint32) *twister {
	t := &twister{}
	s := &t.state
	spread := func(i int) uint32 { return s[i-1] ^ s[i-1]>>30 }
	s[0] = 19650218
	for i := 1; i < stateWords; i++ {
		s[i] = 1812433253*spread(i) + uint32(i)
	}
	for round, i := 0, 1; round < 2*stateWords-1; round++ {
		if round < stateWords {
			s[i] = (s[i] ^ spread(i)*1664525) + seed
		} else {
			s[i] = (s[i] ^ spread(i)*1566083941) - uint32(i)
		}
		i++
		if i == stateWords {
			s[0], i = s[stateWords-1], 1
		}
	}
	s[0] = 1 << 31
	return t
}

func (t *twister) word() uint32 {
	s, i := &t.state, t.next
	t.next = (i + 1) % stateWords
	y := s[i]&(1<<31) | s[t.next]&^(1<<31)
	s[i] = s[(i+middleWord)%stateWords] ^ y>>1 ^ y&1*0x9908b0df
	y = s[i] ^ s[i]>>11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

// fraction returns a number from 0 up to 1.
func (t *twister) fraction() float64 {
	return float64(uint64(t.word()>>5)<<26+uint64(t.word()>>6)) / (1 << 53)
}

// below returns a number from 0 to n - 1.
func (t *twister) below(n int) int {
	for {
		if x := int(t.word() >> (32 - bits.Len(uint(n)))); x < n {
			return x
		}
	}
}

// between returns a number from low to high.
func (t *twister) between(low, high int) int { return low + t.below(high-low+1) }

func choose[T any](t *twister, among ...T) T { return among[t.below(len(among))] }

// sample returns count different items, and shuffles the rest.
func sample[T any](t *twister, count int, among ...T) (chosen []T) {
	for left := len(among); len(chosen) < count; left-- {
		i := t.below(left)
		chosen, among[i] = append(chosen, among[i]), among[left-1]
	}
	return chosen
}

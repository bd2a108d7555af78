package syntax

// largestSlab is the number of nodes allocated at once in a large program.
const largestSlab = 1024

// A slab is an arena. It hands out nodes from arrays that double in size, so that a small program allocates
// little and a large one seldom.
type slab[T any] struct {
	nodes []T
	used  int
}

func (s *slab[T]) new() *T {
	if s.used == len(s.nodes) {
		s.grow(1)
	}
	s.used++
	return &s.nodes[s.used-1]
}

func (s *slab[T]) add(node T) *T {
	p := s.new()
	*p = node
	return p
}

// clone returns a copy of nodes with no spare capacity.
func (s *slab[T]) clone(nodes []T) []T {
	if len(s.nodes)-s.used < len(nodes) {
		s.grow(len(nodes))
	}
	start := s.used
	s.used += copy(s.nodes[start:], nodes)
	return s.nodes[start:s.used:s.used]
}

func (s *slab[T]) grow(least int) {
	s.nodes, s.used = make([]T, max(least, min(2*len(s.nodes)+4, largestSlab))), 0
}

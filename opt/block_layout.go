package opt

import "impvm/internal/ssa"

// Block placement: reverse postorder, but with each loop contiguous, so that the paths that stay in it fall through.
//
//	header, exit, body   =>   header, body, exit
func layOutBlocks(f *ssa.Func) {
	members := map[*ssa.Loop][]*ssa.Block{} // a loop's own blocks, and the headers of the loops just inside it
	for _, b := range f.Order {
		members[b.Loop] = append(members[b.Loop], b)
		if b.IsHeader() {
			members[b.Loop.Parent] = append(members[b.Loop.Parent], b)
		}
	}
	f.Blocks = f.Blocks[:0]
	var place func(*ssa.Loop)
	place = func(loop *ssa.Loop) {
		for _, b := range members[loop] {
			if b.Loop == loop {
				f.Blocks = append(f.Blocks, b)
			} else {
				place(b.Loop)
			}
		}
	}
	place(nil)
}

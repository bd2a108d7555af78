package opt

import "impvm/internal/ssa"

// layOutBlocks puts the blocks in reverse postorder, but with each loop in one piece, so that the paths that
// stay in a loop fall through.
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

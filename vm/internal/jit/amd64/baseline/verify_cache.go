package baseline

import (
	"fmt"
	"slices"

	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
)

// The symbolic checker of the register cache, after Cranelift's for register allocation. It reads the finished
// machine code, and finds by forward data flow what each register is a copy of on all paths. At each step that must
// include what the compiler took it for.
//
//	mov rbx, [rbp+8]; mov [rbp+16], rbx; mov [rbp+8], rcx   =>   rbx: {slot 2}, rcx: {slot 1}

// The keys that only the checker needs.
const (
	resultKey = arrayKey + (iota+1)<<keyBits // a forwarded result
	tableKey                                 // the address of the table of arrays
	maskedKey                                // the handle in a slot, on its way to becoming an arrayKey
	scaledKey
)

// facts has the keys of each register. The slices are never changed in place.
type facts [16][]key

type cacheChecker struct {
	*Compiler
	machineCode
	marksAt map[int]*mark
	joins   map[int]*facts // by offset; nil until reached
	work    []int
}

func (c *Compiler) verifyCache(code machineCode) {
	k := cacheChecker{Compiler: c, machineCode: code, marksAt: map[int]*mark{}, joins: map[int]*facts{}}
	for i := range c.marks {
		if m := &c.marks[i]; m.size > 0 {
			k.marksAt[m.offset] = m
		}
		for _, label := range c.marks[i].cases {
			k.joins[c.asm.Offset(label)] = nil
		}
	}
	for _, in := range code {
		if in != nil && in.Target >= 0 {
			k.joins[in.Target] = nil
		}
	}
	for _, landing := range c.image.Landings {
		k.arrive(landing.Offset, new(facts))
	}
	for len(k.work) > 0 {
		offset := k.work[len(k.work)-1]
		k.work = k.work[:len(k.work)-1]
		k.follow(offset, *k.joins[offset])
	}
}

func (k *cacheChecker) arrive(offset int, f *facts) {
	known, changed := k.joins[offset], false
	if known == nil {
		known, changed = new(*f), true
	}
	for r, keys := range known {
		if isLost := func(x key) bool { return !slices.Contains(f[r], x) }; slices.ContainsFunc(keys, isLost) {
			known[r], changed = slices.DeleteFunc(slices.Clone(keys), isLost), true
		}
	}
	if changed {
		k.joins[offset], k.work = known, append(k.work, offset)
	}
}

// follow runs straight code up to the next join.
func (k *cacheChecker) follow(offset int, f facts) {
	var cases []x86.Label
	for {
		if m := k.marksAt[offset]; m != nil {
			f.check(m)
			cases = m.cases
		}
		in := k.machineCode[offset]
		f.apply(in)
		if in.Target >= 0 {
			k.arrive(in.Target, &f)
		}
		if !in.FallsThrough {
			break
		}
		offset += in.Size
		if _, isJoin := k.joins[offset]; isJoin {
			k.arrive(offset, &f)
			return
		}
	}
	for _, label := range cases {
		k.arrive(k.asm.Offset(label), &f)
	}
}

func (f *facts) check(m *mark) {
	require := func(line int, x key) {
		if !slices.Contains(f[amd64.Registers[line]], x) {
			panic(fmt.Sprintf("baseline: at %d, line %d of the cache is taken for %#x and holds %#x", m.pc, line, x, f[amd64.Registers[line]]))
		}
	}
	for line, x := range m.keys {
		if x != anonymous && m.lines[line].loaded {
			require(line, x)
		}
	}
	for _, result := range m.results {
		x := resultKey + key(result.index)
		if result.isNew {
			f.forget(x)
			f.add(amd64.Registers[result.line], x)
		}
		require(result.line, x)
	}
}

func (f *facts) add(r x86.Reg, x key) { f[r] = append(slices.Clip(f[r]), x) }

func (f *facts) forget(x key) {
	for r := range f {
		if i := slices.Index(f[r], x); i >= 0 {
			f[r] = slices.Concat(f[r][:i], f[r][i+1:])
		}
	}
}

// keyAt returns what memory holds at an address, or anonymous.
func (f *facts) keyAt(m x86.Mem) key {
	switch {
	case m.Scale != 0:
	case m.Base == amd64.FrameRegister:
		return slotKey + key(m.Disp/8)
	case m == amd64.Context.Globals:
		return globalsKey
	case m == amd64.Context.Arrays:
		return tableKey
	case slices.Contains(f[m.Base], globalsKey):
		return globalKey + key(m.Disp/8)
	case slices.Contains(f[m.Base], tableKey) && int(m.Disp)%amd64.ArrayEntrySize == amd64.ArrayElements:
		return elementsKey + key(int(m.Disp)/amd64.ArrayEntrySize)
	}
	return anonymous
}

func (f *facts) apply(in *x86.Decoded) {
	if to, ok := in.To.(x86.Mem); ok && in.Writes {
		f.store(f.keyAt(to), in)
		return
	}
	result := f.resultOf(in)
	for r := range f {
		if in.Clobbers>>r&1 != 0 {
			f[r] = result
		}
	}
}

func (f *facts) store(to key, in *x86.Decoded) {
	if to == anonymous {
		return
	}
	f.forget(to)
	if to.kind() == slotKey {
		f.forget(arrayKey + key(to.number()))
	}
	if r, ok := in.From.(x86.Reg); ok && in.IsCopy {
		f.add(r, to)
	}
}

func (f *facts) resultOf(in *x86.Decoded) (keys []key) {
	to, ok := in.To.(x86.Reg)
	if !ok || !in.Writes {
		return nil
	}
	switch from := in.From.(type) {
	case x86.Reg:
		if in.IsCopy {
			return f[from]
		}
	case x86.Mem:
		if in.IsCopy {
			return []key{f.keyAt(from)}
		}
	}
	// The three instructions of amd64.LocateArray.
	for _, x := range f[to] {
		switch {
		case x.kind() == slotKey && in.From == amd64.Context.HandleMask:
			keys = append(keys, maskedKey+key(x.number()))
		case x.kind() == maskedKey && in.From == to:
			keys = append(keys, scaledKey+key(x.number()))
		case x.kind() == scaledKey && in.From == amd64.Context.Arrays:
			keys = append(keys, arrayKey+key(x.number()))
		}
	}
	return keys
}

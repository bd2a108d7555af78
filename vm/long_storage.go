package vm

import (
	"math/big"

	"impvm/internal/num"
)

// A slot or element holds the num.Long behind its marker, and goes on holding it when it turns short. A copy
// shares the Long and counts as another holder. Arithmetic works in place when its result's slot is the only
// holder, and otherwise takes a Long that has none. So a copy costs the same at any length, and a steady loop
// allocates nothing.
//
// The count may be too high, for nobody tells it of an array that is dropped. That only delays reuse.

// long returns what slot holds.
func (m *machine) long(slot int) *num.Long {
	if slot < len(m.longs) && m.longs[slot] != nil {
		return m.longs[slot]
	}
	return m.newLong(slot)
}

func (m *machine) newLong(slot int) *num.Long {
	m.Pool.Hold(m.place(slot), m.Pool.Take())
	return m.longs[slot]
}

// place returns where slot keeps what it holds.
func (m *machine) place(slot int) **num.Long {
	if slot >= len(m.longs) {
		size := min(2*slot+1, len(m.slots))
		m.longs = append(m.longs, make([]*num.Long, size-len(m.longs))...)
		m.forgetSuperblocks()
	}
	return &m.longs[slot]
}

// writable returns a Long in which to compute slot's next value. The slot stays as it is until settle.
func (m *machine) writable(slot int) *num.Long {
	if slot < len(m.longs) && m.longs[slot] != nil && m.longs[slot].Holders == 1 {
		return m.longs[slot]
	}
	return m.Pool.Take()
}

// settle makes z the value of slot.
func (m *machine) settle(slot int, z *num.Long) {
	if place := m.place(slot); *place != z {
		m.Pool.Hold(place, z)
	}
	m.slots[slot] = num.WordOf(&z.Int)
}

// constantLong returns a copy of n for a plan or a superblock to hold. A census does not count those, and so forgets
// them all.
func constantLong(n num.Int) *num.Long {
	long := &num.Long{Holders: 1}
	long.Set(n.Big())
	return long
}

// adoptLongs returns a copy of the longs of an array from an earlier run, which this run may change in place.
func adoptLongs(longs []*num.Long) []*num.Long {
	adopted, copies := make([]*num.Long, len(longs)), map[*num.Long]*num.Long{}
	for i, long := range longs {
		if long == nil {
			continue
		}
		if copies[long] == nil {
			copies[long] = &num.Long{Int: *new(big.Int).Set(&long.Int)}
		}
		adopted[i] = copies[long]
		adopted[i].Holders++
	}
	return adopted
}

// census returns the bytes in use, after dropping the storage that is only kept for reuse.
func (m *machine) census() int64 {
	m.Pool = num.Pool{}
	m.plans.forget()
	m.forgetSuperblocks()
	clear(m.longs[min(len(m.longs), m.base+int(m.program.ProcAt(m.pc).Frame)+m.frameRoom):])
	clear(m.arrays[m.usedArrays:])
	total := 8*int64(len(m.slots)+len(m.longs)+len(m.returns)) + arrayEntryBytes*int64(len(m.arrays))
	for _, array := range m.arrays[:m.usedArrays] {
		total += 8 * int64(cap(array.Words)+cap(array.Longs))
	}
	m.eachLong(func(long *num.Long) { long.Holders = 0 })
	m.eachLong(func(long *num.Long) {
		long.Holders++
		if long.Holders == 1 {
			total += num.BigBytes(&long.Int)
		}
	})
	return total
}

// eachLong visits the Long behind every marker, and drops those that are held without one.
func (m *machine) eachLong(visit func(*num.Long)) {
	scan := func(words []int64, longs []*num.Long) {
		for i, long := range longs {
			if long != nil && num.IsLong(words[i]) {
				visit(long)
			} else {
				longs[i] = nil
			}
		}
	}
	scan(m.slots, m.longs)
	for _, array := range m.arrays[:m.usedArrays] {
		scan(array.Words, array.Longs)
	}
}

package num

// A Pool counts the holders of Longs, and keeps a few that have none for reuse. The zero value is empty.
type Pool struct {
	Count int
	Longs [16]*Long
}

// Hold makes a slot's or an element's place hold x, and lets go of what it held.
func (p *Pool) Hold(place **Long, x *Long) {
	old := *place
	*place, x.Holders = x, x.Holders+1
	if old != nil {
		old.Holders--
		if old.Holders == 0 && p.Count < len(p.Longs) {
			p.Longs[p.Count], p.Count = old, p.Count+1
		}
	}
}

// Spare returns the Long that Take would, if one waits for reuse, and leaves it waiting.
func (p *Pool) Spare() *Long {
	if p.Count == 0 {
		return nil
	}
	return p.Longs[p.Count-1]
}

// Take returns a Long that has no holder.
func (p *Pool) Take() *Long {
	z := p.Spare()
	if z == nil {
		return new(Long)
	}
	p.Count--
	p.Longs[p.Count] = nil
	return z
}

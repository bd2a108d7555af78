package engine

import (
	"fmt"
	"time"
)

// Stats lists the time of each of a program's stages, its sizes, and the steps of its run if it took any.
func (p *Program) Stats(steps int64) string {
	var text []byte
	var total time.Duration
	for _, stage := range p.Stages {
		text = fmt.Appendf(text, "%-9s %12.3f ms\n", stage.Name, 1000*stage.Time.Seconds())
		total += stage.Time
	}
	text = fmt.Appendf(text, "%-9s %12.3f ms\n", "total", 1000*total.Seconds())
	text = fmt.Appendf(text, "%-9s %12d bytes\n", "source", len(p.Source.Text))
	if p.Code != nil {
		text = fmt.Appendf(text, "%-9s %12d bytes\n", "bytecode", p.Code.Size())
	}
	if steps > 0 {
		text = fmt.Appendf(text, "%-9s %12d\n", "steps", steps)
	}
	return string(text)
}

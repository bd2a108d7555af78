package source

// An Excerpt is the part of a program that a listing shows. The zero Excerpt is all of it.
type Excerpt struct {
	Proc        string // the name of a procedure, or TopLevel
	First, Last int    // lines; both are 0 or neither is
}

// TopLevel names the code outside procedures.
const TopLevel = "main"

// HasProc reports whether the excerpt takes anything from the named procedure.
func (e Excerpt) HasProc(name string) bool { return e.Proc == "" || e.Proc == name }

// HasLine reports whether a line is within the excerpt's lines.
func (e Excerpt) HasLine(line int) bool { return e.First == 0 || e.First <= line && line <= e.Last }

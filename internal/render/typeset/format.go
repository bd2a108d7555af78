package typeset

// A Format is a way to write a trace or a derivation, named as --format names it.
type Format string

const (
	FormatText  Format = "text"
	FormatJSON  Format = "json"
	FormatLaTeX Format = "latex"
	FormatDOT   Format = "dot"
)

// Widths, in columns.
const (
	TextWidth = 80   // when there is no terminal to ask
	JSONWidth = 1000 // of each phrase or stack
	MinWidth  = 50
	MaxWidth  = 100_000
)

module impvm/bench/gopeers

go 1.26.0

require (
	github.com/yuin/gopher-lua v1.1.2
	go.starlark.net v0.0.0-20261021141710-4f4267fb140d
)

require golang.org/x/sys v0.42.0 // indirect

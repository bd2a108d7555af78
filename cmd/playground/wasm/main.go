//go:build js && wasm

// Command wasm is the playground's compiler. It runs in a browser's worker, where it defines one function:
//
//	answer(method, request, write) → reply
//
// The request and the reply are JSON, and write takes a run's output as it comes.
package main

import (
	"syscall/js"

	"impvm/cmd/playground/internal/service"
)

func main() {
	compiler := new(service.Service)
	js.Global().Set("answer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		return string(compiler.Answer(args[0].String(), []byte(args[1].String()), callback{args[2]}))
	}))
	select {}
}

// A callback is a JavaScript function that takes text.
type callback struct{ function js.Value }

func (c callback) Write(text []byte) (int, error) {
	c.function.Invoke(string(text))
	return len(text), nil
}

package engine

import "impvm/frontend"

// Parse reads and checks a program.
func Parse(name string, data []byte, options frontend.Options) frontend.Result {
	return frontend.Parse(name, data, options)
}

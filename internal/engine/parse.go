package engine

import (
	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/source"
)

// Parse stands in for frontend.Parse until that exists.
func Parse(name string, data []byte, options frontend.Options) frontend.Result {
	return frontend.Result{Source: &source.File{Name: name}, Diagnostics: []*diag.Error{diag.Errorf(diag.Syntax, "there is no parser yet")}}
}

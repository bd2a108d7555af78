package engine

import (
	"io"

	"impvm/internal/diag"
	"impvm/internal/render/trace"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/smallstep"
	"impvm/semantics/smc"
)

// TracedKinds lists the engines that Tracer takes.
func TracedKinds() []Kind { return []Kind{SMC, Small, VM} }

// Tracer returns a machine that runs p once and writes its trace to out, and the writer that must be the run's output.
func Tracer(p *tree.Program, options Options, look trace.Options, out io.Writer) (Machine, io.Writer) {
	look.Source = options.Engine.Compiles()
	w := trace.NewWriter(out, p, look)
	return func(env *runenv.Env) *diag.Error {
		switch options.Engine {
		case SMC:
			return smc.Trace(p, env, w)
		case Small:
			return smallstep.Trace(p, env, w)
		}
		return traceVM(p, options, env, w)
	}, w
}

func traceVM(p *tree.Program, options Options, env *runenv.Env, w *trace.Writer) *diag.Error {
	options.Complete = true
	compiled := Prepare(p, options)
	if compiled.Err != nil {
		return compiled.Err
	}
	if options.Level > 0 {
		return compiled.Code.Trace(env, w, nil)
	}
	return compiled.Code.Trace(env, w, p)
}

// Mentioning returns p with a top-level variable for each of names that it lacks. What shows a memory through
// the program's variables then shows all that --set gave.
func Mentioning(p *tree.Program, names []string) *tree.Program {
	known := make(map[string]bool, len(p.Globals))
	for _, v := range p.Globals {
		known[v.Name] = true
	}
	wider := *p
	wider.Globals = p.Globals[:len(p.Globals):len(p.Globals)]
	for _, name := range names {
		if !known[name] {
			wider.Globals = append(wider.Globals, &tree.Var{Name: name, Index: int32(len(wider.Globals)), Global: true})
		}
	}
	return &wider
}

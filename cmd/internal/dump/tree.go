package dump

import (
	"bufio"

	"impvm/frontend"
	"impvm/internal/render/syntaxtree"
	"impvm/internal/source"
	"impvm/internal/tree"
)

func writeTree(out *bufio.Writer, p *tree.Program, options Options) error {
	if options.Excerpt != (source.Excerpt{}) {
		p = prune(p, options.Excerpt)
	}
	if p.Body == nil && len(p.Procs) == 0 {
		return ErrNothing
	}
	if !options.DOT {
		return frontend.WriteTree(out, p)
	}
	syntaxtree.WriteDOT(out, syntaxtree.Of(p))
	return nil
}

// prune returns a program of the excerpt's commands, which is only fit for listing. Its Body may be nil.
func prune(p *tree.Program, e source.Excerpt) *tree.Program {
	pruned := &tree.Program{Source: p.Source}
	for _, proc := range p.Procs {
		if body := commandsIn(proc.Body, p.Source, e); body != nil && e.HasProc(proc.Name) {
			part := *proc
			part.Body = body
			pruned.Procs = append(pruned.Procs, &part)
		}
	}
	switch {
	case !e.HasProc(source.TopLevel):
	case p.Result != nil:
		pruned.Body, pruned.Result = p.Body, p.Result
	default:
		pruned.Body = commandsIn(p.Body, p.Source, e)
	}
	return pruned
}

// commandsIn returns the outermost commands that start within the excerpt's lines, or nil.
func commandsIn(body tree.Cmd, file *source.File, e source.Excerpt) tree.Cmd {
	if e.First == 0 {
		return body
	}
	var found []tree.Cmd
	tree.Walk(body, func(node tree.Node) bool {
		switch n := node.(type) {
		case *tree.Seq, *tree.Block:
			return true
		case *tree.Skip: // it may stand for a missing else
		case tree.Cmd:
			if !e.HasLine(file.Line(n.Position())) {
				return true
			}
			found = append(found, n)
		}
		return false
	})
	switch len(found) {
	case 0:
		return nil
	case 1:
		return found[0]
	}
	return &tree.Seq{Cmds: found}
}

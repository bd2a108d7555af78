package frontend

import (
	"cmp"
	"slices"
	"strings"

	"impvm/frontend/internal/check"
	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/layout"
	"impvm/frontend/internal/notation"
	"impvm/frontend/internal/syntax"
	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// Parse reads and checks a program. It keeps no reference to data, and is safe to call from many goroutines.
func Parse(name string, data []byte, options Options) Result {
	r := newPipeline(name, options)
	if !r.scan(data) {
		return r.Result
	}
	unit := r.parse()
	if unit == nil {
		explainEncoding(data, r.Source, r.Diagnostics[0])
	}
	r.file = nil // so that the tokens can be collected
	r.check(unit)
	return r.Result
}

// A pipeline takes one file through the stages.
type pipeline struct {
	Result
	options          Options
	start            int // the offset of the new text, after that of earlier entries
	file             *token.File
	notation         notation.Notation
	errors, warnings diagnose.List // of the notation
	dereferences     []source.Pos
}

func newPipeline(name string, options Options) *pipeline {
	options.MaxSource = min(cmp.Or(max(options.MaxSource, 0), DefaultMaxSource), SourceCeiling)
	options.MaxNesting = min(cmp.Or(max(options.MaxNesting, 0), DefaultMaxNesting), NestingCeiling)
	return &pipeline{Result: Result{Source: &source.File{Name: name}}, options: options}
}

func (r *pipeline) refuse(e *diag.Error) bool {
	r.Diagnostics = []*diag.Error{e}
	return false
}

// scan decodes the file, splits it into tokens and finds its notation.
func (r *pipeline) scan(data []byte) bool {
	if len(data) > r.options.MaxSource {
		return r.refuse(r.tooLarge())
	}
	text, err := decode(data)
	if err != nil {
		return r.refuse(err)
	}
	earlier := r.earlierText()
	r.Source.Text = earlier + text
	if len(r.Source.Text) > SourceCeiling {
		return r.refuse(r.tooLarge())
	}
	r.start = len(earlier)
	return r.tokenize(r.options.Expr, token.OpeningSign(text)) ||
		r.refuse(diag.Errorf(diag.Limit, "the program has more than %d different names", token.MaxSymbols))
}

func (r *pipeline) tokenize(isResult bool, commentSign string) (ok bool) {
	r.file, ok = token.Scan(r.Source, r.start, commentSign)
	if ok {
		r.notation, r.errors, r.warnings = notation.Read(r.file, notation.Context{IsResult: isResult, IsName: r.isEarlierName})
		r.stateReadings()
	}
	return ok
}

func (r *pipeline) stateReadings() {
	r.Readings = r.notation.Readings()
	texts := make([]string, len(r.Readings))
	for i, reading := range r.Readings {
		texts[i] = reading.Text
	}
	r.Notation = strings.Join(texts, "; ")
}

func (r *pipeline) tooLarge() *diag.Error {
	e := diag.Errorf(diag.Limit, "the source is larger than the limit of %d bytes", r.options.MaxSource)
	if r.options.MaxSource < SourceCeiling {
		e.Hint = "raise the limit with --max-source"
	}
	return e
}

func (r *pipeline) earlierText() string {
	if r.options.Earlier == nil {
		return ""
	}
	text := r.options.Earlier.Source.Text
	if text != "" && !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	return text
}

func (r *pipeline) isEarlierName(word string) bool {
	earlier := r.options.Earlier
	return earlier != nil &&
		(slices.ContainsFunc(earlier.Globals, func(v *tree.Var) bool { return v.Name == word }) ||
			slices.ContainsFunc(earlier.Procs, func(p *tree.Proc) bool { return p.Name == word }))
}

// parse reads the file as commands or, failing that, as one expression. It returns nil after errors.
func (r *pipeline) parse() *syntax.Unit {
	if unit := r.parseSigns(); unit != nil {
		return unit
	}
	if r.options.Expr {
		return r.parseAs(true)
	}
	if unit := r.parseCommands(); unit != nil || !mayBeExpression(r.file) {
		return unit
	}
	asCommands := *r
	r.tokenize(true, r.file.CommentSign)
	unit := r.parseAs(true)
	// If both readings fail, the one that got further is probably the one that was meant.
	if unit == nil && (r.Diagnostics[0].Pos <= asCommands.Diagnostics[0].Pos || hasAssignmentLine(asCommands.file)) {
		*r = asCommands
	}
	return unit
}

// parseSigns reads "x <- 3", "--x" or "-- 3" as an expression, if that is the whole file. Otherwise those are
// commands or a comment, and it returns nil.
func (r *pipeline) parseSigns() *syntax.Unit {
	f := r.file
	operator := firstOperator(f)
	if f.CommentSign != "--" && !f.Kind(operator).IsSign() && !f.IsArrow(operator) || f.Count[token.Assign]+f.Count[token.Semicolon] > 0 {
		return nil
	}
	attempt := *r
	if !attempt.tokenize(true, strings.TrimPrefix(f.CommentSign, "--")) {
		return nil
	}
	unit := attempt.parseAs(true)
	if unit == nil {
		return nil
	}
	if f.IsArrow(operator) && operator > 0 && !r.options.Expr {
		unit.Warnings.Add(diag.Warning, f.Tokens[operator].Pos, "this `<-` looks like an assignment, but a file that is one expression compares with a negative").
			WithHint("write `:=` to assign, or `< -` to compare")
	}
	*r = attempt
	return unit
}

// firstOperator returns the index of the token after the word or the element that a file starts with.
func firstOperator(f *token.File) (at int) {
	for f.Kind(at) == token.LeftParen {
		at++
	}
	if f.Tokens[at].Symbol() == 0 {
		return at
	}
	at++
	for depth := 0; f.Kind(at) == token.LeftBracket || depth > 0 && f.Kind(at) != token.EOF; at++ {
		switch f.Kind(at) {
		case token.LeftBracket:
			depth++
		case token.RightBracket:
			depth--
		}
	}
	return at
}

// parseCommands tries a second time if an else may have been refused for the several commands before it.
func (r *pipeline) parseCommands() *syntax.Unit {
	unit := r.parseAs(false)
	if unit != nil || r.file.Count[token.Else]+r.file.Count[token.Elif] == 0 {
		return unit
	}
	pass := layout.Pass{File: r.file, Notation: r.notation, MaxNesting: r.options.MaxNesting}
	r.notation.LongBranches = pass.LongBranches()
	if len(r.notation.LongBranches) == 0 {
		return nil
	}
	return r.parseAs(false)
}

func (r *pipeline) parseAs(isResult bool) *syntax.Unit {
	unit, errors := syntax.Parse(r.file, r.notation, isResult, r.options.MaxNesting)
	all := diagnose.List{Errors: slices.Clone(r.errors.Errors)}
	for _, e := range errors {
		if e.Kind == diag.Limit && r.options.MaxNesting == NestingCeiling {
			e.Hint = ""
		}
		all.Insert(e)
	}
	r.Diagnostics = all.Shown()
	if len(r.Diagnostics) > 0 {
		return nil
	}
	for _, warning := range r.warnings.Errors {
		unit.Warnings.Insert(warning)
	}
	return unit
}

// mayBeExpression reports whether a file is free of the commonest signs of a command.
func mayBeExpression(f *token.File) bool {
	return f.Count[token.Assign]+f.Count[token.Semicolon]+f.Count[token.If]+f.Count[token.While]+
		f.Count[token.LeftBrace]+f.Count[token.Print] == 0
}

// hasAssignmentLine reports whether a line starts with "name =".
func hasAssignmentLine(f *token.File) bool {
	for i, t := range f.Tokens {
		if t.StartsLine() && t.Kind() == token.Name && f.Tokens[i+1].Kind() == token.Equals {
			return true
		}
	}
	return false
}

func (r *pipeline) check(unit *syntax.Unit) {
	if unit == nil {
		return
	}
	checked := check.Unit(unit, r.Source, check.Options{
		Strict: r.options.Strict, Preset: r.options.Preset, Earlier: r.options.Earlier, NoMain: r.options.NoMain,
	})
	r.Program, r.Diagnostics, r.dereferences = checked.Program, checked.Diagnostics, checked.Dereferences
	r.notation.Dereferences, r.notation.CallsMain, r.notation.IsResult = len(r.dereferences) > 0, checked.CallsMain, unit.Result != nil
	r.stateReadings()
}

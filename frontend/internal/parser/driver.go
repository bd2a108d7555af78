// Package parser is generated from grammar/ImpParser.g4, but for this file.
//
// The generated rules make every decision. The Driver that they embed stands in for the parts of ANTLR's run time
// that a grammar with one token of lookahead does not need: it loads no prediction tables, allocates nothing for a
// token or a rule, and builds no parse tree. It keeps the tokens that the open rules have matched on a stack, and
// hands each rule's tokens to a Builder as the rule ends.
package parser

import (
	"iter"

	"github.com/antlr4-go/antlr/v4"

	"impvm/frontend/internal/token"
)

// A Rule is one of the ImpParserRULE constants.
type Rule int

// A Builder hears of what the parser finds.
type Builder interface {
	// Reduce is told of a rule that has ended, with the tokens that it matched itself and those that its inner
	// rules left. It returns how many of them, from the first, to leave for the rule outside.
	Reduce(rule Rule, matched []token.Token) (kept int)

	// Reject is told of a syntax error, and reports whether to look for more.
	Reject(Mismatch) bool

	// Abandon is told, in place of Reduce, of each rule from the one with an error out to its command.
	Abandon(matched []token.Token)
}

// A Mismatch is a token that the grammar does not allow.
type Mismatch struct {
	Rule, Outer Rule          // the innermost open rule and the one around it
	Matched     []token.Token // by Rule, so far
	Expected    token.Kind    // if only one kind would do; otherwise EOF
	Found       token.Token
}

// Parse reads a program, or if result is set one expression.
func Parse(batches iter.Seq[[]token.Token], result bool, builder Builder) {
	refill, stop := iter.Pull(batches)
	defer stop()
	p := new(ImpParser)
	p.Driver = Driver{BaseParser: antlr.NewBaseParser(nil), rules: p, builder: builder, refill: refill}
	p.recovery.driver = &p.Driver
	p.advance()
	if result {
		p.Result()
	} else {
		p.Program()
	}
}

// Driver is the generated parser's superclass.
type Driver struct {
	*antlr.BaseParser
	rules   *ImpParser
	builder Builder

	refill   func() ([]token.Token, bool)
	batch    []token.Token
	taken    int // of batch
	next     token.Token
	stream   stream
	recovery recovery

	open    []frame
	matched []token.Token
}

// A frame is an open rule.
type frame struct {
	rule      Rule
	start     int // of its tokens in matched
	abandoned bool
}

func (d *Driver) advance() {
	if d.taken >= len(d.batch) {
		d.nextBatch()
	}
	d.next = d.batch[d.taken]
	d.taken++
	d.stream.lookahead = int(d.next.Kind())
	if d.stream.lookahead == int(token.EOF) {
		d.stream.lookahead = antlr.TokenEOF
	}
}

func (d *Driver) nextBatch() {
	d.batch, _ = d.refill()
	d.taken = 0
	if len(d.batch) == 0 {
		d.batch = []token.Token{d.next.As(token.EOF)}
	}
}

// Match takes the next token, which must be of the given kind.
func (d *Driver) Match(kind int) antlr.Token {
	if d.stream.lookahead != kind {
		d.fail(token.Kind(max(kind, 0)))
		return nil
	}
	return d.Consume()
}

// Consume takes the next token.
func (d *Driver) Consume() antlr.Token {
	d.matched = append(d.matched, d.next)
	d.advance()
	return nil
}

// EnterRule opens a rule.
func (d *Driver) EnterRule(_ antlr.ParserRuleContext, _, rule int) {
	d.open = append(d.open, frame{rule: Rule(rule), start: len(d.matched)})
}

// ExitRule closes the innermost rule.
func (d *Driver) ExitRule() {
	last := len(d.open) - 1
	closed, kept := d.open[last], 0
	if closed.abandoned {
		d.builder.Abandon(d.matched[closed.start:])
	} else {
		kept = d.builder.Reduce(closed.rule, d.matched[closed.start:])
	}
	d.open, d.matched = d.open[:last], d.matched[:closed.start+kept]
}

// EnterOuterAlt does nothing: there is no parse tree to note the alternative in.
func (*Driver) EnterOuterAlt(antlr.ParserRuleContext, int) {}

// SetState does nothing: states serve prediction, and ANTLR's own messages.
func (*Driver) SetState(int) {}

// HasError reports whether the open rules are being abandoned.
func (d *Driver) HasError() bool { return d.stream.lookahead == antlr.TokenInvalidType }

// SetError is how a rule says that none of its alternatives fits.
func (d *Driver) SetError(e antlr.RecognitionException) {
	if e != nil {
		d.fail(token.EOF)
	}
}

// GetTokenStream returns the one token of lookahead.
func (d *Driver) GetTokenStream() antlr.TokenStream { return &d.stream }

// GetInputStream returns the same.
func (d *Driver) GetInputStream() antlr.IntStream { return &d.stream }

// GetErrorHandler returns the strategy of going on at the next command.
func (d *Driver) GetErrorHandler() antlr.ErrorStrategy { return &d.recovery }

// GetCurrentToken returns nothing, for the exception that SetError is given and does not read.
func (*Driver) GetCurrentToken() antlr.Token { return nil }

func (d *Driver) fail(expected token.Kind) {
	if d.HasError() {
		return
	}
	inner, outer := d.open[len(d.open)-1], d.open[max(len(d.open)-2, 0)]
	d.stream.lookahead = antlr.TokenInvalidType
	if !d.builder.Reject(Mismatch{inner.rule, outer.rule, d.matched[inner.start:], expected, d.next}) {
		d.next, d.batch = d.next.As(token.EOF), nil
		d.refill = func() ([]token.Token, bool) { return nil, false }
	}
}

// skipCommand passes over the rest of a faulty command, but parses the bodies in it for errors of their own.
func (d *Driver) skipCommand() {
	for d.next.Kind() != token.EOF {
		switch d.next.Kind() {
		case token.Stop:
			d.advance()
			return
		case token.Open:
			d.stream.lookahead = ImpParserOPEN
			d.rules.Body()
		default:
			d.advance()
		}
	}
	d.stream.lookahead = antlr.TokenInvalidType
}

// A stream is the only part of a token stream that the generated rules use.
type stream struct {
	antlr.TokenStream
	lookahead int // the kind of the next token; invalid from an error until the end of its command
}

func (s *stream) LA(int) int { return s.lookahead }

// A recovery abandons the rules that are open inside a command, and goes on after it.
type recovery struct {
	antlr.ErrorStrategy
	driver *Driver
}

func (*recovery) Sync(antlr.Parser)                                    {}
func (*recovery) ReportMatch(antlr.Parser)                             {}
func (*recovery) ReportError(antlr.Parser, antlr.RecognitionException) {}

func (r *recovery) RecoverInline(antlr.Parser) antlr.Token {
	r.driver.fail(token.EOF)
	return nil
}

func (r *recovery) Recover(antlr.Parser, antlr.RecognitionException) {
	inner := &r.driver.open[len(r.driver.open)-1]
	inner.abandoned = true
	if inner.rule == ImpParserRULE_command {
		r.driver.skipCommand()
	}
}

package syntax

import (
	"slices"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/parser"
	"impvm/frontend/internal/token"
	"impvm/internal/source"
)

// lack recognises a mistake as a construct that IMP does not have, and returns where that is; or else NoPos.
func (m *mistake) lack() (diagnose.Lack, source.Pos) {
	for _, signs := range signsOfLacks {
		if signs.isShown(m) {
			return signs.lack, m.found.Pos
		}
	}
	suspects := []int{m.at, m.at - 1}
	if m.Rule == parser.ImpParserRULE_typeName { // try: …
		suspects = append(suspects, m.at-2)
	}
	if m.file.Kind(m.at-1) == token.RightParen && m.Rule == parser.ImpParserRULE_command && len(m.Matched) > 0 { // switch (x) {
		suspects = append(suspects, m.file.Search(m.Matched[0].Pos))
	}
	for _, at := range suspects {
		if m.file.Kind(at) == token.Name && (at != m.at || !m.found.StartsLine()) {
			if lack, found := diagnose.Lacking(m.file.Text(m.file.Tokens[at])); found && !m.isAssigned(m.file.Tokens[at]) {
				return lack, m.file.Tokens[at].Pos
			}
		}
	}
	return diagnose.Lack{}, source.NoPos
}

// isGuarded recognises "b -> C" after an if or a do, and the box between two of those.
func (m *mistake) isGuarded() bool {
	isArrow := func(at int) bool { return m.file.Spells(at, "->") || m.file.Spells(at, "→") }
	if m.Outer == parser.ImpParserRULE_doLoop && m.Expected == token.Open {
		for at := m.at; m.file.Kind(at) != token.EOF && m.file.Kind(at) != token.Assign; at++ {
			if isArrow(at) {
				return true
			}
		}
	}
	for at := m.at - 1; at >= 0 && (isArrow(m.at) || isArrow(m.at-1)); at-- {
		if kind := m.file.Kind(at); kind == token.If || kind == token.Assign || kind == token.Semicolon {
			return kind == token.If
		}
	}
	return m.starts("[]", "□", "▯", "⫿", "::") && !m.wantsOperand()
}

func (m *mistake) wantsOperand() bool { return m.wantsExpression() && !m.found.StartsLine() }

// starts reports whether one of the signs starts at the token found.
func (m *mistake) starts(signs ...string) bool {
	return slices.ContainsFunc(signs, func(sign string) bool { return m.file.Spells(m.at, sign) })
}

// straddles reports whether one of the signs starts at the token before.
func (m *mistake) straddles(signs ...string) bool {
	return m.at > 0 && slices.ContainsFunc(signs, func(sign string) bool { return m.file.Spells(m.at-1, sign) })
}

// signsOfLacks is in order of precedence: "x := *" is havoc, but "x := *p" has a pointer.
var signsOfLacks = [...]struct {
	lack    diagnose.Lack
	isShown func(*mistake) bool
}{
	{diagnose.Guards, (*mistake).isGuarded},
	{diagnose.Intervals, (*mistake).isInterval},
	{diagnose.Reals, (*mistake).isDecimalPoint},
	{diagnose.Powers, (*mistake).isPower},
	{diagnose.Havoc, (*mistake).isChoice},
	{diagnose.Records, (*mistake).isRecord},
	{diagnose.Functions, (*mistake).isFunctionValue},
	{diagnose.Threads, (*mistake).isParallel},
	{diagnose.Pointers, (*mistake).isPointer},
}

// kind returns that of the token at a distance from the one found.
func (m *mistake) kind(distance int) token.Kind { return m.file.Kind(m.at + distance) }

func (m *mistake) isGlued() bool { return m.at > 0 && m.file.End(m.before) == m.found.Pos }

func (m *mistake) isPrefix() bool { return m.wantsOperand() || m.atCommandStart() }

func (m *mistake) isInterval() bool {
	return m.starts("..", "∈") ||
		m.isPrefix() && m.kind(0) == token.LeftBracket && (m.kind(1) == token.Number || m.kind(1) == token.Minus || m.kind(2) == token.Comma)
}

func (m *mistake) isDecimalPoint() bool {
	return m.kind(0) == token.FullStop && m.kind(1) == token.Number && m.file.Tokens[m.at+1].Pos == m.found.Pos+1
}

func (m *mistake) isPower() bool {
	return !m.atCommandStart() && (m.straddles("**") && m.kind(-2).EndsOperand() ||
		m.kind(-1).EndsOperand() && (m.kind(0) == token.Caret || m.kind(0) == token.Superscript))
}

func (m *mistake) isChoice() bool {
	loneStar := m.kind(0) == token.Times && (!m.kind(1).StartsOperand() && m.kind(1) != token.Times || m.file.Tokens[m.at+1].StartsLine())
	return m.wantsOperand() && (loneStar || m.starts("?")) || m.starts("⊓", "⊕") || m.joinsCommands("or")
}

func (m *mistake) isRecord() bool {
	return m.kind(1) == token.Name && (m.kind(0) == token.FullStop && m.isGlued() || m.kind(0) == token.LeftBrace && m.wantsOperand())
}

func (m *mistake) isFunctionValue() bool {
	return m.wantsOperand() && (m.kind(0) == token.Proc || m.starts(`\`, "λ")) ||
		m.kind(-1) == token.RightParen && m.kind(0) == token.LeftParen && m.isGlued()
}

func (m *mistake) isParallel() bool { return m.starts("∥", "‖") || m.joinsCommands("||") }

func (m *mistake) isPointer() bool {
	switch {
	case m.kind(0) == token.Times || m.kind(0) == token.FullAnd && m.starts("&") && !m.straddles("&&"):
		return (m.isPrefix() || m.Expected == token.Name) && (m.kind(1).StartsOperand() || m.kind(1) == token.Times)
	case m.kind(0) == token.LeftBracket: // a cell of the heap, in separation logic
		return m.isPrefix() && m.kind(1) == token.Name && m.kind(2) != token.Assign
	}
	return m.wantsOperand() && m.file.Text(m.found) == "null" || m.straddles("->") && m.isGlued()
}

// joinsCommands recognises "C || C", whose sign is found after a group or passed over as a part of an expression.
func (m *mistake) joinsCommands(sign string) bool {
	at := m.at
	if m.found.Kind() == token.Assign {
		at -= 2
	}
	return m.Expected == token.Stop && m.file.Kind(at) == token.Or && m.file.Text(m.file.Tokens[at]) == sign
}

// isAssigned reports whether the file assigns to a word, or declares it.
func (m *mistake) isAssigned(word token.Token) bool {
	for i, t := range m.file.Tokens {
		if t.Symbol() == word.Symbol() {
			before, next := m.file.Kind(i-1), m.file.Kind(i+1)
			if next == token.Assign || next == token.Equals || next == token.Update || before.IsType() || before == token.Var {
				return true
			}
		}
	}
	return false
}

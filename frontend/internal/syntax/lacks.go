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
	if m.isGuarded() {
		return diagnose.Guards, m.found.Pos
	}
	if lack, found := m.lackBySign(); found {
		return lack, m.found.Pos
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

func (m *mistake) lackBySign() (lack diagnose.Lack, found bool) {
	kind, next, before := m.found.Kind(), m.file.Kind(m.at+1), m.file.Kind(m.at-1)
	glued, operand := m.at > 0 && m.file.End(m.before) == m.found.Pos, m.wantsOperand() || m.atCommandStart()
	switch {
	case m.starts("..", "∈") || operand && kind == token.LeftBracket && (next == token.Number || next == token.Minus || m.file.Kind(m.at+2) == token.Comma):
		return diagnose.Intervals, true
	case kind == token.FullStop && next == token.Number && m.file.Tokens[m.at+1].Pos == m.found.Pos+1:
		return diagnose.Reals, true
	case m.straddles("**") || before.EndsOperand() && (kind == token.Caret || kind == token.Superscript):
		return diagnose.Powers, !m.atCommandStart()
	case m.wantsOperand() && (kind == token.Times && !next.StartsOperand() || kind == token.Times && m.file.Tokens[m.at+1].StartsLine() || m.starts("?")):
		return diagnose.Havoc, true
	case kind == token.FullStop && glued && next == token.Name || m.wantsOperand() && kind == token.LeftBrace && next == token.Name:
		return diagnose.Records, true
	case m.wantsOperand() && (kind == token.Proc || m.starts(`\`, "λ")) || before == token.RightParen && kind == token.LeftParen && glued:
		return diagnose.Functions, true
	case m.starts("∥", "‖") || m.joinsCommands("||"):
		return diagnose.Threads, true
	case m.starts("⊓", "⊕") || m.joinsCommands("or"):
		return diagnose.Havoc, true
	case (operand || m.Expected == token.Name) && (kind == token.Times || m.starts("&") && kind == token.FullAnd) && next.StartsOperand() && !m.straddles("&&"),
		m.wantsOperand() && m.file.Text(m.found) == "null", m.straddles("->") && glued,
		operand && kind == token.LeftBracket && next == token.Name && m.file.Kind(m.at+2) != token.Assign:
		return diagnose.Pointers, true
	}
	return diagnose.Lack{}, false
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

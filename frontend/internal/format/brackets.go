package format

import "impvm/frontend/internal/token"

// pair returns, for each token that opens a bracket, a group or a body, the distance to its closer.
func pair(tokens []token.Token) []int32 {
	distances := make([]int32, len(tokens))
	var open []int
	for i, t := range tokens {
		switch t.Kind() {
		case token.LeftParen, token.Arguments, token.LeftBracket, token.LeftBrace, token.Begin, token.Open:
			open = append(open, i)
		case token.RightParen, token.RightBracket, token.RightBrace, token.End, token.Close:
			if t.Kind() == token.End && tokens[i-1].Kind() == token.Close {
				continue // the closer of a body, not of a begin
			}
			opener := open[len(open)-1]
			distances[opener], open = int32(i-opener), open[:len(open)-1]
		}
	}
	return distances
}

// closerIndex returns the index of the token that closes the next one, or 0 if that opens nothing.
func (p *printer) closerIndex() int { return int(p.pairs[len(p.pairs)-len(p.tokens)]) }

// isBracketed reports whether the expression that comes next is all in one pair of brackets.
func (p *printer) isBracketed() bool {
	return p.is(token.LeftParen) && !inExpression(p.tokens[p.closerIndex()+1].Kind())
}

// isOneGroup reports whether the rest of a body is a group and nothing more.
func (p *printer) isOneGroup() bool {
	closer := p.closerIndex()
	return closer > 0 && p.tokens[closer+2].Kind() == token.Close
}

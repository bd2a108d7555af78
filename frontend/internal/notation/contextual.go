package notation

import "impvm/frontend/internal/token"

// markContextual makes a keyword of each contextual one that stands where a name cannot.
func markContextual(f *token.File, context Context) {
	kinds, defined := make([]token.Kind, len(f.Words)), make([]bool, len(f.Words))
	for i, word := range f.Words {
		kinds[i] = token.LookupContextual(word.Text)
	}
	for i, t := range f.Tokens {
		if t.Kind() == token.Proc {
			defined[f.Tokens[i+1].Symbol()] = true
		}
	}
	for i, t := range f.Tokens {
		kind := kinds[t.Symbol()]
		if kind == token.Name || f.Tokens[i+1].StartsLine() {
			continue
		}
		switch f.Tokens[i+1].Kind() {
		case token.LeftParen:
			if defined[t.Symbol()] || context.IsName(f.Text(t)) {
				continue
			}
			fallthrough
		case token.Name, token.Number, token.Character, token.True, token.False, token.Not, token.Bang, token.Len, token.Read:
			f.Tokens[i] = t.As(kind)
		}
	}
}

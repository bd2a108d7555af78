package token

import "strings"

// keywords lists the reserved words first.
var keywords = [...]Word{
	{"if", If}, {"then", Then}, {"else", Else}, {"while", While}, {"do", Do}, {"skip", Nothing},
	{"true", True}, {"false", False}, {"True", True}, {"False", False}, {"not", Not}, {"and", And}, {"or", Or},

	{"null", Nothing}, {"pass", Nothing}, {"div", Divide}, {"mod", Remainder},
	{"elif", Elif}, {"fi", Fi}, {"endif", Fi}, {"od", Od}, {"done", Od}, {"endwhile", Od},
	{"for", For}, {"to", To}, {"upto", To}, {"downto", Downto}, {"repeat", Repeat}, {"until", Until},
	{"break", Break}, {"continue", Continue}, {"begin", Begin}, {"in", In}, {"end", End},
	{"int", Int}, {"bool", Bool}, {"len", Len}, {"read", Read}, {"print", Print}, {"write", Print},
	{"putc", Putc}, {"halt", Halt}, {"proc", Proc}, {"fun", Proc}, {"def", Proc}, {"return", Return},
}

const reservedWords = 13

// contextual lists the words that are keywords only where they cannot be names, and there in any case.
var contextual = [...]Word{
	{"var", Var}, {"let", Let}, {"input", Read}, {"output", Print}, {"assert", Assert}, {"assume", Assume},
	{"procedure", Proc}, {"function", Proc}, {"call", Call}, {"is", Is}, {"val", Val}, {"res", Res},
	{"test", If}, {"ifb", If},
}

// LookupContextual returns the kind of a contextual keyword, or else Name.
func LookupContextual(word string) Kind {
	for _, keyword := range &contextual {
		if len(keyword.Text) == len(word) && keyword.Text[0] == word[0]|0x20 && strings.EqualFold(keyword.Text, word) {
			return keyword.Kind
		}
	}
	return Name
}

// Keywords yields the spelling of every keyword.
func Keywords(yield func(string) bool) {
	for i := 0; i < len(keywords) && yield(keywords[i].Text); i++ {
	}
}

// Lookup returns the kind of a keyword, or else Name.
func Lookup(word string) Kind { return find(keywords[:], word) }

// LookupAnyCase is Lookup for a file whose keywords match in any case.
func LookupAnyCase(word string) Kind { return Lookup(strings.ToLower(word)) }

// IsReserved reports whether word can never be a name.
func IsReserved(word string) bool { return find(keywords[:reservedWords], word) != Name }

func find(words []Word, text string) Kind {
	for i := range words {
		if words[i].Text[0] == text[0] && words[i].Text == text {
			return words[i].Kind
		}
	}
	return Name
}

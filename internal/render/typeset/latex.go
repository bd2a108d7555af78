package typeset

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// LaTeX turns plain text from this package into LaTeX for text mode, with keywords in bold, names in italics
// and strings in typewriter type. It needs no package, and no character of text can act as a command.
func LaTeX(text string) string {
	var b strings.Builder
	for text != "" {
		word := firstWord(text)
		text = text[len(word):]
		first, _ := utf8.DecodeRuneInString(word)
		switch {
		case first == '"':
			b.WriteString(LaTeXVerbatim(word))
		case isSubscript(first):
			b.WriteString(`$_{` + strings.Map(func(r rune) rune { return r - '₀' + '0' }, word) + `}$`)
		case isKeyword(word):
			b.WriteString(`\textbf{` + word + `}`)
		case first == '_' || unicode.IsLetter(first):
			b.WriteString(`\textit{` + escape(word, roman) + `\/}`)
		default:
			b.WriteString(escape(word, roman))
		}
	}
	return b.String()
}

// LaTeXProse is LaTeX for words that are not a program's: a message, or the name of a rule.
func LaTeXProse(text string) string {
	return strings.ReplaceAll(escape(text, roman), "$-$", "{-}")
}

// LaTeXVerbatim is LaTeX for source text.
func LaTeXVerbatim(text string) string { return `\texttt{` + escape(text, typewriter) + `}` }

// HasGlyph reports whether LaTeX shows r as itself, rather than as its code point.
func HasGlyph(r rune) bool { return ' ' <= r && r <= '~' || mathSymbol(r) != "" || isAccentedLatin(r) }

// Subscript writes n in subscript digits.
func Subscript(n int) string {
	return strings.Map(func(r rune) rune { return r - '0' + '₀' }, fmt.Sprint(n))
}

func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }

func inName(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// firstWord returns the string literal, name, number or single sign that text starts with.
func firstWord(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case first == '"':
		return text[:stringEnd(text)]
	case isSubscript(first):
		size = len(text) - len(strings.TrimLeftFunc(text, isSubscript))
	case inName(first):
		size = len(text) - len(strings.TrimLeftFunc(text, inName))
	}
	return text[:size]
}

func stringEnd(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == '\\' {
			i++
		} else if text[i] == '"' {
			return i + 1
		}
	}
	return len(text)
}

func isKeyword(word string) bool {
	const keywords = " skip null if then else while do for to downto begin end int bool print putc read len" +
		" assert assume and or return break continue halt true false True False nil next call drop new truth error "
	return strings.Contains(keywords, " "+word+" ")
}

func escape(text string, ascii func(rune) string) string {
	var b strings.Builder
	for _, r := range text {
		switch symbol := mathSymbol(r); {
		case ' ' <= r && r <= '~':
			b.WriteString(ascii(r))
		case symbol != "":
			b.WriteString("$" + symbol + "$")
		case isAccentedLatin(r):
			b.WriteString(`\textrm{` + string(r) + `}`) // the typewriter font lacks some accents
		default: // pdflatex has no font for it
			fmt.Fprintf(&b, `\textsf{\scriptsize[U+%04X]}\allowbreak{}`, r)
		}
	}
	return b.String()
}

func roman(r rune) string {
	switch r {
	case '<', '>', '|', '-', '*', '+', '\'', '[', ']':
		return "$" + string(r) + "$"
	case '{', '}':
		return `$\` + string(r) + "$"
	case '%', '#', '&', '_':
		return `\` + string(r)
	case '\\', '^', '~', '"', '$', '`':
		return `\texttt{` + typewriter(r) + `}`
	}
	return string(r)
}

func typewriter(r rune) string {
	switch {
	case r == ' ':
		return `\ `
	case r == '`':
		return `{\char18}`
	case r == '\'':
		return `{\char13}`
	case strings.ContainsRune(`\{}%#&_^~$"`, r):
		return fmt.Sprintf(`{\char%d}`, r)
	}
	return string(r)
}

// isAccentedLatin reports whether LaTeX can build r from its default fonts.
func isAccentedLatin(r rune) bool {
	return 'À' <= r && r <= 'ž' && !strings.ContainsRune("ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų", r)
}

// mathSymbol returns the math-mode command for r, or "".
func mathSymbol(r rune) string {
	const table = ` ⟨\langle ⟩\rangle →\rightarrow ↦\mapsto ·\cdot ¬\neg ∧\wedge ∨\vee ≤\leq ≥\geq ≠\neq ×\times ÷\div` +
		` …\ldots ⋮\vdots ⊢\vdash ⟦[\![ ⟧]\!] ′' ’' ←\leftarrow −- µ\mu ℓ\ell ≡\equiv ∞\infty ∸\mathbin{\dot-}` +
		` α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo` +
		` π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega ϑ\vartheta ϕ\phi ϵ\epsilon` +
		` ά\acute\alpha έ\acute\varepsilon ή\acute\eta ί\acute\iota ό\acute{o} ύ\acute\upsilon ώ\acute\omega` +
		` ϊ\ddot\iota ϋ\ddot\upsilon Α\mathrm{A} Β\mathrm{B} Γ\Gamma Δ\Delta Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H}` +
		` Θ\Theta Ι\mathrm{I} Κ\mathrm{K} Λ\Lambda Μ\mathrm{M} Ν\mathrm{N} Ξ\Xi Ο\mathrm{O} Π\Pi Ρ\mathrm{P} Σ\Sigma` +
		` Τ\mathrm{T} Υ\Upsilon Φ\Phi Χ\mathrm{X} Ψ\Psi Ω\Omega ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ²^2 ³^3 `
	if r <= '~' {
		return ""
	}
	_, rest, _ := strings.Cut(table, " "+string(r))
	symbol, _, _ := strings.Cut(rest, " ")
	return symbol
}

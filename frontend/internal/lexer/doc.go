// Package lexer is generated from grammar/ImpLexer.g4. It numbers the kinds of token, and is the reference that
// the scanner in package token is tested against.
package lexer

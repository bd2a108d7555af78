package token

import "impvm/frontend/internal/lexer"

// A Kind is what a token means. grammar/ImpLexer.g4 gives the spellings of each.
type Kind uint8

// The kinds of token.
const (
	EOF Kind = 0

	Stop            Kind = lexer.ImpLexerSTOP
	Open            Kind = lexer.ImpLexerOPEN
	Close           Kind = lexer.ImpLexerCLOSE
	Callee          Kind = lexer.ImpLexerCALLEE
	Declared        Kind = lexer.ImpLexerDECLARED
	Arguments       Kind = lexer.ImpLexerARGUMENTS
	Results         Kind = lexer.ImpLexerRESULTS
	Header          Kind = lexer.ImpLexerHEADER
	Increment       Kind = lexer.ImpLexerINCREMENT
	Misplaced       Kind = lexer.ImpLexerMISPLACED
	Var             Kind = lexer.ImpLexerVAR
	Let             Kind = lexer.ImpLexerLET
	Assert          Kind = lexer.ImpLexerASSERT
	Assume          Kind = lexer.ImpLexerASSUME
	Call            Kind = lexer.ImpLexerCALL
	Is              Kind = lexer.ImpLexerIS
	Val             Kind = lexer.ImpLexerVAL
	Res             Kind = lexer.ImpLexerRES
	Or              Kind = lexer.ImpLexerOR
	FullOr          Kind = lexer.ImpLexerFULL_OR
	And             Kind = lexer.ImpLexerAND
	FullAnd         Kind = lexer.ImpLexerFULL_AND
	Equals          Kind = lexer.ImpLexerEQUALS
	Equal           Kind = lexer.ImpLexerEQUAL
	NotEqual        Kind = lexer.ImpLexerNOT_EQUAL
	Less            Kind = lexer.ImpLexerLESS
	LessEqual       Kind = lexer.ImpLexerLESS_EQUAL
	Greater         Kind = lexer.ImpLexerGREATER
	GreaterEqual    Kind = lexer.ImpLexerGREATER_EQUAL
	Plus            Kind = lexer.ImpLexerPLUS
	Minus           Kind = lexer.ImpLexerMINUS
	Monus           Kind = lexer.ImpLexerMONUS
	Times           Kind = lexer.ImpLexerTIMES
	Divide          Kind = lexer.ImpLexerDIVIDE
	Remainder       Kind = lexer.ImpLexerREMAINDER
	Not             Kind = lexer.ImpLexerNOT
	Bang            Kind = lexer.ImpLexerBANG
	Assign          Kind = lexer.ImpLexerASSIGN
	CoqAssign       Kind = lexer.ImpLexerCOQ_ASSIGN
	Update          Kind = lexer.ImpLexerUPDATE
	Colon           Kind = lexer.ImpLexerCOLON
	Semicolon       Kind = lexer.ImpLexerSEMICOLON
	Comma           Kind = lexer.ImpLexerCOMMA
	LeftParen       Kind = lexer.ImpLexerLEFT_PAREN
	RightParen      Kind = lexer.ImpLexerRIGHT_PAREN
	LeftBracket     Kind = lexer.ImpLexerLEFT_BRACKET
	RightBracket    Kind = lexer.ImpLexerRIGHT_BRACKET
	LeftBrace       Kind = lexer.ImpLexerLEFT_BRACE
	RightBrace      Kind = lexer.ImpLexerRIGHT_BRACE
	OpenQuotation   Kind = lexer.ImpLexerOPEN_QUOTATION
	CloseQuotation  Kind = lexer.ImpLexerCLOSE_QUOTATION
	FullStop        Kind = lexer.ImpLexerFULL_STOP
	Caret           Kind = lexer.ImpLexerCARET
	Superscript     Kind = lexer.ImpLexerSUPERSCRIPT
	Nothing         Kind = lexer.ImpLexerNOTHING
	True            Kind = lexer.ImpLexerTRUE
	False           Kind = lexer.ImpLexerFALSE
	If              Kind = lexer.ImpLexerIF
	Then            Kind = lexer.ImpLexerTHEN
	Elif            Kind = lexer.ImpLexerELIF
	Else            Kind = lexer.ImpLexerELSE
	Fi              Kind = lexer.ImpLexerFI
	While           Kind = lexer.ImpLexerWHILE
	Do              Kind = lexer.ImpLexerDO
	Od              Kind = lexer.ImpLexerOD
	For             Kind = lexer.ImpLexerFOR
	To              Kind = lexer.ImpLexerTO
	Downto          Kind = lexer.ImpLexerDOWNTO
	Repeat          Kind = lexer.ImpLexerREPEAT
	Until           Kind = lexer.ImpLexerUNTIL
	Break           Kind = lexer.ImpLexerBREAK
	Continue        Kind = lexer.ImpLexerCONTINUE
	Begin           Kind = lexer.ImpLexerBEGIN
	In              Kind = lexer.ImpLexerIN
	End             Kind = lexer.ImpLexerEND
	Int             Kind = lexer.ImpLexerINT
	Bool            Kind = lexer.ImpLexerBOOL
	Len             Kind = lexer.ImpLexerLEN
	Read            Kind = lexer.ImpLexerREAD
	Print           Kind = lexer.ImpLexerPRINT
	Putc            Kind = lexer.ImpLexerPUTC
	Halt            Kind = lexer.ImpLexerHALT
	Proc            Kind = lexer.ImpLexerPROC
	Return          Kind = lexer.ImpLexerRETURN
	Name            Kind = lexer.ImpLexerNAME
	Number          Kind = lexer.ImpLexerNUMBER
	Character       Kind = lexer.ImpLexerCHARACTER
	String          Kind = lexer.ImpLexerSTRING
	Space           Kind = lexer.ImpLexerSPACE
	Comment         Kind = lexer.ImpLexerCOMMENT
	UnclosedComment Kind = lexer.ImpLexerUNCLOSED_COMMENT
	UnclosedString  Kind = lexer.ImpLexerUNCLOSED_STRING
	Stray           Kind = lexer.ImpLexerSTRAY
)

// Kinds exceeds every Kind.
const Kinds = 128

// IsBinary reports whether k can stand between two operands.
func (k Kind) IsBinary() bool { return Or <= k && k <= Remainder }

// IsLogical reports whether k is an "and" or an "or".
func (k Kind) IsLogical() bool { return Or <= k && k <= FullAnd }

// IsComparison reports whether k compares two integers.
func (k Kind) IsComparison() bool { return Equals <= k && k <= GreaterEqual }

// IsSign reports whether k is a plus or a minus.
func (k Kind) IsSign() bool { return k == Plus || k == Minus }

// IsAtom reports whether k is an operand by itself.
func (k Kind) IsAtom() bool {
	return k == Name || k == Number || k == Character || k == True || k == False || k == Read
}

// StartsOperand reports whether an expression can start with k.
func (k Kind) StartsOperand() bool { return k.IsAtom() || k.IsPrefix() || k == LeftParen || k == Len }

// EndsOperand reports whether an expression can end with k.
func (k Kind) EndsOperand() bool { return k.IsAtom() || k == RightParen || k == RightBracket }

// OpensGroup reports whether k can start a group of commands.
func (k Kind) OpensGroup() bool { return k == LeftParen || k == LeftBrace || k == Begin }

// IsPrefix reports whether k can stand before an operand.
func (k Kind) IsPrefix() bool { return k.IsSign() || k == Not || k == Bang }

// IsType reports whether k names a type.
func (k Kind) IsType() bool { return k == Int || k == Bool }

// IsMistake reports whether k is text that is no word of the language.
func (k Kind) IsMistake() bool { return k >= UnclosedComment }

// IsCloser reports whether k ends a run of commands.
func (k Kind) IsCloser() bool {
	switch k {
	case EOF, RightParen, RightBrace, End, Od, Fi, Else, Elif, Until, In:
		return true
	}
	return false
}

// The words of IMP. There is one token for each meaning, whatever its spelling.
//
// The scanner in frontend/internal/token is a faster equivalent of this lexer, and a test holds the two together token
// for token. Whether a keyword is a name after all, or a name a keyword in capitals, depends on the whole file and
// is settled afterwards.
lexer grammar ImpLexer;

tokens {
    // The layout pass writes these, so that the parser never needs to look more than one token ahead.
    STOP,      // ends every command, in place of a semicolon, a line break or nothing
    OPEN,      // starts a body
    CLOSE,     // ends a body, however its reach was decided
    CALLEE,    // the name of a procedure, in a call or a header
    DECLARED,  // the first name of "x, y : int"
    ARGUMENTS, // the ( of print(a, b), but not that of print (a + b) * c
    RESULTS,   // the ; before the results in a header or a call
    HEADER,    // the name that starts a procedure's header with no keyword
    INCREMENT, // ++ or -- in a command; in an expression they are two signs
    MISPLACED, // a token that fits nowhere

    // Contextual keywords are names to the lexer. frontend/internal/token/keyword.go spells them.
    VAR, LET, ASSERT, ASSUME, CALL, IS, VAL, RES
}

// Operators, loosest first.
OR            : 'or' | '||';
FULL_OR       : '∨' | '\\/' | '|';
AND           : 'and' | '&&';
FULL_AND      : '∧' | '/\\' | '&';
EQUALS        : '=';
EQUAL         : '==';
NOT_EQUAL     : '!=' | '<>' | '\\=' | '≠';
LESS          : '<';
LESS_EQUAL    : '<=' | '=<' | '≤';
GREATER       : '>';
GREATER_EQUAL : '>=' | '≥';
PLUS          : '+';
MINUS         : '-' | '−' | '–';
MONUS         : '∸';
TIMES         : '*' | '×' | '·' | '⋆' | '∗';
DIVIDE        : '/' | '÷' | 'div';
REMAINDER     : '%' | 'mod';
NOT           : 'not' | '¬' | '~';
BANG          : '!';

// Punctuation.
ASSIGN        : ':=' | '←'; // and <-, where the layout pass finds that it assigns
COQ_ASSIGN    : '::=';      // an ASSIGN, once the notation pass has noted it
UPDATE        : [-+*/%] '=';
COLON         : ':';
SEMICOLON     : ';';
COMMA         : ',';
LEFT_PAREN    : '(';
RIGHT_PAREN   : ')';
LEFT_BRACKET  : '[';
RIGHT_BRACKET : ']';
LEFT_BRACE    : '{';
RIGHT_BRACE   : '}';

// Decorations, which the notation pass removes.
OPEN_QUOTATION  : '<{';
CLOSE_QUOTATION : '}>';
FULL_STOP       : '.';
CARET           : '^';
SUPERSCRIPT     : [⁰¹²³⁴-⁹]+;

// Keywords.
NOTHING  : 'skip' | 'null' | 'pass';
TRUE     : 'true' | 'True';
FALSE    : 'false' | 'False';
IF       : 'if';
THEN     : 'then';
ELIF     : 'elif';
ELSE     : 'else';
FI       : 'fi' | 'endif';
WHILE    : 'while';
DO       : 'do';
OD       : 'od' | 'done' | 'endwhile';
FOR      : 'for';
TO       : 'to' | 'upto';
DOWNTO   : 'downto';
REPEAT   : 'repeat';
UNTIL    : 'until';
BREAK    : 'break';
CONTINUE : 'continue';
BEGIN    : 'begin';
IN       : 'in';
END      : 'end';
INT      : 'int';
BOOL     : 'bool';
LEN      : 'len';
READ     : 'read';
PRINT    : 'print' | 'write';
PUTC     : 'putc';
HALT     : 'halt';
PROC     : 'proc' | 'fun' | 'def';
RETURN   : 'return';

NAME      : [\p{L}_] [\p{L}\p{M}\p{Nd}₀-₉_]* '\''*;
NUMBER    : [0-9]+;
CHARACTER : '\'' (~['\\\n] | Escape) '\'';
STRING    : '"' (~["\\\n] | Escape)* '"' | ["“”] (~["“”\\\n] | Escape)* ["“”];

fragment Escape : '\\' ~'\n';

// Line breaks and indentation reach the layout pass through the positions of tokens. In a file that opens with % or
// --, the scanner also takes that sign to start comments.
SPACE   : [\t-\r\u0085\p{Z}\u200B\uFEFF]+ -> skip;
COMMENT : (('//' | '#') ~'\n'* | '/*' .*? '*/' | '(*' .*? '*)') -> channel(HIDDEN);

// Mistakes are tokens too, so that they are reported in order with the parser's.
UNCLOSED_COMMENT : ('/*' (~'*' | '*'+ ~[*/])* | '(*' (~'*' | '*'+ ~[*)])*) '*'* EOF;
UNCLOSED_STRING  : ["“”] (~["“”\\\n] | Escape)*;
STRAY            : .;

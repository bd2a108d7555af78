// The syntax of IMP, in all of its notations.
//
// The parser reads what the layout pass (frontend/internal/layout) makes of the lexer's tokens. That pass ends each
// command with STOP, puts each body between OPEN and CLOSE, and turns "else if" into 'elif', so that no rule here
// depends on line breaks or indentation. docs/language.md gives its rules. Every decision takes one token of
// lookahead, which a test checks.
parser grammar ImpParser;

options {
    tokenVocab = ImpLexer;
    superClass = Driver;
}

// A file is a program or, failing that, a result.
program : command* EOF;
result  : expression EOF;

command
    : ( assignment
      | declaration
      | group
      | conditional
      | whileLoop
      | forLoop
      | repeatLoop
      | doLoop
      | input
      | output
      | procedure
      | call
      | ('putc' | ASSERT | ASSUME) expression
      | 'return' expression?
      | 'break'
      | 'continue'
      | 'halt'
      | NOTHING
      ) STOP
    ;

assignment : NAME ('[' expression ']')? (ASSIGN | '=') expression;

declaration
    : 'int' variable (',' variable)*
    | 'bool' NAME (',' NAME)*
    | DECLARED (',' NAME)* ':' ('int' ('[' expression ']')? | 'bool')
    ;

// What is declared, or read into.
variable : NAME ('[' expression ']')?;

// Only declarations come before 'in'.
group
    : '(' command+ ')'
    | '{' command* '}'
    | 'begin' command* ('in' command*)? 'end'
    ;

body : OPEN command* CLOSE;

// 'then' or 'do' may be left out after a condition in round brackets, and before a '{'.
// A closer, such as FI or OD, ends every such command of a file or none.
conditional
    : 'if' expression ('then' | ':')? body
      ('elif' expression ('then' | ':')? body)*
      ('else' ':'? body)?
      (FI | 'end')?
    ;

whileLoop : 'while' expression ('do' | ':')? body (OD | 'end')?;

forLoop
    : 'for'
      ( NAME (ASSIGN | '=') expression (TO | 'downto') expression
      | '(' body ';' expression? ';' body ')' // each of these bodies is at most one command
      )
      ('do' | ':')? body (OD | 'end')?
    ;

repeatLoop : 'repeat' body 'until' expression;

// The body is a group.
doLoop : 'do' body 'while' expression;

input : 'read' ('(' variable (',' variable)* ')' | variable (',' variable)*);

output : PRINT (ARGUMENTS (item (',' item)*)? ')' | item (',' item)*);
item   : STRING | expression;

// Without the ':' the body is a group. With it, each name that the body assigns is local.
procedure : PROC CALLEE '(' (parameter (',' parameter)*)? ')' ':'? body;
parameter : NAME ('[' ']')?;

call : CALLEE '(' (expression (',' expression)*)? ')';

// Operators are listed loosest first, one level a line. NOT binds between the second level and the third, and
// signs bind tightest. Comparisons do not chain, and the other levels associate to the left. The rule is flat so
// that a sum of any length needs no recursion.
expression
    : operand
      ( ( OR | FULL_OR
        | AND | FULL_AND
        | '=' | '==' | NOT_EQUAL | '<' | LESS_EQUAL | '>' | GREATER_EQUAL
        | '+' | MINUS | MONUS
        | TIMES | DIVIDE | REMAINDER
        )
        operand
      )*
    ;

// '!' is NOT, except that before a lone NAME it binds tightest and may mean "the value of".
operand
    : (NOT | '!' | '+' | MINUS)*
      ( NAME ('[' expression ']')?
      | NUMBER
      | '(' expression ')'
      | call
      | CHARACTER
      | TRUE
      | FALSE
      | 'len' '(' NAME ')'
      | 'read' ('(' ')')?
      )
    ;

// The syntax of IMP, in all of its notations.
//
// The parser reads what the layout pass (frontend/internal/layout) makes of the lexer's tokens. That pass ends each
// command with STOP, puts each body between OPEN and CLOSE, and turns "else if" into 'elif', so that no rule here
// depends on line breaks or indentation. docs/language.md gives its rules. Every decision takes one token of
// lookahead, which a test checks. Annotations, labels, <{ }> and a closing full stop are gone by then.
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
      | INCREMENT variable
      | declaration
      | local
      | group
      | conditional
      | whileLoop
      | forLoop
      | repeatLoop
      | doLoop
      | input
      | output
      | procedure
      | CALL? call
      | ('putc' | ASSERT | ASSUME) expression
      | 'return' expression?
      | 'break'
      | 'continue'
      | 'halt'
      | NOTHING
      ) STOP
    ;

assignment : NAME ('[' expression ']')? ((ASSIGN | '=' | UPDATE) expression | INCREMENT);

declaration
    : 'int' variable value? (',' variable value?)*
    | 'bool' NAME value? (',' NAME value?)*
    | VAR binding (',' binding)*
    | DECLARED (',' NAME)* ':' typeName value?
    ;

local : LET binding (',' binding)* 'in' body 'end';

// A type is also that of the bare names before it.
binding  : variable (':' typeName)? value?;
typeName : 'int' ('[' expression ']')? | 'bool';
value    : ASSIGN expression | '=' expression;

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

// The layout pass drops the 'end' that Coq writes after it.
repeatLoop : 'repeat' body 'until' expression;

// The body is a group.
doLoop : 'do' body 'while' expression;

input : 'read' ('(' variable (',' variable)* ')' | variable (',' variable)*);

output : PRINT (ARGUMENTS (item (',' item)*)? ')' | item (',' item)*);
item   : STRING | expression;

// After a ':', each name that the body assigns is local. With neither that nor IS, the body is a group.
procedure  : (PROC CALLEE | HEADER) ('(' parameters? (RESULTS parameters?)? ')')? (':' | IS)? body 'end'?;
parameters : parameter (',' parameter)*;
parameter  : (VAL | RES)? NAME ('[' ']')?;

// Only a command can do without the brackets.
call      : CALLEE ('(' arguments? (RESULTS arguments?)? ')')?;
arguments : (VAL | RES)? expression (',' (VAL | RES)? expression)*;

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

/* The reduction language, in itself. It only recognises: each action names what has been found.

   emu: --statement \\
   emu: --comment \\\" \n
   emu: --breaks /()<>[],;\b
   emu: --function word=[A-Za-z].*
   emu: --function built_in=no-token|any-token|decimal-integer|quoted-string
*/

/*++
MAX_DEPTH 100 \

\" A file that begins with a comment of PL/I has its reductions further on.

BEGIN   / "/"                     /                         / prologue  \
        /                         /                         / attribute \
prologue
        / "/" *++                 / LEX(2)                  / attribute \
        / <any-token>             / LEX                     / prologue  \
        / <no-token>              /                         / too_short \

attribute
        / MAX_DEPTH <decimal-integer> "\"
                                  / LEX depth LEX(2)        / attribute \
        / INCLUDE <name> "\"      / LEX(3)                  / attribute \
        / PUSH DOWN LANGUAGE "\"  / push_down LEX(4)        / attribute \
        / BEGIN                   /                         / labels    \
        / <any-token>             / ERROR(1) NEXT_STMT      / attribute \
        / <no-token>              /                         / too_short \

between / ++* "/"                 /                         / RETURN    \
        / <no-token>              /                         / RETURN    \
labels  / <name>                  / label LEX               / labels    \
        / "/"                     / reduction LEX           / syntax    \
        /                         /                         / wrong     \

syntax  / <any-token> <BS> _      / absolute LEX(3)         / syntax    \
        / "/"                     / LEX                     / actions   \
        / "<" <name> ">"          / LEX function LEX(2)     / syntax    \
        / "<" <built_in> ">"      / LEX function LEX(2)     / syntax    \
        / "\"                     /                         / wrong     \
        / <any-token>             / absolute LEX            / syntax    \
        / <no-token>              /                         / too_short \

actions / "/"                     / LEX                     / next      \
        / PUSH ( <name> )         / LEX(2) target LEX(2)    / actions   \
        / PUSH                    /                         / wrong     \
        / [                       / statement LEX           / statement \
        / <word> (                / call LEX(2) PUSH(actions)
                                                            / arguments \
        / <word>                  / call LEX                / actions   \
        /                         /                         / wrong     \

\" A subroutine, which reads to the bracket that closes one just read.

arguments
        / (                       / LEX PUSH(arguments)     / arguments \
        / )                       / LEX                     / STACK_POP \
        / "\"                     /                         / wrong     \
        / <any-token>             / LEX                     / arguments \
        / <no-token>              /                         / too_short \

statement
        / ]                       / LEX                     / actions   \
        / "\"                     /                         / wrong     \
        / <any-token>             / LEX                     / statement \
        / <no-token>              /                         / too_short \

next    / "\"                     / LEX                     / between   \
        / <name> "\"              / target LEX(2)           / between   \

wrong   / <any-token>             / ERROR(2) NEXT_STMT      / between   \
too_short
        /                         / ERROR(3)                / RETURN    \
++*/

dcl 1 error_control_table (3) internal static,
      2 severity fixed bin (17) init (3, 3, 3),
      2 Soutput_stmt bit (1) init ("1"b, "1"b, "0"b),
      2 message char (80) varying init (
          "'^a' is neither an attribute nor the label BEGIN.",
          "'^a' cannot stand here. A reduction is labels / syntax / actions / next.",
          "The reductions end too soon."),
      2 brief_message char (24) varying init ("Bad attribute '^a'.", "Misplaced '^a'.", "Early end.");

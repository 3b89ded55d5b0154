/* Translates assignments such as  area = (side + 1) * side;  to code for a machine that has a stack.

   The reduction stack holds where to go on after a sum, a product or a factor has been read, as the
   return addresses of a recursive descent parser do.

   emu: --breaks =+-*()/
*/

/*++
MAX_DEPTH 300 \

BEGIN
statement / <name> =           / target LEX(2) PUSH(assigned)   / sum       \
          / <any-token>        / ERROR(1) NEXT_STMT             / statement \
          / <no-token>         / halt                           / RETURN    \
assigned  / ;                  / store LEX                      / statement \
          /                    / ERROR(2) NEXT_STMT             / statement \

sum       /                    / PUSH(terms)                    / product   \
terms     / +                  / hold("ADD") LEX PUSH(term)     / product   \
          / -                  / hold("SUBTRACT") LEX PUSH(term)
                                                                / product   \
          /                    /                                / STACK_POP \
term      /                    / release                        / terms     \

product   /                    / PUSH(factors)                  / factor    \
factors   / *                  / hold("MULTIPLY") LEX PUSH(times)
                                                                / factor    \
          / "/"                / hold("DIVIDE") LEX PUSH(times) / factor    \
          /                    /                                / STACK_POP \
times     /                    / release                        / factors   \

factor    / <decimal-integer>  / [if token.Nvalue > 32767 then call ERROR(5)]
                                 constant LEX                   / STACK_POP \
          / <name>             / variable LEX                   / STACK_POP \
          / (                  / LEX PUSH(close)                / sum       \
          /                    / ERROR(3)                       / STACK_POP \
close     / )                  / LEX                            / STACK_POP \
          /                    / ERROR(4)                       / STACK_POP \
++*/

dcl 1 error_control_table (6) internal static,
      2 severity fixed bin (17) init ((5) 2, 1),
      2 Soutput_stmt bit (1) init ((6) (1) "1"b),
      2 message char (80) varying init (
          "A statement begins with a name and =.",
          "An operator or a semicolon was expected at '^a'.",
          "A name, a number or ( was expected at '^a'.",
          "A ) was expected at '^a'.",
          "^a does not fit in a word. The largest number is 32767.",
          "'^a' is used before it is given a value."),
      2 brief_message char (24) varying init (
          "Not an assignment.",
          "No operator at '^a'.",
          "No operand at '^a'.",
          "No ) at '^a'.",
          "^a is too large.",
          "'^a' has no value.");

*SEMANTICS* POSTFIX *CODE* *END*

*ACTION* target *CODE* $(target) = $1 *END*

*ACTION* store *CODE*
    POP $(target)
    $(assigned $(target)) = yes
*END*

*ACTION* constant *CODE* PUSH #$1 *END*

*ACTION* variable *CODE*
    $if $(assigned $1) $then $note All is well.
    $else $call ERROR(6)
    PUSH $1
*END*

*ACTION* hold(instruction) *CODE*
    $note An operator is written after its right operand, which may have operators of its own.
    $push $(operator) = $(instruction)
*END*

*ACTION* release *CODE*
    $(operator)
    $pop $(operator)
*END*

*ACTION* halt *CODE* HALT *END*

*END-SEMANTICS*

/* The UFD command of Brimble (1977), one to a line, as reductions.

   emu: --statement \n
   emu: --breaks :,[]/=
   emu: --function device=[A-Za-z]{2}[0-9]*
   emu: --function label=[A-Za-z]{1,12}
   emu: --function rights=[RWED]+
   emu: --function end=\n
*/

/*++
BEGIN
command / UFD <device> :        / LEX set_device LEX(2)         / label   \
        / <end>                 / LEX                           / command \
        / <any-token>           / ERROR(1) NEXT_STMT            / command \
        / <no-token>            /                               / RETURN  \

label   / <label>               / set_label LEX                 /         \
        / [ <decimal-integer> , <decimal-integer> ]
                                / LEX set_group LEX(2) set_member LEX(2)
                                                                / options \
        /                       / ERROR(2) NEXT_STMT            / command \

options / "/" ALLOC = <decimal-integer>
                                / LEX(3) set_allocation LEX     / options \
        / "/" PRO = [           / LEX(4)                        / rights  \
        / <end>                 / create_directory LEX          / command \
        / <no-token>            / create_directory              / RETURN  \
        /                       / ERROR(3) NEXT_STMT            / command \

rights  / <rights>              / set_rights LEX                /         \
        / ,                     / next_class LEX                / rights  \
        / ]                     / LEX                           / options \
        /                       / ERROR(4) NEXT_STMT            / command \
++*/

dcl 1 error_control_table (4) internal static,
      2 severity fixed bin (17) init ((4) 2),
      2 Soutput_stmt bit (1) init ((4) (1) "1"b),
      2 message char (80) varying init (
          "A command begins with UFD, a device such as DK1, and a colon.",
          "An owner, such as [200,200], was expected at '^a'.",
          "/ALLOC=, /PRO= or the end of the line was expected at '^a'.",
          "'^a' is not made of R, W, E and D."),
      2 brief_message char (24) varying init (
          "Not a UFD command.",
          "Bad owner at '^a'.",
          "Bad option at '^a'.",
          "Bad rights '^a'.");

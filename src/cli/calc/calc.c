#include "cli/calc/calc.h"

#include <strings.h>

static const struct {
    const char *name;
    enum status (*calculate)(const struct calculation *calculation);
} chips[] = {{"suzy", calc_suzy}, {"snes", calc_snes}, {"sh3", calc_sh3}};

static enum status calculate(const struct arguments *arguments)
{
    const struct calculation calculation = {
        .arguments = arguments,
        .operation = arguments->operands[1],
        .operands = arguments->operands + 2,
        .operand_count = arguments->operand_count - 2,
        .steps = option_given(arguments, "--steps"),
        .json = option_given(arguments, "--json"),
    };
    for (size_t i = 0; i < COUNT_OF(chips); i++)
        if (strcasecmp(arguments->operands[0], chips[i].name) == 0)
            return chips[i].calculate(&calculation);
    return refuse_usage(arguments, "'%s' is not a chip; use suzy, snes or sh3",
                        arguments->operands[0]);
}

static const struct command_option options[] = {
    {.name = "--steps", .help = "show the operation step by step"},
    {0},
};

const struct command calc_command = {
    .name = "calc",
    .operands = "suzy|snes|sh3 OPERATION OPERAND...",
    .fewest_operands = 2,
    .most_operands = ANY_NUMBER,
    .summary = "Do one operation on a math unit, as the hardware does it",
    .options = options,
    .shared_options = TAKES_ASSUME | TAKES_JSON | TAKES_NEGATIVES,
    .notes = "Operands are hexadecimal, and signed ones may have a minus sign. N is decimal.\n"
             "\n"
             "Operations:\n"
             "  suzy  mul|smul AB CD\n"
             "  suzy  mac|smac AB CD [JKLM]\n"
             "  suzy  div EFGH NP\n"
             "  suzy  qbert AB CD E NP\n"
             "  snes  mul WRMPYA WRMPYB [wait=N] [restart=N]\n"
             "  snes  div WRDIV WRDIVB [wait=N] [restart=N]\n"
             "  snes  smul M7A M7B\n"
             "  sh3   mul.l|muls.w|mulu.w|dmuls.l|dmulu.l A B\n"
             "  sh3   mac.l|mac.w A B [MAC] [s=1]\n"
             "  sh3   INSTRUCTION [REGISTER=VALUE]...\n"
             "\n"
             "Examples:\n"
             "  mathland calc suzy smul 8000 2\n"
             "  mathland calc snes div AA55 7 --steps\n"
             "  mathland calc sh3 mac.w 7FFF 7FFF 7FFF0000 s=1\n",
    .run = calculate,
};

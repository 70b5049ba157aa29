#include "apps/cli/calc/calc.h"

#include "apps/cli/command.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <strings.h>

static const struct {
    const char *name;
    bool (*show)(const struct calc_request *request, struct calc_style style, ml_error *error);
} chips[] = {{"suzy", show_suzy}, {"snes", show_snes}, {"sh3", show_sh3}};

static enum status calculate(const struct arguments *arguments)
{
    size_t chip = 0;
    while (chip < COUNT_OF(chips) && strcasecmp(arguments->operands[0], chips[chip].name) != 0)
        chip++;
    if (chip == COUNT_OF(chips))
        return refuse_usage(arguments, "'%s' is not a chip; use suzy, snes or sh3",
                            arguments->operands[0]);

    size_t count = option_count(arguments, "--assume"), position = 0;
    const char **assumptions = allocate(count + 1, sizeof(const char *));
    for (size_t i = 0; i < count; i++)
        assumptions[i] = option_next(arguments, "--assume", &position);
    const struct calc_request request = {
        .operation = arguments->operands[1],
        .operands = arguments->operands + 2,
        .operand_count = arguments->operand_count - 2,
        .assumptions = assumptions,
        .assumption_count = count,
        .decimal = option_given(arguments, "--decimal"),
    };
    const struct calc_style style = {option_given(arguments, "--steps"),
                                     option_given(arguments, "--json")};
    ml_error error;
    bool shown = chips[chip].show(&request, style, &error);
    free(assumptions);
    return shown ? STATUS_OK : refuse_usage(arguments, "%s", error.message);
}

static const struct command_option options[] = {
    {.name = "--steps", .help = "show the operation step by step"},
    {.name = "--decimal", .help = "read operands as decimal, with an optional sign"},
    {0},
};

const struct command calc_command = {
    .name = "calc",
    .operands = "suzy|snes|sh3 OPERATION OPERAND...",
    .fewest_operands = 2,
    .most_operands = ANY_NUMBER,
    .summary = "Do one operation on a math unit, as the hardware does it",
    .options = options,
    .shared_options = TAKES_ANY_ASSUMPTION | TAKES_JSON | TAKES_NEGATIVES,
    .notes = "Operands are hexadecimal, and signed ones may have a minus sign. Under --decimal,\n"
             "$ or 0x still marks hexadecimal. N is always decimal.\n"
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
             "  mathland calc suzy div 1000 7 --decimal\n"
             "  mathland calc snes div AA55 7 --steps\n"
             "  mathland calc sh3 mac.w 7FFF 7FFF 7FFF0000 s=1\n",
    .run = calculate,
};

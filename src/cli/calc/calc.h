/* `mathland calc`: one function for each chip. */
#ifndef CLI_CALC_CALC_H
#define CLI_CALC_CALC_H

#include "cli/command.h"

struct calculation {
    const struct arguments *arguments; /* for --assume and refuse_usage */
    const char *operation;
    const char *const *operands;
    size_t operand_count;
    bool steps, json;
};

enum status calc_suzy(const struct calculation *calculation);
enum status calc_snes(const struct calculation *calculation);
enum status calc_sh3(const struct calculation *calculation);

#endif

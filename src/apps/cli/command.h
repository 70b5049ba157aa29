/* The program's commands. Each has one table of options, which feeds parsing, --help,
 * completion and the messages for bad usage. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "core/base/compiler.h"
#include "tools/session/settings.h"

enum status {
    STATUS_OK,
    STATUS_FAILED,   /* a test, check or comparison failed */
    STATUS_UNUSABLE, /* bad usage or unusable input */
};

/* Options that several commands take. */
enum {
    TAKES_MACHINE = OF_MACHINE,
    TAKES_HEADER = OF_HEADER,
    TAKES_ASSUME = OF_MATH,
    TAKES_SAVE = OF_SAVE,
    TAKES_SESSION = OF_MACHINE | OF_HEADER | OF_MATH,
    TAKES_ANY_ASSUMPTION = OF_SAVE << 1, /* --assume is for every chip, not just Suzy */
    TAKES_JSON = OF_SAVE << 2,
    TAKES_RIG = OF_SAVE << 3,       /* see rig.h */
    TAKES_NEGATIVES = OF_SAVE << 4, /* no option, but -FF is an operand */
};

enum { ANY_NUMBER = 1 << 30 };

struct given_option {
    const struct command_option *option;
    const char *value; /* "" for a flag */
};

/* A command line that fits its command's table, in the order typed. */
struct arguments {
    const struct command *command;
    const char **operands;
    size_t operand_count;
    struct given_option *options;
    size_t option_count;
};

struct command {
    const char *name;
    const char *operands; /* as the help shows them: "CART", "LOG..." */
    size_t fewest_operands, most_operands;
    const char *summary;                  /* one line, without a full stop */
    const struct command_option *options; /* ends with a zeroed row; may be NULL */
    unsigned shared_options;
    const char *notes; /* ends the help, as it is: examples and so on. May be NULL */
    enum status (*run)(const struct arguments *arguments);
};

extern const struct command run_command, test_command, debug_command, dap_command, play_command,
    compare_command, bus_command, capture_command, make_cart_command, calc_command, info_command,
    sweep_command, snes_command, mcp_command;

/* A command's own options and then the shared ones, from index 0 until NULL. */
const struct command_option *command_option(const struct command *command, size_t index);

bool option_is_called(const struct command_option *option, const char *name);
/* An option's value, or NULL if it was not given. */
const char *option_value(const struct arguments *arguments, const char *name);
bool option_given(const struct arguments *arguments, const char *name);
size_t option_count(const struct arguments *arguments, const char *name);
/* Each value of a repeating option in turn, then NULL. `position` starts at 0. */
const char *option_next(const struct arguments *arguments, const char *name, size_t *position);
/* A decimal option. Leaves `value` alone if it was not given; tells the user if it is bad. */
bool option_number(const struct arguments *arguments, const char *name, uint64_t smallest,
                   uint64_t largest, uint64_t *value);
/* The session's warnings go to the user. */
struct session_options option_session(const struct arguments *arguments);
/* Call before anything is written. Refuses an output that cannot be written, or that would replace
 * an operand, an option's input, another output or a file in `guard`. The guard, which may be NULL,
 * gains the command line's files. */
bool check_files(const struct arguments *arguments, struct file_guard *guard, ml_error *error);

/* Tells the user. Always false. */
bool complain(const ml_error *error);
/* These tell the user, and return STATUS_UNUSABLE. The second also points to --help. */
enum status refuse(const ml_error *error);
enum status refuse_usage(const struct arguments *arguments, const char *format, ...)
    PRINTF_LIKE(2, 3);

#endif

/* The program's commands. Each has one table of options, which feeds parsing, --help and the
 * messages for bad usage. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "core/base/compiler.h"
#include "tools/session/session.h"

enum status {
    STATUS_OK,
    STATUS_FAILED,   /* a test, check or comparison failed */
    STATUS_UNUSABLE, /* bad usage or unusable input */
};

/* What is done with the file that an option names. An output must not be a file that is higher in
 * this list, or another output; so a state may be saved over the one that was loaded. */
enum file_use { FILE_NONE, FILE_READ, FILE_STATE_WRITTEN, FILE_STATE_READ, FILE_WRITTEN };

struct command_option {
    const char *name;  /* with its dashes: "--seconds", "-ex" */
    const char *value; /* the value's name in the help, or NULL for a flag */
    const char *help;
    bool repeats;
    enum file_use file;
    const char *alias; /* another spelling, or NULL */
};

/* Options that several commands take. */
enum {
    TAKES_MACHINE = 1 << 0, /* --model, --bios, --symbols */
    TAKES_HEADER = 1 << 1,  /* --rotate, --eeprom, --audin */
    TAKES_ASSUME = 1 << 2,
    TAKES_JSON = 1 << 3,
    TAKES_RIG = 1 << 4,       /* see rig.h */
    TAKES_NEGATIVES = 1 << 5, /* no option, but -FF is an operand */
    TAKES_SAVE = 1 << 6,      /* --save, --no-save */
    TAKES_SESSION = TAKES_MACHINE | TAKES_HEADER | TAKES_ASSUME,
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
    compare_command, capture_command, make_cart_command, calc_command, info_command, sweep_command,
    snes_command;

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

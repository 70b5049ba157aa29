/* The command table, which feeds dispatch, help and completion, and what the commands share. */
#ifndef DEBUG_COMMANDS_COMMANDS_H
#define DEBUG_COMMANDS_COMMANDS_H

#include "core/base/error.h"
#include "program/symbols/place.h"
#include "program/symbols/symbols.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include "tools/debug/commands/shell.h"
#include "tools/debug/views.h"
#include <inttypes.h>

enum { DISPLAY_LIMIT = 32 };

struct display_item {
    unsigned id;
    char *text; /* the arguments of a `print` */
    enum language language;
};

/* What `commands` has given a breakpoint to run. */
struct command_list {
    unsigned id;
    char *text; /* each line ends in a line feed */
    enum language language;
    bool silent;
    struct command_list *next;
};

/* gdb's /NFU. Zero stands for what was not given. */
struct format {
    unsigned count;
    char letter;
    unsigned size;
    struct value_format fixed; /* for the letter f */
};

struct shell {
    struct debugger *debugger;
    struct session *session;
    shell_printer *print;
    void *print_context;
    struct memory_stream collected; /* see shell_begin_text */
    bool hides_position;

    bool has_chosen_language;
    enum language chosen_language;

    struct command_list *command_lists;
    struct command_list *unfinished_list; /* takes the lines up to `end`; or NULL */
    bool lists_due;                       /* a run has stopped since the lists were last run */
    bool in_lists;

    int variant;    /* of the command being run */
    ml_error error; /* of the command that has just failed */
    enum outcome failure;
    const char *script; /* being run, or NULL */
    unsigned long script_line;
    unsigned script_depth;
    bool interrupted; /* a run was stopped from outside, so scripts end too */
    bool has_quit, has_status;
    int status;
    char *repeat; /* what an empty line does, or NULL */

    /* Where `x`, `disassemble` and `list` go on from */
    uint16_t next_examined, next_disassembled;
    struct format examined_as;
    char *listed_file; /* NULL to start at the PC */
    unsigned first_listed, next_listed;

    struct display_item displays[DISPLAY_LIMIT];
    size_t display_count;
    unsigned last_display_id;
    uint64_t stopwatch_start, profile_start, last_run_start;
    char *frame_mark; /* as it was spelled, or NULL */
};

enum argument {
    TAKES_NOTHING,
    TAKES_TEXT,
    TAKES_EXPRESSION,
    TAKES_LOCATION,
    TAKES_FILE,
    TAKES_COMMAND
};

/* What Enter does afterwards: nothing, the same again, or the command with "+" or "-". */
enum repetition { REPEATS_NEVER, REPEATS_WHOLE, REPEATS_ONWARDS };

struct shell_command {
    const char *name;  /* one or more words */
    const char *usage; /* of its arguments, with the optional ones in brackets */
    const char *summary;
    /* `arguments` is trimmed, and may be changed. On failure, sets shell->error. */
    bool (*run)(struct shell *shell, char *arguments);
    bool (*act)(struct shell *shell); /* in place of `run`, for TAKES_NOTHING */
    enum argument argument;
    int variant; /* tells apart the commands that share a function */
    enum repetition repetition;
    const char *aliases; /* separated by spaces; this and the rest may be NULL */
    const char *details;
    const char *keywords; /* for completion, separated by spaces */
    /* If not 0, shorter forms of its name are left to an older command, for the sake of scripts. */
    size_t shortest;
};

struct command_group {
    const char *name, *summary;
    const struct shell_command *commands; /* ends with a zeroed row */
};

extern const struct command_group running_commands, breakpoint_commands, data_commands,
    memory_commands, frame_commands, calling_commands, script_commands, code_commands,
    math_commands, hardware_commands, drawing_commands, timing_commands, session_commands,
    help_commands;

/* table.c */

/* From index 0 until NULL. */
const struct command_group *command_group_item(size_t index);
const struct shell_command *command_item(size_t index);

/* The longest run of words that names a command or a family of them, such as "catch math". */
struct lookup {
    char name[64];                       /* written out; "" if the first word is unknown */
    const struct shell_command *command; /* NULL if it names only a family */
    const char *rest;
};

struct lookup command_look_up(const char *line);
/* The word that follows `family` in a command's name, and its length; NULL if it is no member. */
const char *command_next_word(const struct shell_command *command, const char *family,
                              size_t *length);
/* Says why a lookup found no command. Always false. */
bool command_explain(const struct lookup *lookup, ml_error *error);

/* arguments.c */

/* Steps through the words of a list. Returns the length of the next, or 0 at the end. */
size_t next_word(const char **list, const char **word);
/* Cuts the first word off *text; "" at the end. */
char *cut_word(char **text);
/* Cuts `text` at the word, and returns what followed it; or NULL if it is not there. */
char *cut_at_keyword(char *text, const char *keyword);
/* The index of the word in a list, in any letter case, or -1. */
int find_keyword(const char *list, const char *word);
/* Strips quotes, and expands ~/. The caller frees the result. */
char *read_path(const char *text);

/* Cuts a format, if there is one, off *text. `letters` are those allowed. */
bool shell_cut_format(struct shell *shell, char **text, const char *letters, struct format *format);
bool shell_number(struct shell *shell, const char *text, int64_t *number);
/* An expression from `smallest` to `largest`. Leaves *count alone if the text is empty. */
bool shell_count(struct shell *shell, const char *text, int64_t smallest, int64_t largest,
                 uint64_t *count);
/* The selected frame's line or, while it has none, the first of `main`. */
bool shell_current_line(const struct shell *shell, struct source_line *line);
/* Writes out what the text leaves to the context: "" is the selected frame's address, and ":12" a
 * line of the current file. The caller frees the result. */
char *shell_spell_location(const struct shell *shell, const char *text);
bool shell_locate(struct shell *shell, const char *text, struct code_place *place);

/* report.c */

/* Prints one line of safe text. */
void say(const struct shell *shell, const char *format, ...) PRINTF_LIKE(2, 3);
/* Prints a text of any number of lines. */
void say_lines(const struct shell *shell, const char *text);
/* For reports that are written to a stream: what it gets is printed at the end. */
FILE *shell_begin_text(struct shell *shell);
void shell_end_text(struct shell *shell);

/* Text that lasts to the end of the expression that asks for it. */
struct words {
    char text[2 * PLACE_SIZE];
};

/* "$0234 <_main+12>" */
struct words place_words(const struct shell *shell, uint16_t address);
/* The same, and " at main.c:12" if the line is known. */
struct words place_and_line_words(const struct shell *shell, uint16_t address);
/* The same for a place that may not be in memory, with its overlay's name if it has one. */
struct words code_place_words(const struct shell *shell, struct code_place place);
/* "1600 ticks (100.00 us)" */
struct words duration_words(int64_t ticks);
/* "A=00 X=00 Y=02 S=FF ---IZ-" */
struct words register_words(const struct cpu *cpu);
const char *breakpoint_noun(enum trigger trigger, bool temporary);

/* Returns the instruction's length. `remark` may be "". */
unsigned show_instruction(const struct shell *shell, uint16_t address, const char *remark);
/* False if the file or the line cannot be read. */
bool show_source_line(const struct shell *shell, const char *file, unsigned number);
void show_notes(const struct shell *shell, const struct stop *stop, const char *prefix);
void show_hits(struct shell *shell, const struct stop *stop, bool backwards);

enum { SHOW_FUNCTION = 1 << 0, SHOW_LINE_ONLY = 1 << 1 };
/* Where the CPU stands, and the displays. */
void show_position(struct shell *shell, unsigned style);

/* stopping.c: for when the symbols have changed */
void show_moved_breakpoints(struct shell *shell);
struct breakpoint *shell_find_breakpoint(struct shell *shell, const char *word);
/* running.c: says that the limit on a run has been reached. Always false. */
bool shell_fail_for_time(struct shell *shell);
/* Says where a move that is no step has ended, and why. */
bool shell_report_move(struct shell *shell, const struct stop *stop);
/* scripting.c */
/* Takes a line for the unfinished list. */
bool command_list_add(struct shell *shell, const char *line);
const struct command_list *command_list_of(const struct shell *shell, unsigned id);
void command_lists_free(struct shell *shell);
/* calling.c */
void show_return(const struct shell *shell, const struct stop *stop);
/* In C, after `finish`: what the function that was left has returned. */
void show_result_of(struct shell *shell, const char *function);
/* data.c */
void show_displays(struct shell *shell);
/* hardware.c */
const char *interrupt_source_name(unsigned bit);
void show_scb(const struct shell *shell, uint16_t address, const struct scb *scb);
/* examine.c */
bool examine(struct shell *shell, char *arguments);
/* timing.c: for when time starts afresh */
void shell_restart_clocks(struct shell *shell);
/* math.c */
void show_operation_progress(const struct shell *shell);

static inline const struct machine *shell_machine(const struct shell *shell)
{
    return inspect_machine(shell->session->lynx);
}

#endif

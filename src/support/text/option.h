/* An option, as data. Parsing, --help, completion and JSON schemas are all made from tables of
 * these. option.c needs only libc, since the libretro core has it too. */
#ifndef TEXT_OPTION_H
#define TEXT_OPTION_H

#include <mathland/assumption.h>
#include <mathland/lynx.h>

/* What is done with the file that an option names. An output must not be a file that is higher in
 * this list, or another output; so a state may be saved over the one that was loaded. */
enum file_use { FILE_NONE, FILE_READ, FILE_STATE_WRITTEN, FILE_STATE_READ, FILE_WRITTEN };

enum option_kind { OPTION_TEXT, OPTION_FLAG, OPTION_PATH, OPTION_INTEGER, OPTION_NUMBER };

struct command_option {
    const char *name;  /* with its dashes: "--seconds", "-ex" */
    const char *value; /* the value's name in the help, or NULL for a flag */
    const char *help;  /* without its choices, a capital or a full stop */
    bool repeats;
    bool holds_options; /* its value is another program's, and may start with -- */
    bool per_console;   /* it repeats for the consoles on a cable */
    bool is_list;       /* the value may be several of its choices, with commas between */
    enum file_use file;
    enum option_kind kind; /* where `value` and `file` do not say: read it with option_kind */
    const char *alias;     /* another spelling, or NULL */

    const char *const *choices; /* or NULL; see CHOICES */
    /* In place of `choices`: each NAME=VALUE of these, from index 0 until NULL. */
    const ml_assumption *(*assumptions)(unsigned index);
};

#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

enum { OPTION_WORD_SIZE = 64, OPTION_PHRASE_SIZE = 512 };

enum option_kind option_kind(const struct command_option *option);
/* Its name in JSON: "loadState" for --load-state. Returns `key`. */
char *option_key(const struct command_option *option, char key[OPTION_WORD_SIZE]);
/* Each value that it takes, from index 0 until false. There are none if it takes any. */
bool option_choice(const struct command_option *option, size_t index, char word[OPTION_WORD_SIZE]);
/* The index of a text in `choices`, in any case. */
bool option_choose(const struct command_option *option, const char *text, unsigned *index,
                   ml_error *error);
/* Its help, and then any `choices` in brackets. Returns `phrase`. */
char *option_help(const struct command_option *option, char phrase[OPTION_PHRASE_SIZE]);
/* Its help alone, with a capital and a full stop. Returns `phrase`. */
char *option_sentence(const struct command_option *option, char phrase[OPTION_PHRASE_SIZE]);

#endif

/* Label files, which give one name a line:
 *
 *     al 000279 ._main       ld65 -Ln, and VICE ("al C:0279 .main")
 *     Start   EQU $00000200  lyxass -sh; -s writes decimal. mads headers write "=" or "equ"
 *     00      0200    START  mads -t, which Felix reads: bank, address, name
 *     00000200 T main        llvm-nm
 */
#include "program/symbols/table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_WORDS = 4,
    MADS_FIRST_SPECIAL_BANK = 0xFF00, /* mads files its macros and structures as banks */
    MADS_PROCEDURE_BANK = 0xFFFF,
};

/* Returns the number of words, or MOST_WORDS if there are too many. "=" is a word by itself. */
static size_t split(char *line, const char *words[MOST_WORDS])
{
    size_t count = 0;
    line[strcspn(line, ";")] = '\0';
    for (char *at = line; *at && count < MOST_WORDS; at++) {
        bool starts_word = at == line || at[-1] == '\0';
        if (*at == '=' || (at[0] == ':' && at[1] == '=')) {
            if (*at == '=')
                words[count++] = "=";
            *at = '\0';
        } else if (isspace((unsigned char)*at)) {
            *at = '\0';
        } else if (starts_word) {
            words[count++] = at;
        }
    }
    return count;
}

static bool read_number(const char *word, int base, int64_t *value)
{
    char *end;
    *value = strtoll(word, &end, base);
    return end != word && *end == '\0';
}

static bool read_vice(struct symbols *symbols, const char *address, const char *name)
{
    int64_t value;
    if (!read_number(strncasecmp(address, "C:", 2) == 0 ? address + 2 : address, 16, &value))
        return false;
    symbols_add(symbols, name + (*name == '.'), value, SYMBOL_GLOBAL, 0);
    return true;
}

static bool read_equate(struct symbols *symbols, const char *name, const char *number)
{
    bool dollar = *number == '$', hexadecimal = dollar || strncasecmp(number, "0x", 2) == 0;
    int64_t value;
    if (!read_number(number + dollar, hexadecimal ? 16 : 10, &value))
        return false;
    symbols_add(symbols, name, value, SYMBOL_GLOBAL, 0);
    return true;
}

static bool read_nm(struct symbols *symbols, const char *address, char type, const char *name)
{
    int64_t value;
    if (!read_number(address, 16, &value))
        return false;
    bool absolute = toupper((unsigned char)type) == 'A';
    symbols_add(symbols, name, value, absolute ? SYMBOL_CONSTANT : SYMBOL_GLOBAL, 0);
    return true;
}

static bool read_mads(struct symbols *symbols, const char *bank_word, const char *address,
                      const char *name)
{
    int64_t bank, value;
    if (!read_number(bank_word, 16, &bank) || !read_number(address, 16, &value))
        return false;
    if (bank < MADS_FIRST_SPECIAL_BANK || bank == MADS_PROCEDURE_BANK)
        symbols_add(symbols, name, value, strchr(name, '.') ? SYMBOL_LOCAL : SYMBOL_GLOBAL, 0);
    return true;
}

static bool is_comment_or_title(const char *const words[], size_t count)
{
    return count == 0 || *words[0] == '#' || *words[0] == '*' || strncmp(words[0], "//", 2) == 0 ||
           (count >= 2 && strcasecmp(words[0], "mads") == 0 && isdigit((unsigned char)*words[1])) ||
           (count == 2 && strcasecmp(words[0], "Label") == 0);
}

bool symbols_read_label(struct symbols *symbols, char *line)
{
    const char *words[MOST_WORDS];
    size_t count = split(line, words);
    if (is_comment_or_title(words, count))
        return true;
    if (count == 2) /* llvm-nm gives no address for a name that is undefined */
        return strcmp(words[0], "U") == 0 || strcmp(words[0], "w") == 0;
    if (count != 3)
        return false;
    if (strcmp(words[1], "=") == 0 || strcasecmp(words[1], "equ") == 0)
        return read_equate(symbols, words[0], words[2]);
    if (strcasecmp(words[0], "al") == 0)
        return read_vice(symbols, words[1], words[2]);
    if (words[1][1] == '\0' && strlen(words[0]) > 2)
        return read_nm(symbols, words[0], words[1][0], words[2]);
    return read_mads(symbols, words[0], words[1], words[2]);
}

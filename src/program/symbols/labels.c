/* Label files, which give one name a line:
 *
 *     al 000279 ._main       ld65 -Ln, and VICE ("al C:0279 .main")
 *     Start   EQU $00000200  lyxass -sh; -s writes decimal. mads headers write "=" or "equ"
 *     00      0200    START  mads -t, which Felix reads: bank, address, name
 *     00000200 T main        llvm-nm
 *     80:8000 main           WLA-DX and asar, under [labels]; no$sns and bass leave out the colon
 */
#include "program/symbols/table.h"

#include "support/text/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define HEX_DIGITS "0123456789ABCDEFabcdef"

enum {
    MOST_WORDS = 4,
    MADS_FIRST_SPECIAL_BANK = 0xFF00, /* mads files its macros and structures as banks */
    MADS_ENUMERATION_BANK = 0xFFFD,
    MADS_STRUCTURE_BANK = 0xFFFE,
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
    if (!strchr(address, ':'))
        symbols->toolchain = TOOLCHAIN_CC65;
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
    symbols->toolchain = TOOLCHAIN_LLVM_MOS;
    bool absolute = toupper((unsigned char)type) == 'A';
    symbols_add(symbols, name, value, absolute ? SYMBOL_CONSTANT : SYMBOL_GLOBAL, 0);
    return true;
}

static bool read_mads(struct label_reader *reader, const char *bank_word, const char *address,
                      const char *name)
{
    int64_t bank, value;
    if (!read_number(bank_word, 16, &bank) || !read_number(address, 16, &value))
        return false;
    if (bank == MADS_ENUMERATION_BANK || bank == MADS_STRUCTURE_BANK)
        snprintf(reader->type, sizeof reader->type, "%s.", name);
    bool is_member = *reader->type && strncmp(name, reader->type, strlen(reader->type)) == 0;
    if (bank < MADS_FIRST_SPECIAL_BANK || bank == MADS_PROCEDURE_BANK)
        symbols_add(reader->symbols, name, value,
                    is_member           ? SYMBOL_CONSTANT
                    : strchr(name, '.') ? SYMBOL_LOCAL
                                        : SYMBOL_GLOBAL,
                    0);
    return true;
}

static bool read_banked(struct symbols *symbols, const char *address, const char *name)
{
    const char *colon = strchr(address, ':');
    if (strlen(address) < 6 || strlen(address) > 9 || !consists_of(address, HEX_DIGITS ":"))
        return false;
    int64_t value = strtoll(address, NULL, 16);
    if (colon)
        value = value << 16 | strtoll(colon + 1, NULL, 16);
    /* asar numbers its nameless labels behind a colon, and no$sns marks data as ".byt:0010". */
    if (!strchr(name, ':') || strstr(name, "::"))
        symbols_add(symbols, name, value, SYMBOL_GLOBAL, 0);
    return true;
}

/* Whether the line begins or ends a part without labels. mads writes its version, its command line
 * and "Label table:". */
static bool read_heading(struct label_reader *reader, const char *const words[], size_t count)
{
    if (*words[0] == '[')
        reader->skipping = strcasecmp(words[0], "[labels]") != 0;
    else if (count >= 2 && strcasecmp(words[0], "mads") == 0 && isdigit((unsigned char)*words[1]))
        reader->skipping = true;
    else if (count == 2 && strcasecmp(words[0], "Label") == 0)
        reader->skipping = false;
    else
        return false;
    return true;
}

bool label_read_line(struct label_reader *reader, char *line)
{
    struct symbols *symbols = reader->symbols;
    const char *words[MOST_WORDS];
    size_t count = split(line, words);
    if (count == 0 || strchr("#*", *words[0]) || strncmp(words[0], "//", 2) == 0 ||
        read_heading(reader, words, count) || reader->skipping)
        return true;
    if (symbols->toolchain == TOOLCHAIN_UNKNOWN)
        symbols->toolchain = TOOLCHAIN_OTHER;
    if (count == 2) /* llvm-nm gives no address for a name that is undefined */
        return strcmp(words[0], "U") == 0 || strcmp(words[0], "w") == 0 ||
               read_banked(symbols, words[0], words[1]);
    if (count != 3)
        return false;
    if (strcmp(words[1], "=") == 0 || strcasecmp(words[1], "equ") == 0)
        return read_equate(symbols, words[0], words[2]);
    if (strcasecmp(words[0], "al") == 0)
        return read_vice(symbols, words[1], words[2]);
    if (words[1][1] == '\0' && strlen(words[0]) > 2)
        return read_nm(symbols, words[0], words[1][0], words[2]);
    return read_mads(reader, words[0], words[1], words[2]);
}

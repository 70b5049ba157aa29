#include "program/call/integer_type.h"

#include <string.h>

static const struct {
    const char *name;
    struct integer_type type;
} named_types[] = {
#define UNSIGNED(size)                                                                             \
    {                                                                                              \
        .bytes = (size)                                                                            \
    }
#define SIGNED(size)                                                                               \
    {                                                                                              \
        .bytes = (size), .is_signed = true                                                         \
    }
    {"void", UNSIGNED(0)},
    {"u8", UNSIGNED(1)},
    {"u16", UNSIGNED(2)},
    {"u24", UNSIGNED(3)},
    {"u32", UNSIGNED(4)},
    {"s8", SIGNED(1)},
    {"s16", SIGNED(2)},
    {"s24", SIGNED(3)},
    {"s32", SIGNED(4)},
    {"uint8_t", UNSIGNED(1)},
    {"uint16_t", UNSIGNED(2)},
    {"uint32_t", UNSIGNED(4)},
    {"int8_t", SIGNED(1)},
    {"int16_t", SIGNED(2)},
    {"int32_t", SIGNED(4)},
    {"size_t", UNSIGNED(2)},
    {"uintptr_t", UNSIGNED(2)},
    {"intptr_t", SIGNED(2)},
    {"ptrdiff_t", SIGNED(2)},
    {"bool", {.bytes = 1, .is_bool = true}},
    {"_Bool", {.bytes = 1, .is_bool = true}},
};

static void pass_qualifiers(struct scanner *scanner)
{
    static const char *const words[] = {"const",  "volatile", "register", "restrict",
                                        "static", "extern",   "inline"};
    for (size_t i = 0; i < COUNT_OF(words);)
        i = scanner_take_word(scanner, words[i]) ? 0 : i + 1;
}

enum { SIGNED_WORD, UNSIGNED_WORD, CHAR_WORD, SHORT_WORD, INT_WORD, LONG_WORD, WORD_COUNT };

/* C's own words, which come in any order. Returns how many there were. */
static unsigned count_words(struct scanner *scanner, unsigned counts[WORD_COUNT])
{
    static const char *const words[] = {"signed", "unsigned", "char", "short", "int", "long"};
    unsigned total = 0;
    for (size_t i = 0; i < WORD_COUNT;) {
        if (scanner_take_word(scanner, words[i])) {
            counts[i]++;
            total++;
            i = 0;
            pass_qualifiers(scanner);
        } else {
            i++;
        }
    }
    return total;
}

static bool combine_words(const unsigned counts[WORD_COUNT], struct integer_type *type)
{
    type->bytes = counts[CHAR_WORD] ? 1 : counts[LONG_WORD] ? 4 : 2;
    /* cc65's plain char is unsigned. */
    type->is_signed = counts[SIGNED_WORD] || !(counts[UNSIGNED_WORD] || counts[CHAR_WORD]);
    return counts[SIGNED_WORD] + counts[UNSIGNED_WORD] <= 1 &&
           counts[CHAR_WORD] + counts[SHORT_WORD] + counts[LONG_WORD] <= 1 &&
           counts[CHAR_WORD] + counts[INT_WORD] <= 1;
}

/* Any other type will do if a star follows. */
static bool parse_named_type(struct scanner *scanner, struct integer_type *type)
{
    size_t start = scanner->at;
    char name[SCANNER_NAME_SIZE];
    bool tagged = scanner_take_word(scanner, "struct") || scanner_take_word(scanner, "union") ||
                  scanner_take_word(scanner, "enum");
    if (!scanner_take_name(scanner, name))
        return scanner_expected(scanner, tagged ? "a name" : "a type, such as int or u8");
    bool lacks_type = scanner_peek(scanner) == '(';
    pass_qualifiers(scanner);
    for (size_t i = 0; i < COUNT_OF(named_types) && !tagged; i++) {
        if (strcmp(name, named_types[i].name) == 0) {
            *type = named_types[i].type;
            return true;
        }
    }
    if (scanner_peek(scanner) == '*')
        return true;
    if (lacks_type)
        return scanner_fail(scanner, start, "the result's type must come before '%.60s'", name);
    return scanner_fail(scanner, start,
                        "'%.60s' is not a known integer type; use one of C's, or u8, u16, u24, "
                        "u32, s8, s16, s24 or s32",
                        name);
}

bool integer_type_parse(struct scanner *scanner, struct integer_type *type)
{
    unsigned counts[WORD_COUNT] = {0};
    *type = (struct integer_type){0};
    pass_qualifiers(scanner);
    size_t start = scanner->at;
    if (count_words(scanner, counts) == 0) {
        if (!parse_named_type(scanner, type))
            return false;
    } else if (!combine_words(counts, type)) {
        return scanner_fail(scanner, start, "cc65 has no such type; its widest is long");
    }
    while (scanner_take(scanner, "*")) {
        *type = (struct integer_type){.bytes = 2, .is_pointer = true};
        pass_qualifiers(scanner);
    }
    return true;
}

int64_t integer_type_least(struct integer_type type)
{
    return type.is_signed ? -integer_type_most(type) - 1 : 0;
}

int64_t integer_type_most(struct integer_type type)
{
    return type.is_bool ? 1 : (INT64_C(1) << (8 * type.bytes - type.is_signed)) - 1;
}

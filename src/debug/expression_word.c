/* What the numbers and names in an expression mean. */
#include "debug/expression_tree.h"

#include "base/error.h"
#include "symbols/symbols.h"
#include "text/number.h"
#include "text/text.h"
#include <ctype.h>
#include <string.h>

#define DIGITS "0123456789"

static bool consists_of(const char *text, const char *characters)
{
    return *text && text[strspn(text, characters)] == '\0';
}

static bool is_hexadecimal(const char *word)
{
    return consists_of(word, DIGITS "ABCDEFabcdef");
}

static bool read_binary(const char *word, uint64_t *number, ml_error *error)
{
    if (!consists_of(word + 1, "01") || strlen(word + 1) > 64)
        return error_set(error, "'%.70s' is not a binary number of up to 64 bits", word);
    *number = 0;
    while (*++word)
        *number = *number << 1 | (*word == '1');
    return true;
}

/* Nobody starts a decimal number with 0, and the debugger's own hexadecimal often does. */
static bool read_number(struct term *term, const char *word, enum reading reading, ml_error *error)
{
    uint64_t number = 0;
    bool decimal = reading == AS_VALUE && consists_of(word, DIGITS) && word[0] != '0';
    bool read = word[0] == '%' ? read_binary(word, &number, error)
                : decimal      ? parse_decimal(word, INT64_MAX, &number, error)
                               : parse_hex(word, 64, &number, error);
    term->number = (int64_t)number;
    return read;
}

static void use_variable(struct term *term, const struct variable *variable, enum reading reading,
                         unsigned *uses)
{
    term->bytes = variable->bytes;
    if (reading == AS_ADDRESS && variable_address(variable)) {
        term->number = variable_address(variable);
        return;
    }
    term->operation = OP_VARIABLE;
    term->variable = variable;
    *uses |= variable->uses;
}

/* As in gdb, $a is a register. So that 6502 habits hold too, $A and $AB are numbers. */
static bool read_dollar_word(struct term *term, const char *word, enum reading reading,
                             unsigned *uses, ml_error *error)
{
    const struct variable *variable = variable_find(word + 1);
    if (variable && (!is_hexadecimal(word + 1) || strcmp(word, "$a") == 0))
        use_variable(term, variable, reading, uses);
    else if (is_hexadecimal(word + 1))
        return read_number(term, word, reading, error);
    else
        return error_set(error, "'%.60s' is neither a hexadecimal number nor a register", word);
    return true;
}

static bool refuse_name(const char *word, const struct symbols *symbols, ml_error *error)
{
    struct suggestion suggestion = {.typed = word};
    const char *symbol = symbols_suggest(symbols, word);
    if (symbol)
        suggestion_offer(&suggestion, symbol);
    for (size_t i = 0; variable_item(i); i++)
        suggestion_offer(&suggestion, variable_item(i)->name);

    if (is_hexadecimal(word))
        return error_set(error, "there is no symbol '%.60s'; for the number, write $%.60s", word,
                         word);
    if (suggestion.best)
        return error_set(error, "there is no symbol '%.60s'; did you mean '%s'?", word,
                         suggestion.best);
    if (symbols_count(symbols) == 0)
        return error_set(error,
                         "there is no register '%.60s', and no symbols are loaded; put the symbol "
                         "file beside the cart, or use 'symbol-file'",
                         word);
    return error_set(error, "there is no symbol '%.60s'; 'info symbols' lists them", word);
}

/* The program's own names come first, so `x` may be a label while X and $x are the register. */
static bool read_name(struct term *term, const char *word, enum reading reading,
                      const struct symbols *symbols, unsigned *uses, ml_error *error)
{
    uint16_t address, hardware;
    const struct variable *variable = variable_find(word);
    if (variable && !symbols_find_exact(symbols, word, &address)) {
        use_variable(term, variable, reading, uses);
    } else if (symbols_find(symbols, word, &address)) {
        term->number = address;
        if (!hardware_register_find(word, &hardware) || hardware != address)
            *uses |= USES_SYMBOL;
        else if (reading == AS_VALUE)
            term->operation = OP_MEMORY;
    } else if (is_hexadecimal(word) && (reading == AS_ADDRESS || strpbrk(word, DIGITS))) {
        return read_number(term, word, reading, error);
    } else {
        return refuse_name(word, symbols, error);
    }
    return true;
}

bool term_from_word(struct term *term, const char *text, size_t length, enum reading reading,
                    const struct symbols *symbols, unsigned *uses, ml_error *error)
{
    char word[SYMBOL_NAME_LIMIT + 1];
    if (length >= sizeof word)
        return error_set(error, "'%.40s...' is longer than the limit of %d characters", text,
                         SYMBOL_NAME_LIMIT);
    memcpy(word, text, length);
    word[length] = '\0';

    *term = (struct term){.operation = OP_NUMBER};
    if (word[0] == '$')
        return read_dollar_word(term, word, reading, uses, error);
    if (word[0] == '%' || isdigit((unsigned char)word[0]))
        return read_number(term, word, reading, error);
    return read_name(term, word, reading, symbols, uses, error);
}

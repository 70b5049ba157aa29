#include "program/call/scanner.h"

#include "support/text/text.h"
#include <ctype.h>
#include <stdarg.h>
#include <string.h>

static bool in_word(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (in_word(text[length]))
        length++;
    return length;
}

char scanner_peek(struct scanner *scanner)
{
    static const char no_break_space[] = "\xC2\xA0"; /* as pasted from a web page */
    for (;;) {
        const char *next = scanner->text + scanner->at;
        if (isspace((unsigned char)*next))
            scanner->at++;
        else if (strncmp(next, no_break_space, strlen(no_break_space)) == 0)
            scanner->at += strlen(no_break_space);
        else
            return *next;
    }
}

bool scanner_take(struct scanner *scanner, const char *mark)
{
    scanner_peek(scanner);
    if (strncmp(scanner->text + scanner->at, mark, strlen(mark)) != 0)
        return false;
    scanner->at += strlen(mark);
    return true;
}

bool scanner_take_word(struct scanner *scanner, const char *word)
{
    scanner_peek(scanner);
    return word_length(scanner->text + scanner->at) == strlen(word) && scanner_take(scanner, word);
}

bool scanner_take_name(struct scanner *scanner, char name[SCANNER_NAME_SIZE])
{
    char first = scanner_peek(scanner);
    size_t length = word_length(scanner->text + scanner->at);
    if (length == 0 || length >= SCANNER_NAME_SIZE || isdigit((unsigned char)first))
        return false;
    memcpy(name, scanner->text + scanner->at, length);
    name[length] = '\0';
    scanner->at += length;
    return true;
}

bool scanner_sees_number(struct scanner *scanner)
{
    char first = scanner_peek(scanner);
    return isdigit((unsigned char)first) || first == '$' || first == '%';
}

static unsigned take_base(struct scanner *scanner)
{
    if (scanner_take(scanner, "$") || scanner_take(scanner, "0x") || scanner_take(scanner, "0X"))
        return 16;
    if (scanner_take(scanner, "%") || scanner_take(scanner, "0b") || scanner_take(scanner, "0B"))
        return 2;
    return 10;
}

bool scanner_integer(struct scanner *scanner, uint64_t *value)
{
    static const char digits[] = "0123456789abcdef";
    if (!scanner_sees_number(scanner))
        return scanner_expected(scanner, "a number");
    size_t start = scanner->at;
    unsigned base = take_base(scanner);
    const char *text = scanner->text + scanner->at;
    size_t length = word_length(text), count = 0;
    *value = 0;
    for (const char *digit; (digit = memchr(digits, tolower((unsigned char)text[count]), base));
         count++)
        if (__builtin_mul_overflow(*value, base, value) ||
            __builtin_add_overflow(*value, (unsigned)(digit - digits), value))
            return scanner_fail(scanner, start, "this number does not fit in 64 bits");
    /* C's suffixes mean nothing here, but come with pasted code. */
    if (count == 0 || count + strspn(text + count, "uUlL") != length)
        return scanner_fail(scanner, start, "this is not a %s",
                            base == 10   ? "decimal number; put $ or 0x before hexadecimal"
                            : base == 16 ? "hexadecimal number"
                                         : "binary number");
    if (base == 10 && count > 1 && text[0] == '0')
        return scanner_fail(scanner, start,
                            "a leading zero is unclear; leave it out for decimal, or put $ or 0x "
                            "before hexadecimal");
    scanner->at += length;
    return true;
}

bool scanner_fail(struct scanner *scanner, size_t at, const char *format, ...)
{
    scanner->at = at;
    va_list values;
    va_start(values, format);
    if (scanner->error)
        vsnprintf(scanner->error->message, sizeof scanner->error->message, format, values);
    va_end(values);
    return false;
}

bool scanner_expected(struct scanner *scanner, const char *what)
{
    if (!scanner_peek(scanner))
        return scanner_fail(scanner, scanner->at, "expected %s, but the text ends", what);
    const char *next = scanner->text + scanner->at;
    size_t length = word_length(next);
    if (length == 0) /* a mark, with all of its UTF-8 bytes */
        for (length = 1; (next[length] & 0xC0) == 0x80;)
            length++;
    char found[40];
    return scanner_fail(scanner, scanner->at, "expected %s, but found '%s'", what,
                        text_safe_bytes(found, sizeof found, next, length));
}

/* Values in words. */
#include "program/c/model.h"

#include "core/base/error.h"
#include "support/os/memory.h"
#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    TEXT_SIZE = 3000,
    MOST_ELEMENTS = 200,
    LONGEST_FIXED = 32,
};

bool value_format_parse(const char *text, struct value_format *format, ml_error *error)
{
    *format = (struct value_format){0};
    const char *letters =
        text + strspn(text, "0123456789"); /* gdb allows a count, and ignores it */
    if (!strchr(text, '.') && letters[strspn(letters, "xdutc")] == '\0') {
        format->letter = letters[*letters ? strlen(letters) - 1 : 0];
        return true;
    }
    const char *at = text + (*text == 'u' || *text == 's');
    at += *at == 'f' || *at == 'q';
    char *point = NULL, *end = NULL;
    unsigned long whole = isdigit((unsigned char)*at) ? strtoul(at, &point, 10) : 0;
    unsigned long fraction = point && *point == '.' && isdigit((unsigned char)point[1])
                                 ? strtoul(point + 1, &end, 10)
                                 : 0;
    if (!end || *end)
        return error_set(error,
                         "the format '/%.20s' may only have the letters xdutc, or be a fixed point "
                         "such as /8.8",
                         text);
    if (whole > LONGEST_FIXED || fraction > LONGEST_FIXED || whole + fraction > LONGEST_FIXED ||
        whole + fraction == 0)
        return error_set(error, "a fixed-point format has from 1 to %d bits", LONGEST_FIXED);
    *format = (struct value_format){(char)(*text == 'u' || *text == 's' ? *text : 'f'),
                                    (uint8_t)whole, (uint8_t)fraction};
    return true;
}

struct writer {
    char text[2 * TEXT_SIZE]; /* no new part is begun in the second half */
    size_t length;
    struct value_format format;
    const struct scope *scope;
};

PRINTF_LIKE(2, 3)
static void add(struct writer *writer, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(writer->text + writer->length, sizeof writer->text - writer->length, format, values);
    va_end(values);
    writer->length += strlen(writer->text + writer->length);
}

/* Every digit, since a binary fraction has no more of them than bits. A value that is wider than
 * the format is shown whole: only a sign bit needs the format's width. */
static void add_fixed(struct writer *writer, const struct typed_value *value)
{
    struct value_format format = writer->format;
    unsigned width = (unsigned)format.whole_bits + format.fraction_bits;
    bool is_signed = format.letter == 's' ||
                     (format.letter == 'f' && (!value->type || c_plain(value->type)->is_signed));
    int64_t number = value->number;
    if (number_narrow(number, width, !is_signed) == number &&
        !(value->type == &c_computed && format.letter == 'f'))
        number = number_narrow(number, width, is_signed);
    uint64_t size = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    uint64_t mask = (UINT64_C(1) << format.fraction_bits) - 1, rest = size & mask;
    add(writer, "%s%" PRIu64 ".", number < 0 ? "-" : "", size >> format.fraction_bits);
    do {
        add(writer, "%u", (unsigned)(10 * rest >> format.fraction_bits));
        rest = 10 * rest & mask;
    } while (rest != 0);
}

static void add_formatted(struct writer *writer, const struct typed_value *value)
{
    char letter = writer->format.letter;
    uint64_t bits = (uint64_t)value->number;
    unsigned width = value->bytes ? 8 * value->bytes : 8;
    if (value->type == &c_computed && value->number < 0) /* as an int or a long would have it */
        width = value->number >= INT16_MIN ? 16 : value->number >= INT32_MIN ? 32 : 64;
    if (value->type && (value->bytes || value->number < 0))
        bits = (uint64_t)number_narrow(value->number, value->bit_count ? value->bit_count : width,
                                       false);
    while (width < 64 && bits >> width)
        width += 8;
    if (letter == 'x') {
        add(writer, "$%0*" PRIX64, (int)width / 4, bits);
    } else if (letter == 'd') {
        add(writer, "%" PRId64, value_as_signed(value));
    } else if (letter == 'u') {
        add(writer, "%" PRIu64, bits);
    } else if (letter == 'c') {
        add(writer, bits >= ' ' && bits <= '~' ? "'%c'" : "$%02X", (uint8_t)bits);
    } else {
        add(writer, "%%");
        while (width-- > 0)
            add(writer, "%d", (int)(bits >> width & 1));
    }
}

/* Without a type, it is not known which reading is wanted. */
static void add_untyped(struct writer *writer, const struct typed_value *value)
{
    if (value->bytes > 0 || value->number >= 10)
        add(writer, "$%0*" PRIX64 " = ", value->bytes ? 2 * (int)value->bytes : 2, value->number);
    add(writer, "%" PRId64, value->number);
    if (value_as_signed(value) != value->number)
        add(writer, " (signed %" PRId64 ")", value_as_signed(value));
}

static void add_string(struct writer *writer, const struct typed_value *text, unsigned length)
{
    add(writer, "\"");
    for (unsigned i = 0; i < length && i < MOST_ELEMENTS; i++) {
        uint8_t c = value_byte(text, i, writer->scope);
        if (c == '"' || c == '\\' || c == '\n')
            add(writer, "\\%c", c == '\n' ? 'n' : c);
        else
            add(writer, c >= ' ' && c <= '~' ? "%c" : "\\%03o", c);
    }
    add(writer, length > MOST_ELEMENTS ? "\"..." : "\"");
}

static void add_address(struct writer *writer, const struct typed_value *pointer)
{
    const struct c_type *target = c_plain(c_plain(pointer->type)->target);
    uint16_t address = (uint16_t)pointer->number;
    const struct symbols *symbols = symbols_view(
        writer->scope->symbols, pointer->home == HOME_NONE ? pointer->overlay : NO_OVERLAY);
    const struct symbol *label = symbols_function(symbols, address);
    char place[SYMBOL_PLACE_SIZE];
    add(writer, "$%04X", address);
    if (address == 0)
        return;
    if (label && label == symbols_nearest(symbols, address))
        add(writer, " <%s>", symbols_place(symbols, address, place, sizeof place));
    if (!target->is_character)
        return;
    struct typed_value text = {.address = address};
    unsigned length = 0;
    while (length <= MOST_ELEMENTS && value_byte(&text, length, writer->scope) != 0)
        length++;
    add(writer, " ");
    add_string(writer, &text, length);
}

static void add_integer(struct writer *writer, const struct typed_value *value)
{
    const struct c_type *type = c_plain(value->type);
    const struct c_member *constant = type->members;
    while (constant &&
           number_narrow(constant->value, 8 * type->size, type->is_signed) != value->number)
        constant = constant->next;
    add(writer, value_is_u64(value) ? "%" PRIu64 : "%" PRId64, value->number);
    if (constant)
        add(writer, " (%.*s)", SYMBOL_NAME_LIMIT, constant->name);
    else if (type->is_character && value->number >= ' ' && value->number <= '~')
        add(writer, " '%c'", (int)value->number);
    else if (value_may_be_negative(value))
        add(writer, " (signed %" PRId64 ")", value_as_signed(value));
}

static void add_value(struct writer *writer, const struct typed_value *value);

static void add_parts(struct writer *writer, const struct typed_value *value)
{
    const struct c_type *type = c_plain(value->type);
    const struct c_member *member = type->members;
    add(writer, "{");
    for (unsigned i = 0; i < type->count; i++) {
        add(writer, "%s", i > 0 ? ", " : "");
        if (i == MOST_ELEMENTS || writer->length > TEXT_SIZE) {
            add(writer, "...");
            break;
        }
        struct typed_value part = member ? value_member(value, member, writer->scope)
                                         : value_element(value, i, writer->scope);
        if (member) {
            add(writer, "%.*s = ", SYMBOL_NAME_LIMIT, member->name);
            member = member->next;
        }
        add_value(writer, &part);
    }
    add(writer, "}");
}

/* The zeros at the end of an array of characters are left out. */
static void add_array(struct writer *writer, const struct typed_value *array)
{
    unsigned length = array->bytes;
    if (length == 0) {
        add_address(writer, array);
    } else if (c_plain(c_plain(array->type)->target)->is_character && !writer->format.letter) {
        while (length > 0 && value_byte(array, length - 1, writer->scope) == 0)
            length--;
        add_string(writer, array, length);
    } else {
        add_parts(writer, array);
    }
}

static void add_value(struct writer *writer, const struct typed_value *value)
{
    if (value->unknown)
        add(writer, "<%s>", value->unknown);
    else if (c_is(value->type, C_VOID))
        add(writer, "void");
    else if (c_is(value->type, C_ARRAY))
        add_array(writer, value);
    else if (c_is(value->type, C_STRUCT))
        add_parts(writer, value);
    else if (writer->format.whole_bits + writer->format.fraction_bits > 0)
        c_is(value->type, C_POINTER) ? add_address(writer, value) : add_fixed(writer, value);
    else if (writer->format.letter)
        add_formatted(writer, value);
    else if (c_is(value->type, C_POINTER))
        add_address(writer, value);
    else if (value->type)
        add_integer(writer, value);
    else
        add_untyped(writer, value);
}

char *value_text(const struct typed_value *value, struct value_format format,
                 const struct scope *scope)
{
    struct writer *writer = allocate(1, sizeof *writer);
    writer->format = format;
    writer->scope = scope;
    add_value(writer, value);
    char *text = allocate_text("%s", writer->text);
    free(writer);
    return text;
}

char *value_type_text(const struct typed_value *value)
{
    return value->type ? c_declaration(value->type, "") : allocate_text("%s", "");
}

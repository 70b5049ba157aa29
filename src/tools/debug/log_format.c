#include "tools/debug/log_format.h"

#include "core/base/error.h"
#include "support/os/array.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { WIDEST_FIELD = 200, LONGEST_STRING = 200, AS_PRINT_SHOWS = 'V' };

/* Plain text, and then perhaps a value. */
struct log_piece {
    size_t text_end; /* in `plain` */
    struct expression *expression;
    char conversion;
    struct value_format format; /* for AS_PRINT_SHOWS */
    bool to_left, with_zeros, with_sign;
    int width;
};

struct log_format {
    char *plain;
    size_t plain_length;
    ARRAY_OF(struct log_piece);
};

struct compiler {
    struct log_format *format;
    const struct scope *scope;
    const struct code_place *place;
    ml_error *error;
};

/* The first of `ends` that is outside brackets and quotes, or else the end of the text. */
static char *find_outside(char *text, const char *ends)
{
    for (int depth = 0; *text && (depth > 0 || !strchr(ends, *text)); text++) {
        if (text[0] == '\'' && text[1] && text[2] == '\'')
            text += 2;
        else
            depth += (strchr("([{", *text) != NULL) - (strchr(")]}", *text) != NULL);
    }
    return text;
}

char *cut_list_item(char **list)
{
    char *item = *list, *end = find_outside(item, ",");
    *list = *end ? end + 1 : NULL;
    *end = '\0';
    return text_trim(item);
}

static void add_character(struct log_format *format, char character)
{
    format->plain[format->plain_length++] = character;
}

static struct log_piece *add_piece(struct log_format *format)
{
    struct log_piece *piece = array_add(format);
    piece->text_end = format->plain_length;
    return piece;
}

/* For AS_PRINT_SHOWS, the expression may start with a format. */
static bool compile_value(const struct compiler *compiler, struct log_piece *piece, char *text)
{
    if (piece->conversion == AS_PRINT_SHOWS && *text == '/') {
        char *name = text + 1;
        text += strcspn(text, " ");
        if (*text)
            *text++ = '\0';
        if (!value_format_parse(name, &piece->format, compiler->error))
            return false;
    }
    piece->expression =
        expression_compile(text, IN_VALUE, compiler->scope, compiler->place, compiler->error);
    return piece->expression != NULL;
}

static bool compile_braces(const struct compiler *compiler, char *text)
{
    for (; *text; text++) {
        if (*text != '{') {
            add_character(compiler->format, *text);
            continue;
        }
        char *end = find_outside(text + 1, "}");
        if (!*end)
            return error_set(compiler->error, "a { has no }");
        *end = '\0';
        struct log_piece *piece = add_piece(compiler->format);
        piece->conversion = AS_PRINT_SHOWS;
        if (!compile_value(compiler, piece, text_trim(text + 1)))
            return false;
        text = end;
    }
    return true;
}

/* Reads what follows a percent sign, and leaves *text at its last character. */
static bool read_conversion(struct log_piece *piece, char **text, ml_error *error)
{
    char *at = *text + 1;
    for (; *at && strchr("-0+", *at); at++) {
        piece->to_left |= *at == '-';
        piece->with_zeros |= *at == '0';
        piece->with_sign |= *at == '+';
    }
    for (; *at >= '0' && *at <= '9' && piece->width <= WIDEST_FIELD; at++)
        piece->width = 10 * piece->width + (*at - '0');
    at += strspn(at, "lh");
    if (piece->width > WIDEST_FIELD)
        return error_set(error, "a field can be at most %d wide", WIDEST_FIELD);
    if (!*at || !strchr("diuxXcsV", *at))
        return error_set(error, "after %% comes one of d, u, x, X, c, s, V and %%");
    piece->conversion = *at;
    *text = at;
    return true;
}

static bool compile_printf(const struct compiler *compiler, char *text)
{
    struct log_format *format = compiler->format;
    if (*text != '"')
        return error_set(compiler->error, "expected a format in quotes, as in: \"A is %%d\\n\", A");
    for (text++; *text && *text != '"'; text++) {
        if (text[0] == '\\' && text[1]) {
            text++;
            add_character(format, (char)(*text == 'n' ? '\n' : *text == 't' ? ' ' : *text));
        } else if (text[0] != '%' || text[1] == '%') {
            add_character(format, *text);
            text += *text == '%';
        } else if (!read_conversion(add_piece(format), &text, compiler->error)) {
            return false;
        }
    }
    if (!*text)
        return error_set(compiler->error, "the format has no closing quote");
    char *list = text + 1;
    if (*cut_list_item(&list))
        return error_set(compiler->error, "expected a comma after the format");
    size_t given = 0;
    for (; list && given < format->count; given++)
        if (!compile_value(compiler, &format->items[given], cut_list_item(&list)))
            return false;
    return (!list && given == format->count) ||
           error_set(compiler->error, "the format takes %zu value%s, and there are %s",
                     format->count, format->count == 1 ? "" : "s", list ? "more" : "fewer");
}

struct log_format *log_format_compile(const char *text, enum log_syntax syntax,
                                      const struct scope *scope, const struct code_place *place,
                                      ml_error *error)
{
    struct log_format *format = allocate(1, sizeof *format);
    format->plain = allocate(strlen(text) + 1, 1);
    char *copy = allocate_text("%s", text);
    bool compiled = (syntax == LOG_PRINTF ? compile_printf : compile_braces)(
        &(struct compiler){format, scope, place, error}, copy);
    free(copy);
    add_piece(format);
    if (compiled)
        return format;
    log_format_free(format);
    return NULL;
}

void log_format_free(struct log_format *format)
{
    if (!format)
        return;
    for (size_t i = 0; i < format->count; i++)
        expression_free(format->items[i].expression);
    free(format->items);
    free(format->plain);
    free(format);
}

static char *string_at(const ml_lynx *lynx, int64_t address)
{
    char *text = allocate(LONGEST_STRING + 1, 1);
    for (int i = 0; i < LONGEST_STRING; i++)
        if (!(text[i] = (char)ml_lynx_peek(lynx, (uint16_t)((uint64_t)address + (unsigned)i))))
            break;
    return text;
}

static char *convert(const struct log_piece *piece, const struct typed_value *value,
                     const struct scope *scope)
{
    /* As in cc65, a negative number is taken as an int if it fits, or else as a long. */
    uint64_t bits = (uint64_t)value->number;
    if (value->number < 0 && value->number >= INT32_MIN)
        bits &= value->number >= INT16_MIN && value->bytes <= 2 ? UINT16_MAX : UINT32_MAX;
    int digits = piece->with_zeros && !piece->to_left ? piece->width : 0;
    switch (piece->conversion) {
    case AS_PRINT_SHOWS:
        return value_text(value, piece->format, scope);
    case 's':
        return string_at(scope->lynx, value->number);
    case 'c':
        return allocate_text("%c", (uint8_t)bits);
    case 'u':
        return allocate_text("%0*" PRIu64, digits, bits);
    case 'x':
        return allocate_text("%0*" PRIx64, digits, bits);
    case 'X':
        return allocate_text("%0*" PRIX64, digits, bits);
    default:
        if (value_may_be_negative(value) || value_is_u64(value))
            return value_text(value, piece->format, scope);
        return allocate_text(piece->with_sign ? "%+0*" PRId64 : "%0*" PRId64, digits,
                             value->number);
    }
}

static char *fill_piece(const struct log_piece *piece, const struct scope *scope)
{
    struct typed_value value;
    ml_error error;
    if (!piece->expression)
        return allocate(1, 1);
    if (!(piece->conversion == AS_PRINT_SHOWS ? expression_value : expression_number)(
            piece->expression, scope, &value, &error))
        return allocate_text("<%s>", error.message);
    return convert(piece, &value, scope);
}

char *log_format_fill(const struct log_format *format, const struct scope *scope)
{
    char *text = allocate(1, 1);
    size_t start = 0;
    for (const struct log_piece *piece = format->items; piece < format->items + format->count;
         piece++) {
        char *before = text, *value = fill_piece(piece, scope);
        text = allocate_text("%s%.*s%*s", before, (int)(piece->text_end - start),
                             format->plain + start, piece->to_left ? -piece->width : piece->width,
                             value);
        start = piece->text_end;
        free(value);
        free(before);
    }
    return text;
}

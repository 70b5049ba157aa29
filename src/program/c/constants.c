/* The value that cc65 gives a constant expression. */
#include "program/c/parser.h"

#include "program/expression/expression.h"
#include "support/os/memory.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char not_understood[] = "it depends on a constant that was not understood";

static struct term *refuse_name(struct parser *parser, const char *name, size_t at)
{
    return parser_refuse(parser, at, "'%s' is no constant", name);
}

static bool take_type(struct parser *parser, struct term *cast)
{
    struct lexer ahead = parser->lexer;
    char name[LEXER_NAME_SIZE];
    const struct c_type *type = lexer_take_name(&ahead, name) ? c_standard_type(name) : NULL;
    if (!type)
        return false;
    parser->lexer = ahead;
    cast->bytes = type->size;
    cast->is_signed = type->is_signed;
    return true;
}

/* An int, an unsigned, a long or an unsigned long, in the order of C's conversions. */
enum rank { RANK_INT, RANK_UNSIGNED, RANK_LONG, RANK_UNSIGNED_LONG };

struct ranked {
    int64_t value;
    enum rank rank;
};

static struct ranked as_rank(int64_t value, enum rank rank)
{
    bool is_signed = rank == RANK_INT || rank == RANK_LONG;
    return (struct ranked){c_cut(c_integer(rank < RANK_LONG ? 2 : 4, is_signed), value), rank};
}

/* A number has the first type that its spelling allows and that holds it. */
static struct ranked rank_number(const struct term *term, const char *text)
{
    const char *spelling = text + term->at;
    bool is_character = *spelling == '\'';
    bool says_unsigned = !is_character && strcspn(spelling, "uU") < term->length;
    bool says_long = !is_character && strcspn(spelling, "lL") < term->length;
    enum rank rank = says_long ? RANK_LONG : RANK_INT;
    for (; rank < RANK_UNSIGNED_LONG; rank++) {
        bool is_allowed =
            rank == RANK_UNSIGNED ? says_unsigned || *spelling == '0' : !says_unsigned;
        if (is_allowed && as_rank(term->number, rank).value == term->number)
            break;
    }
    return as_rank(term->number, rank);
}

static struct ranked in_c_types(const struct term *term, const char *text,
                                struct expression_fault *fault)
{
    if (term->kind == TERM_NUMBER)
        return rank_number(term, text);
    struct ranked left = in_c_types(term->operands[0], text, fault);
    if (term->kind == TERM_CHOICE)
        return in_c_types(term->operands[left.value ? 1 : 2], text, fault);
    if (term->kind == TERM_BOTH || term->kind == TERM_EITHER) {
        bool goes_on = (left.value != 0) == (term->kind == TERM_BOTH);
        return as_rank((goes_on ? in_c_types(term->operands[1], text, fault) : left).value != 0,
                       RANK_INT);
    }
    struct ranked right = term->operands[1] ? in_c_types(term->operands[1], text, fault) : left;
    bool is_shift = term->kind == TERM_SHIFT_LEFT || term->kind == TERM_SHIFT_RIGHT;
    enum rank rank = is_shift || left.rank > right.rank ? left.rank : right.rank;
    int64_t value =
        term_apply(term, as_rank(left.value, rank).value, as_rank(right.value, rank).value, fault);
    if (term->kind == TERM_CAST)
        rank = term->bytes == 1 ? RANK_INT
                                : (term->bytes == 2 ? RANK_INT : RANK_LONG) + !term->is_signed;
    return as_rank(value, term_is_test(term) ? RANK_INT : rank);
}

bool c_constant(const char *text, bool has_c_types, int64_t *value)
{
    struct parser parser = {.lexer = {text, .notation = NOTATION_C_SOURCE},
                            .names = &(struct names){refuse_name, .type = take_type}};
    struct expression *expression = expression_parse(&parser);
    struct expression_fault fault = {0};
    if (!expression)
        return false;
    *value = has_c_types ? in_c_types(expression->root, text, &fault).value
                         : term_integer(expression->root, &(struct evaluation){.fault = &fault});
    expression_free(expression);
    return !fault.reason;
}

/* In a declaration */

static const struct c_type *member_type(const struct c_type *whole, const struct c_token *name)
{
    const struct c_member *member = c_is(whole, C_STRUCT) ? c_plain(whole)->members : NULL;
    while (member && !c_token_is(name, member->name))
        member = member->next;
    return member ? member->type : NULL;
}

static const struct c_type *target_type(const struct c_type *type)
{
    return c_is(type, C_ARRAY) || c_is(type, C_POINTER) ? c_plain(type)->target : NULL;
}

/* Of a type's name in brackets, a string, or a variable or a part of one; otherwise NULL. */
static const struct c_type *read_sized(struct c_parser *parser)
{
    const struct c_type *type = NULL;
    if (++parser->depth >= C_NESTING_LIMIT) {
        type = NULL;
    } else if (c_take(parser, "*")) {
        type = target_type(read_sized(parser));
    } else if (c_take(parser, "(")) {
        type = c_starts_type(parser->at)
                   ? c_read_declarator(parser, c_read_specifiers(parser).type).type
                   : read_sized(parser);
        type = c_take(parser, ")") ? type : NULL;
    } else if (parser->at->kind == TOKEN_STRING) {
        type = c_array(&parser->unit->pool, c_integer(1, false), parser->at++->number + 1);
    } else if (c_binding_of(parser->at) && c_binding_of(parser->at)->kind == BINDS_OBJECT) {
        type = c_binding_of(parser->at++)->type;
    }
    while (type && c_is_one_of(parser->at, "[ . ->")) {
        const struct c_token *sign = parser->at;
        c_skip(parser);
        type = c_token_is(sign, ".") ? type : target_type(type);
        if (!c_token_is(sign, "[")) {
            type = member_type(type, parser->at);
            c_skip(parser);
        }
    }
    parser->depth--;
    return type;
}

/* Writes what comes next as c_constant takes it. Returns why its value is not known, or NULL. */
static const char *write_operand(struct c_parser *parser, FILE *text)
{
    const struct c_token *token = parser->at;
    const struct c_binding *binding = c_binding_of(token);
    bool is_size = c_take(parser, "sizeof");
    if (is_size || (c_token_is(token, "(") && c_starts_type(token + 1))) {
        const struct c_type *type = read_sized(parser);
        if (c_size(type) == 0 || !(is_size || c_is(type, C_INTEGER)))
            return c_doubt(type) ? c_doubt(type) : not_understood;
        if (is_size)
            fprintf(text, "%uU ", c_size(type));
        else
            fprintf(text, "(%c%u)", c_plain(type)->is_signed ? 's' : 'u', 8 * c_size(type));
        return NULL;
    }
    parser->at++;
    if (token->kind != TOKEN_NAME) {
        fprintf(text, "%s ", token->word->text);
        return NULL;
    }
    if (binding && binding->kind == BINDS_CONSTANT) {
        fprintf(text, binding->value < 0 ? "(-1-%" PRId64 ") " : "0x%" PRIX64 " ",
                binding->value < 0 ? ~binding->value : binding->value);
        return binding->doubt;
    }
    if (binding || parser->unit->flags.definitions || parser->unit->trouble)
        return parser->unit->trouble ? parser->unit->trouble : not_understood;
    return c_flags_doubt(parser->unit, token->word->text);
}

const char *c_read_constant(struct c_parser *parser, int64_t *value)
{
    const struct c_token *start = parser->at;
    c_skip_expression(parser);
    const struct c_token *end = parser->at;
    const char *doubt = c_doubt_among(start, end + 1);
    struct memory_stream stream;
    memory_stream_open(&stream);
    for (parser->at = start; !doubt && parser->at < end;)
        doubt = write_operand(parser, stream.file);
    parser->at = end;
    char *text = memory_stream_close(&stream);
    if (!doubt && !c_constant(text, parser->unit->is_recent, value))
        doubt = not_understood;
    free(text);
    return doubt;
}

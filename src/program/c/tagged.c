/* Enumerations, structures and unions, and how cc65 lays them out. */
#include "program/c/parser.h"

enum { BYTE_BITS = 8, INT_SIZE = 2, LONG_BITS = 32 };

/* In cc65 2.19 an enumeration is an int. Later it is the smallest type that holds its values. */
static void size_enumeration(struct c_type *type, bool is_recent, int64_t least, int64_t most)
{
    type->is_signed = !is_recent || least < 0;
    type->size = is_recent ? 1 : INT_SIZE;
    while (is_recent && type->size < LONG_BITS / BYTE_BITS &&
           (number_narrow(least, BYTE_BITS * type->size, type->is_signed) != least ||
            number_narrow(most, BYTE_BITS * type->size, type->is_signed) != most))
        type->size *= 2;
}

static void read_enumerators(struct c_parser *parser, struct c_type *type)
{
    struct c_member **tail = &type->members;
    int64_t value = 0, least = 0, most = 0;
    const char *doubt = NULL;
    while (parser->at->kind == TOKEN_NAME) {
        const struct c_token *name = parser->at++;
        if (c_take(parser, "="))
            doubt = c_read_constant(parser, &value);
        doubt = doubt ? doubt : c_doubt_among(name - 1, parser->at);
        type->doubt = type->doubt ? type->doubt : doubt;
        value = value < INT32_MIN || value > UINT32_MAX ? (uint32_t)value : value;
        least = value < least ? value : least;
        most = value > most ? value : most;
        if (!doubt)
            c_add_member(parser, type, &tail,
                         (struct c_member){c_keep_word(parser, name->word), .value = value});
        c_keep_name(parser, C_CONSTANT_NAME, name->word, type, value)->doubt = doubt;
        c_bind(parser, &name->word->binding,
               (struct c_binding){BINDS_CONSTANT, .value = value++, .doubt = doubt});
        c_take(parser, ",");
    }
    if (!type->doubt || !parser->unit->is_recent)
        size_enumeration(type, parser->unit->is_recent, least, most);
}

struct record_layout {
    struct c_type *type;
    struct c_member **tail;
    bool is_union, is_recent, is_known, is_flexible;
    unsigned size, bits; /* whole bytes so far, and the bits of bit-fields after them */
    unsigned largest;
};

/* cc65 2.19 packs bit-fields into ints. Later ones pack them into bytes. */
static void close_bits(struct record_layout *layout)
{
    if (layout->bits > 0)
        layout->size += layout->is_recent ? 1 : INT_SIZE;
    layout->bits = 0;
}

/* A bit-field has a sign only after cc65 2.19, and only if it asks for one. */
static void lay_bit_field(struct c_parser *parser, struct record_layout *layout,
                          struct c_member member, unsigned width, bool says_signed)
{
    unsigned unit = layout->is_recent ? c_size(member.type) : INT_SIZE;
    if (width == 0 || layout->bits + width > BYTE_BITS * unit)
        close_bits(layout);
    member.offset = layout->size + layout->bits / BYTE_BITS;
    member.first_bit = (uint8_t)(layout->bits % BYTE_BITS);
    member.bit_count = (uint8_t)width;
    const struct c_type *plain = c_plain(member.type);
    if (plain->is_signed && !(layout->is_recent && (says_signed || plain->members)))
        member.type = c_integer(plain->size, false);
    if (member.name && width > 0)
        c_add_member(parser, layout->type, &layout->tail, member);
    layout->bits += width;
    if (layout->is_union) {
        layout->size = unit;
        layout->bits = 0;
    } else if (layout->is_recent) {
        layout->size += layout->bits / BYTE_BITS;
        layout->bits %= BYTE_BITS;
    }
}

/* The members of a nameless structure or union count as the outer one's. */
static void lay_member(struct c_parser *parser, struct record_layout *layout,
                       struct c_member member)
{
    close_bits(layout);
    member.offset = layout->size;
    if (member.name)
        c_add_member(parser, layout->type, &layout->tail, member);
    else if (c_is(member.type, C_STRUCT) && c_size(member.type) > 0)
        for (const struct c_member *inner = c_plain(member.type)->members;
             inner && layout->type->count < C_LARGEST_SIZE; inner = inner->next)
            c_add_member(parser, layout->type, &layout->tail, *inner)->offset += layout->size;
    else
        return;
    layout->size += c_size(member.type);
    layout->is_known &= c_size(member.type) > 0 || layout->is_flexible;
}

static void read_member(struct c_parser *parser, struct record_layout *layout,
                        const struct c_specifiers *specifiers)
{
    struct c_declarator declarator = c_read_declarator(parser, specifiers->type);
    struct c_member member = {c_keep_word(parser, declarator.name), .type = declarator.type};
    int64_t width = 0;
    if (!layout->type->doubt && c_size(member.type) == 0)
        layout->type->doubt = c_doubt(member.type);
    layout->is_known &= !layout->is_flexible;
    layout->is_flexible = c_token_is(parser->at - 1, "]") && c_token_is(parser->at - 2, "[");
    if (layout->is_union)
        layout->size = 0;
    if (!c_take(parser, ":"))
        lay_member(parser, layout, member);
    else if (!c_read_constant(parser, &width) && width >= 0 && width <= LONG_BITS &&
             c_is(member.type, C_INTEGER) && c_size(member.type) > 0)
        lay_bit_field(parser, layout, member, (unsigned)width, specifiers->says_signed);
    else
        layout->is_known = false;
    layout->largest = layout->size > layout->largest ? layout->size : layout->largest;
    layout->is_known &= layout->size <= C_LARGEST_SIZE;
}

static void read_members(struct c_parser *parser, struct c_type *type, bool is_union)
{
    struct record_layout layout = {type, &type->members, is_union, parser->unit->is_recent,
                                   .is_known = !type->doubt};
    while (parser->at->kind != TOKEN_END && !c_token_is(parser->at, "}") && layout.is_known) {
        if (c_take(parser, "_Static_assert"))
            c_skip(parser);
        if (c_take(parser, ";"))
            continue;
        struct c_specifiers specifiers = c_read_specifiers(parser);
        do
            read_member(parser, &layout, &specifiers);
        while (c_take(parser, ","));
        layout.is_known &= c_take(parser, ";");
    }
    if (layout.is_known && type->nesting < C_NESTING_LIMIT) {
        /* cc65 2.19 writes a whole int for a last bit-field, though sizeof counts one byte. */
        type->may_be_longer = layout.is_flexible || (!layout.is_recent && layout.bits > 0);
        type->size =
            is_union ? layout.largest : layout.size + (layout.bits + BYTE_BITS - 1) / BYTE_BITS;
    } else {
        type->members = NULL;
        type->count = 0;
    }
}

const struct c_type *c_read_tagged(struct c_parser *parser)
{
    const struct c_token *keyword = parser->at++;
    enum c_kind kind = c_token_is(keyword, "enum") ? C_INTEGER : C_STRUCT;
    struct c_word *tag = parser->at->kind == TOKEN_NAME ? parser->at++->word : NULL;
    bool has_body = c_token_is(parser->at, "{");
    struct c_type *type = tag && tag->tag ? tag->tag->tagged : NULL;
    if (!type || type->kind != kind ||
        (has_body && (tag->tag->level != parser->level || tag->tag->value))) {
        type = c_new_type(parser, kind, keyword->word->text, tag ? tag->text : "{...}");
        if (tag) {
            c_bind(parser, &tag->tag, (struct c_binding){BINDS_TYPE, .tagged = type});
            c_keep_name(parser, C_TAG_NAME, tag, type, 0);
        }
    }
    if (!has_body)
        return type;
    if (tag)
        tag->tag->value = true; /* it has been defined */
    const struct c_token *body = parser->at;
    c_skip(parser);
    const struct c_token *end = parser->at;
    type->doubt = c_doubt_among(keyword, end);
    parser->at = body + 1;
    if (kind == C_INTEGER)
        read_enumerators(parser, type);
    else if (++parser->depth < C_NESTING_LIMIT)
        read_members(parser, type, c_token_is(keyword, "union"));
    parser->depth -= kind != C_INTEGER;
    parser->at = end;
    return type;
}

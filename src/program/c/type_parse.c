/* The types in declarations, and how cc65 lays them out. */
#include "program/c/parser.h"

#include "support/os/memory.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { BYTE_BITS = 8, INT_SIZE = 2, LONG_BITS = 32, FLOAT_SIZE = 4 };

static const char not_understood[] = "it depends on a constant that was not understood";

static bool is_one_of(const struct c_token *token, const char *list)
{
    size_t length =
        token->kind == TOKEN_NAME || token->kind == TOKEN_SIGN ? strlen(token->word->text) : 0;
    for (const char *at = list; length > 0 && (at = strstr(at, token->word->text)); at++)
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

#define QUALIFIERS                                                                                 \
    "const volatile restrict inline __inline__ _Noreturn __near__ __far__ fastcall "               \
    "__fastcall__ cdecl __cdecl__"
#define CONVENTIONS     "fastcall __fastcall__ cdecl __cdecl__"
#define STORAGE_CLASSES "typedef static extern register auto"
#define TYPE_WORDS      "void char short int long signed unsigned float double struct union enum"
#define STATEMENT_WORDS "return goto else do case sizeof asm __asm__"

/* A routine in assembly may have a parameter called near or far. */
static bool is_qualifier(const struct c_token *token)
{
    return is_one_of(token, QUALIFIERS) ||
           (is_one_of(token, "near far") &&
            (token[1].kind == TOKEN_NAME || c_token_is(token + 1, "*")));
}

bool c_take(struct c_parser *parser, const char *text)
{
    bool is_next = c_token_is(parser->at, text);
    parser->at += is_next;
    return is_next;
}

void c_skip(struct c_parser *parser)
{
    for (size_t depth = 0; parser->at->kind != TOKEN_END;) {
        depth += is_one_of(parser->at, "( [ {");
        depth -= depth > 0 && is_one_of(parser->at, ") ] }");
        parser->at++;
        if (depth == 0)
            return;
    }
}

void c_skip_expression(struct c_parser *parser)
{
    while (parser->at->kind != TOKEN_END && !is_one_of(parser->at, ", ; ) ] }"))
        c_skip(parser);
}

/* Names */

struct c_binding *c_bind(struct c_parser *parser, struct c_binding **slot, struct c_binding meaning)
{
    struct c_binding *binding = pool_allocate(&parser->words->pool, sizeof *binding);
    *binding = meaning;
    binding->level = parser->level;
    binding->slot = slot;
    binding->hidden = *slot;
    binding->older = parser->bindings;
    return parser->bindings = *slot = binding;
}

void c_leave_block(struct c_parser *parser)
{
    parser->level--;
    for (; parser->bindings && parser->bindings->level > parser->level;
         parser->bindings = parser->bindings->older)
        *parser->bindings->slot = parser->bindings->hidden;
}

struct c_name *c_keep_name(struct c_parser *parser, enum c_name_kind kind,
                           const struct c_word *word, const struct c_type *type, int64_t value)
{
    struct c_unit *unit = parser->unit;
    struct c_name *name = pool_allocate(&unit->pool, sizeof *name);
    *name = (struct c_name){kind,
                            pool_text(&unit->pool, "%s", word->text),
                            parser->function,
                            type,
                            value,
                            .next = unit->names};
    return unit->names = name;
}

static const struct c_binding *binding_of(const struct c_token *token)
{
    return token->kind == TOKEN_NAME ? token->word->binding : NULL;
}

static bool names_type(const struct c_token *token)
{
    return binding_of(token) && binding_of(token)->kind == BINDS_TYPE;
}

/* A typedef from a header that is missing still looks like one. */
static bool looks_like_type(const struct c_token *token)
{
    return token->kind == TOKEN_NAME && !binding_of(token) && !is_one_of(token, STATEMENT_WORDS) &&
           (token[1].kind == TOKEN_NAME || c_token_is(token + 1, "*")) &&
           !c_token_is(token + 1, "__attribute__");
}

bool c_starts_type(const struct c_token *token)
{
    return is_one_of(token, TYPE_WORDS " " STORAGE_CLASSES) || is_qualifier(token) ||
           names_type(token);
}

bool c_starts_declaration(const struct c_parser *parser)
{
    return (c_starts_type(parser->at) && !c_token_is(parser->at + 1, ":")) ||
           looks_like_type(parser->at);
}

bool c_starts_statement(const struct c_word *word)
{
    const struct c_token token = {TOKEN_NAME, .word = (struct c_word *)word};
    return word && (word->binding
                        ? word->binding->kind != BINDS_TYPE
                        : is_one_of(&token, STATEMENT_WORDS
                                    " if for while switch break continue default * ( { + - ++ --"));
}

static struct c_type *new_type(struct c_parser *parser, enum c_kind kind, const char *keyword,
                               const char *name)
{
    struct c_type *type = pool_allocate(&parser->unit->pool, sizeof *type);
    type->kind = kind;
    type->name = pool_text(&parser->unit->pool, "%s%s%s", keyword, *keyword ? " " : "", name);
    return type;
}

/* What a declaration has in place of a type that is in doubt. */
static const struct c_type *unless_in_doubt(struct c_parser *parser, const struct c_type *type,
                                            const char *doubt)
{
    if (!doubt)
        return type;
    struct c_type *opaque = new_type(parser, C_OPAQUE, "", "a type in doubt");
    opaque->doubt = doubt;
    return opaque;
}

/* Constants */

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
    } else if (binding_of(parser->at) && binding_of(parser->at)->kind == BINDS_OBJECT) {
        type = binding_of(parser->at++)->type;
    }
    while (type && is_one_of(parser->at, "[ . ->")) {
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
    const struct c_binding *binding = binding_of(token);
    bool is_size = c_take(parser, "sizeof");
    if (is_size || (c_token_is(token, "(") && c_starts_type(token + 1))) {
        const struct c_type *type = read_sized(parser);
        if (c_size(type) == 0 || !(is_size || c_is(type, C_INTEGER)))
            return c_doubt(type) ? c_doubt(type) : not_understood;
        if (is_size)
            fprintf(text, "%uU ", c_size(type));
        else
            fprintf(text, "(%c%u)", c_plain(type)->is_signed ? 's' : 'u', BYTE_BITS * c_size(type));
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

/* Passes over the expression. Returns why its value is not known, or NULL. */
static const char *read_constant(struct c_parser *parser, int64_t *value)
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

/* Enumerations and structures */

static struct c_member *add_member(struct c_parser *parser, struct c_type *type,
                                   struct c_member ***tail, struct c_member contents)
{
    struct c_member *member = pool_allocate(&parser->unit->pool, sizeof *member);
    *member = contents;
    member->next = NULL;
    **tail = member;
    *tail = &member->next;
    type->count++;
    if (member->type && member->type->nesting >= type->nesting)
        type->nesting = member->type->nesting + 1;
    return member;
}

static const char *keep_word(struct c_parser *parser, const struct c_word *word)
{
    return word ? pool_text(&parser->unit->pool, "%s", word->text) : NULL;
}

/* In cc65 2.19 an enumeration is an int. Later it is the smallest type that holds its values. */
static void size_enumeration(struct c_type *type, bool is_recent, int64_t least, int64_t most)
{
    type->is_signed = !is_recent || least < 0;
    type->size = is_recent ? 1 : INT_SIZE;
    while (is_recent && type->size < LONG_BITS / BYTE_BITS &&
           (value_narrow(least, BYTE_BITS * type->size, type->is_signed) != least ||
            value_narrow(most, BYTE_BITS * type->size, type->is_signed) != most))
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
            doubt = read_constant(parser, &value);
        doubt = doubt ? doubt : c_doubt_among(name - 1, parser->at);
        type->doubt = type->doubt ? type->doubt : doubt;
        value = value < INT32_MIN || value > UINT32_MAX ? (uint32_t)value : value;
        least = value < least ? value : least;
        most = value > most ? value : most;
        if (!doubt)
            add_member(parser, type, &tail,
                       (struct c_member){keep_word(parser, name->word), .value = value});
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
        add_member(parser, layout->type, &layout->tail, member);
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
        add_member(parser, layout->type, &layout->tail, member);
    else if (c_is(member.type, C_STRUCT) && c_size(member.type) > 0)
        for (const struct c_member *inner = c_plain(member.type)->members;
             inner && layout->type->count < C_LARGEST_SIZE; inner = inner->next)
            add_member(parser, layout->type, &layout->tail, *inner)->offset += layout->size;
    else
        return;
    layout->size += c_size(member.type);
    layout->is_known &= c_size(member.type) > 0 || layout->is_flexible;
}

static void read_member(struct c_parser *parser, struct record_layout *layout,
                        const struct c_specifiers *specifiers)
{
    struct c_declarator declarator = c_read_declarator(parser, specifiers->type);
    struct c_member member = {keep_word(parser, declarator.name), .type = declarator.type};
    int64_t width = 0;
    if (!layout->type->doubt && c_size(member.type) == 0)
        layout->type->doubt = c_doubt(member.type);
    layout->is_known &= !layout->is_flexible;
    layout->is_flexible = c_token_is(parser->at - 1, "]") && c_token_is(parser->at - 2, "[");
    if (layout->is_union)
        layout->size = 0;
    if (!c_take(parser, ":"))
        lay_member(parser, layout, member);
    else if (!read_constant(parser, &width) && width >= 0 && width <= LONG_BITS &&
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

static const struct c_type *read_tagged(struct c_parser *parser)
{
    const struct c_token *keyword = parser->at++;
    enum c_kind kind = c_token_is(keyword, "enum") ? C_INTEGER : C_STRUCT;
    struct c_word *tag = parser->at->kind == TOKEN_NAME ? parser->at++->word : NULL;
    bool has_body = c_token_is(parser->at, "{");
    struct c_type *type = tag && tag->tag ? tag->tag->tagged : NULL;
    if (!type || type->kind != kind ||
        (has_body && (tag->tag->level != parser->level || tag->tag->value))) {
        type = new_type(parser, kind, keyword->word->text, tag ? tag->text : "{...}");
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

struct c_specifiers c_read_specifiers(struct c_parser *parser)
{
    struct c_specifiers specifiers = {0};
    struct c_type_words words = {0};
    bool chars_are_signed = parser->at->chars_are_signed;
    const char *doubt = NULL;
    while (parser->at->kind == TOKEN_NAME) {
        const struct c_token *token = parser->at;
        doubt = doubt ? doubt : token->doubt;
        bool has_type = specifiers.type || words.count > 0;
        if (is_one_of(token, "struct union enum")) {
            doubt = doubt ? doubt : token[1].doubt;
            specifiers.type = read_tagged(parser);
            continue;
        }
        if (is_one_of(token, CONVENTIONS))
            break;
        if (is_one_of(token, STORAGE_CLASSES) || is_qualifier(token)) {
            specifiers.is_typedef |= c_token_is(token, "typedef");
            specifiers.is_static |= c_token_is(token, "static");
            specifiers.is_extern |= c_token_is(token, "extern");
        } else if (is_one_of(token, "float double")) {
            struct c_type *floating = new_type(parser, C_OPAQUE, "", token->word->text);
            floating->size = FLOAT_SIZE;
            specifiers.type = floating;
        } else if (c_add_type_word(&words, token->word->text)) {
            specifiers.says_signed = words.is_signed;
        } else if (!has_type && names_type(token)) {
            specifiers.type = binding_of(token)->type;
            specifiers.says_signed = binding_of(token)->value;
        } else if (!has_type && looks_like_type(token)) {
            specifiers.type = new_type(parser, C_OPAQUE, "", token->word->text);
        } else {
            break;
        }
        parser->at++;
    }
    specifiers.is_impossible = !c_words_make_type(words);
    if (!specifiers.type)
        specifiers.type = c_type_of_words(words, chars_are_signed);
    specifiers.type = unless_in_doubt(parser, specifiers.type, doubt);
    return specifiers;
}

/* Declarators */

const struct c_type *c_decay(struct c_parser *parser, const struct c_type *type)
{
    if (c_is(type, C_ARRAY)) {
        struct c_type *pointer = c_derive(&parser->unit->pool, C_POINTER, c_plain(type)->target);
        pointer->count = c_plain(type)->count;
        return pointer;
    }
    return c_is(type, C_FUNCTION) ? c_derive(&parser->unit->pool, C_POINTER, type) : type;
}

static void read_parameters(struct c_parser *parser, struct c_type *function)
{
    struct c_member **tail = &function->members;
    function->has_prototype = c_starts_declaration(parser);
    if (c_token_is(parser->at, ")") ||
        (c_token_is(parser->at, "void") && c_token_is(parser->at + 1, ")")))
        return;
    do {
        if ((function->is_variadic = c_take(parser, "...")))
            return;
        struct c_declarator parameter = c_read_declarator(parser, c_read_specifiers(parser).type);
        add_member(parser, function, &tail,
                   (struct c_member){keep_word(parser, parameter.name),
                                     .type = c_decay(parser, parameter.type)});
    } while (c_take(parser, ","));
}

static const struct c_type *read_suffixes(struct c_parser *parser, const struct c_type *type,
                                          bool is_cdecl)
{
    const struct c_token *opening = parser->at;
    if (!is_one_of(opening, "[ ("))
        return type;
    c_skip(parser);
    if (++parser->depth < C_NESTING_LIMIT) {
        type = read_suffixes(parser, type, false);
        const struct c_token *end = parser->at;
        parser->at = opening + 1;
        if (c_token_is(opening, "[")) {
            int64_t count = 0;
            const char *doubt = c_token_is(parser->at, "]") ? NULL : read_constant(parser, &count);
            struct c_type *array = c_array(&parser->unit->pool, type, doubt ? 0 : count);
            array->doubt = doubt;
            type = array;
        } else {
            struct c_type *function = c_derive(&parser->unit->pool, C_FUNCTION, type);
            function->is_cdecl = is_cdecl;
            function->doubt = c_doubt_among(opening, end);
            read_parameters(parser, function);
            type = function;
        }
        parser->at = end;
    } else {
        type = new_type(parser, C_OPAQUE, "", "a type that is nested too deeply");
    }
    parser->depth--;
    return type;
}

struct c_declarator c_read_pointers(struct c_parser *parser, const struct c_type *type)
{
    struct c_declarator declarator = {.type = type, .is_cdecl = parser->unit->flags.all_cdecl};
    for (; c_token_is(parser->at, "*") || is_qualifier(parser->at); parser->at++) {
        if (is_one_of(parser->at, CONVENTIONS))
            declarator.is_cdecl = is_one_of(parser->at, "cdecl __cdecl__");
        if (c_token_is(parser->at, "*"))
            declarator.type = c_derive(&parser->unit->pool, C_POINTER, declarator.type);
    }
    return declarator;
}

struct c_declarator c_read_declarator(struct c_parser *parser, const struct c_type *type)
{
    const struct c_token *first = parser->at;
    struct c_declarator declarator = c_read_pointers(parser, type);
    const struct c_token *inner = parser->at + 1;
    bool is_nested = c_token_is(parser->at, "(") && !c_token_is(inner, ")") &&
                     (!c_starts_type(inner) || is_one_of(inner, CONVENTIONS));
    if (is_nested)
        c_skip(parser);
    else if (parser->at->kind == TOKEN_NAME)
        declarator.name = parser->at++->word;
    const char *doubt = c_doubt_among(first, parser->at + 1);
    declarator.type =
        read_suffixes(parser, unless_in_doubt(parser, declarator.type, doubt), declarator.is_cdecl);
    if (!c_is(declarator.type, C_FUNCTION))
        declarator.type =
            unless_in_doubt(parser, declarator.type, doubt ? doubt : parser->at->doubt);
    while (c_take(parser, "__attribute__"))
        c_skip(parser);
    if (is_nested && ++parser->depth < C_NESTING_LIMIT) {
        const struct c_token *end = parser->at;
        parser->at = inner;
        declarator = c_read_declarator(parser, declarator.type);
        declarator.is_garbled |= !c_token_is(parser->at, ")") || c_token_is(inner, "[");
        parser->at = end;
    }
    parser->depth -= is_nested;
    return declarator;
}

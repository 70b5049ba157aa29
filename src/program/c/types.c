#include "program/c/types.h"

#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

const struct c_type c_computed = {C_INTEGER, "long long", .is_signed = true};

static const struct c_type void_type = {C_VOID, .name = "void"};
static const struct c_type characters[] = {
    [C_CHARS_UNSIGNED] = {C_INTEGER, "char", 1, .is_character = true},
    [C_CHARS_SIGNED] = {C_INTEGER, "char", 1, .is_signed = true, .is_character = true},
    [C_CHARS_UNKNOWN] = {C_INTEGER, "char", 1, .is_character = true, .may_be_signed = true}};
static const struct c_type truth = {C_INTEGER, "bool", 1, .is_bool = true};
static const struct c_type integers[][2] = {
    [1] = {{C_INTEGER, "unsigned char", .size = 1},
           {C_INTEGER, "signed char", 1, .is_signed = true}},
    [2] = {{C_INTEGER, "unsigned int", .size = 2}, {C_INTEGER, "int", 2, .is_signed = true}},
    [3] = {{C_INTEGER, "u24", .size = 3}, {C_INTEGER, "s24", 3, .is_signed = true}},
    [4] = {{C_INTEGER, "unsigned long", .size = 4}, {C_INTEGER, "long", 4, .is_signed = true}},
    [8] = {{C_INTEGER, "u64", .size = 8}, {C_INTEGER, "s64", 8, .is_signed = true}}};
static const struct c_type shorts[2] = {{C_INTEGER, "unsigned short", .size = 2},
                                        {C_INTEGER, "short", 2, .is_signed = true}};

bool c_add_type_word(struct c_type_words *words, const char *word)
{
    const struct {
        const char *word;
        unsigned *times;
    } known[] = {{"void", &words->is_void},        {"char", &words->is_char},
                 {"short", &words->is_short},      {"int", &words->is_int},
                 {"long", &words->is_long},        {"signed", &words->is_signed},
                 {"unsigned", &words->is_unsigned}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (strcmp(word, known[i].word) == 0) {
            ++*known[i].times;
            words->count++;
            return true;
        }
    }
    return false;
}

bool c_words_make_type(struct c_type_words words)
{
    return words.is_signed + words.is_unsigned <= 1 && words.is_char + words.is_int <= 1 &&
           words.is_char + words.is_short + words.is_long <= 1 &&
           (!words.is_void || words.count == 1);
}

const struct c_type *c_integer(unsigned size, bool is_signed)
{
    return &integers[size][is_signed];
}

const struct c_type *c_standard_type(const char *name)
{
    static const char *const names[COUNT_OF(integers)][2][4] = {
        [1] = {{"u8", "uint8_t"}, {"s8", "int8_t"}},
        [2] = {{"u16", "uint16_t", "uintptr_t", "size_t"},
               {"s16", "int16_t", "intptr_t", "ptrdiff_t"}},
        [3] = {{"u24"}, {"s24"}},
        [4] = {{"u32", "uint32_t"}, {"s32", "int32_t"}},
        [8] = {{"u64", "uint64_t"}, {"s64", "int64_t"}}};
    for (unsigned size = 0; size < COUNT_OF(names); size++)
        for (unsigned sign = 0; sign < 2; sign++)
            for (size_t i = 0; i < COUNT_OF(names[0][0]) && names[size][sign][i]; i++)
                if (strcmp(name, names[size][sign][i]) == 0)
                    return c_integer(size, sign);
    return strcmp(name, "bool") == 0 || strcmp(name, "_Bool") == 0 ? &truth : NULL;
}

int64_t c_least(const struct c_type *type)
{
    return type->is_signed ? -c_most(type) - 1 : 0;
}

int64_t c_most(const struct c_type *type)
{
    unsigned bits = type->is_bool ? 1 : 8 * type->size - type->is_signed;
    return bits >= 63 ? INT64_MAX : (INT64_C(1) << bits) - 1;
}

const struct c_type *c_type_of_words(struct c_type_words words, enum c_chars chars)
{
    if (words.is_void)
        return &void_type;
    if (words.is_char && !words.is_signed && !words.is_unsigned)
        return &characters[chars];
    if (words.is_short)
        return &shorts[!words.is_unsigned];
    return c_integer(words.is_char ? 1 : words.is_long ? 4 : 2, !words.is_unsigned);
}

struct c_type *c_derive(struct pool *pool, enum c_kind kind, const struct c_type *target)
{
    struct c_type *type = pool_allocate(pool, sizeof *type);
    if (target->nesting >= C_NESTING_LIMIT)
        *type = (struct c_type){C_OPAQUE, .name = "a type that is nested too deeply"};
    else
        *type = (struct c_type){kind, .size = kind == C_POINTER ? C_POINTER_SIZE : 0,
                                .nesting = target->nesting + 1, .target = target};
    return type;
}

struct c_type *c_array(struct pool *pool, const struct c_type *element, int64_t count)
{
    struct c_type *array = c_derive(pool, C_ARRAY, element);
    if (array->kind == C_ARRAY && count > 0 && count <= C_LARGEST_SIZE &&
        count * c_size(element) <= C_LARGEST_SIZE) {
        array->count = (unsigned)count;
        array->size = array->count * c_size(element);
    }
    return array;
}

const struct c_type *c_plain(const struct c_type *type)
{
    while (type && type->kind == C_ALIAS)
        type = type->target;
    return type;
}

bool c_is(const struct c_type *type, enum c_kind kind)
{
    return type && c_plain(type)->kind == kind;
}

unsigned c_size(const struct c_type *type)
{
    return type ? c_plain(type)->size : 0;
}

const char *c_doubt(const struct c_type *type)
{
    while (type && !type->doubt && (type->kind == C_ALIAS || type->kind == C_ARRAY))
        type = type->target;
    return type ? type->doubt : NULL;
}

static void replace(char **text, char *longer)
{
    free(*text);
    *text = longer;
}

static char *parameter_list(const struct c_type *function)
{
    char *list = allocate_text("%s", function->has_prototype && !function->members ? "void" : "");
    for (const struct c_member *member = function->members; member; member = member->next) {
        char *parameter = c_declaration(member->type, "");
        replace(&list, allocate_text("%s%s%s", list, *list ? ", " : "", parameter));
        free(parameter);
    }
    if (function->is_variadic)
        replace(&list, allocate_text("%s, ...", list));
    return list;
}

char *c_declaration(const struct c_type *type, const char *name)
{
    char *text = allocate_text("%s", name);
    for (; !type->name; type = type->target) {
        if (type->kind != C_POINTER && text[0] == '*')
            replace(&text, allocate_text("(%s)", text));
        if (type->kind == C_POINTER) {
            replace(&text, allocate_text("*%s", text));
        } else if (type->kind == C_ARRAY) {
            replace(&text, allocate_text("%s[%.0u]", text, type->count));
        } else {
            char *list = parameter_list(type);
            replace(&text, allocate_text("%s(%s)", text, list));
            free(list);
        }
    }
    replace(&text, allocate_text("%s%s%s", type->name, *text && *text != '[' ? " " : "", text));
    return text;
}

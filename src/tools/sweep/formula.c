/* What the names in a sweep's expressions mean.
 *
 * Whatever is in memory becomes a TERM_NAME. Its `meaning` is its type, its `number` its address,
 * and its `tag` a `moment`. If an index varies, its operand is the offset to add, and it must stay
 * within the `extent` bytes from `overlay`. */
#include "tools/sweep/formula.h"

#include "program/c/declared.h"
#include "program/c/model.h"
#include "support/os/memory.h"
#include "support/text/phrase.h"
#include "support/text/text.h"
#include "tools/sweep/plan.h"
#include <stdlib.h>

enum moment { BEFORE_CALL, AFTER_CALL, IN_RESULT };

struct binder {
    struct sweep_plan *plan;
    bool sees_outcome;
    enum moment moment;
};

static struct sweep_variable variable_of(const struct term *term)
{
    struct sweep_variable variable = {"", (uint16_t)term->number, term->meaning};
    snprintf(variable.name, sizeof variable.name, "%.63s", term->name);
    return variable;
}

static struct term *become(struct term *term, const struct sweep_variable *variable,
                           unsigned moment)
{
    if (!term)
        return NULL;
    free(term->name);
    *term = (struct term){TERM_NAME,
                          .number = variable->address,
                          .at = term->at,
                          .bytes = variable->type->size,
                          .is_signed = variable->type->is_signed,
                          .is_typed = true,
                          .meaning = variable->type,
                          .tag = moment,
                          .overlay = variable->address,
                          .extent = c_size(variable->type),
                          .older = term->older};
    term->name = allocate_text("%s", variable->name);
    return term;
}

/* Names */

static struct term *refuse_function(struct parser *parser, const char *name, size_t at)
{
    struct suggestion suggestion = {.typed = name};
    char known[sizeof(ml_error)] = "";
    for (size_t i = 0; expression_function(i); i++) {
        suggestion_offer(&suggestion, expression_function(i));
        phrase_add(&(struct phrase){known, sizeof known, ", "}, "%s", expression_function(i));
    }
    if (suggestion.best)
        return parser_refuse(parser, at, "there is no function '%.40s'; did you mean '%s'?", name,
                             suggestion.best);
    return parser_refuse(parser, at, "there is no function '%.40s'; the language has %s", name,
                         known);
}

static struct term *refuse_name(struct parser *parser, const char *name, size_t at)
{
    const struct prototype *prototype =
        &((struct binder *)parser->context)->plan->routine.prototype;
    char known[sizeof(ml_error)] = "";
    for (size_t i = 0; i < prototype->parameter_count; i++)
        phrase_add(&(struct phrase){known, sizeof known, ", "}, "%.40s",
                   prototype->parameters[i].name);
    return parser_refuse(parser, at,
                         "there is no parameter '%.40s', nor such a variable; the prototype has %s",
                         name, *known ? known : "none");
}

static struct term *read_parameter(struct parser *parser, int parameter, size_t at)
{
    const struct sweep_plan *plan = ((struct binder *)parser->context)->plan;
    const struct input_range *range = inputs_of_parameter(&plan->inputs, parameter);
    const struct sweep_variable *object = &plan->layout.objects[parameter];
    if (range)
        return parser_add(parser,
                          (struct term){TERM_INPUT, .at = at, .number = range - plan->inputs.ranges,
                                        .bytes = range->variable.type->size,
                                        .is_signed = range->variable.type->is_signed});
    return parser_add(
        parser, (struct term){TERM_NUMBER, .at = at, .number = object->address,
                              .real = object->address, .is_typed = true,
                              .meaning = &plan->routine.prototype.parameters[parameter].type});
}

/* A label is an unsigned number if it has the size of one, and otherwise an array of bytes. */
static const struct c_type *type_of_label(struct sweep_layout *layout, unsigned size)
{
    if (size <= sizeof(uint32_t) || size == sizeof(uint64_t))
        return c_integer(size ? size : 1, false);
    return c_array(&layout->pool, c_integer(1, false), size);
}

static struct term *read_global(struct parser *parser, const char *name, size_t at)
{
    const struct binder *binder = parser->context;
    struct sweep_plan *plan = binder->plan;
    const struct c_viewpoint outside = {0};
    ml_error why = {""};
    const struct c_variable *global = c_find_variable(plan->program, name, &outside, &why);
    const struct c_name *constant = c_find_name(plan->program, C_CONSTANT_NAME, name, &outside);
    struct sweep_variable variable = {0};
    struct symbol label = {0};
    if (global && global->storage == C_AT_ADDRESS && !global->no_type) {
        variable.address = (uint16_t)global->place.address;
        variable.type = c_plain(global->type);
    } else if (global && global->no_type) {
        return parser_refuse(parser, at, "the type of '%.40s' is not known: %s", name,
                             global->no_type);
    } else if (constant && !constant->doubt) {
        return parser_add(parser, (struct term){TERM_NUMBER, .at = at, .number = constant->value,
                                                .real = (double)constant->value});
    } else {
        enum symbol_match match = symbols_resolve(plan->symbols, name, NULL, &label, &why);
        if (match == SYMBOL_AMBIGUOUS)
            return parser_refuse(parser, at, "%s", why.message);
        /* In any letter case, a mistyped parameter could be taken for a label. */
        if (match == SYMBOL_MISSING || !strstr(label.name, name))
            return refuse_name(parser, name, at);
        variable.address = (uint16_t)label.address;
        variable.type = type_of_label(&plan->layout, label.size);
    }
    snprintf(variable.name, sizeof variable.name, "%.63s", name);
    return become(parser_add(parser, (struct term){.at = at}), &variable, binder->moment);
}

static struct term *read_outcome(struct parser *parser, const char *name, size_t at)
{
    struct binder *binder = parser->context;
    const struct sweep_variable result = {"result", 0,
                                          &binder->plan->routine.prototype.result.type};
    if (!binder->sees_outcome)
        return parser_refuse(parser, at, "'%s' can be used only in --assert", name);
    if (!lexer_take(&parser->lexer, "("))
        return result.type->size
                   ? become(parser_add(parser, (struct term){.at = at}), &result, IN_RESULT)
                   : parser_refuse(parser, at, "a void routine has no result");
    enum moment outer = binder->moment;
    binder->moment = AFTER_CALL;
    struct term *place = parser_read(parser);
    binder->moment = outer;
    if (place && place->kind != TERM_NAME)
        return parser_refuse(parser, place->at, "after() takes a place in memory");
    return place && lexer_require(&parser->lexer, ")") ? place : NULL;
}

static struct term *read_name(struct parser *parser, const char *name, size_t at)
{
    const struct binder *binder = parser->context;
    int parameter = prototype_find_parameter(&binder->plan->routine.prototype, name);
    bool is_call = lexer_sees(&parser->lexer, "(");
    if (parameter >= 0 && !is_call)
        return read_parameter(parser, parameter, at);
    if (strcmp(name, is_call ? "after" : "result") == 0 && (is_call || binder->sees_outcome))
        return read_outcome(parser, name, at);
    if (parser_has_builtin(parser, name))
        return parser_read_builtin(parser, name, at);
    return is_call ? refuse_function(parser, name, at) : read_global(parser, name, at);
}

static bool name_exists(struct parser *parser, const char *name)
{
    const struct sweep_plan *plan = ((struct binder *)parser->context)->plan;
    struct symbol label;
    return c_find_variable(plan->program, name, &(struct c_viewpoint){0}, NULL) ||
           symbols_resolve(plan->symbols, name, NULL, &label, NULL) == SYMBOL_EXACT;
}

static bool read_type(struct parser *parser, struct term *cast)
{
    struct sweep_plan *plan = ((struct binder *)parser->context)->plan;
    struct lexer *lexer = &parser->lexer, ahead = *lexer;
    struct c_declared declared;
    char name[LEXER_NAME_SIZE];
    if (!lexer_take_name(&ahead, name) ||
        prototype_find_parameter(&plan->routine.prototype, name) >= 0 ||
        !c_read_type(plan->program, NULL, lexer->text, &lexer->at, C_CAST, &declared, NULL) ||
        c_doubt(declared.type) ||
        (!c_is(declared.type, C_INTEGER) && !c_is(declared.type, C_POINTER)))
        return false;
    const struct c_type *type = c_plain(declared.type);
    cast->meaning = type;
    cast->bytes = type->size;
    cast->is_signed = type->is_signed;
    cast->is_bool = type->is_bool;
    return true;
}

/* Pointers, members and elements */

static bool is_constant(const struct term *term)
{
    return !term || term->kind == TERM_NUMBER ||
           (term->kind >= TERM_CHOICE && is_constant(term->operands[0]) &&
            is_constant(term->operands[1]) && is_constant(term->operands[2]));
}

static bool take_constant(const struct term *term, int64_t *value)
{
    struct expression_fault fault = {0};
    if (!is_constant(term))
        return false;
    *value = term_integer(term, &(struct evaluation){.fault = &fault});
    return !fault.reason;
}

static bool refuse(struct parser *parser, const struct term *term, const char *message)
{
    parser_refuse(parser, term->at, "%s", message);
    return false;
}

/* Turns a pointer into what it points to: for a parameter such as v[3], the whole array. */
static bool follow(struct parser *parser, struct term *term)
{
    const struct binder *binder = parser->context;
    const struct sweep_plan *plan = binder->plan;
    const struct c_type *type = term->meaning;
    int64_t address;
    if (!c_is(type, C_POINTER))
        return true;
    for (size_t i = 0; i < COUNT_OF(plan->layout.objects); i++)
        if (type == &plan->routine.prototype.parameters[i].type)
            return become(term, &plan->layout.objects[i], binder->moment);
    if (!take_constant(term, &address) || !c_size(type->target) || c_doubt(type->target))
        return refuse(parser, term, "this pointer cannot be followed; name what it points to");
    struct sweep_variable target = {"", (uint16_t)address, c_plain(type->target)};
    snprintf(target.name, sizeof target.name, "($%04X)", target.address);
    return become(term, &target, binder->moment);
}

/* A part stays within whatever its whole did, if that has a varying index. */
static bool become_part(struct term *term, const struct term *whole,
                        const struct sweep_variable *part)
{
    become(term, part, whole->tag);
    if (whole->operands[0]) {
        term->operands[0] = whole->operands[0];
        term->overlay = whole->overlay;
        term->extent = whole->extent;
    }
    return true;
}

static bool take_member(struct parser *parser, struct term *term, const struct term *whole)
{
    if (whole->kind != TERM_NAME || !c_is(whole->meaning, C_STRUCT))
        return refuse(parser, term, "this is not a structure, or a pointer to one");
    struct sweep_variable structure = variable_of(whole);
    for (const struct c_member *member = structure.type->members; member; member = member->next) {
        if (!member->name || strcmp(member->name, term->name) != 0)
            continue;
        struct sweep_variable part = variable_member(&structure, member);
        return member->bit_count ? refuse(parser, term, "a sweep cannot name a bit-field")
                                 : become_part(term, whole, &part);
    }
    return parser_refuse(parser, term->at, "'%s' has no member '%.40s'", structure.name,
                         term->name);
}

static struct term *combine(struct parser *parser, enum term_kind kind, struct term *left,
                            struct term *right)
{
    return left && right ? parser_add(parser, (struct term){kind, {left, right}, .at = right->at})
                         : NULL;
}

static bool take_element(struct parser *parser, struct term *term, const struct term *whole,
                         bool was_pointer)
{
    struct term *index = term->kind == TERM_INDEX ? term->operands[1] : NULL;
    int64_t number = 0;
    bool varies = index && !take_constant(index, &number);
    if (whole->kind != TERM_NAME || (!was_pointer && !c_is(whole->meaning, C_ARRAY)))
        return refuse(parser, term, "only arithmetic can stand here: this is no pointer or array");
    struct sweep_variable array = variable_of(whole);
    if (array.type->kind != C_ARRAY)
        return varies || number ? refuse(parser, term,
                                         "this points to one object; give it a count in the "
                                         "prototype, as in int v[3]")
                                : become_part(term, whole, &array);
    if (number < 0 || number >= array.type->count)
        return parser_refuse(parser, term->at, "'%s' has %u elements", array.name,
                             array.type->count);
    struct sweep_variable element = variable_element(&array, (unsigned)number);
    become_part(term, whole, &element);
    if (!varies)
        return true;
    struct term *size =
        parser_add(parser, (struct term){TERM_NUMBER, .number = c_size(element.type)});
    struct term *offset = combine(parser, TERM_MULTIPLY, size, index);
    term->operands[0] =
        whole->operands[0] ? combine(parser, TERM_ADD, whole->operands[0], offset) : offset;
    term->overlay = whole->overlay;
    term->extent = whole->extent;
    term->operands[1] = (struct term *)whole; /* so that all of it counts as named */
    return term->operands[0];
}

static bool take_memory(struct parser *parser, struct term *term)
{
    const struct binder *binder = parser->context;
    int64_t address;
    if (!take_constant(term->operands[0], &address))
        return refuse(parser, term, "this address varies; index an array, as in table[a]");
    struct sweep_variable bytes = {"", (uint16_t)address, c_integer(term->bytes, false)};
    snprintf(bytes.name, sizeof bytes.name,
             term->bytes == 1   ? "[$%04X]"
             : term->bytes == 2 ? "{$%04X}"
                                : "long($%04X)",
             bytes.address);
    return become(term, &bytes, binder->moment);
}

static bool become_number(struct term *term, int64_t number)
{
    *term = (struct term){TERM_NUMBER, .number = number, .real = (double)number, .at = term->at,
                          .older = term->older};
    return true;
}

static bool admit(struct parser *parser, struct term *term)
{
    struct term *operand = term->operands[0];
    if (!operand)
        return refuse(parser, term, "a sweep cannot work this out");
    bool is_fixed =
        operand->kind == TERM_NAME && !operand->operands[0] && operand->tag != IN_RESULT;
    bool is_pointer = c_is(operand->meaning, C_POINTER);
    int64_t number;
    if (term->kind == TERM_MEMORY)
        return take_memory(parser, term);
    if (term->kind == TERM_MEMBER)
        return follow(parser, operand) && take_member(parser, term, operand);
    if (term->kind == TERM_FOLLOW || term->kind == TERM_INDEX)
        return follow(parser, operand) && take_element(parser, term, operand, is_pointer);
    if (term->kind == TERM_SIGNED && is_fixed && c_is(operand->meaning, C_INTEGER)) {
        struct sweep_variable bytes = variable_of(operand);
        bytes.type = c_integer(bytes.type->size, true);
        return become(term, &bytes, operand->tag);
    }
    if ((term->kind == TERM_PLACE || term->kind == TERM_POINTER) && is_fixed)
        return become_number(term, operand->number);
    if ((term->kind == TERM_PLACE || term->kind == TERM_POINTER) && take_constant(operand, &number))
        return become_number(term, number);
    return refuse(parser, term, "a sweep cannot work this out");
}

/* Whole formulas */

static void note_variable(struct sweep_layout *layout, const struct term *term)
{
    if (term->tag == AFTER_CALL)
        layout_mark(layout, term->overlay, term->extent,
                    ROLE_OBSERVED | ROLE_WRITABLE | ROLE_SCRATCH);
    else if (term->tag == BEFORE_CALL && !term->operands[0])
        *array_add(&layout->named) = variable_of(term);
}

/* Only numbers can be worked with. */
static bool check_terms(struct parser *parser, const struct term *term)
{
    struct sweep_layout *layout = &((struct binder *)parser->context)->plan->layout;
    if (!term)
        return true;
    if (term->kind != TERM_NAME)
        return check_terms(parser, term->operands[0]) && check_terms(parser, term->operands[1]) &&
               check_terms(parser, term->operands[2]);
    if (!c_is(term->meaning, C_INTEGER) && !c_is(term->meaning, C_POINTER))
        return parser_refuse(parser, term->at, "'%s' is not a number; name a part of it",
                             term->name);
    note_variable(layout, term);
    return check_terms(parser, term->operands[0]);
}

static struct expression *parse(const char *text, struct parser *parser, struct binder *binder,
                                ml_error *error)
{
    static const struct names names = {read_name, name_exists, read_type, admit};
    parser->lexer = (struct lexer){text, .error = error};
    parser->names = &names;
    parser->context = binder;
    return expression_parse(parser);
}

struct expression *formula_parse(const char *text, enum formula_kind kind, struct sweep_plan *plan,
                                 size_t *fault_at, ml_error *error)
{
    struct binder binder = {plan, kind == FORMULA_ASSERTION || kind == FORMULA_OUTCOME,
                            kind == FORMULA_OUTCOME ? AFTER_CALL : BEFORE_CALL};
    struct parser parser = {.is_real = kind == FORMULA_REAL};
    struct expression *formula = parse(text, &parser, &binder, error);
    bool good =
        formula && check_terms(&parser, formula->root) &&
        (kind != FORMULA_OUTCOME || formula->root->kind == TERM_NAME ||
         refuse(&parser, formula->root, "this is no place in memory; to compare, write =="));
    for (const struct term *term = good ? formula->newest : NULL; term; term = term->older)
        if (term->kind == TERM_NAME && term->operands[1])
            note_variable(&plan->layout, term->operands[1]);
    *fault_at = parser.lexer.at;
    if (!good) {
        expression_free(formula);
        return NULL;
    }
    term_settle_signs(formula->root);
    return formula;
}

bool formula_parse_variable(const char *text, struct sweep_plan *plan,
                            struct sweep_variable *variable, size_t *fault_at, ml_error *error)
{
    struct binder binder = {plan, false, BEFORE_CALL};
    struct parser parser = {0};
    struct expression *formula = parse(text, &parser, &binder, error);
    struct term *root = formula ? formula->root : NULL;
    if (root && root->kind == TERM_NUMBER && root->meaning)
        follow(&parser, root);
    int64_t address;
    bool good = root && root->kind == TERM_NAME && !root->operands[0];
    if (good) {
        *variable = variable_of(root);
    } else if (root && take_constant(root, &address) && address == (uint16_t)address) {
        *variable = (struct sweep_variable){"", (uint16_t)address, c_integer(1, false)};
        snprintf(variable->name, sizeof variable->name, "[$%04X]", variable->address);
        good = true;
    } else if (root) {
        refuse(&parser, root, "this is no variable or address");
    }
    *fault_at = parser.lexer.at;
    expression_free(formula);
    return good;
}

bool formula_constant(const struct expression *formula, int64_t *value)
{
    return take_constant(formula->root, value);
}

const struct c_type *formula_type(const struct expression *formula)
{
    return formula->root->meaning;
}

/* Values */

static uint8_t byte_before(const struct sweep_plan *plan, const int64_t *arguments,
                           uint16_t address)
{
    if (!(plan->layout.roles[address] & ROLE_INPUT))
        return inspect_machine(plan->origin)->ram[address];
    unsigned input = plan->layout.input_at[address];
    unsigned byte = (uint16_t)(address - plan->inputs.ranges[input].variable.address);
    return (uint8_t)((uint64_t)arguments[input] >> 8 * byte);
}

int64_t formula_read(const struct evaluation *evaluation, const struct term *term)
{
    const struct formula_values *values = evaluation->context;
    const struct c_type *type = term->meaning;
    uint64_t first = (uint64_t)term->number, bits = 0;
    if (term->operands[0])
        first += (uint64_t)term_integer(term->operands[0], evaluation);
    if (first - term->overlay > term->extent - type->size) {
        if (!evaluation->fault->reason)
            *evaluation->fault = (struct expression_fault){"reads outside its array", term->at};
        return 0;
    }
    for (unsigned byte = type->size; byte-- > 0;) {
        uint16_t address = (uint16_t)(first + byte);
        uint8_t part;
        if (term->tag == BEFORE_CALL)
            part = byte_before(values->plan, evaluation->inputs, address);
        else if (term->tag == AFTER_CALL)
            part = ml_lynx_peek(values->after, address);
        else
            part = (uint8_t)((uint64_t)values->result >> 8 * address);
        bits = bits << 8 | part;
    }
    return c_cut(type, (int64_t)bits);
}

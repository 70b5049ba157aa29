/* Working an expression out against a console, with C's types. */
#include "tools/debug/names.h"

#include "core/base/error.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct expression_run {
    const struct scope *scope;
    bool types_only; /* the numbers do not count, so nothing that depends on them is a fault */
    ml_error *error;
    bool *met_char;   /* set by a plain char whose sign matters and is not known; may be NULL */
    bool signs_chars; /* such a one is taken as negative */
};

static bool evaluate(const struct term *term, const struct expression_run *evaluation,
                     struct typed_value *value);

static bool check_known(const struct typed_value *value, const struct expression_run *evaluation)
{
    if (!value->unknown || evaluation->types_only)
        return true;
    const char *name = value->name ? value->name : "it";
    if (value->type || value->home != HOME_MEMORY)
        return error_set(evaluation->error, "%.40s: %s", name, value->unknown);
    return error_set(evaluation->error, "%.40s: %s; a cast shows it, as in *(int *)&%.40s", name,
                     value->unknown, name);
}

static bool refuse_type(const struct typed_value *value, const char *fault,
                        const struct expression_run *evaluation)
{
    const char *doubt =
        c_doubt(c_is(value->type, C_POINTER) ? c_plain(value->type)->target : value->type);
    if (doubt)
        return error_set(evaluation->error, "%.40s: %s", value->name ? value->name : "its type",
                         doubt);
    char *type = value_type_text(value);
    error_set(evaluation->error, "%.40s%s%.60s%s %s", value->name ? value->name : "",
              value->name ? " ("
              : *type     ? ""
                          : "a plain number",
              type, value->name ? ")" : "", fault);
    free(type);
    return false;
}

/* While only types count, a variable whose type is not known could be anything. */
static bool is_anything(const struct typed_value *value)
{
    return value->unknown && !value->type;
}

static bool check_number(const struct typed_value *value, const struct expression_run *evaluation)
{
    if (!check_known(value, evaluation))
        return false;
    if (c_is(value->type, C_STRUCT) || c_is(value->type, C_VOID))
        return refuse_type(value, "is not a number", evaluation);
    return !c_is(value->type, C_ARRAY) || value->home == HOME_MEMORY ||
           refuse_type(value, "has no address here", evaluation);
}

static bool evaluate_operand(const struct term *term, const struct expression_run *evaluation,
                             struct typed_value *value)
{
    if (!evaluate(term, evaluation, value))
        return false;
    if (evaluation->met_char && value_may_be_negative(value)) {
        *evaluation->met_char = true;
        value->number = evaluation->signs_chars ? value_as_signed(value) : value->number;
    }
    return true;
}

static bool evaluate_as_number(const struct term *term, const struct expression_run *evaluation,
                               struct typed_value *value)
{
    return evaluate_operand(term, evaluation, value) && check_number(value, evaluation);
}

static bool check_address(const struct typed_value *address,
                          const struct expression_run *evaluation)
{
    const struct symbols *symbols = evaluation->scope->symbols;
    if (evaluation->types_only)
        return true;
    if (address->number < 0 || address->number >= ML_RAM_SIZE)
        return error_set(evaluation->error,
                         "%" PRId64 " is not an address; they run from $0000 to $FFFF",
                         address->number);
    return address->home != HOME_NONE || symbols_overlay_is_loaded(symbols, address->overlay) ||
           error_set(evaluation->error,
                     "$%04" PRIX64 " is meant in the overlay %.60s, which is "
                     "not in memory",
                     address->number, symbols_overlay_name(symbols, address->overlay));
}

static bool read_memory(const struct typed_value *address, unsigned bytes,
                        const struct expression_run *evaluation, struct typed_value *value)
{
    *value =
        (struct typed_value){.bytes = bytes,
                             .home = HOME_MEMORY,
                             .address = (uint16_t)address->number,
                             .overlay = address->home == HOME_NONE ? address->overlay : NO_OVERLAY};
    value_refresh(value, evaluation->scope);
    return check_address(address, evaluation);
}

static const struct c_type *target_of(const struct typed_value *value)
{
    return c_is(value->type, C_POINTER) || c_is(value->type, C_ARRAY) ? c_plain(value->type)->target
                                                                      : NULL;
}

/* What a pointer leads to, `index` elements on; or an array's element. */
static bool follow(const struct typed_value *pointer, int64_t index,
                   const struct expression_run *evaluation, struct typed_value *value)
{
    const struct c_type *target = target_of(pointer);
    if (is_anything(pointer)) {
        *value = *pointer;
        return check_known(pointer, evaluation);
    }
    if (!target)
        return refuse_type(pointer, "is not a pointer or an array", evaluation);
    if (c_is(target, C_OPAQUE) || (c_size(target) == 0 && (index != 0 || !c_is(target, C_ARRAY))))
        return refuse_type(pointer, "leads to no type that is known; cast it", evaluation);
    if (c_is(pointer->type, C_POINTER) && !check_known(pointer, evaluation))
        return false;
    if (pointer->home != HOME_MEMORY && c_is(pointer->type, C_ARRAY) &&
        (index < 0 || index >= c_plain(pointer->type)->count))
        return refuse_type(pointer, "has no such element", evaluation);
    *value = value_element(pointer, index, evaluation->scope);
    return true;
}

static bool take_member(const struct typed_value *operand, const char *name,
                        const struct expression_run *evaluation, struct typed_value *value)
{
    struct typed_value whole = *operand;
    if ((is_anything(operand) || target_of(operand)) && !follow(operand, 0, evaluation, &whole))
        return false;
    *value = whole;
    if (is_anything(&whole))
        return true;
    if (!c_is(whole.type, C_STRUCT))
        return refuse_type(&whole, "has no members", evaluation);
    const struct c_member *member = c_plain(whole.type)->members;
    while (member && strcmp(member->name, name) != 0)
        member = member->next;
    if (member)
        *value = value_member(&whole, member, evaluation->scope);
    char fault[80];
    snprintf(fault, sizeof fault, "has no member '%.60s'", name);
    return member || refuse_type(&whole, fault, evaluation);
}

/* It may be asked for before the variable has its value. A label, a hardware register or a math
 * group has become its address already. */
static bool take_address(const struct typed_value *operand, bool as_pointer,
                         const struct expression_run *evaluation, struct typed_value *value)
{
    if (operand->home == HOME_NONE && !operand->type && !operand->unknown) {
        *value = *operand;
        return true;
    }
    if (operand->home == HOME_REGISTER && !operand->type)
        return error_set(evaluation->error, "%s has no address", operand->variable->name);
    if (operand->home != HOME_MEMORY && !check_known(operand, evaluation))
        return false;
    if (operand->home != HOME_MEMORY)
        return refuse_type(operand, "has no address here", evaluation);
    *value = (struct typed_value){.number = operand->address, .overlay = operand->overlay};
    if (as_pointer && operand->type && !operand->bit_count) {
        value->type = c_pointer_to(evaluation->scope->program, operand->type);
        value->bytes = C_POINTER_SIZE;
    }
    return true;
}

/* A number is converted. A variable whose type is not known is read as the new one, and so is the
 * memory that is cast to an array or a structure. */
static bool cast(const struct typed_value *operand, const struct c_type *type,
                 const struct expression_run *evaluation, struct typed_value *value)
{
    bool is_compound = c_is(type, C_ARRAY) || c_is(type, C_STRUCT);
    *value = (struct typed_value){.type = type};
    if (c_size(type) == 0 || c_is(type, C_OPAQUE))
        return refuse_type(value, "has no size that is known", evaluation);
    if (operand->home == HOME_MEMORY && operand->lacks_only_type) {
        *value = *operand;
        value->unknown = NULL;
        value->lacks_only_type = false;
        value_take_type(value, type, evaluation->scope);
        return true;
    }
    if (is_compound && operand->home == HOME_MEMORY && operand->type &&
        !c_is(operand->type, C_POINTER)) {
        *value = *operand;
        value_take_type(value, type, evaluation->scope);
        return true;
    }
    if (!check_number(operand, evaluation))
        return false;
    if (is_compound) {
        *value = value_at((uint16_t)operand->number, type, evaluation->scope);
        return check_address(operand, evaluation);
    }
    value->bytes = c_size(type);
    value->number =
        c_plain(type)->is_bool ? operand->number != 0 : c_cut(c_plain(type), operand->number);
    value->overlay = operand->home == HOME_NONE ? operand->overlay : NO_OVERLAY;
    return true;
}

static bool measure(const struct term *term, const struct expression_run *evaluation,
                    struct typed_value *value)
{
    struct expression_run types = {evaluation->scope, .types_only = true,
                                   .error = evaluation->error};
    struct typed_value operand = {.type = term->meaning, .bytes = c_size(term->meaning)};
    if (term->operands[0] && !evaluate(term->operands[0], &types, &operand))
        return false;
    *value = (struct typed_value){.number = operand.bytes, .bytes = 2, .type = c_integer(2, false)};
    return operand.bytes > 0 || refuse_type(&operand, "has no size that is known", evaluation);
}

/* Gives the result its number. It has 64 bits, and a sign unless it is a u64. */
static bool calculate(const struct term *term, int64_t left, int64_t right, bool is_u64,
                      const struct expression_run *evaluation, struct typed_value *result)
{
    struct expression_fault fault = {0};
    result->number = is_u64 ? term_apply_unsigned(term, (uint64_t)left, (uint64_t)right, &fault)
                            : term_apply(term, left, right, &fault);
    /* So that the product of any two numbers of 32 bits is the true one. */
    is_u64 |=
        term->kind == TERM_MULTIPLY && result->number < 0 && (uint64_t)(left | right) <= UINT32_MAX;
    if (is_u64 && !term_is_test(term))
        result->type = c_integer(sizeof result->number, false);
    return !fault.reason || evaluation->types_only ||
           error_set(evaluation->error, "the expression %s", fault.reason);
}

static bool apply_to_one(const struct term *term, const struct expression_run *evaluation,
                         struct typed_value *value)
{
    struct typed_value operand;
    if (!evaluate_operand(term->operands[0], evaluation, &operand))
        return false;
    bool is_of_c = operand.type || operand.unknown;
    switch (term->kind) {
    case TERM_MEMBER:
        return take_member(&operand, term->name, evaluation, value);
    case TERM_CAST:
        return cast(&operand, term->meaning, evaluation, value);
    case TERM_POINTER:
        return take_address(&operand, true, evaluation, value);
    case TERM_PLACE:
        *value = (struct typed_value){.number = operand.number, .overlay = operand.overlay};
        return !is_of_c || (operand.home == HOME_NONE && !operand.unknown) ||
               take_address(&operand, false, evaluation, value);
    case TERM_FOLLOW:
        if (!is_of_c || operand.type == &c_computed)
            return read_memory(&operand, 1, evaluation, value);
        return (operand.home != HOME_NONE || operand.unknown ||
                check_address(&operand, evaluation)) &&
               follow(&operand, 0, evaluation, value);
    case TERM_MEMORY:
        return check_number(&operand, evaluation) &&
               read_memory(&operand, term->bytes, evaluation, value);
    default:
        *value = (struct typed_value){.number = value_as_signed(&operand),
                                      .bytes = term->bytes,
                                      .type = is_of_c && term->bytes == 0 ? &c_computed : NULL};
        return check_number(&operand, evaluation) &&
               (term->kind == TERM_SIGNED ||
                calculate(term, operand.number, 0, false, evaluation, value));
    }
}

/* As in C, a pointer moves by whole elements. */
static bool combine(const struct term *term, const struct typed_value *left,
                    const struct typed_value *right, const struct expression_run *evaluation,
                    struct typed_value *value)
{
    bool is_sum = term->kind == TERM_ADD || term->kind == TERM_SUBTRACT;
    if (term->kind == TERM_ADD && target_of(right) && !target_of(left))
        return combine(term, right, left, evaluation, value);
    *value = (struct typed_value){.type = left->type || right->type ? &c_computed : NULL};
    if (is_anything(left) || is_anything(right)) {
        *value = is_anything(left) ? *left : *right;
        return true;
    }
    const struct c_type *target = is_sum ? target_of(left) : NULL;
    int64_t step = c_is(target, C_VOID) ? 1 : c_size(target);
    if (target && step == 0)
        return refuse_type(left, "leads to no type that is known; cast it", evaluation);
    bool moves_pointer = target && !target_of(right);
    bool is_shift = term->kind == TERM_SHIFT_LEFT || term->kind == TERM_SHIFT_RIGHT;
    if (!calculate(term, left->number,
                   moves_pointer ? (uint16_t)right->number * step : right->number,
                   value_is_u64(left) || (value_is_u64(right) && !is_shift), evaluation, value))
        return false;
    if (moves_pointer) {
        value->type = c_pointer_to(evaluation->scope->program, target);
        value->bytes = C_POINTER_SIZE;
        value->number = (uint16_t)value->number;
    } else if (target) {
        value->number /= step;
    }
    if (is_sum && left->home == HOME_NONE && right->overlay == NO_OVERLAY)
        value->overlay = left->overlay;
    return true;
}

static bool apply_to_two(const struct term *term, const struct expression_run *evaluation,
                         struct typed_value *value)
{
    struct typed_value left, right;
    if (term->kind == TERM_INDEX)
        return evaluate(term->operands[0], evaluation, &left) &&
               evaluate_as_number(term->operands[1], evaluation, &right) &&
               follow(&left, right.number, evaluation, value);
    if (!evaluate_as_number(term->operands[0], evaluation, &left))
        return false;
    /* `c == $FB` asks about a plain char's bits, whatever its sign. */
    if ((term->kind == TERM_EQUAL || term->kind == TERM_UNEQUAL) &&
        term->operands[1]->kind == TERM_NUMBER && c_is(left.type, C_INTEGER) &&
        c_plain(left.type)->may_be_signed)
        left.number = (uint8_t)left.number;
    return evaluate_as_number(term->operands[1], evaluation, &right) &&
           combine(term, &left, &right, evaluation, value);
}

/* While only types count, every operand is looked at. */
static bool decide(const struct term *term, const struct expression_run *evaluation,
                   struct typed_value *value)
{
    if (!evaluate_as_number(term->operands[0], evaluation, value))
        return false;
    bool holds = value->number != 0;
    if (term->kind == TERM_CHOICE)
        return (!evaluation->types_only ||
                evaluate(term->operands[holds ? 2 : 1], evaluation, value)) &&
               evaluate(term->operands[holds ? 1 : 2], evaluation, value);
    if ((evaluation->types_only || holds == (term->kind == TERM_BOTH)) &&
        !evaluate_as_number(term->operands[1], evaluation, value))
        return false;
    *value = (struct typed_value){.number = value->number != 0,
                                  .type = value->type ? &c_computed : NULL};
    return true;
}

/* A structure comes back in the registers, as a number does. */
static void unpack_result(struct typed_value *value, const struct scope *scope)
{
    uint8_t *bytes = pool_allocate(&scope->program->pool, value->bytes);
    for (unsigned i = 0; i < value->bytes && i < sizeof value->number; i++)
        bytes[i] = (uint8_t)((uint64_t)value->number >> 8 * i);
    value_from_bytes(value, bytes);
}

static bool call_routine(const struct term *term, const struct expression_run *evaluation,
                         struct typed_value *value)
{
    const struct scope *scope = evaluation->scope;
    int64_t arguments[MOST_CALL_ARGUMENTS];
    struct code_place place = {(uint16_t)term->number, term->overlay};
    struct expression_call call = {
        .name = term->name, .address = (uint16_t)place.address, .arguments = arguments};
    for (const struct term *argument = term->operands[0]; argument;
         argument = argument->operands[1]) {
        if (!evaluate_as_number(argument->operands[0], evaluation, value))
            return false;
        arguments[call.argument_count++] = value->number;
    }
    *value = (struct typed_value){.number = term->number, .overlay = term->overlay};
    if (!check_address(value, evaluation))
        return false;
    *value = (struct typed_value){.bytes = c_size(term->meaning), .type = term->meaning};
    if (evaluation->types_only)
        return true;
    if (!scope->call)
        return error_set(evaluation->error, "a routine cannot be called here");
    if (!scope->call(scope->call_context, &call, &value->number, evaluation->error))
        return false;
    if (c_is(value->type, C_STRUCT))
        unpack_result(value, scope);
    return true;
}

static struct typed_value type_of_variable(const struct c_variable *variable)
{
    const struct c_type *type = variable->no_type ? NULL : variable->type;
    return (struct typed_value){.bytes = c_size(type),
                                .type = type,
                                .name = variable->name,
                                .unknown = variable->no_type,
                                .lacks_only_type = !type,
                                .home = HOME_MEMORY};
}

static struct typed_value value_of_name(const struct term *term,
                                        const struct expression_run *evaluation)
{
    if (term->tag == NAMES_C_VARIABLE)
        return evaluation->types_only ? type_of_variable(term->meaning)
                                      : c_variable_value(term->meaning, evaluation->scope);
    if (term->tag == NAMES_OWN) {
        const struct own_variable *own = term->meaning;
        return (struct typed_value){.number = own->number, .bytes = own->bytes};
    }
    const struct variable *builtin = term->meaning;
    return (struct typed_value){
        .number = evaluation->types_only ? 0 : variable_read(builtin, evaluation->scope),
        .bytes = builtin->bytes,
        .home = HOME_REGISTER,
        .variable = builtin};
}

static bool evaluate(const struct term *term, const struct expression_run *evaluation,
                     struct typed_value *value)
{
    *value = (struct typed_value){
        .number = term->number, .bytes = term->bytes, .overlay = term->overlay};
    switch (term->kind) {
    case TERM_NUMBER:
        return true;
    case TERM_NAME:
        *value = value_of_name(term, evaluation);
        return true;
    case TERM_SIZE:
        return measure(term, evaluation, value);
    case TERM_CALL:
        return call_routine(term, evaluation, value);
    case TERM_CHOICE:
    case TERM_BOTH:
    case TERM_EITHER:
        return decide(term, evaluation, value);
    default:
        return (term->operands[1] ? apply_to_two : apply_to_one)(term, evaluation, value);
    }
}

bool expression_check(const struct expression *expression, const struct scope *scope,
                      ml_error *error)
{
    struct typed_value value;
    return evaluate(expression->root,
                    &(struct expression_run){scope, .types_only = true, .error = error}, &value);
}

bool expression_look(const struct expression *expression, const struct scope *scope,
                     struct typed_value *value, ml_error *error)
{
    if (expression->uses & USES_TOUCH && !scope->touch)
        return error_set(error,
                         "'address', 'old' and 'value' exist only in a watchpoint's condition");
    bool met_char = false;
    struct expression_run evaluation = {scope, .error = error, .met_char = &met_char};
    if (!evaluate(expression->root, &evaluation, value))
        return false;
    /* The value stands if it is the same with either sign. */
    struct typed_value other;
    evaluation.signs_chars = true;
    return !met_char ||
           (evaluate(expression->root, &evaluation, &other) && other.number == value->number &&
            other.address == value->address) ||
           error_set(error,
                     "it depends on the sign of a plain char, which --signed-chars may have set; "
                     "cast that to u8 or s8, or give the flags with --cflags ('' for none) or "
                     "compile_commands.json");
}

bool expression_value(const struct expression *expression, const struct scope *scope,
                      struct typed_value *value, ml_error *error)
{
    return expression_look(expression, scope, value, error) &&
           check_known(value, &(struct expression_run){scope, .error = error});
}

bool expression_number(const struct expression *expression, const struct scope *scope,
                       struct typed_value *value, ml_error *error)
{
    return expression_look(expression, scope, value, error) &&
           check_number(value, &(struct expression_run){scope, .error = error});
}

bool evaluate_value(const char *text, const struct scope *scope, struct typed_value *value,
                    ml_error *error)
{
    struct expression *expression = expression_compile(text, IN_VALUE, scope, NULL, error);
    bool evaluated = expression && expression_value(expression, scope, value, error);
    expression_free(expression);
    return evaluated;
}

bool evaluate_number(const char *text, const struct scope *scope, struct typed_value *value,
                     ml_error *error)
{
    return evaluate_value(text, scope, value, error) &&
           check_number(value, &(struct expression_run){scope, .error = error});
}

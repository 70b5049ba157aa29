/* The options that speak of the routine: what it takes, what it is given, and what it must do. */
#include "apps/cli/sweep/sweep.h"

#include "program/c/sources.h"
#include "program/expression/builtin_names.h"
#include "support/os/memory.h"
#include "support/text/message.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The = of NAME=VALUE, which is no part of an operator; or NULL. */
static const char *find_lone_equals(const char *text)
{
    for (const char *c = strchr(text, '='); c; c = strchr(c + 1, '='))
        if (c[1] != '=' && (c == text || !strchr("=!<>'", c[-1])))
            return c;
    return NULL;
}

/* What comes before it, without spaces at its ends. The caller frees it. */
static char *name_in(const char *text)
{
    const char *equals = find_lone_equals(text);
    size_t length = equals ? (size_t)(equals - text) : strlen(text);
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return allocate_text("%.*s", (int)length, text);
}

static bool read_variable(struct sweep_plan *plan, const char *option, const char *text,
                          struct sweep_variable *variable)
{
    size_t at;
    ml_error error;
    char *name = name_in(text);
    bool good = formula_parse_variable(name, plan, variable, &at, &error);
    free(name);
    return good || point_at(option, text, at, error.message);
}

/* The routines */

static bool read_twin(struct sweep_plan *plan, const char *text)
{
    const struct prototype *routine = &plan->routine.prototype;
    struct prototype *twin = &plan->twin.prototype;
    size_t at;
    ml_error error;
    plan->has_twin = true;
    if (!prototype_parse(text, plan->program, twin, &at, &error) &&
        (strchr(text, '(') || !prototype_like(text, routine, plan->program, twin, &at, &error)))
        return point_at("--same-as", text, at, error.message);
    bool alike = twin->parameter_count == routine->parameter_count &&
                 !twin->result.type.size == !routine->result.type.size;
    return alike || point_at("--same-as", text, 0,
                             "it must have as many parameters as the routine, and a result if "
                             "that has one");
}

bool read_routines(struct sweep_request *request)
{
    struct sweep_plan *plan = &request->plan;
    const char *text = request->subject.prototype = request->arguments->operands[1];
    const char *twin = request->subject.same_as = option_value(request->arguments, "--same-as");
    size_t at;
    ml_error error;
    struct sources *sources = sources_new(option_value(request->arguments, "--cflags"));
    plan->program = sources_read_program(sources, plan->symbols);
    sources_free(sources);
    if (!prototype_parse(text, plan->program, &plan->routine.prototype, &at, &error))
        return point_at("the prototype", text, at, error.message);
    return !twin || read_twin(plan, twin);
}

/* Inputs */

static int parameter_ranged_by(const struct prototype *prototype, const char *text)
{
    char *name = name_in(text + strspn(text, " "));
    int parameter = find_lone_equals(text) ? prototype_find_parameter(prototype, name) : -1;
    free(name);
    return parameter;
}

static bool make_objects(struct sweep_request *request)
{
    struct sweep_plan *plan = &request->plan;
    const struct prototype *prototype = &plan->routine.prototype;
    unsigned pointers = 0;
    size_t position = 0;
    ml_error error;
    for (unsigned i = 0; i < prototype->parameter_count; i++) {
        const struct c_type *type = &prototype->parameters[i].type;
        if (type->kind == C_POINTER && !c_is(type->target, C_VOID) &&
            !c_is(type->target, C_FUNCTION))
            pointers |= 1U << i;
    }
    for (const char *text; (text = option_next(request->arguments, "--over", &position));) {
        int parameter = parameter_ranged_by(prototype, text);
        pointers &= parameter < 0 ? ~0U : ~(1U << parameter);
    }
    return layout_add_objects(&plan->layout, prototype, pointers,
                              inspect_machine(plan->origin)->ram, &error) ||
           complain(&error);
}

static bool narrow(struct sweep_plan *plan, const struct input_range *range, const char *text)
{
    const char *equals = find_lone_equals(text);
    ml_error error;
    struct lexer lexer = {text, equals ? (size_t)(equals + 1 - text) : 0, .error = &error};
    return !equals || inputs_narrow(&plan->inputs, range, &lexer) ||
           point_at("--over", text, lexer.at, error.message);
}

static bool read_range(struct sweep_plan *plan, const char *text)
{
    const struct input_range *range =
        inputs_of_parameter(&plan->inputs, parameter_ranged_by(&plan->routine.prototype, text));
    struct sweep_variable whole;
    if (range)
        return narrow(plan, range, text);
    if (!read_variable(plan, "--over", text, &whole))
        return false;
    struct sweep_variables parts = {0};
    variable_parts(&whole, &parts);
    bool good = parts.count || point_at("--over", text, 0, "its size is not known");
    for (size_t i = 0; good && i < parts.count; i++) {
        ml_error error;
        range = inputs_add(&plan->inputs, &plan->layout, &parts.items[i], &error);
        good = range ? narrow(plan, range, text) : point_at("--over", text, 0, error.message);
    }
    free(parts.items);
    return good;
}

/* What the caller provides */

static bool read_given_value(struct sweep_plan *plan, const char *text, int64_t *value)
{
    const char *number = find_lone_equals(text) + 1;
    size_t at;
    ml_error error;
    struct expression *formula = formula_parse(number, FORMULA_INTEGER, plan, &at, &error);
    if (!formula)
        return point_at("--given", text, (size_t)(number - text) + at, error.message);
    bool is_constant = formula_constant(formula, value);
    expression_free(formula);
    return is_constant ||
           point_at("--given", text, (size_t)(number - text), "this must be a constant");
}

static bool fits(const char *text, int64_t value, unsigned bits)
{
    return bits >= 64 || (value >= -((INT64_C(1) << bits) / 2) && value < INT64_C(1) << bits) ||
           point_at("--given", text, (size_t)(find_lone_equals(text) + 1 - text),
                    "this does not fit");
}

static bool give_register(struct sweep_request *request, const char *text, int64_t value)
{
    ml_lynx *lynx = request->session->lynx;
    char *name = name_in(text);
    const struct variable *variable = variable_find(name); /* or NULL, for SPRSYS */
    if (variable)
        variable_write(variable, lynx, (uint32_t)value);
    else
        ml_lynx_poke(lynx, ML_SPRSYS, (uint8_t)value);
    request->plan.routine.frame.before = request->plan.twin.frame.before = ml_lynx_registers(lynx);
    *array_add(&request->settings) = allocate_text("%s = %" PRId64, name, value);
    free(name);
    return fits(text, value, !variable ? 8 : variable->bytes ? 8 * variable->bytes : 1);
}

static bool give_variable(struct sweep_request *request, const char *text, const int64_t *value)
{
    struct sweep_variable variable;
    if (!read_variable(&request->plan, "--given", text, &variable))
        return false;
    unsigned size = c_size(variable.type);
    layout_mark(&request->plan.layout, variable.address, size, ROLE_GIVEN);
    if (!value)
        return true;
    if (variable.type->kind != C_INTEGER && variable.type->kind != C_POINTER)
        return point_at("--given", text, 0, "this is not a number; name a part of it");
    for (unsigned byte = 0; byte < size; byte++) {
        uint8_t part = (uint8_t)((uint64_t)*value >> 8 * byte);
        ml_lynx_poke(request->session->lynx, (uint16_t)(variable.address + byte), part);
        *array_add(&request->settings) =
            allocate_text("[$%04X] = %u", variable.address + byte, part);
    }
    return fits(text, *value, 8 * size);
}

static bool read_given(struct sweep_request *request, const char *text)
{
    struct sweep_plan *plan = &request->plan;
    char *name = name_in(text);
    factor_set factors = factors_called(name);
    bool is_mask = strcmp(name, "I") == 0, has_value = find_lone_equals(text);
    int64_t value = 1;
    free(name);
    if (has_value && !read_given_value(plan, text, &value))
        return false;
    plan->given |= factors;
    plan->caller_masks |= is_mask && value;
    if (factors || is_mask)
        return is_mask || !has_value || give_register(request, text, value);
    return give_variable(request, text, has_value ? &value : NULL);
}

/* NAME, or FIRST..LAST */
static bool read_writes(struct sweep_plan *plan, const char *text)
{
    const char *dots = strstr(text, "..");
    char *start = allocate_text("%.*s", (int)(dots ? (size_t)(dots - text) : strlen(text)), text);
    struct sweep_variable first, last;
    bool good = read_variable(plan, "--writes", start, &first) &&
                read_variable(plan, "--writes", dots ? dots + 2 : text, &last);
    free(start);
    if (!good || last.address < first.address)
        return good &&
               point_at("--writes", text, 0, "the range is empty; put the lower address first");
    plan->lists_writes = true;
    layout_mark(&plan->layout, first.address, last.address - first.address + c_size(last.type),
                ROLE_WRITABLE | ROLE_SCRATCH);
    return true;
}

/* Claims */

static bool read_claim(struct sweep_plan *plan, struct claim *claim)
{
    static const enum formula_kind kinds[] = {[CLAIM_EXPECTS] = FORMULA_INTEGER,
                                              [CLAIM_APPROXIMATES] = FORMULA_REAL,
                                              [CLAIM_ASSERTS] = FORMULA_ASSERTION};
    bool compares = claim != &plan->where && claim->kind != CLAIM_ASSERTS;
    const char *equals = compares ? find_lone_equals(claim->text) : NULL;
    size_t at;
    ml_error error;
    claim->type = &plan->routine.prototype.result.type;
    if (equals) {
        char *place = name_in(claim->text);
        claim->place = formula_parse(place, FORMULA_OUTCOME, plan, &at, &error);
        free(place);
        if (!claim->place)
            return point_at(claim->option, claim->text, at, error.message);
        claim->type = formula_type(claim->place);
        claim->value_at = (size_t)(equals + 1 - claim->text);
    }
    claim->value =
        formula_parse(claim->text + claim->value_at, kinds[claim->kind], plan, &at, &error);
    if (!claim->value)
        return point_at(claim->option, claim->text, claim->value_at + at, error.message);
    return !compares || claim->type->size ||
           point_at(
               claim->option, claim->text, 0,
               "a void routine has no result to compare; say where it leaves one, as in "
               "total=a*b, or give the result a type and a place, as in u16 f(u8 a @A) @total");
}

static bool read_claims(struct sweep_request *request, const char *option, enum claim_kind kind)
{
    struct sweep_plan *plan = &request->plan;
    size_t position = 0;
    for (const char *text; (text = option_next(request->arguments, option, &position));) {
        if (plan->claim_count == MOST_CLAIMS)
            return point_at(option, text, 0, "there are more than the limit of 64 things to check");
        plan->claims[plan->claim_count] = (struct claim){kind, option, .text = text};
        if (!read_claim(plan, &plan->claims[plan->claim_count++]))
            return false;
    }
    return true;
}

bool read_contract(struct sweep_request *request)
{
    const struct arguments *arguments = request->arguments;
    struct sweep_plan *plan = &request->plan;
    size_t position = 0;
    const uint8_t *ram = inspect_machine(plan->origin)->ram;
    plan->layout.symbols = plan->symbols;
    plan->layout.program = plan->program;
    layout_add_routine(&plan->layout, &plan->routine.frame, ram);
    if (plan->has_twin)
        layout_add_routine(&plan->layout, &plan->twin.frame, ram);
    if (!make_objects(request))
        return false;
    inputs_start(&plan->inputs, &plan->routine.prototype, &plan->layout);
    plan->where = (struct claim){.option = "--where", .text = option_value(arguments, "--where")};
    if (!read_claims(request, "--expect", CLAIM_EXPECTS) ||
        !read_claims(request, "--approx", CLAIM_APPROXIMATES) ||
        !read_claims(request, "--assert", CLAIM_ASSERTS) ||
        (plan->where.text && !read_claim(plan, &plan->where)))
        return false;
    for (const char *text; (text = option_next(arguments, "--over", &position));)
        if (!read_range(plan, text))
            return false;
    position = 0;
    for (const char *text; (text = option_next(arguments, "--given", &position));)
        if (!read_given(request, text))
            return false;
    position = 0;
    for (const char *text; (text = option_next(arguments, "--writes", &position));)
        if (!read_writes(plan, text))
            return false;
    return true;
}

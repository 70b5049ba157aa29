/* The interface for C, as it answers for a program that has none. */
#include "base/error.h"
#include "debug/c/frames.h"
#include "debug/c/program.h"
#include "debug/location.h"
#include "os/memory.h"
#include "symbols/address.h"
#include <inttypes.h>
#include <stdlib.h>
#define U(x) (void)(x)
struct c_program *c_program_read(const struct symbols *s, c_source_reader *r, void *c)
{
    U(s);
    U(r);
    U(c);
    return NULL;
}
void c_program_free(struct c_program *p)
{
    U(p);
}
const char *c_prototype(struct c_program *p, const char *n, ml_error *e)
{
    U(p);
    error_set(e, "no source declares '%s'", n);
    return NULL;
}
bool c_function_entry(const struct c_program *p, size_t i, uint16_t *a)
{
    U(p);
    U(i);
    U(a);
    return false;
}
uint16_t c_skip_prologue(const struct c_program *p, uint16_t a)
{
    U(p);
    return a;
}
void c_note_call(struct c_call *c, const struct c_program *p, const ml_lynx *l)
{
    U(c);
    U(p);
    U(l);
}
void c_note_entry(struct c_call *c, const struct c_program *p, const ml_lynx *l)
{
    U(c);
    U(p);
    U(l);
}
struct c_variables c_variables(const struct scope *s, enum c_variable_set set)
{
    U(s);
    U(set);
    return (struct c_variables){0};
}
const char *c_frame_function(const struct scope *s)
{
    U(s);
    return NULL;
}
char *c_frame_text(const struct scope *s)
{
    U(s);
    return NULL;
}
bool value_format_parse(const char *t, struct value_format *f, ml_error *e)
{
    U(e);
    *f = (struct value_format){.letter = *t};
    return true;
}
int64_t value_as_signed(const struct typed_value *v)
{
    return value_signed((struct value){v->number, v->bytes});
}
char *value_text(const struct typed_value *v, struct value_format f, const struct scope *s)
{
    U(s);
    int digits = v->bytes ? 2 * (int)v->bytes : 2;
    if (f.letter == 'x')
        return allocate_text("$%0*" PRIX64, digits, v->number);
    if (f.letter || (v->bytes == 0 && v->number < 10))
        return allocate_text("%" PRId64, f.letter == 'd' ? value_as_signed(v) : v->number);
    if (value_as_signed(v) == v->number)
        return allocate_text("$%0*" PRIX64 " = %" PRId64, digits, v->number, v->number);
    return allocate_text("$%0*" PRIX64 " = %" PRId64 " (signed %" PRId64 ")", digits, v->number,
                         v->number, value_as_signed(v));
}
char *value_type_text(const struct typed_value *v)
{
    U(v);
    return allocate_text("%s", "");
}
size_t value_child_count(const struct typed_value *v)
{
    U(v);
    return 0;
}
bool value_is_array(const struct typed_value *v)
{
    U(v);
    return false;
}
struct typed_value value_child(const struct typed_value *v, size_t i, const struct scope *s)
{
    U(i);
    U(s);
    return *v;
}
char *value_child_expression(const struct typed_value *v, size_t i, const char *p)
{
    U(v);
    return allocate_text("%s[%zu]", p, i);
}
bool value_is_number(const struct typed_value *v)
{
    return !v->unknown;
}
void value_refresh(struct typed_value *v, const struct scope *s)
{
    U(v);
    U(s);
}
bool value_assignment(const struct typed_value *v, int64_t n, const struct scope *s,
                      struct assignment *a, ml_error *e)
{
    U(s);
    *a = (struct assignment){{{{v->variable, v->address, v->bytes}, n}}, 1};
    return v->home != HOME_NONE || error_set(e, "that is not a register or memory");
}
struct expression *expression_compile(const char *t, enum reading r, const struct scope *s,
                                      const struct code_place *p, ml_error *e)
{
    U(p);
    return expression_parse(t, r, s->symbols, e);
}
bool expression_value(const struct expression *x, const struct scope *s, struct typed_value *v,
                      ml_error *e)
{
    struct value value;
    struct target target;
    if (!expression_evaluate(x, s, &value, e))
        return false;
    *v = (struct typed_value){.number = value.number, .bytes = value.bytes};
    if (expression_target(x, s, &target, NULL)) {
        v->home = target.variable ? HOME_REGISTER : HOME_MEMORY;
        v->variable = target.variable;
        v->address = target.address;
    }
    return true;
}
bool expression_number(const struct expression *x, const struct scope *s, struct typed_value *v,
                       ml_error *e)
{
    return expression_value(x, s, v, e);
}
bool evaluate_value(const char *t, const struct scope *s, struct typed_value *v, ml_error *e)
{
    struct expression *x = expression_compile(t, AS_VALUE, s, NULL, e);
    bool done = x && expression_value(x, s, v, e);
    expression_free(x);
    return done;
}
bool evaluate_number(const char *t, const struct scope *s, struct typed_value *v, ml_error *e)
{
    return evaluate_value(t, s, v, e);
}
bool location_of_code(const char *t, const struct scope *s, struct address_range *r, ml_error *e)
{
    struct span span = {0};
    bool found = locate_code(t, s->symbols, s, &span, e);
    *r = (struct address_range){span.first, span.last, span.sized, span.symbolic, NO_OVERLAY};
    return found;
}
bool location_of_memory(const char *t, const struct scope *s, struct address_range *r, ml_error *e)
{
    struct span span = {0};
    bool found = locate_memory(t, s->symbols, s, &span, e);
    *r = (struct address_range){span.first, span.last, span.sized, span.symbolic, NO_OVERLAY};
    return found;
}
bool location_of_variable(const char *t, const struct scope *s, struct typed_value *v)
{
    U(t);
    U(s);
    U(v);
    return false;
}
void value_from_bytes(struct typed_value *v, const uint8_t *b)
{
    U(v);
    U(b);
}

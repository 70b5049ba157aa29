/* A routine's prototype: where it is, and where its parameters and its result are kept.
 *
 *     int fmul(int a, int b)                      cc65's calling convention
 *     fmul                                        the same, as the source declares it
 *     u16 mul8(u8 a @A, u8 b @factor) @X:A        assembly: @ gives each place
 */
#ifndef CALL_PROTOTYPE_H
#define CALL_PROTOTYPE_H

#include "program/c/program.h"
#include "program/c/types.h"
#include "program/expression/lexer.h"

enum { PROTOTYPE_MOST_PARAMETERS = 16, ROUTINE_VALUE_MOST_BYTES = 8 };

enum byte_place_kind {
    BYTE_IN_A,
    BYTE_IN_X,
    BYTE_IN_Y,
    BYTE_IN_CARRY,
    BYTE_IN_MEMORY,
    BYTE_ON_C_STACK
};

struct byte_place {
    uint8_t kind;     /* an `enum byte_place_kind` */
    uint16_t address; /* on the C stack, the offset from its top as the routine finds it */
};

/* A parameter or the result. */
struct routine_value {
    char name[LEXER_NAME_SIZE]; /* a parameter without one is a, b, c... by its position */
    /* No typedef: void, an integer, a pointer, or for a result a small structure. What it points
     * to lasts as long as the program. */
    struct c_type type;
    struct byte_place places[ROUTINE_VALUE_MOST_BYTES]; /* lowest byte first */
    bool has_place;                                     /* given with @ */
    size_t at;                                          /* in the prototype's text */
};

/* Plain data. */
struct prototype {
    char name[LEXER_NAME_SIZE]; /* as typed: a label or an address */
    uint16_t address;
    unsigned overlay; /* that must be in memory: see symbols/symbols.h */
    struct routine_value result, parameters[PROTOTYPE_MOST_PARAMETERS];
    unsigned parameter_count;
    bool is_c;          /* it follows cc65's convention */
    bool is_cdecl;      /* with no parameter in registers */
    bool widens_result; /* of one byte into X, as that convention requires */
    bool has_c_stack;   /* it is C, and the symbols have cc65's stack pointer, which is at: */
    uint16_t c_stack_pointer;
    unsigned c_stack_bytes; /* that its arguments take */
};

/* `program` may be NULL. On failure, `fault_at` (which may be NULL) gets the offset in `text` of
 * what is wrong. */
bool prototype_parse(const char *text, struct c_program *program, struct prototype *prototype,
                     size_t *fault_at, ml_error *error);
/* Of a routine with cc65's convention, from a type such as c_routine_type gives. */
bool prototype_of_type(const struct c_type *function, const char *name, struct code_place place,
                       struct c_program *program, struct prototype *prototype, ml_error *error);
/* For a name alone: another routine that is called in the same way. */
bool prototype_like(const char *text, const struct prototype *model, struct c_program *program,
                    struct prototype *prototype, size_t *fault_at, ml_error *error);
/* The parameter's index, or -1. */
int prototype_find_parameter(const struct prototype *prototype, const char *name);

#endif

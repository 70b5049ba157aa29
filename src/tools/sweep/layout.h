/* What each byte of memory is to a sweep, and the objects that it makes for pointers. */
#ifndef SWEEP_LAYOUT_H
#define SWEEP_LAYOUT_H

#include "program/c/frames.h"
#include "program/call/call.h"
#include "support/os/array.h"

enum role {
    ROLE_STACK = 1 << 0,     /* free room on either stack, or the C stack's pointer */
    ROLE_TEMPORARY = 1 << 1, /* the convention lets a routine leave anything there */
    ROLE_SCRATCH = 1 << 2,   /* it may hold anything at entry */
    ROLE_INPUT = 1 << 3,
    ROLE_GIVEN = 1 << 4,
    ROLE_WRITABLE = 1 << 5,
    ROLE_OBSERVED = 1 << 6, /* its value after the call is judged */
    ROLE_GUARD = 1 << 7,    /* just outside something, where only an overrun would write */
    ROLE_IN_OBJECT = 1 << 8,
    ROLE_ALWAYS_WRITTEN = 1 << 9,
    ROLE_SET_LATER = 1 << 10, /* by the program, if it runs on */
    ROLE_NEVER_SET = 1 << 11,
    ROLE_OVERREAD = 1 << 12, /* just after an object or the arguments */
};

enum { VARIABLE_NAME_SIZE = 64, BYTE_TEXT_SIZE = VARIABLE_NAME_SIZE + 16 };

/* Something in memory, named as in C: "*hi", "a->x", "table[3]". */
struct sweep_variable {
    char name[VARIABLE_NAME_SIZE];
    uint16_t address;
    const struct c_type *type; /* no typedef */
};

struct sweep_variables {
    ARRAY_OF(struct sweep_variable);
};

struct addresses {
    ARRAY_OF(uint16_t);
};

/* Starts zeroed but for `symbols` and `program`. */
struct sweep_layout {
    const struct symbols *symbols;
    const struct c_program *program; /* may be NULL */
    uint16_t roles[ML_RAM_SIZE];
    uint8_t input_at[ML_RAM_SIZE]; /* with ROLE_INPUT: which input */
    /* What each parameter points to; the type is NULL if it is passed as a number. */
    struct sweep_variable objects[PROTOTYPE_MOST_PARAMETERS];
    struct sweep_variables named;       /* in an expression, for their values before the call */
    struct addresses scratch, observed; /* lowest first, once layout_list has been called */
    uint16_t register_bank;             /* cc65's, or 0 */
    struct pool pool;                   /* for types */
};

void layout_free(struct sweep_layout *layout);
void layout_mark(struct sweep_layout *layout, unsigned address, unsigned size, unsigned roles);
/* Marks what the routine's convention leaves to it. */
void layout_add_routine(struct sweep_layout *layout, const struct call_frame *frame,
                        const uint8_t *ram);
/* Makes an object in unused RAM for each pointer in `parameters`, whose bit N is parameter N. */
bool layout_add_objects(struct sweep_layout *layout, const struct prototype *prototype,
                        unsigned parameters, const uint8_t *ram, ml_error *error);
void layout_list(struct sweep_layout *layout);

static inline bool layout_is_in_bank(const struct sweep_layout *layout, uint16_t address)
{
    return layout->register_bank &&
           (unsigned)(address - layout->register_bank) < C_REGISTER_BANK_SIZE;
}

/* The sweep leaves the byte as it was when the calls started, though nothing says that it may. */
static inline bool layout_is_unaccounted(const struct sweep_layout *layout, uint16_t address)
{
    return !(layout->roles[address] & (ROLE_SCRATCH | ROLE_INPUT | ROLE_GIVEN | ROLE_TEMPORARY));
}

/* The label of the data that holds the address, if its size is known; or NULL. */
const struct symbol *layout_label_over(const struct sweep_layout *layout, uint16_t address);
/* The name of what holds the address, as a user would type it; false if it has none. */
bool layout_name(const struct sweep_layout *layout, uint16_t address, char name[VARIABLE_NAME_SIZE],
                 uint16_t *start);
/* "table+3", or "$C000". Returns `text`. */
const char *layout_byte_text(const struct sweep_layout *layout, uint16_t address,
                             char text[BYTE_TEXT_SIZE]);

struct sweep_variable variable_member(const struct sweep_variable *whole,
                                      const struct c_member *member);
struct sweep_variable variable_element(const struct sweep_variable *array, unsigned index);
/* Appends its integers and pointers. Bit-fields come as the bytes that hold them. */
void variable_parts(const struct sweep_variable *whole, struct sweep_variables *parts);

#endif

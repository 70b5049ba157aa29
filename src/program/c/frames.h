/* The C variables of each call in progress. */
#ifndef C_FRAMES_H
#define C_FRAMES_H

#include "program/c/value.h"
#include "program/symbols/symbols.h"
#include "support/os/array.h"

enum { C_REGISTER_BANK_SIZE = 6 };

/* cc65 has no frame pointer, and moves its stack in the middle of expressions. So each `struct
 * call` keeps these notes of how things stood. Plain data; zeroed, it knows nothing. */
struct c_call {
    bool has_caller, has_entry;
    /* At the JSR or interrupt */
    uint16_t caller_stack;
    uint8_t caller_registers[C_REGISTER_BANK_SIZE];
    /* At the first instruction of the C function that it has led to */
    uint16_t function, entry_stack;
    uint16_t overlay;
    uint32_t last_argument;
};

/* For each new call or interrupt. */
void c_note_call(struct c_call *call, const struct c_program *program, const ml_lynx *lynx);
/* For the innermost call, on arriving at any c_function_entry. Elsewhere it does nothing. */
void c_note_entry(struct c_call *call, const struct c_program *program, const ml_lynx *lynx);

/* Where the selected frame stands. A C function's overlay is the one that it began in, though a
 * routine that it has called may have loaded another since. */
struct code_place c_frame_place(const struct scope *scope);

enum c_variable_set {
    C_ARGUMENTS,
    C_LOCALS,  /* those in scope, with the function's statics; an inner one hides an outer */
    C_GLOBALS, /* with each file's statics, as FILE::count where the name alone is not enough */
};

struct c_variables {
    ARRAY_OF(struct typed_value); /* in the order of their declarations; the caller frees them */
};

/* Each item's name is an expression for it under LANGUAGE_C. */
struct c_variables c_variables(const struct scope *scope, enum c_variable_set set);
/* The name of the selected frame's C function, or NULL if it is not in one. */
const char *c_frame_function(const struct scope *scope);
/* "twice (n=21)" for a backtrace, or NULL likewise. The caller frees it. */
char *c_frame_text(const struct scope *scope);

#endif

/* Views of the console as structures, for a terminal, an editor or a page to render. They change
 * nothing. */
#ifndef DEBUG_VIEWS_H
#define DEBUG_VIEWS_H

#include "core/cpu/disassemble.h"
#include "program/symbols/symbols.h"
#include "tools/debug/debugger.h"

/* The program */

struct instruction_view {
    uint16_t address;
    unsigned length;
    char code[3 * CPU_LONGEST_INSTRUCTION]; /* "8D 55 FC" */
    char text[2 * SYMBOL_PLACE_SIZE];       /* "sta MATHA" */
    const char *label;                      /* that stands at this very address, or NULL */
    struct source_line line;                /* its file is NULL if it is not known */
};

struct instruction_view view_instruction(const struct session *session, uint16_t address);

/* For a listing around `anchor`, which is known to start an instruction. One that would run over
 * the anchor, or over the start of a source line, is shown as a single byte. */
struct instruction_view view_listed_instruction(const struct session *session, uint16_t address,
                                                uint16_t anchor);
/* Where such a listing starts if it has `count` instructions before the anchor. It is -N if memory
 * has N too few. */
int32_t view_address_before(const struct session *session, uint16_t anchor, unsigned count);

struct stack_frame_view {
    uint16_t address;      /* the PC, or the instruction at which the frame was left */
    unsigned overlay;      /* for symbols_view; it may have left memory since */
    enum cpu_flow left_by; /* CPU_FLOW_CALL in the innermost frame too */
};

/* Level 0 is the innermost. False past the outermost. */
bool view_stack_frame(const struct debugger *debugger, unsigned level,
                      struct stack_frame_view *frame);
/* "interrupted" and so on; "" for a plain call. */
const char *stack_frame_remark(const struct stack_frame_view *frame);

/* Finds the number that holds an address, within a variable in memory. If `name` is not NULL, it
 * holds an allocated expression for the variable, which is replaced by one for that part. */
bool view_variable_part(const struct typed_value *variable, uint16_t address,
                        const struct scope *scope, struct typed_value *part, char **name);

enum { STOP_STATUS_SIZE = SYMBOL_PLACE_SIZE + 32 };

/* "Stopped at $0234 <_main+12>", for a window's title. Returns `text`. */
const char *stop_status(const struct debugger *debugger, char text[STOP_STATUS_SIZE]);

/* The math block */

struct math_view {
    struct math_snapshot block;
    struct math_sign ab_sign, cd_sign;
    bool cd_sign_is_stale;           /* it was latched from an earlier value, and would be used */
    unsigned rests_on;               /* the assumptions behind any of it */
    uint64_t elapsed;                /* since the operation started */
    const struct math_entry *latest; /* NULL if the debugger did not see it start */
};

struct math_view view_math(const struct debugger *debugger);
/* "remainder=exact, qbert=partial" for a set of assumptions. Returns `text`. */
const char *view_assumptions(const ml_lynx *lynx, unsigned set, char text[MATH_TEXT_SIZE]);

#endif

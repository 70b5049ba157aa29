/* Views of the console as structures, for a terminal, an editor or a page to render. They show
 * what is there even while MAPCTL hides it, and change nothing. Times are in ticks. */
#ifndef DEBUG_VIEWS_H
#define DEBUG_VIEWS_H

#include "core/cpu/disassemble.h"
#include "program/symbols/symbols.h"
#include "tools/debug/debugger.h"

/* The program */

struct instruction_view {
    uint16_t address;
    unsigned length;
    uint8_t bytes[CPU_LONGEST_INSTRUCTION];
    char text[2 * SYMBOL_PLACE_SIZE]; /* "sta MATHA" */
    const char *label;                /* that stands at this very address, or NULL */
    struct source_line line;          /* its file is NULL if it is not known */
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
/* "positive", "negative" or "never set". */
const char *math_sign_name(struct math_sign sign);

/* Mikey */

struct timer_view {
    const char *name;
    uint8_t count, backup;
    unsigned clock_microseconds; /* 0 if it is linked to the timer before */
    uint64_t borrow_in, period;  /* NEVER if there is none */
    bool interrupts, reloads, counts, done;
};

/* The eight timers, and then the audio channels' counters: COUNTER_COUNT in all. */
struct timer_view view_timer(const ml_lynx *lynx, unsigned index);

struct interrupts_view {
    uint8_t enabled, pending; /* a bit for each source */
    bool masked;
    uint16_t irq_vector, nmi_vector;
};

struct interrupts_view view_interrupts(const ml_lynx *lynx);
const char *interrupt_source_name(unsigned bit);

struct uart_view {
    double baud; /* 0 while timer 4 stands still */
    bool turbo;
    const char *ninth_bit; /* "even parity" and so on */
    uint8_t control, status;
    uint8_t sending, holding, received;
    unsigned bits_to_send;
    bool is_holding;
};

struct uart_view view_uart(const ml_lynx *lynx);

struct pen_view {
    uint8_t red, green, blue; /* from 0 to 15 */
};

struct pen_view view_pen(const ml_lynx *lynx, unsigned pen);

struct audio_view {
    struct generator generator;
    uint64_t period;      /* between two clocks of the shifter; NEVER while it stands still */
    unsigned left, right; /* from 0 to FULL_GAIN */
};

struct audio_view view_audio(const ml_lynx *lynx, unsigned channel);

/* Sprites */

struct sprite_engine_view {
    bool drawing, has_bus;
    uint16_t vidbas, collbas, scbnext;
    int16_t hoff, voff;
    uint16_t chain; /* the SCB being drawn, or else the next */
};

struct sprite_engine_view view_sprite_engine(const ml_lynx *lynx);

enum { VIEWED_SPRITES = 64 };

struct sprite_chain_view {
    size_t count;
    uint16_t addresses[VIEWED_SPRITES];
    struct scb scbs[VIEWED_SPRITES];
    enum { CHAIN_ENDS, CHAIN_LOOPS, CHAIN_GOES_ON } ending;
    uint16_t next; /* where it loops to, or goes on */
};

struct sprite_chain_view view_sprite_chain(const ml_lynx *lynx, uint16_t first);

/* The memory map */

struct map_region {
    uint16_t first, last;
    const char *name;
    bool hidden; /* by MAPCTL, which has put RAM there */
};

enum { MAP_REGIONS = 7, MAP_USES = 4 };

struct map_view {
    uint8_t mapctl;
    bool page_mode;
    struct map_region regions[MAP_REGIONS];
    struct map_region uses[MAP_USES]; /* of RAM by the hardware */
    size_t use_count;
    unsigned cart_block, cart_byte;
};

struct map_view view_map(const ml_lynx *lynx);

#endif

#include "tools/logs/maker/code.h"

#include <inttypes.h>
#include <stdarg.h>

enum {
    LDA_IMMEDIATE = 0xA9,
    LDX_IMMEDIATE = 0xA2,
    LDA = 0xAD,
    STA = 0x8D,
    STX = 0x8E,
    JSR = 0x20,
    ONE_CYCLE_NOP = 0x03, /* measured: 42Bastian's cycle_check */
};

/* See `script` in lynxrom/replay/replay.s. The codes 1 to 4 print so many bytes of the results. */
enum { SCRIPT_END = 0, SCRIPT_COMPARE = 5, SCRIPT_CASE = 6 };

struct run_code {
    const struct replay_image *image;
    uint8_t bytes[CHUNK_ROOM];
    size_t size; /* stops at CHUNK_ROOM, which the schedule keeps a run well below */
    unsigned results;
};

static void put(struct run_code *code, uint64_t byte)
{
    if (code->size < CHUNK_ROOM)
        code->bytes[code->size++] = (uint8_t)byte;
}

static void put_immediate(struct run_code *code, uint8_t opcode, uint64_t value)
{
    put(code, opcode);
    put(code, value);
}

static void put_absolute(struct run_code *code, uint8_t opcode, unsigned address)
{
    put_immediate(code, opcode, address);
    put(code, address >> 8);
}

static void put_call(struct run_code *code, enum runtime_word routine)
{
    put_absolute(code, JSR, image_word(code->image, routine));
}

/* Acting */

static void put_idle(struct run_code *code, unsigned cycles)
{
    while (cycles >= DELAY_CYCLES + DELAY_ROUND_CYCLES) {
        unsigned rounds = (cycles - DELAY_CYCLES) / DELAY_ROUND_CYCLES;
        rounds = rounds < DELAY_MOST_ROUNDS ? rounds : DELAY_MOST_ROUNDS;
        put_immediate(code, LDX_IMMEDIATE, rounds);
        put_call(code, RUNTIME_DELAY);
        cycles -= DELAY_CYCLES + DELAY_ROUND_CYCLES * rounds;
    }
    for (; cycles; cycles--)
        put(code, ONE_CYCLE_NOP);
}

static void put_access(struct run_code *code, const struct act *act)
{
    const struct log_step *step = &act->step;
    put_idle(code, act->idle_cycles);
    if (act->loads_x)
        put_immediate(code, LDX_IMMEDIATE, act[act[1].step.kind == STEP_WAIT ? 2 : 1].step.value);
    for (unsigned i = 0; i < step->place.bits / 8; i++) {
        unsigned address = step->place.address + i;
        if (step->kind == STEP_READ) {
            put_absolute(code, LDA, address);
            put_absolute(code, STA, image_word(code->image, RUNTIME_RESULTS) + code->results++);
        } else if (act->stores_x) {
            put_absolute(code, STX, address);
        } else {
            put_immediate(code, LDA_IMMEDIATE, step->value >> 8 * i);
            put_absolute(code, STA, address);
        }
    }
}

static void put_act(struct run_code *code, const struct act *act)
{
    const struct log_step *step = &act->step;
    if (act->starts_run)
        put_call(code, RUNTIME_SYNC);
    if (step->kind == STEP_CASE)
        put_call(code, RUNTIME_START_CASE);
    else if (step->kind == STEP_WAIT_DONE)
        put_call(code, RUNTIME_WAIT_DONE);
    else if (step->place.address == SUZY_PLACE_SPRGO && step->value & SPRGO_START)
        put_call(code, RUNTIME_DRAW);
    else if (step->kind != STEP_WAIT)
        put_access(code, act);
}

/* Printing */

static void put_text(struct run_code *code, const char *format, ...) PRINTF_LIKE(2, 3);

static void put_text(struct run_code *code, const char *format, ...)
{
    char text[64];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    for (const char *c = text; *c; c++)
        put(code, (uint8_t)*c);
}

/* Only what will come back the same, whatever a terminal or a forum makes of other characters. */
static void put_name(struct run_code *code, const char *name)
{
    put(code, SCRIPT_CASE);
    for (; *name; name++)
        if ((*name & 0xC0) != 0x80)
            put(code, *name < ' ' || *name > '~' || *name == '#' || *name == '[' || *name == '`' ||
                              (*name == '<' && name[1] == '/')
                          ? '?'
                          : (uint8_t)*name);
    put(code, '\n');
}

static void put_comparison(struct run_code *code, const struct act *act)
{
    const struct log_step *origin = act->origin;
    unsigned bytes = origin->place.bits / 8;
    put_immediate(code, SCRIPT_COMPARE, bytes);
    for (unsigned i = 0; i < bytes; i++)
        put_immediate(code, (uint8_t)(origin->value >> 8 * i), origin->mask >> 8 * i);
    put_text(code, "%s", origin->name);
    put(code, 0);
}

static void put_line(struct run_code *code, const struct act *act, const char *name)
{
    const struct log_step *step = &act->step;
    int digits = (int)place_digits(&step->place);
    if (step->kind == STEP_CASE) {
        put_name(code, name);
    } else if (step->kind == STEP_WAIT) {
        put_text(code, "wait %" PRIu64 "\n", step->value);
    } else if (step->kind == STEP_WAIT_DONE) {
        put_text(code, "wait done\n");
    } else if (step->kind == STEP_WRITE) {
        put_text(code, "write %s %0*" PRIX64 "\n", step->name, digits, step->value);
    } else {
        put_text(code, "read %s %c", step->name, (int)step->place.bits / 8);
        if (step->mask != place_mask(&step->place))
            put_text(code, "/%0*" PRIX64, digits, step->mask);
        put(code, '\n');
        if (act->shift + step->place.bits == act->origin->place.bits)
            put_comparison(code, act);
    }
}

bool code_add_case(struct replay_image *image, const struct schedule *schedule, const char *name)
{
    const struct act *acts = schedule->items;
    for (size_t first = 0, end; first < schedule->count; first = end) {
        struct run_code code = {.image = image};
        for (end = first; end < schedule->count && (end == first || !acts[end].starts_run); end++)
            put_act(&code, &acts[end]);
        put_call(&code, RUNTIME_SCRIPT);
        for (size_t i = first; i < end; i++)
            put_line(&code, &acts[i], name);
        put(&code, SCRIPT_END);
        if (code.size == CHUNK_ROOM || !image_add(image, code.bytes, code.size))
            return false;
    }
    return true;
}

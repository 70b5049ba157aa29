/* Interrupt handlers. What one leaves changed is flawed for the code that it interrupted, and what
 * it puts back is as good as before. BRK is left out: programs use it as a short JSR. */
#include "tools/check/hazard_rules.h"

static void enter_handler(struct hazard_check *check)
{
    struct hazard_memory *memory = &check->memory;
    if (memory->level == DEEPEST_HANDLER)
        return;
    struct handler_frame *frame = &memory->handlers[memory->level++];
    frame->stack = inspect_machine(check->lynx)->cpu.s;
    frame->has_written = false;
}

void hazard_note_handler_write(struct hazard_check *check, uint16_t place)
{
    struct hazard_memory *memory = &check->memory;
    struct handler_frame *frame = &memory->handlers[memory->level - 1];
    if (frame->has_written)
        return;
    frame->has_written = true;
    frame->first_write = place;
    frame->origins = memory->origins;
    for (enum letter letter = 0; letter < LETTER_COUNT; letter++)
        frame->flaws[letter] = flaw_of(memory, letter).tag;
    frame->modes_flaw = memory->flaws[PART_SIGNED];
    frame->modes = check->math->modes;
    frame->cd_negative = check->math->cd_negative;
    letter_values(check->math, frame->values);
}

/* A letter, or the modes: as they are, and as the handler found them. */
struct handled {
    struct origin *origin, found_origin;
    value_tag *flaw, found_flaw;
};

static void judge(struct handled part, bool changed, uint16_t first_write, uint8_t level)
{
    union flaw found = {.tag = part.found_flaw}, left = {.tag = *part.flaw};
    bool belonged_below =
        found.tag ? found.kind == FLAW_INTERRUPT : part.found_origin.level < level;
    if (!belonged_below || left.kind == FLAW_DRAWN_OVER)
        return;
    if (changed) {
        *part.origin = (struct origin){
            .place = first_write, .marks = part.origin->marks & MARK_SIGNED, .level = level};
        *part.flaw = flaw_tag(FLAW_INTERRUPT, 0, level, first_write);
    } else {
        *part.origin = part.found_origin;
        *part.flaw = part.found_flaw;
    }
}

static void leave_handler(struct hazard_check *check)
{
    const struct ml_suzy_math *math = check->math;
    struct hazard_memory *memory = &check->memory;
    uint8_t level = memory->level--;
    const struct handler_frame *frame = &memory->handlers[memory->level];
    if (!frame->has_written)
        return;

    /* CD reads back as a magnitude, so a handler that saves and restores it loses its sign. */
    bool sign_lost = frame->modes & ML_SPRSYS_SIGNED && frame->cd_negative != math->cd_negative;
    for (enum letter letter = 0; letter < LETTER_COUNT; letter++) {
        bool changed = frame->values[letter] != letter_value(math, letter) ||
                       (letter == LETTER_C && sign_lost);
        judge((struct handled){&memory->origins.letters[letter], frame->origins.letters[letter],
                               &memory->flaws[letter_byte(letter)], frame->flaws[letter]},
              changed, frame->first_write, level);
    }
    judge((struct handled){&memory->origins.modes, frame->origins.modes,
                           &memory->flaws[PART_SIGNED], frame->modes_flaw},
          frame->modes != math->modes, frame->first_write, level);
    memory->last_letter = NO_LETTER;
}

/* A handler has ended once its return address is off the stack, by RTI or in any other way. */
static void leave_handlers_above(struct hazard_check *check, uint8_t stack)
{
    const struct hazard_memory *memory = &check->memory;
    while (memory->level != 0 && (int8_t)(stack - memory->handlers[memory->level - 1].stack) > 0)
        leave_handler(check);
}

void hazard_leave_ended_handlers(struct hazard_check *check)
{
    leave_handlers_above(check, inspect_machine(check->lynx)->cpu.s);
}

void hazard_see_flow(void *context, enum cpu_flow kind, uint16_t from)
{
    enum { ENTRY_PUSHES = 3 };
    struct hazard_check *check = context;
    (void)from;
    if (kind == CPU_FLOW_RTI) {
        hazard_leave_ended_handlers(check);
    } else if (kind == CPU_FLOW_IRQ || kind == CPU_FLOW_NMI) {
        leave_handlers_above(check, (uint8_t)(inspect_machine(check->lynx)->cpu.s + ENTRY_PUSHES));
        enter_handler(check);
    }
}

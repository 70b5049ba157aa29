/* The check's life, and its table of reports. hazard_rules.h leads to the rules. */
#include "observers/hazard_rules.h"
#include "os/memory.h"
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static const struct hazard_text texts[HAZARD_COUNT] = {
    [HAZARD_EARLY_READ] = {"early-read",
                           "wait until bit 7 of SPRSYS is clear (bit SPRSYS / bmi) before reading",
                           "specified", "Epyx 12.1"},
    [HAZARD_BUSY_WRITE] = {"busy-write",
                           "wait until bit 7 of SPRSYS is clear before setting up the next "
                           "operation",
                           "specified", "Epyx 12.1.2"},
    [HAZARD_STALE_SIGN] = {"stale-sign",
                           "in signed mode write both bytes of each operand, even if the high one "
                           "is 0",
                           "measured", "lynx-tests, math 3; Epyx 12.1.1"},
    [HAZARD_SIGNED_8000] = {"signed-8000",
                            "keep signed operands within -32767 to 32767, or negate the product",
                            "measured", "lynx-tests, math 4; Epyx 12.1.4"},
    [HAZARD_WIPED_HIGH_BYTE] =
        {"wiped-high-byte", "write the low byte first: D, C, B, A; P, N; H, G, F, E; M, L, K, J",
         "specified", "Epyx 12.1"},
    [HAZARD_REMAINDER] = {"remainder",
                          "work out dividend - quotient x divisor, and clear JKLM before a sum",
                          "specified", "Epyx 12.1.4"},
    [HAZARD_LOST_OVERFLOW] = {"lost-overflow",
                              "read bit 6 of SPRSYS before drawing or touching $FC00-$FC2F",
                              "specified", "Epyx 12.1.4"},
    [HAZARD_DRAWN_OVER] = {"drawn-over",
                           "copy results to RAM before drawing, and write operands again after it",
                           "measured", "lynx-tests, memio 3"},
    [HAZARD_SPRITES_RUNNING] = {"sprites-running",
                                "let one finish before starting the other: bits 0 and 7 of SPRSYS "
                                "tell",
                                "specified", "Epyx 12.1.2"},
    [HAZARD_INTERRUPT] = {"interrupt",
                          "put sei and cli around the main program's math, or keep math out of "
                          "the handler",
                          "specified", "Epyx 12.1.2"},
    [HAZARD_QBERT_ROOT] = {"qbert-root", "wait until bit 7 of SPRSYS is clear before writing E",
                           "specified", "Epyx 12.4"},
    [HAZARD_UNSET] = {"unset", "write it first: power-on leaves SPRSYS and every letter undefined",
                      "specified", "Epyx's address appendix"},
};

const struct hazard_text *hazard_text(enum hazard hazard)
{
    return &texts[hazard];
}

/* Returns where to keep the finding if it is the first of its kind and place, or else NULL. */
static struct hazard_report *tally(struct hazard_check *check, const struct finding *finding)
{
    if (++check->memory.occurrences <= check->counted)
        return NULL; /* a debugger is replaying it */
    check->counted = check->memory.occurrences;

    uint16_t *number = &check->number_at[finding->hazard][finding->place];
    if (*number != 0) {
        struct hazard_report *known = &check->reports[*number - 1];
        known->count++;
        if (known->ticks_early < finding->ticks_early)
            known->ticks_early = finding->ticks_early;
        return NULL;
    }
    if (check->count == HAZARD_REPORT_LIMIT) {
        check->dropped++;
        return NULL;
    }
    *number = (uint16_t)++check->count;
    return &check->reports[*number - 1];
}

void hazard_found(struct hazard_check *check, struct finding finding, const char *format, ...)
{
    struct hazard_report *first = tally(check, &finding);
    if (!first && !check->handler)
        return;

    struct hazard_report report = {
        .hazard = finding.hazard,
        .place = finding.place,
        .tick = ml_lynx_ticks(check->lynx),
        .count = 1,
        .ticks_early = finding.ticks_early,
        .cause_role = finding.cause_role,
        .cause = finding.cause,
    };
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(report.message, sizeof report.message, format, arguments);
    va_end(arguments);

    if (first)
        *first = report;
    if (check->handler)
        check->handler(check->context, &report);
}

/* The block's own notes tell a little of what happened before the check began. */
void hazard_check_restart(struct hazard_check *check)
{
    const struct ml_suzy_math *math = check->math;
    struct hazard_memory *memory = &check->memory;
    bool untouched = math->modes == 0;

    *memory = (struct hazard_memory){.occurrences = check->counted, .last_letter = LETTER_COUNT};
    for (enum letter letter = 0; letter < LETTER_COUNT; letter++) {
        struct origin *origin = &memory->origins.letters[letter];
        unsigned notes = math_byte(math->notes[letter_byte(letter) / 2], letter);
        origin->culprit = (uint8_t)letter;
        origin->flaw = notes == 1 << ASSUME_POWER_ON ? FLAW_UNSET : FLAW_NONE;
        origin->marks = notes & NOTE_SIGN_TAKEN ? MARK_SIGNED : 0;
        untouched &= origin->flaw == FLAW_UNSET;
    }
    letter_values(math, memory->before_drawing);
    memory->origins.modes.flaw = untouched ? FLAW_UNSET : FLAW_NONE;
}

struct hazard_check *hazard_check_new(ml_lynx *lynx, hazard_handler *handler, void *context)
{
    struct hazard_check *check = allocate(1, sizeof *check);
    check->lynx = lynx;
    check->math = &lynx->machine.suzy.math;
    check->handler = handler;
    check->context = context;
    check->observer = (struct observer){
        .context = check,
        .before_suzy_access = hazard_see_access,
        .flow = hazard_see_flow,
        .sprites_own_bus = hazard_see_sprites,
    };
    hazard_check_restart(check);
    observer_add(lynx, &check->observer);
    return check;
}

void hazard_check_free(struct hazard_check *check)
{
    if (check)
        observer_remove(check->lynx, &check->observer);
    free(check);
}

size_t hazard_check_count(const struct hazard_check *check)
{
    return check->count;
}

const struct hazard_report *hazard_check_item(const struct hazard_check *check, size_t index)
{
    return &check->reports[index];
}

uint64_t hazard_check_dropped(const struct hazard_check *check)
{
    return check->dropped;
}

uint64_t hazard_check_operations(const struct hazard_check *check)
{
    return check->memory.operations;
}

void *hazard_check_memory(struct hazard_check *check, size_t *size)
{
    *size = sizeof check->memory;
    return &check->memory;
}

/* The check's life, and its table of reports. hazard_rules.h leads to the rules. */
#include "program/symbols/symbols.h"
#include "support/os/memory.h"
#include "tools/check/hazard_rules.h"
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

static unsigned overlay_at(const struct hazard_check *check, uint16_t address)
{
    return symbols_overlay_at(check->symbols, address);
}

/* Where the number of the report for a hazard and place is kept. It is 0 if there is none yet. */
static uint16_t *find_number(struct hazard_check *check, enum hazard hazard, uint16_t place,
                             unsigned overlay)
{
    uint16_t *number = &check->number_at[hazard][place];
    while (*number != 0 && check->reports[*number - 1].overlay != overlay)
        number = &check->next_number[*number - 1];
    return number;
}

/* The letters of ABCD, NP, EFGH or JKLM. */
static unsigned register_of(enum letter letter)
{
    if (letter >= LETTER_H)
        return 0xFU << (letter >= LETTER_M ? LETTER_M : LETTER_H);
    return letter >= LETTER_P ? 0x3U << LETTER_P : 0xFU << LETTER_D;
}

/* Whether the finding is the same mistake as the last of its kind, at one more byte. */
static bool continues_access(struct hazard_check *check, enum letter letter,
                             const struct hazard_finding *finding)
{
    enum { LONGEST_GAP_TICKS = 1024 }; /* room for compiled code between two bytes */
    struct hazard_memory *memory = &check->memory;
    struct wide_access *wide = &memory->wide[finding->hazard];
    uint64_t now = ml_lynx_ticks(check->lynx);
    unsigned bit = letter == NO_LETTER ? 0 : 1U << letter;

    bool continues = bit && wide->letters & register_of(letter) && !(wide->letters & bit) &&
                     wide->writing == memory->writing && wide->operations == memory->operations &&
                     now - wide->tick <= LONGEST_GAP_TICKS;
    if (!continues)
        *wide = (struct wide_access){.operations = memory->operations,
                                     .place = finding->place,
                                     .overlay = overlay_at(check, finding->place),
                                     .writing = memory->writing};
    wide->tick = now;
    wide->letters |= (uint16_t)bit;
    return continues;
}

/* Adds a byte to the report that began its access. */
static void extend_access(struct hazard_check *check, enum letter letter,
                          const struct hazard_finding *finding)
{
    const struct wide_access *wide = &check->memory.wide[finding->hazard];
    uint16_t number = *find_number(check, finding->hazard, wide->place, wide->overlay);
    if (number == 0)
        return;
    struct hazard_report *report = &check->reports[number - 1];
    size_t length = strlen(report->later_letters);
    if (report->accesses == 1 && length < sizeof report->later_letters - 1) {
        report->later_letters[length] = letter_name(letter);
        report->last_place = finding->place;
        report->last_overlay = overlay_at(check, finding->place);
    }
}

/* Returns where to keep the finding if it is the first of its kind and place, or else NULL. */
static struct hazard_report *tally(struct hazard_check *check, enum letter letter,
                                   const struct hazard_finding *finding, bool continues)
{
    if (++check->memory.occurrences <= check->counted)
        return NULL; /* a debugger is replaying it */
    check->counted = check->memory.occurrences;
    if (continues)
        extend_access(check, letter, finding);

    uint16_t *number =
        find_number(check, finding->hazard, finding->place, overlay_at(check, finding->place));
    if (*number != 0) {
        struct hazard_report *known = &check->reports[*number - 1];
        known->count++;
        known->accesses += !continues;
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

void hazard_found(struct hazard_check *check, enum letter letter, struct hazard_finding finding,
                  const char *format, ...)
{
    bool continues = continues_access(check, letter, &finding);
    struct hazard_report *first = tally(check, letter, &finding, continues);
    if (!first && !check->handler)
        return;

    struct hazard_report report = {
        .hazard = finding.hazard,
        .place = finding.place,
        .tick = ml_lynx_ticks(check->lynx),
        .count = 1,
        .accesses = !continues,
        .ticks_early = finding.ticks_early,
        .cause_role = finding.cause_role,
        .cause = finding.cause,
        .overlay = overlay_at(check, finding.place),
        .cause_overlay = overlay_at(check, finding.cause),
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

/* The block's own tracking tells a little of what happened before the check began. */
void hazard_check_restart(struct hazard_check *check)
{
    const struct ml_suzy_math *math = check->math;
    struct hazard_memory *memory = &check->memory;
    bool untouched = math->modes == 0;

    *memory = (struct hazard_memory){.occurrences = check->counted, .last_letter = NO_LETTER};
    for (enum letter letter = 0; letter < LETTER_COUNT; letter++) {
        struct origin *origin = &memory->origins.letters[letter];
        unsigned byte = letter_byte(letter);
        bool is_signed =
            (letter == LETTER_C || letter == LETTER_A) && math_sign(math, byte / 2).of_this_value;
        origin->culprit = (uint8_t)letter;
        origin->flaw = math_never_written(math, byte) ? FLAW_UNSET : FLAW_NONE;
        origin->marks = is_signed ? MARK_SIGNED : 0;
        untouched &= origin->flaw == FLAW_UNSET;
    }
    letter_values(math, memory->before_drawing);
    memory->origins.modes.flaw = untouched ? FLAW_UNSET : FLAW_NONE;
}

struct hazard_check *hazard_check_new(ml_lynx *lynx, hazard_handler *handler, void *context)
{
    struct hazard_check *check = allocate(1, sizeof *check);
    check->lynx = lynx;
    check->math = &inspect_machine(lynx)->suzy.math;
    check->handler = handler;
    check->context = context;
    check->observer = (struct observer){
        .context = check,
        .before_suzy_access = hazard_see_access,
        .ignores_math_waits = true,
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

void hazard_check_use_symbols(struct hazard_check *check, const struct symbols *symbols)
{
    check->symbols = symbols;
}

size_t hazard_check_count(const struct hazard_check *check)
{
    return check->count;
}

const struct hazard_report *hazard_check_item(const struct hazard_check *check, size_t index)
{
    return &check->reports[index];
}

size_t hazard_check_distinct(const struct hazard_check *check)
{
    size_t distinct = 0;
    for (size_t i = 0; i < check->count; i++)
        distinct += check->reports[i].accesses != 0;
    return distinct;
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

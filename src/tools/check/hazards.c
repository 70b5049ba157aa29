/* The check's life, and its findings. hazard_rules.h leads to the rules. */
#include "support/os/memory.h"
#include "tools/check/hazard_rules.h"
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const struct finding_kind kinds[HAZARD_COUNT] = {
    [HAZARD_EARLY_READ] = {"early-read",
                           "wait until bit 7 of SPRSYS is clear (bit SPRSYS / bmi) before reading",
                           .grade = "specified", .source = "Epyx 12.1"},
    [HAZARD_BUSY_WRITE] = {"busy-write",
                           "wait until bit 7 of SPRSYS is clear before setting up the next "
                           "operation",
                           .grade = "specified", .source = "Epyx 12.1.2"},
    [HAZARD_STALE_SIGN] = {"stale-sign",
                           "in signed mode write both bytes of each operand, even if the high one "
                           "is 0",
                           .grade = "measured", .source = "lynx-tests, math 3; Epyx 12.1.1"},
    [HAZARD_SIGNED_8000] = {"signed-8000",
                            "keep signed operands within -32767 to 32767, or negate the product",
                            .grade = "measured", .source = "lynx-tests, math 4; Epyx 12.1.4"},
    [HAZARD_WIPED_HIGH_BYTE] =
        {"wiped-high-byte", "write the low byte first: D, C, B, A; P, N; H, G, F, E; M, L, K, J",
         .grade = "specified", .source = "Epyx 12.1"},
    [HAZARD_REMAINDER] = {"remainder",
                          "work out dividend - quotient x divisor, and clear JKLM before a sum",
                          .grade = "specified", .source = "Epyx 12.1.4"},
    [HAZARD_LOST_OVERFLOW] = {"lost-overflow",
                              "read bit 6 of SPRSYS before drawing or touching $FC00-$FC2F",
                              .grade = "specified", .source = "Epyx 12.1.4"},
    [HAZARD_DRAWN_OVER] = {"drawn-over",
                           "copy results to RAM before drawing, and write operands again after it",
                           .grade = "measured", .source = "lynx-tests, memio 3"},
    [HAZARD_SPRITES_RUNNING] = {"sprites-running",
                                "let one finish before starting the other: bits 0 and 7 of SPRSYS "
                                "tell",
                                .grade = "specified", .source = "Epyx 12.1.2"},
    [HAZARD_INTERRUPT] = {"interrupt",
                          "put sei and cli around the main program's math, or keep math out of "
                          "the handler",
                          .grade = "specified", .source = "Epyx 12.1.2"},
    [HAZARD_QBERT_ROOT] = {"qbert-root", "wait until bit 7 of SPRSYS is clear before writing E",
                           .grade = "specified", .source = "Epyx 12.4"},
    [HAZARD_UNSET] = {"unset", "write it first: power-on leaves SPRSYS and every letter undefined",
                      .grade = "specified", .source = "Epyx's address appendix"},
};

const struct finding_kind *hazard_kind(enum hazard hazard)
{
    return &kinds[hazard];
}

enum hazard hazard_of(const struct finding_kind *kind)
{
    return (enum hazard)(kind - kinds);
}

static struct code_place place_now(const struct hazard_check *check, uint16_t address)
{
    return (struct code_place){address, symbols_overlay_at(check->symbols, address)};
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
                                     .place = place_now(check, finding->place),
                                     .writing = memory->writing};
    wide->tick = now;
    wide->letters |= (uint16_t)bit;
    return continues;
}

/* Adds a byte to the finding that began its access. */
static void extend_access(struct hazard_check *check, enum letter letter,
                          const struct occurrence *occurrence)
{
    struct finding *first = findings_find(&check->findings, occurrence->kind,
                                          check->memory.wide[hazard_of(occurrence->kind)].place);
    size_t length = first ? strlen(first->later_letters) : 0;
    if (first && first->count - first->continued == 1 && length < sizeof first->later_letters - 1) {
        first->later_letters[length] = letter_name(letter);
        first->last_place = occurrence->place;
    }
}

void hazard_found(struct hazard_check *check, enum letter letter, struct hazard_finding finding,
                  const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct occurrence occurrence = {
        .kind = &kinds[finding.hazard],
        .place = place_now(check, finding.place),
        .cause = place_now(check, finding.cause),
        .cause_role = finding.cause_role,
        .time = ml_lynx_ticks(check->lynx),
        .margin = finding.ticks_early,
        .continues = continues_access(check, letter, &finding),
        .format = format,
        .arguments = &arguments,
    };
    if (++check->memory.occurrences > check->counted) { /* or else a debugger is replaying it */
        check->counted = check->memory.occurrences;
        if (occurrence.continues)
            extend_access(check, letter, &occurrence);
        findings_add(&check->findings, &occurrence);
    }
    if (check->handler)
        check->handler(check->context, &occurrence);
    va_end(arguments);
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
        if (math_never_written(math, byte))
            memory->flaws[byte] = flaw_tag(FLAW_UNSET, letter, 0, 0);
        else
            untouched = false;
        origin->marks = is_signed ? MARK_SIGNED : 0;
    }
    letter_values(math, memory->before_drawing);
    if (untouched)
        tags_give(memory->flaws, PARTS_MODES, flaw_tag(FLAW_UNSET, 0, 0, 0));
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
    if (!check)
        return;
    observer_remove(check->lynx, &check->observer);
    findings_free(&check->findings);
    free(check);
}

void hazard_check_use_symbols(struct hazard_check *check, const struct symbols *symbols)
{
    check->symbols = symbols;
}

const struct findings *hazard_check_findings(const struct hazard_check *check)
{
    return &check->findings;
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

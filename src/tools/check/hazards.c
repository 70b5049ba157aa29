/* The check's life, and its findings. hazard_rules.h leads to the rules. */
#include "support/os/memory.h"
#include "tools/check/hazard_rules.h"
#include "tools/check/layout.h"
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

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

bool hazard_is_ignored(const struct hazard_check *check, struct hazard_finding finding)
{
    for (size_t i = 0; i < check->ignored.count; i++)
        if (check->ignored.items[i].hazards >> finding.hazard & 1 &&
            ignored_covers(&check->ignored.items[i], check->symbols,
                           place_now(check, finding.place)))
            return true;
    return false;
}

/* Calls that were not followed are guessed from the stack. */
static NOINLINE void add_callers(const struct hazard_check *check, struct occurrence *occurrence)
{
    const struct machine *machine = inspect_machine(check->lynx);
    struct calls guessed;
    const struct calls *calls = check->program ? program_check_calls(check->program) : &guessed;
    if (!check->program)
        calls_guess(&guessed, machine->ram, machine->cpu.s);
    struct callers *callers = &occurrence->callers;
    unsigned depth = calls_depth(calls, machine->cpu.s);
    if (depth > 0 && calls->items[depth - 1].from == occurrence->place.address)
        depth--;
    for (; depth > 0 && callers->count < COUNT_OF(callers->places); depth--)
        callers->places[callers->count++] = place_now(check, calls->items[depth - 1].from);
    callers->more = depth;
}

void hazard_found(struct hazard_check *check, enum letter letter, struct hazard_finding finding,
                  const char *format, ...)
{
    /* What a program does after a crash means nothing. */
    if (check->memory.has_crashed || hazard_is_ignored(check, finding))
        return;
    check->memory.has_crashed = hazard_kind(finding.hazard)->weight == FINDING_CRASH;
    va_list arguments;
    va_start(arguments, format);
    struct occurrence occurrence = {
        .kind = hazard_kind(finding.hazard),
        .place = place_now(check, finding.place),
        .cause = place_now(check, finding.cause),
        .cause_role = finding.cause_role,
        .time = ml_lynx_ticks(check->lynx),
        .margin = finding.ticks_early,
        .continues = continues_access(check, letter, &finding),
        .format = format,
        .arguments = &arguments,
    };
    if (finding.hazard > HAZARD_UNSET)
        add_callers(check, &occurrence);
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

void hazard_check_begin(struct hazard_check *check)
{
    check->began = ml_lynx_ticks(check->lynx);
    hazard_check_restart(check);
    if (check->program)
        program_check_begin(check->program);
}

static void watch_math(struct hazard_check *check, bool wanted)
{
    if (wanted && !check->sees_math) {
        hazard_check_restart(check);
        observer_add(check->lynx, &check->observer);
    } else if (!wanted && check->sees_math) {
        observer_remove(check->lynx, &check->observer);
    }
    check->sees_math = wanted;
}

static void follow_layout(struct hazard_check *check)
{
    free(check->layout);
    check->layout = layout_new(check->symbols);
    if (check->program)
        program_check_follow_layout(check->program);
}

void hazard_check_set_depth(struct hazard_check *check, enum check_depth depth)
{
    if (!check->layout)
        follow_layout(check);
    inspect_on_alarm(check->lynx, hazard_see_alarm, check);
    watch_math(check, depth >= CHECK_MATH);
    if (depth < CHECK_ALL) {
        program_check_free(check->program);
        check->program = NULL;
    } else if (!check->program) {
        check->program = program_check_new(check);
    }
}

void hazard_check_ignore(struct hazard_check *check, const struct ignored *ignored)
{
    *array_add(&check->ignored) = *ignored;
    if (ignored->reach == ANYWHERE)
        check->ignored_anywhere |= ignored->hazards;
}

void hazard_check_run_all(struct hazard_check *check)
{
    hazard_set all = (hazard_set)((UINT64_C(1) << HAZARD_COUNT) - 1);
    hazard_check_set_depth(check, depth_for(all & ~check->ignored_anywhere));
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
    check->began = ml_lynx_ticks(lynx);
    watch_math(check, true);
    return check;
}

void hazard_check_free(struct hazard_check *check)
{
    if (!check)
        return;
    if (check->layout)
        inspect_on_alarm(check->lynx, NULL, NULL);
    watch_math(check, false);
    program_check_free(check->program);
    free(check->layout);
    free(check->ignored.items);
    findings_free(&check->findings);
    free(check);
}

void hazard_check_use_symbols(struct hazard_check *check, const struct symbols *symbols)
{
    check->symbols = symbols;
    if (check->layout)
        follow_layout(check);
}

const struct findings *hazard_check_findings(const struct hazard_check *check)
{
    return &check->findings;
}

const struct finding *hazard_check_crash(const struct hazard_check *check)
{
    for (size_t i = 0; i < check->findings.count; i++)
        if (check->findings.items[i].weight == FINDING_CRASH)
            return &check->findings.items[i];
    return NULL;
}

void *hazard_check_memory(struct hazard_check *check, size_t *size)
{
    *size = sizeof check->memory;
    return &check->memory;
}

#include "tools/logs/maker/maker.h"

#include "core/suzy/math.h"
#include "support/os/memory.h"
#include "tools/logs/maker/code.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_STEPS = 100000 }; /* in a case */

struct maker {
    const char *file;
    struct log_summary summary;
    struct replay_image image;
    struct image_counts counts;
    struct log_line first_untimed, first_long_wait;

    /* The cases before this one are packed, and so are sure to fit. */
    uint64_t packed_cases;
    unsigned long unpacked_line;

    /* The case being gathered. */
    char *name;
    ARRAY(struct log_step) steps;
    struct schedule schedule;

    ARRAY(void *) consoles; /* Suzy under each combination of the assumptions */
};

/* Reads that the cart cannot make at the log's time */

static void make_consoles(struct maker *maker)
{
    for (size_t number = 0;; number++) {
        char texts[ASSUMPTION_COUNT][64];
        const char *list[ASSUMPTION_COUNT];
        size_t rest = number;
        for (unsigned i = 0; i < ASSUMPTION_COUNT; i++) {
            const ml_assumption *assumption = chip_assumption(&suzy_chip, i);
            size_t count = 1;
            while (assumption->values[count])
                count++;
            snprintf(texts[i], sizeof texts[i], "%s=%s", assumption->name,
                     assumption->values[rest % count]);
            list[i] = texts[i];
            rest /= count;
        }
        if (rest)
            return;
        *array_add(&maker->consoles) =
            chip_state_new(&suzy_chip, &(struct settings){list, ASSUMPTION_COUNT});
    }
}

static uint64_t value_of(const struct log_step *step, void *console)
{
    struct chip_reading reading = {0};
    step_apply(step, &suzy_chip, console, &reading, NULL);
    return reading.value;
}

/* Narrows the masks, so that the screen blames the console only for what is the console's doing.
 * The acts keep the log's masks, and print them. */
static void excuse_timing(struct maker *maker, void *console)
{
    /* What the reads would give at the log's times, by step. */
    uint64_t *values = allocate(maker->steps.count, sizeof *values);
    for (size_t i = 0; i < maker->steps.count; i++)
        values[i] = value_of(&maker->steps.items[i], console);
    for (size_t i = 0; i < maker->schedule.count; i++) {
        const struct act *act = &maker->schedule.items[i];
        uint64_t value = value_of(&act->step, console);
        if (act->step.kind != STEP_READ)
            continue;
        size_t origin = (size_t)(act->origin - maker->steps.items);
        uint64_t bits = place_mask(&act->step.place) << act->shift;
        maker->steps.items[origin].mask &= ~((value << act->shift ^ values[origin]) & bits);
    }
    free(values);
}

static void count_reads(struct maker *maker)
{
    const struct log_step *counted = NULL;
    for (size_t i = 0; i < maker->schedule.count; i++) {
        struct act *act = &maker->schedule.items[i];
        if (act->step.kind != STEP_READ)
            continue;
        maker->counts.reads += !act->shift;
        if (!(act->step.mask & ~(act->origin->mask >> act->shift)) || act->origin == counted)
            continue;
        counted = act->origin;
        if (!maker->counts.untimed++)
            maker->first_untimed = (struct log_line){maker->file, counted->line};
    }
}

/* A read with a mask of 0 expects nothing: it only asks. */
static void unmask_questions(const struct maker *maker, const uint64_t *log_masks)
{
    for (size_t i = 0; i < maker->schedule.count; i++) {
        struct act *act = &maker->schedule.items[i];
        if (act->step.kind == STEP_READ && !log_masks[act->origin - maker->steps.items])
            act->step.mask = place_mask(&act->step.place);
    }
}

/* Cases */

static bool refuse_length(const struct maker *maker, struct log_remark *fault)
{
    const struct replay_image *image = &maker->image;
    *fault = (struct log_remark){.file = maker->file, .line = maker->unpacked_line};
    return error_set(&fault->error,
                     "the log is too long for a %s file, whose limit is %lu KiB of packed cases, "
                     "and %d cases or reads; the %" PRIu64 " cases above this line fit, so split "
                     "the log here%s",
                     image->format == IMAGE_LNX ? ".lnx" : ".o",
                     (unsigned long)((image->end - image->packed_from) / KIB), IMAGE_MOST_COUNTED,
                     maker->packed_cases, image->format == IMAGE_LNX ? "" : ", or make a .lnx");
}

static bool finish_case(struct maker *maker, struct log_remark *fault)
{
    if (!maker->steps.count)
        return true;
    schedule_case(&maker->schedule, maker->steps.items, maker->steps.count);
    uint64_t *log_masks = allocate(maker->steps.count, sizeof *log_masks);
    for (size_t i = 0; i < maker->steps.count; i++)
        log_masks[i] = maker->steps.items[i].mask;
    for (size_t i = 0; maker->schedule.meets_busy_block && i < maker->consoles.count; i++)
        excuse_timing(maker, maker->consoles.items[i]);
    count_reads(maker);
    unmask_questions(maker, log_masks);
    free(log_masks);

    size_t packed_size = maker->image.file.size;
    bool fits = maker->counts.cases < IMAGE_MOST_COUNTED &&
                maker->counts.reads <= IMAGE_MOST_COUNTED &&
                code_add_case(&maker->image, &maker->schedule, maker->name);
    if (!fits)
        return refuse_length(maker, fault);
    if (maker->image.file.size != packed_size || !maker->counts.cases) {
        maker->packed_cases = maker->counts.cases;
        maker->unpacked_line = maker->steps.items[0].line;
    }
    maker->counts.cases++;
    maker->steps.count = 0;
    return true;
}

static bool gather(struct maker *maker, const struct log_step *step, struct log_remark *fault)
{
    fault->line = step->line;
    if (step->kind == STEP_READ && step->place.address == SUZY_PLACE_SPRGO)
        return error_set(&fault->error, "SPRGO can only be written");
    if (step->loss == MAYBE_LOST_DIGITS)
        log_summary_add_remark(
            &maker->summary, REMARK_NOTE,
            &(struct log_remark){maker->file, step->line, {MAYBE_CUT_OFF_NOTE}, false});
    if (maker->steps.count == MOST_STEPS)
        return error_set(&fault->error, "a case for a cart has a limit of %d steps; split this one",
                         MOST_STEPS);
    *array_add(&maker->steps) = *step;
    if (step->kind == STEP_WAIT && step->value > LONGEST_WAIT_TICKS && !maker->first_long_wait.line)
        maker->first_long_wait = (struct log_line){maker->file, step->line};
    return true;
}

static bool take_case(void *context, const struct log_case *taken, struct log_remark *fault)
{
    struct maker *maker = context;
    struct log_remark own = {.file = maker->file, .line = taken->steps[0].line};
    bool good = taken->chip == &suzy_chip ||
                error_set(&own.error, "this case is for chip %s; a Lynx can perform only chip suzy",
                          taken->chip->name);
    if (good && taken->steps[0].kind == STEP_CASE) {
        good = finish_case(maker, &own);
        free(maker->name);
        maker->name = allocate_text("%s", taken->name);
    }
    if (good && taken->doubt)
        log_summary_add_remark(&maker->summary, REMARK_NOTE, taken->doubt);
    for (size_t i = 0; good && i < taken->count; i++)
        good = gather(maker, &taken->steps[i], &own);
    if (!good)
        *fault = own;
    return good;
}

static void take_note(void *context, const struct log_remark *note)
{
    log_summary_add_remark(&((struct maker *)context)->summary, REMARK_NOTE, note);
}

static void take_damage(void *context, const struct log_damage *damage)
{
    log_summary_add_damage(&((struct maker *)context)->summary, damage);
}

/* The cart */

static void tell_of_compromises(struct maker *maker)
{
    struct log_remark note = {.file = maker->file, .line = maker->first_long_wait.line};
    error_set(&note.error, "the cart cuts each wait to %d ticks", LONGEST_WAIT_TICKS);
    if (note.line)
        take_note(maker, &note);
    note.line = maker->first_untimed.line;
    error_set(&note.error,
              "the CPU cannot keep to the log's times here, which could change %" PRIu64
              " read%s in all. The screen leaves out the bits concerned; the log that the cart "
              "prints has them, with the real times",
              maker->counts.untimed, maker->counts.untimed == 1 ? "" : "s");
    if (note.line)
        take_note(maker, &note);
}

static bool build(struct maker *maker, struct line_reader *lines, bool decimal)
{
    struct log_sink sink = {take_case, take_note, take_damage, maker, decimal};
    struct log_remark fault;
    if (!log_read(lines, maker->file, &sink, &fault) || !finish_case(maker, &fault) ||
        !(image_finish(&maker->image, &maker->counts) || refuse_length(maker, &fault)))
        log_summary_add_remark(&maker->summary, REMARK_FAULT, &fault);
    maker->summary.tally.reads = maker->counts.reads;
    return log_summary_is_sound(&maker->summary);
}

bool make_cart(struct line_reader *lines, const char *file, const struct maker_options *options,
               const struct log_listener *listener, struct made_cart *made)
{
    struct maker *maker = allocate(1, sizeof *maker);
    maker->file = file;
    maker->summary.listener = *listener;
    maker->summary.skip_damaged = options->skip_damaged;
    image_start(&maker->image, options->format);
    make_consoles(maker);

    bool good = build(maker, lines, options->decimal);
    if (good) {
        tell_of_compromises(maker);
        *made = (struct made_cart){maker->image.file, maker->counts};
    } else {
        free(maker->image.file.data);
    }
    for (size_t i = 0; i < maker->consoles.count; i++)
        free(maker->consoles.items[i]);
    free(maker->consoles.items);
    free(maker->schedule.items);
    free(maker->steps.items);
    free(maker->name);
    log_summary_free(&maker->summary);
    free(maker);
    return good;
}

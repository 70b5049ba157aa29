/* `compare` for a logic analyser's capture. */
#include "apps/cli/compare/captures.h"

#include "apps/cli/bus.h"
#include "program/c/sources.h"
#include "program/symbols/place.h"
#include "support/os/terminal.h"
#include "support/text/json.h"
#include "support/text/text.h"
#include "tools/captures/follow.h"
#include "tools/captures/judge.h"
#include <inttypes.h>

static const struct {
    const char *key, *reason;
} excuses[EXCUSE_COUNT] = {
    [EXCUSE_START] = {"start", "at the start, where it cannot be seen when a cycle began"},
    [EXCUSE_SPRITES] = {"sprites", "of the sprite engine, where its timing depends on data"},
    [EXCUSE_SLEEP] = {"sleep", "to CPUSLEEP, whose end the pins do not show"},
    [EXCUSE_ROM] = {"rom", "in the ROM, which has no strobes to time them by"},
    [EXCUSE_PHASE] = {"phase", "that showed where a chip's clock stood, to judge the others by"},
    [EXCUSE_ADRIFT] = {"adrift", "from where our run differs"},
};

struct capture_report {
    const char *file;
    const struct symbols *symbols;
    bool has_cart;
    struct bus_verdict verdict;
    ml_error trouble; /* why there is no verdict, or empty */
    enum status status;
};

static size_t listed_count(const struct bus_verdict *verdict)
{
    return verdict->mismatch_count < MOST_LISTED_MISMATCHES ? (size_t)verdict->mismatch_count
                                                            : MOST_LISTED_MISMATCHES;
}

/* Text */

static void print_cycle(const struct bus_cycle *cycle)
{
    printf("%s", cycle_kind_name(cycle->kind));
    if (cycle->kind != CYCLE_IDLE)
        printf(" $%04X", cycle->address);
    printf(" in %" PRIu64 " tick%s", cycle_ticks(cycle), plural(cycle_ticks(cycle)));
}

static void print_source(const struct symbols *symbols, uint16_t address)
{
    struct source_line line;
    if (!symbols_line_at(symbols, address, &line))
        return;
    struct sources *sources = sources_new(NULL);
    const char *text = sources_line(sources, symbols_path(symbols), line.file, line.number);
    fputs("  ", stdout);
    text_print(stdout, line.file);
    printf(":%u: ", line.number);
    text_print(stdout, text ? text : "");
    putchar('\n');
    sources_free(sources);
}

static void print_our_side(const struct capture_report *report)
{
    const struct bus_verdict *verdict = &report->verdict;
    char place[PLACE_SIZE];
    fputs("  ours: ", stdout);
    print_cycle(&verdict->ours);
    printf(", ending at the capture's tick %" PRId64 " and our %" PRIu64 ", at %s\n",
           (int64_t)verdict->ours.end - verdict->offset, verdict->ours.end,
           place_text(report->symbols, verdict->instruction, place));
    print_source(report->symbols, verdict->instruction);
}

static void print_mismatch(const struct capture_report *report, const struct bus_mismatch *mismatch)
{
    text_print(stdout, report->file);
    printf(": tick %" PRIu64 " (%.4f ms): ", mismatch->observed.end,
           (double)mismatch->observed.end * 1000 / ML_TICKS_PER_SECOND);
    print_cycle(&mismatch->observed);
    printf(": %s", mismatch->message);
    if (mismatch->ticks)
        printf("; we take %u", mismatch->ticks);
    putchar('\n');
    if (report->has_cart)
        print_our_side(report);
}

static void print_text(const struct capture_report *report)
{
    const struct bus_verdict *verdict = &report->verdict;
    for (size_t i = 0; i < listed_count(verdict); i++)
        print_mismatch(report, &verdict->mismatches[i]);
    if (verdict->mismatch_count > MOST_LISTED_MISMATCHES)
        printf("Only the first %d are listed.\n", MOST_LISTED_MISMATCHES);
    if (verdict->is_placed)
        printf("The capture starts at tick %" PRId64 " of our run.\n", verdict->offset);
    printf("%s%" PRIu64 " cycle%s judged %s, %" PRIu64 " mismatch%s%s\n",
           colour(stdout, report->status == STATUS_OK ? COLOUR_GREEN : COLOUR_RED), verdict->judged,
           plural(verdict->judged), report->has_cart ? "against our run" : "by the rules",
           verdict->mismatch_count, verdict->mismatch_count == 1 ? "" : "es",
           colour(stdout, COLOUR_OFF));
    for (size_t i = 0; i < EXCUSE_COUNT; i++)
        if (verdict->unjudged[i])
            printf("Not judged: %" PRIu64 " %s\n", verdict->unjudged[i], excuses[i].reason);
}

/* JSON */

static json_t *cycle_object(const struct bus_cycle *cycle)
{
    return json_pack("{sI ss si sI}", "tick", (json_int_t)cycle->end, "cycle",
                     cycle_kind_name(cycle->kind), "address", cycle->address, "ticks",
                     (json_int_t)cycle_ticks(cycle));
}

static json_t *our_object(const struct capture_report *report)
{
    uint16_t pc = report->verdict.instruction;
    char symbol[SYMBOL_PLACE_SIZE];
    struct source_line line;
    json_t *ours = cycle_object(&report->verdict.ours);
    symbols_place(report->symbols, pc, symbol, sizeof symbol);
    json_object_set_new(ours, "pc", json_integer(pc));
    json_object_set_new(ours, "symbol", json_safe_text(*symbol ? symbol : NULL));
    if (symbols_line_at(report->symbols, pc, &line)) {
        json_object_set_new(ours, "file", json_safe_text(line.file));
        json_object_set_new(ours, "line", json_integer(line.number));
    }
    return ours;
}

static void print_json(const struct capture_report *report)
{
    const struct bus_verdict *verdict = &report->verdict;
    json_t *mismatches = json_array(), *unjudged = json_object(), *errors = json_array();
    for (size_t i = 0; i < listed_count(verdict); i++) {
        const struct bus_mismatch *mismatch = &verdict->mismatches[i];
        json_t *item = cycle_object(&mismatch->observed);
        json_object_set_new(item, "rule", json_string(mismatch->rule));
        json_object_set_new(item, "message", json_string(mismatch->message));
        if (mismatch->ticks)
            json_object_set_new(item, "expected_ticks", json_integer(mismatch->ticks));
        if (report->has_cart)
            json_object_set_new(item, "emulated", our_object(report));
        json_array_append_new(mismatches, item);
    }
    for (size_t i = 0; i < EXCUSE_COUNT; i++)
        if (verdict->unjudged[i])
            json_object_set_new(unjudged, excuses[i].key,
                                json_integer((json_int_t)verdict->unjudged[i]));
    if (*report->trouble.message)
        json_array_append_new(errors,
                              json_pack("{so so}", "file", json_safe_text(report->file), "message",
                                        json_safe_text(report->trouble.message)));
    json_print_line(json_pack("{so sI sI so so* so si}", "mismatches", mismatches, "cycles",
                              (json_int_t)verdict->judged, "mismatch_count",
                              (json_int_t)verdict->mismatch_count, "unjudged", unjudged, "offset",
                              verdict->is_placed ? json_integer(verdict->offset) : NULL, "errors",
                              errors, "status", report->status));
}

static enum status conclude(struct capture_report *report, const ml_error *damage)
{
    struct bus_verdict *verdict = &report->verdict;
    if (damage) {
        report->trouble = *damage;
    } else if (verdict->mismatch_count || verdict->judged) {
        return verdict->mismatch_count ? STATUS_FAILED : STATUS_OK;
    } else if (verdict->unjudged[EXCUSE_ADRIFT] >= FEWEST_MATCHED) {
        file_error(&report->trouble, report->file,
                   "its first cycles are nowhere in our run; check the cart and the channels, or "
                   "raise --seconds");
        return STATUS_FAILED;
    } else {
        file_error(&report->trouble, report->file,
                   "it holds too few cycles to judge; check the channels and the probes, or record "
                   "for longer");
    }
    *verdict = (struct bus_verdict){0};
    return STATUS_UNUSABLE;
}

enum status compare_capture(const struct arguments *arguments, const struct session *session,
                            uint64_t patience)
{
    struct bus_capture *capture = open_capture(arguments);
    if (!capture)
        return STATUS_UNUSABLE;
    struct capture_report report = {.file = file_name(arguments->operands[0]), .has_cart = session};
    if (session) {
        follow_capture(capture, session, patience, &report.verdict);
        report.symbols = symbols_view(session->symbols, report.verdict.overlay);
    } else {
        judge_capture(capture, &report.verdict);
    }
    report.status = conclude(&report, capture_error(capture));
    if (option_given(arguments, "--json"))
        print_json(&report);
    else if (!*report.trouble.message)
        print_text(&report);
    fflush(stdout);
    if (*report.trouble.message)
        complain(&report.trouble);
    capture_free(capture);
    return report.status;
}

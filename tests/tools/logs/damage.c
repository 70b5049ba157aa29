/* A probe's log loses each line, and each byte, in turn. The verdict is right or withheld. */
#include "harness/console.h"
#include "harness/suite.h"
#include "tools/logs/outcome.h"
#include "tools/session/session.h"

#include <string.h>

enum { PROBE_READS = 13 };

/* The console that printed the log, and the log. */
struct evidence {
    struct settings truth;
    char text[4096];
    size_t size;
};

static void append(void *context, uint8_t byte)
{
    struct evidence *evidence = context;
    ck_assert(evidence->size < sizeof evidence->text - 1);
    evidence->text[evidence->size++] = (char)byte;
}

static void run_probe(struct evidence *evidence)
{
    enum { MOST_SLICES = 50, SLICE_TICKS = ML_TICKS_PER_SECOND / 10 };
    struct session_options options = {.assumption_count = evidence->truth.count};
    for (size_t i = 0; i < evidence->truth.count; i++)
        options.assumptions[i] = evidence->truth.list[i];
    struct session *session =
        session_open(test_path("lynxrom/probes/probe-assume.o"), &options, NULL);
    ck_assert(session);
    ml_lynx_on_serial(session->lynx, append, evidence);
    for (unsigned i = 0; i < MOST_SLICES && !strstr(evidence->text, LOG_END_MARK "\n"); i++)
        test_run_for(session->lynx, SLICE_TICKS);
    session_close(session);
}

enum { DEFAULT_CONSOLE, RIVAL_CONSOLE, EVIDENCE_COUNT };

static void gather(int which, struct evidence *evidence)
{
    static const char *const rivals[] = {"remainder=shifted", "early-read=stale",
                                         "qbert=final",       "overflow-loss=never",
                                         "mode-ticks=split",  "power-on=ones"};
    *evidence = (struct evidence){.truth = {rivals, which == RIVAL_CONSOLE ? COUNT_OF(rivals) : 0}};
    run_probe(evidence);
}

static bool is_right(const struct fit_verdict *verdict, const struct settings *truth)
{
    for (unsigned i = 0; i < verdict->count; i++) {
        const struct assumption_verdict *assumption = &verdict->assumptions[i];
        const char *value = settings_value(truth, chip_assumption(&suzy_chip, i));
        if (assumption->fitting != 1 ||
            strcmp(assumption->best, value ? value : assumption->values[0].value) != 0)
            return false;
    }
    return verdict->count && !verdict->unexplained;
}

/* Returns whether the verdict is withheld. Fitting is slow, so it is left out where a plain replay
 * withholds it, or finds every read as it was with nothing to remark. */
static bool judge(const struct evidence *evidence, const char *text, size_t size, size_t where)
{
    struct outcome plain =
        outcome_of(text, size, &(struct replay_options){.settings = evidence->truth});
    ck_assert_msg(!plain.tally.mismatches, "a damaged case counts, at byte %zu", where);
    if (plain.result == LOG_UNUSABLE || (plain.tally.reads == PROBE_READS && !plain.notes))
        return plain.result == LOG_UNUSABLE;
    struct outcome fitted = outcome_of(text, size, &(struct replay_options){.fit = true});
    ck_assert_msg(fitted.result == LOG_UNUSABLE ? !fitted.verdict.count
                                                : is_right(&fitted.verdict, &evidence->truth),
                  "a wrong verdict, at byte %zu", where);
    return fitted.result == LOG_UNUSABLE;
}

static bool judge_without(const struct evidence *evidence, size_t start, size_t count)
{
    char text[sizeof evidence->text];
    memcpy(text, evidence->text, start);
    memcpy(text + start, evidence->text + start + count, evidence->size - start - count);
    return judge(evidence, text, evidence->size - count, start);
}

static size_t line_length(const char *line)
{
    return strcspn(line, "\n") + 1;
}

START_TEST(a_lost_statement_withholds_the_verdict)
{
    struct evidence evidence;
    gather(_i, &evidence);
    struct outcome whole =
        outcome_of(evidence.text, evidence.size, &(struct replay_options){.fit = true});
    ck_assert(is_right(&whole.verdict, &evidence.truth) && !whole.notes);
    for (size_t at = 0; at < evidence.size; at += line_length(evidence.text + at)) {
        const char *line = evidence.text + at;
        bool matters = !strchr("\n#s", *line) || strncmp(line, LOG_CHECK_MARK, 8) == 0;
        ck_assert_msg(judge_without(&evidence, at, line_length(line)) == matters, "%.30s", line);
    }
}
END_TEST

START_TEST(a_lost_byte_gives_no_wrong_verdict)
{
    struct evidence evidence;
    gather(_i, &evidence);
    for (size_t at = 0; at < evidence.size; at++)
        judge_without(&evidence, at, 1);
}
END_TEST

/* An adapter gives a zero for a byte with bad parity, and two wrong bits pass the parity. */
START_TEST(an_altered_byte_gives_no_wrong_verdict)
{
    struct evidence evidence, altered;
    gather(RIVAL_CONSOLE, &evidence);
    for (size_t at = 0; at < evidence.size; at++) {
        altered = evidence;
        altered.text[at] = (char)(_i ? evidence.text[at] ^ 3 : 0);
        judge(&evidence, altered.text, evidence.size, at);
    }
}
END_TEST

START_TEST(a_log_that_stops_early_says_so)
{
    struct evidence evidence;
    gather(_i, &evidence);
    size_t first = (size_t)(strstr(evidence.text, "case small") - evidence.text);
    size_t last = (size_t)(strstr(evidence.text, "case mac after 49") - evidence.text);
    for (size_t size = first; size < last + strlen("case mac after 49 ticks\nwrite"); size++) {
        struct outcome outcome = outcome_of(evidence.text, size, NULL);
        ck_assert_msg(strstr(outcome.damage.error.message, "stops early"), "cut at %zu", size);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("damage");
    TCase *tests = tcase_create("probe-assume");
    tcase_add_loop_test(tests, a_lost_statement_withholds_the_verdict, 0, EVIDENCE_COUNT);
    tcase_add_loop_test(tests, a_lost_byte_gives_no_wrong_verdict, RIVAL_CONSOLE, EVIDENCE_COUNT);
    tcase_add_loop_test(tests, an_altered_byte_gives_no_wrong_verdict, 0, 2);
    tcase_add_loop_test(tests, a_log_that_stops_early_says_so, RIVAL_CONSOLE, EVIDENCE_COUNT);
    suite_add_tcase(suite, tests);
    return suite;
}

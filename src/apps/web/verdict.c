/* What logs, or a probe's screen, say about the assumptions: `mathland compare --fit`. */
#include "apps/web/web.h"

#include "apps/web/request.h"
#include "support/os/memory.h"
#include "tools/logs/post.h"
#include "tools/logs/replay.h"
#include "tools/logs/report.h"

#include <stdlib.h>

enum { MOST_MISMATCHES_SHOWN = 100 };

static const struct report_style style = {
    .before_setting = "--assume ",
    .for_decimal = "tick \"Values are decimal\"",
    .for_skipping = "tick \"Skip damaged cases\"",
};

struct judgement {
    struct memory_stream report, readings;
    json_t *remarks, *mismatches;
};

static void note_mismatch(void *context, const struct mismatch *mismatch)
{
    struct judgement *judgement = context;
    const struct log_step *read = mismatch->read;
    char observed[REPORT_VALUE_SIZE], emulated[REPORT_VALUE_SIZE];
    report_mismatch(judgement->report.file, &style, mismatch);
    if (json_array_size(judgement->mismatches) == MOST_MISMATCHES_SHOWN)
        return;
    json_array_append_new(
        judgement->mismatches,
        json_pack("{so sI so so ss ss}", "file", json_safe_text(mismatch->in->file), "line",
                  (json_int_t)read->line, "name", json_safe_text(mismatch->in->name), "register",
                  json_safe_text(read->name), "observed",
                  report_value(observed, read, read->value & read->mask), "emulated",
                  report_value(emulated, read, mismatch->reading.value & read->mask)));
}

static void note_remark(void *context, enum remark_kind kind, const struct log_remark *remark)
{
    struct judgement *judgement = context;
    char text[REPORT_MESSAGE_SIZE];
    report_remark(judgement->report.file, &style, kind, remark);
    json_array_append_new(judgement->remarks,
                          json_pack("{so sI so sb}", "file", json_safe_text(remark->file), "line",
                                    (json_int_t)remark->line, "message",
                                    json_safe_text(report_message(text, &style, remark)), "isNote",
                                    kind == REMARK_NOTE));
}

static json_t *describe_assumption(const struct fit_verdict *verdict, unsigned index)
{
    const struct assumption_verdict *assumption = &verdict->assumptions[index];
    const ml_assumption *about = verdict->chip->assumption(index);
    json_t *fitting = json_array();
    for (size_t i = 0; i < assumption->count; i++)
        if (assumption->values[i].fits)
            json_array_append_new(fitting, json_string(assumption->values[i].value));
    return json_pack("{ss ss ss ss so sb}", "chip", verdict->chip->name, "name", about->name,
                     "question", about->question, "assumed", about->values[0], "fitting", fitting,
                     "tested", assumption->fitting < assumption->count);
}

static json_t *describe(const struct log_summary *summary, struct judgement *judgement)
{
    static const char *const results[] = {
        [LOG_AGREES] = "explained", [LOG_DIFFERS] = "unexplained", [LOG_UNUSABLE] = "unusable"};
    json_t *assumptions = json_array();
    for (size_t i = 0; i < summary->verdict_count; i++)
        for (unsigned index = 0; index < summary->verdicts[i].count; index++)
            json_array_append_new(assumptions, describe_assumption(&summary->verdicts[i], index));
    report_summary(judgement->report.file, &style, summary);
    return json_pack("{ss so sI so so ss ss}", "result", results[summary->result], "assumptions",
                     assumptions, "unexplained", (json_int_t)summary->unexplained, "mismatches",
                     judgement->mismatches, "remarks", judgement->remarks, "report",
                     memory_stream_text(&judgement->report), "readings",
                     memory_stream_text(&judgement->readings));
}

static void add_to_post(struct judgement *judgement, const char *log, const json_t *request)
{
    ml_error error;
    struct line_reader *lines = lines_open(log, LOG_LONGEST_LINE, &error);
    if (lines)
        post_add_log(judgement->readings.file, lines, log, optional_text(request, "console"),
                     request_flag(request, "decimal"));
    lines_close(lines);
}

char *web_judge(const char *request_json)
{
    json_t *request = json_loads(request_json, 0, NULL);
    struct judgement judgement = {.remarks = json_array(), .mismatches = json_array()};
    memory_stream_open(&judgement.readings);
    memory_stream_open(&judgement.report);
    const struct replay_options options = {.fit = true,
                                           .decimal = request_flag(request, "decimal"),
                                           .skip_damaged = request_flag(request, "skipDamaged")};
    const struct log_listener listener = {
        .mismatch = note_mismatch, .remark = note_remark, .context = &judgement};
    struct replay *replay = replay_new(&options, &listener);

    size_t count;
    const char **logs = request_texts(request, "logs", &count);
    for (size_t i = 0; i < count; i++) {
        struct log_remark fault = {0};
        struct line_reader *lines = lines_open(logs[i], LOG_LONGEST_LINE, &fault.error);
        if (!lines)
            replay_add_fault(replay, &fault);
        else if (replay_log(replay, lines, logs[i]))
            add_to_post(&judgement, logs[i], request);
        lines_close(lines);
    }
    json_t *answer = describe(replay_conclude(replay), &judgement);

    replay_free(replay);
    free(logs);
    free(memory_stream_close(&judgement.report));
    free(memory_stream_close(&judgement.readings));
    json_decref(request);
    return answer_with(answer);
}

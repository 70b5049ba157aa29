/* What logs, or a probe's screen, say about the assumptions: `mathland compare --fit`. */
#include "apps/web/web.h"

#include "apps/web/request.h"
#include "support/os/memory.h"
#include "tools/logs/replay.h"
#include "tools/logs/report.h"

#include <stdlib.h>

enum { MOST_MISMATCHES_SHOWN = 100 };

static const struct report_style style = {
    .before_setting = "--assume ",
    .for_decimal = "tick \"Values are decimal\"",
    .for_skipping = "tick \"Skip damaged cases\"",
};

struct log_remarks {
    struct memory_stream report;
    json_t *remarks;
    uint64_t mismatches;
};

static void note_mismatch(void *context, const struct mismatch *mismatch)
{
    struct log_remarks *findings = context;
    if (findings->mismatches < MOST_MISMATCHES_SHOWN)
        report_mismatch(findings->report.file, &style, mismatch);
    else if (findings->mismatches == MOST_MISMATCHES_SHOWN)
        fputs("Further mismatches are counted, but not listed.\n", findings->report.file);
    findings->mismatches++;
}

static void note_remark(void *context, enum remark_kind kind, const struct log_remark *remark)
{
    struct log_remarks *findings = context;
    char text[REPORT_MESSAGE_SIZE];
    report_remark(findings->report.file, &style, kind, remark);
    json_array_append_new(findings->remarks,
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

static json_t *describe(const struct log_summary *summary, struct log_remarks *findings)
{
    static const char *const results[] = {
        [LOG_AGREES] = "explained", [LOG_DIFFERS] = "unexplained", [LOG_UNUSABLE] = "unusable"};
    json_t *assumptions = json_array();
    for (size_t i = 0; i < summary->verdict_count; i++)
        for (unsigned index = 0; index < summary->verdicts[i].count; index++)
            json_array_append_new(assumptions, describe_assumption(&summary->verdicts[i], index));
    report_summary(findings->report.file, &style, summary);
    return json_pack("{ss so so ss}", "result", results[summary->result], "assumptions",
                     assumptions, "remarks", findings->remarks, "report",
                     memory_stream_text(&findings->report));
}

char *web_judge(const char *request_json)
{
    json_t *request = json_loads(request_json, 0, NULL);
    struct log_remarks findings = {.remarks = json_array()};
    memory_stream_open(&findings.report);
    const struct replay_options options = {.fit = true,
                                           .decimal = request_flag(request, "decimal"),
                                           .skip_damaged = request_flag(request, "skipDamaged")};
    const struct log_listener listener = {
        .mismatch = note_mismatch, .remark = note_remark, .context = &findings};
    struct replay *replay = replay_new(&options, &listener);

    size_t count;
    const char **logs = request_texts(request, "logs", &count);
    for (size_t i = 0; i < count; i++) {
        struct log_remark fault = {0};
        struct line_reader *lines = lines_open(logs[i], LOG_LONGEST_LINE, &fault.error);
        if (lines)
            replay_log(replay, lines, logs[i]);
        else
            replay_add_fault(replay, &fault);
        lines_close(lines);
    }
    json_t *answer = describe(replay_conclude(replay), &findings);

    replay_free(replay);
    free(logs);
    free(memory_stream_close(&findings.report));
    json_decref(request);
    return answer_with(answer);
}

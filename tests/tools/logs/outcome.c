#include "tools/logs/outcome.h"

static void on_mismatch(void *context, const struct mismatch *mismatch)
{
    struct outcome *outcome = context;
    if (!outcome->first_mismatch)
        outcome->first_mismatch = mismatch->read->line;
    outcome->digest =
        (outcome->digest * 1000003 + mismatch->read->line) * 1000003 + mismatch->reading.value;
    outcome->blamed |= mismatch->reading.rests_on;
}

static struct log_remark first_of(const struct remark_list *list)
{
    return list->count ? list->items[0] : (struct log_remark){0};
}

struct outcome outcome_of(const void *log, size_t size, const struct replay_options *options)
{
    static const struct replay_options usual;
    struct outcome outcome = {0};
    struct log_listener listener = {.mismatch = on_mismatch, .context = &outcome};
    struct replay *replay = replay_new(options ? options : &usual, &listener);
    struct line_reader *lines = lines_from_memory("log", log, size, LOG_LONGEST_LINE);

    outcome.understood = replay_log(replay, lines, "log");
    const struct log_summary *summary = replay_conclude(replay);
    outcome.result = summary->result;
    outcome.fault = first_of(&summary->lists[REMARK_FAULT]);
    outcome.damage = first_of(&summary->lists[REMARK_DAMAGE]);
    outcome.note = first_of(&summary->lists[REMARK_NOTE]);
    outcome.notes = (unsigned)summary->lists[REMARK_NOTE].count;
    outcome.tally = summary->tally;
    outcome.verdict = summary->verdicts[0];
    lines_close(lines);
    replay_free(replay);
    return outcome;
}

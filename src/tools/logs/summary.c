#include "tools/logs/summary.h"

#include "support/os/memory.h"

#include <stdlib.h>
#include <string.h>

void log_summary_add_source(struct log_summary *summary, const char *source)
{
    if (!*source || summary->source_count == MOST_LISTED)
        return;
    for (size_t i = summary->source_count; i-- > 0;)
        if (strcmp(summary->sources[i], source) == 0)
            return;
    summary->sources[summary->source_count++] = allocate_text("%s", source);
}

void log_summary_add_remark(struct log_summary *summary, enum remark_kind kind,
                            const struct log_remark *remark)
{
    struct remark_list *list = &summary->lists[kind];
    if (list->count < MOST_LISTED || kind == REMARK_FAULT)
        *array_add(list) = *remark;
    if (summary->listener.remark)
        summary->listener.remark(summary->listener.context, kind, remark);
}

void log_summary_add_damage(struct log_summary *summary, const struct log_damage *damage)
{
    summary->tally.set_aside += damage->cases;
    log_summary_add_remark(summary, summary->skip_damaged ? REMARK_NOTE : REMARK_DAMAGE,
                           &damage->remark);
}

bool log_summary_is_sound(const struct log_summary *summary)
{
    bool nothing_left = summary->tally.set_aside && !summary->tally.reads;
    return !summary->lists[REMARK_FAULT].count && !summary->lists[REMARK_DAMAGE].count &&
           !nothing_left;
}

void log_summary_conclude(struct log_summary *summary)
{
    summary->unexplained = summary->verdict_count ? 0 : summary->tally.mismatches;
    for (size_t i = 0; i < summary->verdict_count; i++)
        summary->unexplained += summary->verdicts[i].unexplained;
    summary->result = !log_summary_is_sound(summary) ? LOG_UNUSABLE
                      : summary->unexplained         ? LOG_DIFFERS
                                                     : LOG_AGREES;
}

void log_summary_free(struct log_summary *summary)
{
    for (size_t i = 0; i < summary->source_count; i++)
        free(summary->sources[i]);
    for (size_t i = 0; i < COUNT_OF(summary->lists); i++)
        free(summary->lists[i].items);
}

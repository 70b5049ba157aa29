#include "tools/logs/cart_replay.h"

#include "support/os/memory.h"
#include "tools/logs/search.h"
#include "tools/logs/transcript.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

struct cart_replay {
    ml_lynx *lynx;
    struct cart_replay_options options;
    struct log_summary summary;
    ARRAY(struct transcript *) transcripts;
    bool quiet;     /* rivals are being tried */
    size_t to_list; /* how many differences of a run the listener hears of */
    struct trial_result result;
};

struct cart_replay *cart_replay_new(ml_lynx *lynx, const struct cart_replay_options *options,
                                    const struct log_listener *listener)
{
    struct cart_replay *replay = allocate(1, sizeof *replay);
    replay->lynx = lynx;
    replay->options = *options;
    replay->summary.listener = *listener;
    replay->summary.fitting = options->common.fit;
    replay->summary.by_lines = true;
    return replay;
}

void cart_replay_free(struct cart_replay *replay)
{
    for (size_t i = 0; i < replay->transcripts.count; i++)
        transcript_free(replay->transcripts.items[i]);
    free(replay->transcripts.items);
    log_summary_free(&replay->summary);
    free(replay);
}

void cart_replay_add_fault(struct cart_replay *replay, const struct log_remark *fault)
{
    log_summary_add_remark(&replay->summary, REMARK_FAULT, fault);
}

/* An early end shows in the comparison itself, where it may be allowed. */
static void take_damage(void *context, const struct log_damage *damage)
{
    if (!damage->stops_early)
        log_summary_add_damage(&((struct cart_replay *)context)->summary, damage);
}

/* A probe's own checks tell a line that the cable altered from one that the console printed. */
static void look_for_damage(struct cart_replay *replay, const struct transcript *transcript,
                            const char *file)
{
    struct bytes text = transcript_text(transcript);
    struct line_reader *lines = lines_from_memory(file, text.data, text.size, LOG_LONGEST_LINE);
    log_find_damage(lines, file, take_damage, replay);
    lines_close(lines);
    free(text.data);
}

void cart_replay_log(struct cart_replay *replay, struct line_reader *lines, const char *file)
{
    struct log_remark fault;
    struct transcript *transcript = transcript_read(lines, file, &fault);
    if (!transcript) {
        cart_replay_add_fault(replay, &fault);
        return;
    }
    look_for_damage(replay, transcript, file);
    *array_add(&replay->transcripts) = transcript;
}

/* Running */

static void take_difference(void *context, const struct line_difference *difference)
{
    struct cart_replay *replay = context;
    const struct log_listener *listener = &replay->summary.listener;
    const char *emulated = difference->emulated ? difference->emulated : "";
    *array_add(&replay->result) = (struct trial_miss){
        difference->at, (uint32_t)crc32(0, (const Bytef *)emulated, (uInt)strlen(emulated))};
    replay->result.mismatches += difference->lines;
    if (replay->result.count <= replay->to_list && listener->difference)
        listener->difference(listener->context, difference);
}

static void take_remark(void *context, enum remark_kind kind, const struct log_remark *remark)
{
    struct cart_replay *replay = context;
    if (!replay->quiet)
        log_summary_add_remark(&replay->summary, kind, remark);
}

static void compare_one(struct cart_replay *replay, const struct transcript *transcript)
{
    size_t size = 0;
    uint8_t *eeprom = ml_lynx_eeprom(replay->lynx, &size);
    if (eeprom)
        memset(eeprom, 0xFF, size);
    ml_lynx_reset(replay->lynx);

    struct log_listener listener = {NULL, take_difference, take_remark, replay};
    struct cart_output *output = cart_output_new(replay->lynx, replay->options.patience);
    uint64_t compared = transcript_compare(transcript, output, replay->options.partial, &listener);
    cart_output_free(output);
    replay->summary.tally.reads += replay->quiet ? 0 : compared;
}

static struct trial_result try_settings(void *context, const struct settings *settings)
{
    struct cart_replay *replay = context;
    for (size_t i = 0; i < settings->count; i++)
        ml_lynx_assume(replay->lynx, settings->list[i], NULL);
    replay->result = (struct trial_result){0};
    for (size_t i = 0; i < replay->transcripts.count; i++)
        compare_one(replay, replay->transcripts.items[i]);
    return replay->result;
}

static void fit(struct cart_replay *replay, struct fit_verdict *verdict)
{
    replay->quiet = true;
    search_assumptions(&suzy_chip, &replay->options.common.settings, try_settings, replay, verdict);
    if (!verdict->unexplained)
        return;
    for (size_t i = 0; i < verdict->count; i++) {
        char *setting =
            allocate_text("%s=%s", verdict->assumptions[i].name, verdict->assumptions[i].best);
        ml_lynx_assume(replay->lynx, setting, NULL);
        free(setting);
    }
    replay->to_list = MOST_UNEXPLAINED_LISTED;
    free(try_settings(replay, &(struct settings){0}).items);
}

const struct log_summary *cart_replay_conclude(struct cart_replay *replay)
{
    struct log_summary *summary = &replay->summary;
    replay->to_list = summary->fitting ? 0 : SIZE_MAX;
    struct trial_result plain = try_settings(replay, &replay->options.common.settings);
    summary->tally.mismatches = plain.mismatches;
    free(plain.items);
    if (summary->fitting && log_summary_is_sound(summary))
        fit(replay, &summary->verdicts[summary->verdict_count++]);
    log_summary_conclude(summary);
    return summary;
}

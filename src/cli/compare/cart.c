/* mathland compare --cart: a cart's ComLynx output here, against its output on a console. */
#include "cli/compare/compare.h"

#include "hwlog/search.h"
#include "os/file.h"
#include "os/memory.h"
#include "text/number.h"

#include <stdlib.h>

enum { DEFAULT_PATIENCE_SECONDS = 10 };

struct cart_job {
    struct compare_job *job;
    struct session *session;
    uint64_t patience;
    struct transcript **transcripts; /* one for each operand; NULL if it is unusable */
    bool quiet;                      /* --fit is trying rivals */
    struct trial_result result;
};

static void on_difference(void *context, const struct difference *difference)
{
    struct cart_job *cart = context;
    if (!cart->result.mismatches)
        cart->result.first =
            (struct log_line){difference->position.file, difference->position.line};
    cart->result.mismatches += difference->lines;
    if (!cart->job->fit)
        cart->job->form->difference(difference, cart->job->reported++);
}

/* As if the cart were new: a run may have written to its EEPROM. */
static void restart(ml_lynx *lynx)
{
    size_t size = 0;
    uint8_t *eeprom = ml_lynx_eeprom(lynx, &size);
    for (size_t i = 0; eeprom && i < size; i++)
        eeprom[i] = 0xFF;
    ml_lynx_reset(lynx);
}

static void compare_one(struct cart_job *cart, const struct transcript *transcript)
{
    struct compare_job *job = cart->job;
    struct transcript_listener listener = {on_difference, cart->quiet ? NULL : compare_note, cart};
    uint64_t compared = 0;
    struct log_fault fault;

    restart(cart->session->lynx);
    struct cart_output *output = cart_output_new(cart->session->lynx, cart->patience);
    bool good = transcript_compare(transcript, output, option_given(job->arguments, "--partial"),
                                   &listener, &compared, &fault);
    cart_output_free(output);
    if (cart->quiet)
        return;
    job->summary.tally.reads += compared;
    if (!good)
        compare_fault(job, &fault);
}

static struct trial_result try_settings(void *context, const struct settings *settings)
{
    struct cart_job *cart = context;
    for (size_t i = 0; i < settings->count; i++)
        ml_lynx_assume(cart->session->lynx, settings->list[i], NULL);
    cart->result = (struct trial_result){0};
    for (size_t i = 0; i < cart->job->arguments->operand_count; i++)
        if (cart->transcripts[i])
            compare_one(cart, cart->transcripts[i]);
    return cart->result;
}

static struct transcript *read_transcript(struct compare_job *job, const char *path)
{
    struct line_reader *lines = compare_open(job, path);
    if (!lines)
        return NULL;
    struct log_fault fault;
    struct transcript *transcript = transcript_read(lines, file_name(path), &fault);
    if (!transcript)
        compare_fault(job, &fault);
    lines_close(lines);
    return transcript;
}

static void compare_all(struct cart_job *cart)
{
    struct compare_job *job = cart->job;
    struct summary *summary = &job->summary;
    size_t count = job->arguments->operand_count;
    cart->transcripts = allocate(count, sizeof(struct transcript *));
    for (size_t i = 0; i < count; i++)
        cart->transcripts[i] = read_transcript(job, job->paths[i]);

    summary->by_lines = true;
    summary->tally.mismatches = try_settings(cart, &job->settings).mismatches;
    if (job->fit && !summary->fault_count) {
        cart->quiet = true;
        search_assumptions(&suzy_chip, &job->settings, try_settings, cart,
                           &summary->verdicts[summary->verdict_count++]);
    }
    for (size_t i = 0; i < count; i++)
        transcript_free(cart->transcripts[i]);
    free(cart->transcripts);
}

bool compare_with_cart(struct compare_job *job)
{
    struct cart_job cart = {.job = job,
                            .patience = (uint64_t)DEFAULT_PATIENCE_SECONDS * ML_TICKS_PER_SECOND};
    ml_error error;
    const char *seconds = option_value(job->arguments, "--seconds");
    if (seconds && !parse_seconds(seconds, &cart.patience, &error)) {
        refuse_usage(job->arguments, "--seconds: %s", error.message);
        return false;
    }
    struct session_options options = option_session(job->arguments);
    options.without_save = true;
    cart.session = session_open(option_value(job->arguments, "--cart"), &options, &error);
    if (!cart.session) {
        refuse(&error);
        return false;
    }
    compare_all(&cart);
    session_close(cart.session);
    return true;
}

/* From the command line to a plan. */
#include "apps/cli/sweep/sweep.h"

#include "apps/cli/rig.h"
#include "program/call/start.h"
#include "program/symbols/address.h"
#include "support/os/clock.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/message.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Days of work for one computer. */
static const uint64_t MOST_INPUTS_OF_A_SHARD = UINT64_C(1) << 40;

bool point_at(const char *what, const char *text, size_t at, const char *message)
{
    tell_user("%s: %s", what, message);
    size_t size = strlen(text) * strlen("\\xNN") + 1;
    char *safe = allocate(size, 1);
    int column = 0;
    for (const char *c = text_safe_bytes(safe, size, text, at); *c; c++)
        column += (*c & 0xC0) != 0x80; /* characters, not their later bytes */
    fprintf(stderr, "  %s\n  %*s^\n", text_safe(safe, size, text), column, "");
    free(safe);
    return false;
}

/* Options that need no cart */

static bool misused(const struct arguments *arguments, const char *message)
{
    refuse_usage(arguments, "%s", message);
    return false;
}

static bool read_tolerance(const struct arguments *arguments, double *tolerance)
{
    const char *text = option_value(arguments, "--tolerance");
    bool approximates = option_given(arguments, "--approx");
    if (approximates && option_given(arguments, "--expect"))
        return misused(arguments, "give either --expect, for exact results, or --approx");
    if (!approximates && option_given(arguments, "--modulo"))
        return misused(arguments, "--modulo goes with --approx");
    if (!text)
        return !approximates ||
               misused(arguments, "--approx needs --tolerance, the largest error that passes");
    if (!approximates)
        return misused(arguments, "--tolerance goes with --approx");
    char *end;
    *tolerance = strtod(text, &end);
    if ((isdigit((unsigned char)*text) || *text == '.') && !*end && *tolerance < HUGE_VAL)
        return true;
    refuse_usage(arguments, "--tolerance: '%s' is not a number such as 1 or 0.5", text);
    return false;
}

static bool read_shard(const struct arguments *arguments, struct shard *shard)
{
    const char *text = option_value(arguments, "--shard");
    *shard = (struct shard){1, 1};
    if (!text)
        return true;
    size_t slash = strcspn(text, "/");
    char *number = allocate_text("%.*s", (int)slash, text);
    bool good = text[slash] && parse_decimal(text + slash + 1, MOST_SHARDS, &shard->count, NULL) &&
                parse_decimal(number, shard->count, &shard->number, NULL) && shard->number >= 1;
    free(number);
    if (!good)
        refuse_usage(
            arguments,
            "--shard: '%s' is not K/N, such as 1/8; K runs from 1 to N, and N is at most %d", text,
            MOST_SHARDS);
    return good;
}

static bool read_settings(struct sweep_request *request)
{
    const struct arguments *arguments = request->arguments;
    struct sweep_plan *plan = &request->plan;
    uint64_t jobs = processor_count();
    plan->checks_entry = !option_given(arguments, "--quick");
    plan->any_console = plan->checks_entry || option_given(arguments, "--any-console");
    plan->check = plan->checks_entry || option_given(arguments, "--check");
    if (!read_tolerance(arguments, &plan->tolerance) || !read_shard(arguments, &plan->shard) ||
        !option_number(arguments, "--max-ticks", 1, MOST_INPUTS, &plan->max_ticks) ||
        !option_number(arguments, "--modulo", 1, MOST_INPUTS, &plan->modulo) ||
        !option_number(arguments, "--jobs", 1, MOST_JOBS, &jobs))
        return false;
    request->jobs = (unsigned)jobs;
    return true;
}

/* What is swept */

static const char *join_values(struct sweep_request *request, const char *option)
{
    const char *joined = NULL;
    size_t position = 0;
    for (const char *text; (text = option_next(request->arguments, option, &position));)
        joined = joined ? pool_text(&request->texts, "%s; %s", joined, text) : text;
    return joined;
}

static bool settle_inputs(struct sweep_request *request)
{
    const struct arguments *arguments = request->arguments;
    struct sweep_plan *plan = &request->plan;
    struct sweep_subject *subject = &request->subject;
    ml_error error;
    subject->expect = join_values(request, "--expect");
    subject->approx = join_values(request, "--approx");
    subject->asserts = join_values(request, "--assert");
    subject->given = join_values(request, "--given");
    subject->writes = join_values(request, "--writes");
    subject->where = plan->where.text;
    if (!plan_survey(plan, &error))
        return complain(&error);

    uint64_t sample = 0, seed = 0;
    if (!option_number(arguments, "--sample", 1, MOST_INPUTS_OF_A_SHARD, &sample) ||
        !option_number(arguments, "--seed", 0, UINT32_MAX, &seed))
        return false;
    if (!sample && option_given(arguments, "--seed"))
        return misused(arguments, "--seed goes with --sample");
    if (sample)
        inputs_sample(&plan->inputs, sample, seed);
    plan_refill_sample(plan);
    plan_choose_fills(plan);
    summary_describe_plan(subject, plan);
    if (plan->inputs.count == MOST_INPUTS ||
        shard_size(plan->shard, plan->inputs.count) > MOST_INPUTS_OF_A_SHARD)
        return misused(arguments, "there are more than 2^40 inputs, which would take days at "
                                  "least; narrow them with --over, or take some with --sample");
    return true;
}

/* The state that every call starts from */

static bool run_to_start(struct sweep_request *request)
{
    struct session *session = request->session;
    const char *after = option_value(request->arguments, "--after");
    struct run_plan run = {.sessions = &request->session,
                           .count = 1,
                           .ticks = (uint64_t)RIG_PATIENT_SECONDS * ML_TICKS_PER_SECOND};
    ml_error error;
    run.has_address = after || symbols_find_place(session->symbols, "main", &run.place);
    if (run.has_address &&
        !parse_code_place(after ? after : "main", session->symbols, &run.place, &error))
        return file_blame(&error, "--after") || complain(&error);

    uint64_t loaded = run.has_address
                          ? loader_leaves_tick(session->lynx, (uint16_t)run.place.address)
                          : program_start_tick(session->lynx);
    request->passed_loader = loaded > 0;
    request->plan.watch = hazard_check_new(session->lynx, NULL, NULL);
    struct hazard_check *whole = hazard_check_new(session->lynx, NULL, NULL);
    hazard_check_set_depth(whole, request->plan.checks_entry ? CHECK_ALL : CHECK_CRASHES);
    while (ml_lynx_ticks(session->lynx) < loaded)
        ml_lynx_run(session->lynx, loaded);
    bool arrived = !run.has_address || run_console(&run) == RUN_ARRIVED;
    for (unsigned address = 0; address < CPU_DECODED_START; address++)
        if (hazard_check_is_unset(whole, (uint16_t)address))
            layout_mark(&request->plan.layout, address, 1, ROLE_NEVER_SET | ROLE_SCRATCH);
    hazard_check_free(whole);
    if (arrived)
        return true;
    tell_user("%s: the program did not reach %s in %d seconds; name a place that it does reach "
              "with --after",
              session->path, after ? after : "main", RIG_PATIENT_SECONDS);
    return false;
}

static bool prepare_calls(const struct sweep_plan *plan, struct callee *callee)
{
    const struct prototype *prototype = &callee->prototype;
    ml_error error;
    if (!symbols_overlay_is_loaded(plan->symbols, prototype->overlay))
        tell_user("%s is in the segment %s, which is not in memory when the calls start; name a "
                  "later place with --after",
                  prototype->name, symbols_overlay_name(plan->symbols, prototype->overlay));
    else if (!call_prepare(&callee->frame, plan->origin, prototype, CALL_RETURN_ADDRESS, &error))
        tell_user("%s, with --after", error.message);
    else
        return true;
    return false;
}

bool request_open(struct sweep_request *request)
{
    const struct arguments *arguments = request->arguments;
    struct sweep_plan *plan = &request->plan;
    struct session_options options = option_session(arguments);
    ml_error error;
    options.without_save = true;
    if (!read_settings(request))
        return false;
    request->subject.cart = arguments->operands[0];
    request->session = session_open(request->subject.cart, &options, &error);
    if (!request->session || !check_files(arguments, request->session->files, &error))
        return complain(&error);
    plan->origin = request->session->lynx;
    plan->symbols = request->session->symbols;
    return read_routines(request) && run_to_start(request) && prepare_calls(plan, &plan->routine) &&
           (!plan->has_twin || prepare_calls(plan, &plan->twin)) && read_contract(request) &&
           settle_inputs(request);
}

void request_close(struct sweep_request *request)
{
    struct sweep_plan *plan = &request->plan;
    plan_finish(plan);
    hazard_check_free(plan->watch);
    for (size_t i = 0; i < request->settings.count; i++)
        free(request->settings.items[i]);
    free((void *)request->settings.items);
    pool_free(&request->texts);
    if (request->session)
        c_program_free(plan->program);
    session_close(request->session);
}

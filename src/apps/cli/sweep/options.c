/* From the command line to a plan. */
#include "apps/cli/sweep/sweep.h"

#include "apps/cli/rig.h"
#include "program/c/sources.h"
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
    plan->any_console = option_given(arguments, "--any-console");
    plan->check = option_given(arguments, "--check");
    if (!read_tolerance(arguments, &plan->tolerance) || !read_shard(arguments, &plan->shard) ||
        !option_number(arguments, "--max-ticks", 1, MOST_INPUTS, &plan->max_ticks) ||
        !option_number(arguments, "--jobs", 1, MOST_JOBS, &jobs))
        return false;
    request->jobs = (unsigned)jobs;
    return true;
}

/* The prototype, and what rests on it */

static bool read_formula(struct sweep_request *request, const char *option, enum formula_kind kind,
                         const char **text, struct expression **formula)
{
    size_t at;
    ml_error error;
    *text = option_value(request->arguments, option);
    if (!*text)
        return true;
    *formula = formula_parse(*text, kind, &request->plan.prototype, &at, &error);
    return *formula || point_at(option, *text, at, error.message);
}

static bool has_only_numbers(const struct prototype *prototype)
{
    for (unsigned i = 0; i < prototype->parameter_count; i++)
        if (prototype->parameters[i].type.size > sizeof(uint32_t))
            return false;
    return prototype->result.type.kind != C_STRUCT &&
           prototype->result.type.size <= sizeof(uint32_t);
}

static bool read_routine(struct sweep_request *request)
{
    struct sweep_plan *plan = &request->plan;
    struct sweep_subject *subject = &request->subject;
    size_t at;
    ml_error error;
    subject->prototype = request->arguments->operands[1];
    struct sources *sources = sources_new(option_value(request->arguments, "--cflags"));
    request->program = sources_read_program(sources, plan->symbols);
    sources_free(sources);
    if (!prototype_parse(subject->prototype, request->program, &plan->prototype, &at, &error))
        return point_at("the prototype", subject->prototype, at, error.message);
    if (!has_only_numbers(&plan->prototype))
        return point_at("the prototype", subject->prototype, 0,
                        "a sweep takes only integers and pointers of up to 32 bits");
    if (!read_formula(request, "--expect", FORMULA_INTEGER, &subject->expect, &plan->expect) ||
        !read_formula(request, "--approx", FORMULA_REAL, &subject->approx, &plan->approx) ||
        !read_formula(request, "--where", FORMULA_INTEGER, &subject->where, &plan->where))
        return false;
    return plan->prototype.result.type.size || (!plan->expect && !plan->approx) ||
           point_at("the prototype", subject->prototype, 0,
                    "a void routine has no result to compare; give the result's type, and its "
                    "place after the brackets, as in u16 f(u8 a @A) @total");
}

static bool read_inputs(struct sweep_request *request)
{
    const struct arguments *arguments = request->arguments;
    struct sweep_plan *plan = &request->plan;
    size_t position = 0, at;
    ml_error error;
    inputs_start(&plan->inputs, &plan->prototype);
    for (const char *text; (text = option_next(arguments, "--over", &position));)
        if (!inputs_narrow(&plan->inputs, &plan->prototype, text, &at, &error))
            return point_at("--over", text, at, error.message);

    uint64_t sample = 0, seed = 0;
    if (!option_number(arguments, "--sample", 1, MOST_INPUTS_OF_A_SHARD, &sample) ||
        !option_number(arguments, "--seed", 0, UINT32_MAX, &seed))
        return false;
    if (!sample && option_given(arguments, "--seed"))
        return misused(arguments, "--seed goes with --sample");
    if (sample)
        inputs_sample(&plan->inputs, sample, seed);
    plan_refill_sample(plan);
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
    while (ml_lynx_ticks(session->lynx) < loaded)
        ml_lynx_run(session->lynx, loaded);
    if (!run.has_address || run_console(&run) == RUN_ARRIVED)
        return true;
    tell_user("%s: the program did not reach %s in %d seconds; name a place that it does reach "
              "with --after",
              session->path, after ? after : "main", RIG_PATIENT_SECONDS);
    return false;
}

static bool check_routine_is_loaded(const struct sweep_plan *plan)
{
    if (symbols_overlay_is_loaded(plan->symbols, plan->prototype.overlay))
        return true;
    tell_user("%s is in the segment %s, which is not in memory when the calls start; name a later "
              "place with --after",
              plan->prototype.name, symbols_overlay_name(plan->symbols, plan->prototype.overlay));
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
    if (!read_routine(request) || !read_inputs(request) || !run_to_start(request) ||
        !check_routine_is_loaded(plan))
        return false;
    if (call_prepare(&plan->frame, plan->origin, &plan->prototype, CALL_RETURN_ADDRESS, &error))
        return true;
    tell_user("%s, with --after", error.message);
    return false;
}

void request_close(struct sweep_request *request)
{
    struct sweep_plan *plan = &request->plan;
    expression_free(plan->expect);
    expression_free(plan->approx);
    expression_free(plan->where);
    hazard_check_free(plan->watch);
    if (request->session)
        c_program_free(request->program);
    session_close(request->session);
}

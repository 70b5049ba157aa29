/* `make bench`: a quick sweep's speed beside a plain run's, what all the checks cost, its gain from
 * a second job, and its memory. Each speed is the best of several interleaved rounds. */
#include "support/os/clock.h"
#include "tools/run/runner.h"
#include "tools/session/session.h"
#include "tools/sweep/sweep.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

enum { ROUNDS = 10, PLAIN_SECONDS = 50, FEW_CALLS = 1 << 16, MANY_CALLS = 1 << 21 };

static ml_error error;

static void require(bool condition)
{
    if (condition)
        return;
    fprintf(stderr, "bench: %s\n", error.message);
    exit(2);
}

static struct session *open_cart(const char *path)
{
    struct session *session = session_open(path, &(struct session_options){0}, &error);
    require(session);
    return session;
}

static double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static double plain_ticks_per_second(ml_lynx *lynx)
{
    uint64_t ticks = (uint64_t)PLAIN_SECONDS * ML_TICKS_PER_SECOND,
             end = ml_lynx_ticks(lynx) + ticks;
    double began = cpu_seconds();
    while (ml_lynx_ticks(lynx) < end)
        ml_lynx_run(lynx, end);
    return (double)ticks / (cpu_seconds() - began);
}

static void plan_sweep(struct sweep_plan *plan, struct session *session, bool checks)
{
    struct prototype *prototype = &plan->routine.prototype;
    size_t at;
    plan->origin = session->lynx;
    plan->symbols = plan->layout.symbols = session->symbols;
    plan->program = c_program_read(&(struct c_sources){.symbols = session->symbols});
    plan->shard = (struct shard){1, 1};
    plan->any_console = plan->check = plan->checks_entry = checks;
    require(
        prototype_parse("int fixed_mul(int a, int b)", plan->program, prototype, &at, &error) &&
        call_prepare(&plan->routine.frame, plan->origin, prototype, CALL_RETURN_ADDRESS, &error));
    layout_add_routine(&plan->layout, &plan->routine.frame, inspect_machine(plan->origin)->ram);
    inputs_start(&plan->inputs, prototype, &plan->layout);
    plan->claims[plan->claim_count++] =
        (struct claim){.type = &prototype->result.type,
                       .value = formula_parse("a * b >> 8", FORMULA_INTEGER, plan, &at, &error)};
    require(plan_survey(plan, &error));
    plan_choose_fills(plan);
}

static void free_plan(struct sweep_plan *plan)
{
    plan_finish(plan);
    c_program_free(plan->program);
}

struct timing {
    double seconds, cpu_seconds, ticks;
};

static struct timing time_sweep(struct sweep_plan *plan, unsigned jobs, uint64_t calls)
{
    static struct sweep_result result;
    struct timing began = {clock_seconds(), cpu_seconds(), 0};
    plan->inputs.count = calls;
    require(sweep_run(plan, &(struct sweep_host){.jobs = jobs}, &result, &error));
    return (struct timing){clock_seconds() - began.seconds, cpu_seconds() - began.cpu_seconds,
                           (double)result.tally.total_ticks};
}

static long peak_memory(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

int main(int argc, char **argv)
{
    static struct sweep_plan plan, checked;
    snprintf(error.message, sizeof error.message, "give the carts bench-math and fixed");
    require(argc == 3);
    struct session *math = open_cart(argv[1]), *fixed = open_cart(argv[2]);
    struct run_plan run = {.sessions = &fixed, .count = 1, .has_address = true};
    require(symbols_find_place(fixed->symbols, "main", &run.place) &&
            run_console(&run) == RUN_ARRIVED);
    plan_sweep(&plan, fixed, false);
    plan_sweep(&checked, fixed, true);
    for (unsigned round = 0; round < ROUNDS; round++) /* lets the allocator settle */
        time_sweep(&plan, 2, FEW_CALLS);
    long after_few = peak_memory();
    time_sweep(&plan, 2, MANY_CALLS);
    long after_many = peak_memory();

    double plain = 0, swept = 0, calls = 0, checked_calls = 0, one_job = HUGE_VAL,
           two_jobs = HUGE_VAL;
    for (unsigned round = 0; round < ROUNDS; round++) {
        struct timing one = time_sweep(&plan, 1, MANY_CALLS);
        plain = fmax(plain, plain_ticks_per_second(math->lynx));
        swept = fmax(swept, one.ticks / one.cpu_seconds);
        calls = fmax(calls, MANY_CALLS / one.cpu_seconds);
        checked_calls =
            fmax(checked_calls, MANY_CALLS / time_sweep(&checked, 1, MANY_CALLS).cpu_seconds);
        one_job = fmin(one_job, one.seconds);
        two_jobs = fmin(two_jobs, time_sweep(&plan, 2, MANY_CALLS).seconds);
    }
    printf(
        "Quick sweep of fixed_mul, one job: %.1f million calls and %.0f million ticks a second\n",
        calls / 1e6, swept / 1e6);
    printf("  %.2f times the ticks of a plain run of bench-math (aim: 0.5)\n", swept / plain);
    printf("  with every check, %.2f times as many calls (aim: 0.4 or more)\n",
           checked_calls / calls);
    printf("  two jobs are %.2f times as fast as one (aim: 1.8, on two idle cores)\n",
           one_job / two_jobs);
    printf("  peak memory: %ld KiB after %d calls, and %ld KiB after %d\n", after_few, FEW_CALLS,
           after_many, MANY_CALLS);
    free_plan(&plan);
    free_plan(&checked);
    session_close(math);
    session_close(fixed);
    return 0;
}

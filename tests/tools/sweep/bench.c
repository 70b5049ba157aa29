/* `make bench`: a sweep's speed beside a plain run's, its gain from a second job, and its memory.
 * Each speed is the best of several interleaved rounds. */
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

static void plan_sweep(struct sweep_plan *plan, struct session *session)
{
    struct run_plan run = {.sessions = &session, .count = 1, .has_address = true};
    struct c_program *program = c_program_read(&(struct c_sources){.symbols = session->symbols});
    size_t at;
    *plan = (struct sweep_plan){.origin = session->lynx, .shard = {1, 1}};
    require(
        prototype_parse("int naive_mul(int a, int b)", program, &plan->prototype, &at, &error) &&
        symbols_find_place(session->symbols, "main", &run.place) &&
        run_console(&run) == RUN_ARRIVED &&
        call_prepare(&plan->frame, plan->origin, &plan->prototype, CALL_RETURN_ADDRESS, &error));
    plan->expect = formula_parse("a * b >> 8", FORMULA_INTEGER, &plan->prototype, &at, &error);
    inputs_start(&plan->inputs, &plan->prototype);
    c_program_free(program);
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
    static struct sweep_plan plan;
    snprintf(error.message, sizeof error.message, "give the carts bench-math and fixed");
    require(argc == 3);
    struct session *math = open_cart(argv[1]), *fixed = open_cart(argv[2]);
    plan_sweep(&plan, fixed);
    for (unsigned round = 0; round < ROUNDS; round++) /* lets the allocator settle */
        time_sweep(&plan, 2, FEW_CALLS);
    long after_few = peak_memory();
    time_sweep(&plan, 2, MANY_CALLS);
    long after_many = peak_memory();

    double plain = 0, swept = 0, calls = 0, one_job = HUGE_VAL, two_jobs = HUGE_VAL;
    for (unsigned round = 0; round < ROUNDS; round++) {
        struct timing one = time_sweep(&plan, 1, MANY_CALLS);
        plain = fmax(plain, plain_ticks_per_second(math->lynx));
        swept = fmax(swept, one.ticks / one.cpu_seconds);
        calls = fmax(calls, MANY_CALLS / one.cpu_seconds);
        one_job = fmin(one_job, one.seconds);
        two_jobs = fmin(two_jobs, time_sweep(&plan, 2, MANY_CALLS).seconds);
    }
    printf("Sweep of naive_mul, one job: %.1f million calls and %.0f million ticks a second\n",
           calls / 1e6, swept / 1e6);
    printf("  %.2f times the ticks of a plain run of bench-math (aim: 0.5)\n", swept / plain);
    printf("  two jobs are %.2f times as fast as one (aim: 1.8, on two idle cores)\n",
           one_job / two_jobs);
    printf("  peak memory: %ld KiB after %d calls, and %ld KiB after %d\n", after_few, FEW_CALLS,
           after_many, MANY_CALLS);
    expression_free(plan.expect);
    session_close(math);
    session_close(fixed);
    return 0;
}

#include "tools/sweep/sweep.h"

#include "core/base/error.h"
#include "support/os/clock.h"
#include "support/os/memory.h"
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* The caller's thread looks in this often, so the end of the work is noticed this late at most. */
static const double NAP_SECONDS = 0.004;

/* What the threads share. A turn is a block of this shard, counted from 0. */
struct crew {
    const struct sweep_plan *plan;
    const struct sweep_host *host;
    uint64_t block_size;
    atomic_bool stopping;

    pthread_mutex_t lock; /* for the rest */
    pthread_cond_t turn_passed;
    uint64_t next_turn, turn_to_record;
    bool formula_failed;
    unsigned working;
    struct sweep_progress progress;
};

struct worker {
    struct crew *crew;
    pthread_t thread;
    struct trial *trial;
    struct sweep_record *records; /* of its block, if the host wants them */
    size_t record_count;
    struct sweep_progress told;
    struct sweep_result result;
};

static bool note_fault(struct worker *worker, const struct input *input)
{
    worker->result.faulty = worker->trial->faulty;
    worker->result.fault = worker->trial->fault;
    worker->result.fault_input = *input;
    return false;
}

static bool try_input(struct worker *worker, const struct input *input)
{
    const struct sweep_plan *plan = worker->crew->plan;
    struct trial *trial = worker->trial;
    struct tally *tally = &worker->result.tally;
    if (!trial_take(trial, input)) {
        tally->left_out++;
        return !trial->faulty || note_fault(worker, input);
    }
    struct attempt attempt;
    trial_attempt(trial, input, NULL, &attempt);
    if (plan->varied) {
        struct variant_findings findings;
        trial_vary(trial, input, &attempt, &findings);
        if (findings.calls || findings.doubts)
            tally_variants(tally, &findings);
    }
    if (trial->faulty)
        return note_fault(worker, input);
    tally_attempt(tally, &plan->inputs, input, &attempt);
    if (plan->claims[0].kind == CLAIM_APPROXIMATES && attempt.call.end == CALL_RETURNED)
        tally_error(tally, input, attempt.error);
    if (worker->records)
        worker->records[worker->record_count++] = (struct sweep_record){*input, attempt};
    return true;
}

static uint64_t first_of_turn(const struct crew *crew, uint64_t turn)
{
    struct shard shard = crew->plan->shard;
    return (turn * shard.count + shard.number - 1) * crew->block_size;
}

static void run_block(struct worker *worker, uint64_t first)
{
    struct crew *crew = worker->crew;
    const struct inputs *inputs = &crew->plan->inputs;
    uint64_t end =
        first + crew->block_size < inputs->count ? first + crew->block_size : inputs->count;
    struct input input = {0};
    worker->record_count = 0;
    for (inputs_find(inputs, first, &input); input.number < end; inputs_advance(inputs, &input)) {
        if (atomic_load_explicit(&crew->stopping, memory_order_relaxed) ||
            !try_input(worker, &input)) {
            worker->result.complete = false;
            worker->result.first_untried = input;
            return;
        }
    }
}

/* With the lock held. */
static void hand_in(struct worker *worker, uint64_t turn)
{
    struct crew *crew = worker->crew;
    const struct tally *tally = &worker->result.tally;
    crew->progress.done += tally->calls + tally->left_out - worker->told.done;
    crew->progress.failures += tally->failures - worker->told.failures;
    worker->told = (struct sweep_progress){tally->calls + tally->left_out, 0, tally->failures};
    crew->formula_failed |= worker->result.faulty != NULL;
    if (!worker->records)
        return;

    while (crew->turn_to_record != turn)
        pthread_cond_wait(&crew->turn_passed, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
    crew->host->records(crew->host->context, worker->records, worker->record_count);
    pthread_mutex_lock(&crew->lock);
    crew->turn_to_record++;
    pthread_cond_broadcast(&crew->turn_passed);
}

/* After a formula's fault the blocks in hand are finished, since one may hold an earlier fault. */
static void *work(void *context)
{
    struct worker *worker = context;
    struct crew *crew = worker->crew;
    pthread_mutex_lock(&crew->lock);
    while (worker->result.complete && !crew->formula_failed &&
           first_of_turn(crew, crew->next_turn) < crew->plan->inputs.count) {
        uint64_t turn = crew->next_turn++;
        pthread_mutex_unlock(&crew->lock);
        run_block(worker, first_of_turn(crew, turn));
        pthread_mutex_lock(&crew->lock);
        hand_in(worker, turn);
    }
    crew->working--;
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

static void free_worker(struct worker *worker)
{
    trial_free(worker->trial);
    free(worker->records);
    free(worker);
}

static struct worker *start_worker(struct crew *crew)
{
    struct worker *worker = allocate(1, sizeof *worker);
    worker->crew = crew;
    worker->result.complete = true;
    worker->trial = trial_new(crew->plan, false);
    if (crew->host->records)
        worker->records = allocate((size_t)crew->block_size, sizeof *worker->records);
    pthread_mutex_lock(&crew->lock);
    bool started = pthread_create(&worker->thread, NULL, work, worker) == 0;
    crew->working += started;
    pthread_mutex_unlock(&crew->lock);
    if (started)
        return worker;
    free_worker(worker);
    return NULL;
}

static void oversee(struct crew *crew)
{
    const struct sweep_host *host = crew->host;
    for (;;) {
        pthread_mutex_lock(&crew->lock);
        struct sweep_progress progress = crew->progress;
        bool finished = crew->working == 0;
        pthread_mutex_unlock(&crew->lock);
        if (finished)
            return;
        if (host->progress && !host->progress(host->context, &progress))
            atomic_store(&crew->stopping, true);
        clock_sleep(NAP_SECONDS);
    }
}

static void collect(struct sweep_result *whole, const struct worker *worker)
{
    const struct sweep_result *part = &worker->result;
    const struct paths *paths = worker->trial->routine->paths;
    const struct footprint *footprint = paths ? paths_footprint(paths) : NULL;
    for (size_t address = 0; footprint && address < ML_RAM_SIZE; address++)
        whole->uses[address] |= footprint->uses[address];
    tally_merge(&whole->tally, &part->tally);
    if (!part->complete &&
        (whole->complete || part->first_untried.number < whole->first_untried.number)) {
        whole->complete = false;
        whole->first_untried = part->first_untried;
    }
    if (part->faulty && (!whole->faulty || part->fault_input.number < whole->fault_input.number)) {
        whole->faulty = part->faulty;
        whole->fault = part->fault;
        whole->fault_input = part->fault_input;
    }
}

bool sweep_run(const struct sweep_plan *plan, const struct sweep_host *host,
               struct sweep_result *result, ml_error *error)
{
    struct crew crew = {.plan = plan,
                        .host = host,
                        .block_size = block_size(plan->inputs.count),
                        .progress.total = shard_size(plan->shard, plan->inputs.count)};
    pthread_mutex_init(&crew.lock, NULL);
    pthread_cond_init(&crew.turn_passed, NULL);
    struct worker *workers[MOST_JOBS];
    unsigned count = 0;
    /* Fewer threads than were asked for still do all of the work. */
    while (count < host->jobs && count < MOST_JOBS && (workers[count] = start_worker(&crew)))
        count++;
    oversee(&crew);

    memset(result, 0, sizeof *result);
    result->complete = true;
    for (unsigned i = 0; i < count; i++) {
        pthread_join(workers[i]->thread, NULL);
        collect(result, workers[i]);
        free_worker(workers[i]);
    }
    pthread_cond_destroy(&crew.turn_passed);
    pthread_mutex_destroy(&crew.lock);
    return count > 0 || error_set(error, "cannot start a thread; memory may have run out");
}

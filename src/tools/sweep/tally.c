#include "tools/sweep/tally.h"

#include "core/base/ticks.h"
#include <math.h>
#include <string.h>

static void keep_failure(struct tally *tally, const struct input *input)
{
    unsigned place = tally->kept_failures;
    if (place < KEPT_FAILURES)
        tally->kept_failures++;
    for (; place > 0 && tally->first_failures[place - 1].number > input->number; place--)
        if (place < KEPT_FAILURES)
            tally->first_failures[place] = tally->first_failures[place - 1];
    if (place < KEPT_FAILURES)
        tally->first_failures[place] = *input;
}

static void widen_failing(struct tally *tally, unsigned i, int64_t least, int64_t most,
                          bool are_u64)
{
    tally->is_u64[i] = are_u64;
    if (is_below(least, tally->least_failing[i], are_u64) || tally->failures == 0)
        tally->least_failing[i] = least;
    if (is_below(tally->most_failing[i], most, are_u64) || tally->failures == 0)
        tally->most_failing[i] = most;
}

void tally_attempt(struct tally *tally, const struct inputs *inputs, const struct input *input,
                   const struct attempt *attempt)
{
    tally->calls++;
    if (attempt->verdict != INPUT_PASSES) {
        for (unsigned i = 0; i < inputs->parameter_count; i++)
            widen_failing(tally, i, input->arguments[i], input->arguments[i],
                          is_u64(inputs->ranges[i].variable.type));
        tally->failures++;
        tally->verdicts[attempt->verdict]++;
        keep_failure(tally, input);
    }
    if (attempt->call.end != CALL_RETURNED)
        return;
    uint64_t ticks = attempt->call.ticks;
    if (ticks < tally->least_ticks || tally->returns == 0) {
        tally->least_ticks = ticks;
        tally->fastest = *input;
    }
    if (ticks > tally->most_ticks || tally->returns == 0) {
        tally->most_ticks = ticks;
        tally->slowest = *input;
    }
    tally->returns++;
    tally->total_ticks += ticks;
    if (attempt->twin_ticks) {
        tally->twin_ticks += attempt->twin_ticks;
        tally->most_twin_ticks = later(tally->most_twin_ticks, attempt->twin_ticks);
        tally->slower_than_twin += ticks > attempt->twin_ticks;
    }
}

void tally_error(struct tally *tally, const struct input *input, double error)
{
    double size = fabs(error);
    if (size > fabs(tally->worst_error) || tally->returns == 1) {
        tally->worst_error = error;
        tally->worst = *input;
    }
    exact_sum_add(error < 0 ? &tally->errors_below : &tally->errors_above, size);
    exact_sum_add(&tally->squared_errors, size * size);
    if (size < LARGEST_COUNTED_ERROR + 0.5)
        tally->error_counts[lround(error) + LARGEST_COUNTED_ERROR]++;
}

static void keep_byte(struct tally *tally, struct blamed_byte byte)
{
    struct blamed_byte *kept = tally->blamed_bytes;
    unsigned place = 0;
    while (place < tally->kept_bytes && kept[place].address < byte.address)
        place++;
    if (place < tally->kept_bytes && kept[place].address == byte.address) {
        kept[place].inputs += byte.inputs;
    } else if (place < KEPT_BYTES) {
        tally->kept_bytes += tally->kept_bytes < KEPT_BYTES;
        memmove(kept + place + 1, kept + place, (tally->kept_bytes - 1 - place) * sizeof byte);
        kept[place] = byte;
    }
}

void tally_variants(struct tally *tally, const struct variant_findings *findings)
{
    tally->variant_calls += findings->calls;
    tally->unproved += findings->doubts != 0;
    tally->doubts |= findings->doubts;
    if (!findings->any_blamed)
        return;
    for (unsigned factor = 0; factor < FACTOR_MEMORY; factor++)
        for (unsigned finding = 0; findings->blamed[factor] >> finding; finding++)
            tally->blamed[factor][finding] += findings->blamed[factor] >> finding & 1U;
    if (findings->blamed[FACTOR_MEMORY])
        keep_byte(tally, (struct blamed_byte){findings->blamed_byte, 1});
}

static bool beats(double value, const struct input *input, double best, const struct input *holder)
{
    return value > best || (value == best && input->number < holder->number);
}

static void merge_extremes(struct tally *tally, const struct tally *other)
{
    bool empty = tally->returns == 0;
    if (empty || beats(-(double)other->least_ticks, &other->fastest, -(double)tally->least_ticks,
                       &tally->fastest)) {
        tally->least_ticks = other->least_ticks;
        tally->fastest = other->fastest;
    }
    if (empty || beats((double)other->most_ticks, &other->slowest, (double)tally->most_ticks,
                       &tally->slowest)) {
        tally->most_ticks = other->most_ticks;
        tally->slowest = other->slowest;
    }
    if (empty ||
        beats(fabs(other->worst_error), &other->worst, fabs(tally->worst_error), &tally->worst)) {
        tally->worst_error = other->worst_error;
        tally->worst = other->worst;
    }
}

void tally_merge(struct tally *tally, const struct tally *other)
{
    tally->calls += other->calls;
    tally->left_out += other->left_out;
    for (unsigned i = 0; other->failures && i < MOST_ARGUMENTS; i++)
        widen_failing(tally, i, other->least_failing[i], other->most_failing[i], other->is_u64[i]);
    tally->failures += other->failures;
    for (unsigned kind = 0; kind < VERDICT_KIND_COUNT; kind++)
        tally->verdicts[kind] += other->verdicts[kind];
    for (unsigned i = 0; i < other->kept_failures; i++)
        keep_failure(tally, &other->first_failures[i]);

    if (other->returns)
        merge_extremes(tally, other);
    tally->returns += other->returns;
    tally->total_ticks += other->total_ticks;
    exact_sum_merge(&tally->errors_above, &other->errors_above);
    exact_sum_merge(&tally->errors_below, &other->errors_below);
    exact_sum_merge(&tally->squared_errors, &other->squared_errors);
    for (unsigned i = 0; i < ERROR_COUNTS; i++)
        tally->error_counts[i] += other->error_counts[i];

    tally->twin_ticks += other->twin_ticks;
    tally->most_twin_ticks = later(tally->most_twin_ticks, other->most_twin_ticks);
    tally->slower_than_twin += other->slower_than_twin;

    tally->variant_calls += other->variant_calls;
    tally->unproved += other->unproved;
    tally->doubts |= other->doubts;
    for (unsigned i = 0; i < other->kept_bytes; i++)
        keep_byte(tally, other->blamed_bytes[i]);
    for (unsigned factor = 0; factor < FACTOR_COUNT; factor++)
        for (unsigned finding = 0; finding < MOST_CHOICES; finding++)
            tally->blamed[factor][finding] += other->blamed[factor][finding];
}

double tally_mean_ticks(const struct tally *tally)
{
    return (double)tally->total_ticks / (double)tally->returns;
}

double tally_mean_error(const struct tally *tally)
{
    return (exact_sum_value(&tally->errors_above) + exact_sum_value(&tally->errors_below)) /
           (double)tally->returns;
}

double tally_bias(const struct tally *tally)
{
    return (exact_sum_value(&tally->errors_above) - exact_sum_value(&tally->errors_below)) /
           (double)tally->returns;
}

double tally_rms_error(const struct tally *tally)
{
    return sqrt(exact_sum_value(&tally->squared_errors) / (double)tally->returns);
}

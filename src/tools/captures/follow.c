#include "tools/captures/follow.h"

#include "core/base/ticks.h"
#include "program/symbols/symbols.h"
#include "support/os/array.h"
#include "support/os/memory.h"
#include <stdlib.h>

enum {
    /* Of the capture's cycles, those that decide its place: over a quarter of a second's. */
    MOST_SOUGHT = 1 << 20,
    SLICE_TICKS = ML_TICKS_PER_SECOND / 100,
};

/* A cycle, without its place in time. */
struct beat {
    uint32_t since_last; /* from the end of the cycle before to its own */
    uint16_t address;
    uint8_t kind;
    uint8_t ticks; /* for the report alone */
};

/* The search is Knuth, Morris and Pratt's, so our run is made only once. */
struct sought_beat {
    struct beat beat;
    uint32_t fallback; /* the longest shorter start of the capture that also ends here */
};

struct pursuit {
    struct bus_capture *capture;
    const struct symbols *symbols;
    struct bus_verdict *verdict;
    uint64_t first_tick, their_tick, our_tick; /* the ends of cycles */
    uint64_t read;                             /* how many beats the capture has given */
    ARRAY(struct sought_beat) sought;
    uint64_t matched, best; /* beats: up to the present, and at the verdict's place */
    struct beat next;       /* once all that were sought have matched */
    bool is_done;
    uint16_t instruction;
    struct bus_watch watch;
};

static struct beat beat_of(const struct bus_cycle *cycle, uint64_t *last_end)
{
    uint64_t since = cycle->end - *last_end, ticks = cycle_ticks(cycle);
    *last_end = cycle->end;
    return (struct beat){(uint32_t)earlier(since, UINT32_MAX), cycle->address, (uint8_t)cycle->kind,
                         (uint8_t)earlier(ticks, UINT8_MAX)};
}

/* Where a refresh's counter stands depends on how long the console has been on. */
static bool is_same_beat(struct beat one, struct beat other)
{
    return one.since_last == other.since_last && one.kind == other.kind &&
           (one.address == other.address || one.kind == CYCLE_REFRESH);
}

static bool next_cycle(struct pursuit *pursuit, struct bus_cycle *cycle)
{
    while (capture_next(pursuit->capture, cycle)) {
        if (cycle->kind == CYCLE_SPRITES)
            pursuit->verdict->unjudged[EXCUSE_SPRITES]++;
        else if (cycle->kind != CYCLE_IDLE)
            return true;
    }
    return false;
}

static bool next_beat(struct pursuit *pursuit, struct beat *beat)
{
    struct bus_cycle cycle;
    if (!next_cycle(pursuit, &cycle))
        return false;
    *beat = beat_of(&cycle, &pursuit->their_tick);
    pursuit->read++;
    return true;
}

/* How many of the sought beats match, if `count` did before this one. */
static uint32_t extend(const struct sought_beat *sought, uint32_t count, struct beat beat)
{
    while (count && !is_same_beat(sought[count].beat, beat))
        count = sought[count - 1].fallback;
    return count + is_same_beat(sought[count].beat, beat);
}

/* As for the judge, the first cycle of the RAM only says where the next one starts. */
static void read_sought(struct pursuit *pursuit)
{
    for (struct bus_cycle cycle; next_cycle(pursuit, &cycle);) {
        pursuit->verdict->unjudged[EXCUSE_START]++;
        pursuit->first_tick = pursuit->their_tick = cycle.end;
        if (cycle.kind != CYCLE_ACCESS)
            break;
    }
    uint32_t fallback = 0;
    for (struct beat beat; pursuit->sought.count < MOST_SOUGHT && next_beat(pursuit, &beat);) {
        if (pursuit->sought.count)
            fallback = extend(pursuit->sought.items, fallback, beat);
        *array_add(&pursuit->sought) = (struct sought_beat){beat, fallback};
    }
}

/* The tick at which the capture's beat of this index, one of those sought, ends. */
static uint64_t sought_end(const struct pursuit *pursuit, uint64_t index)
{
    uint64_t tick = pursuit->first_tick;
    for (size_t i = 0; i <= index; i++)
        tick += pursuit->sought.items[i].beat.since_last;
    return tick;
}

static void note_difference(struct pursuit *pursuit, const struct bus_cycle *ours,
                            uint64_t our_last_end)
{
    struct bus_verdict *verdict = pursuit->verdict;
    bool was_sought = pursuit->matched < pursuit->sought.count;
    struct beat beat = was_sought ? pursuit->sought.items[pursuit->matched].beat : pursuit->next;
    uint64_t end = was_sought ? sought_end(pursuit, pursuit->matched) : pursuit->their_tick;
    pursuit->best = pursuit->matched;
    verdict->offset = (int64_t)our_last_end - (int64_t)(end - beat.since_last);
    verdict->ours = *ours;
    verdict->instruction = pursuit->instruction;
    verdict->overlay = symbols_overlay_at(pursuit->symbols, pursuit->instruction);
    verdict->mismatches[0] = (struct bus_mismatch){
        {.kind = beat.kind, .address = beat.address, .start = end - beat.ticks, .end = end},
        "run",
        "our run differs from here on",
        0};
}

static void take_cycle(void *context, const struct bus_cycle *cycle,
                       const struct bus_access *access)
{
    struct pursuit *pursuit = context;
    const struct sought_beat *sought = pursuit->sought.items;
    if (pursuit->is_done)
        return;
    if (access)
        pursuit->instruction = access->instruction;
    uint64_t last_end = pursuit->our_tick;
    struct beat beat = beat_of(cycle, &pursuit->our_tick);
    bool is_placed = pursuit->matched >= pursuit->sought.count;
    if (is_same_beat(beat, is_placed ? pursuit->next : sought[pursuit->matched].beat)) {
        if (++pursuit->matched >= pursuit->sought.count && !next_beat(pursuit, &pursuit->next)) {
            pursuit->is_done = true;
            pursuit->best = pursuit->matched;
            pursuit->verdict->offset = (int64_t)cycle->end - (int64_t)pursuit->their_tick;
        }
        return;
    }
    if (pursuit->matched > pursuit->best)
        note_difference(pursuit, cycle, last_end);
    pursuit->is_done = is_placed;
    if (!is_placed)
        pursuit->matched = extend(sought, (uint32_t)pursuit->matched, beat);
}

/* A match that has started in time is followed to its end, unless our bus falls silent. */
static void run_along(struct pursuit *pursuit, ml_lynx *lynx, uint64_t patience)
{
    uint64_t limit = ml_lynx_ticks(lynx) + patience + (pursuit->their_tick - pursuit->first_tick);
    pursuit->our_tick = ml_lynx_ticks(lynx);
    pursuit->watch.handler = take_cycle;
    pursuit->watch.context = pursuit;
    bus_watch_start(&pursuit->watch, lynx);
    for (uint64_t before = 0;
         !pursuit->is_done && (ml_lynx_ticks(lynx) < limit ||
                               (pursuit->matched > pursuit->best && pursuit->matched > before));) {
        before = pursuit->matched;
        uint64_t end = ml_lynx_ticks(lynx) + SLICE_TICKS;
        while (ml_lynx_run(lynx, end) == ML_STOP_FRAME)
            continue;
    }
    bus_watch_stop(&pursuit->watch);
    if (!pursuit->is_done && pursuit->matched > pursuit->best)
        note_difference(pursuit,
                        &(struct bus_cycle){.kind = CYCLE_IDLE,
                                            .start = pursuit->our_tick,
                                            .end = ml_lynx_ticks(lynx)},
                        pursuit->our_tick);
}

void follow_capture(struct bus_capture *capture, const struct session *session, uint64_t patience,
                    struct bus_verdict *verdict)
{
    struct pursuit *pursuit = allocate(1, sizeof *pursuit);
    pursuit->capture = capture;
    pursuit->symbols = session->symbols;
    pursuit->verdict = verdict;
    read_sought(pursuit);
    if (pursuit->sought.count >= FEWEST_MATCHED && !capture_error(capture))
        run_along(pursuit, session->lynx, patience);
    for (struct beat beat; next_beat(pursuit, &beat);)
        continue;

    verdict->is_placed = pursuit->best >= FEWEST_MATCHED;
    if (verdict->is_placed) {
        verdict->mismatch_count = pursuit->best < pursuit->read;
        verdict->judged = pursuit->best + verdict->mismatch_count;
    }
    verdict->unjudged[EXCUSE_ADRIFT] = pursuit->read - verdict->judged;
    free(pursuit->sought.items);
    free(pursuit);
}

#include "tools/captures/judge.h"

#include "core/base/bus_rules.h"
#include "core/lynx/machine.h"
#include "core/suzy/sprite_bus_rules.h"
#include "tools/captures/sprite_walk.h"

enum { EVERY_PHASE = (1 << TICKS_PER_MICROSECOND) - 1 };

struct judge {
    struct bus_verdict *verdict;
    struct bus_cycle last;
    bool in_step;      /* a cycle of the RAM has ended, so it is known where the next starts */
    bool cpu_is_awake; /* for certain */
    bool in_picture;   /* no refresh has come on its own since the last burst */
    bool has_refreshed;
    uint8_t next_row;
    /* A bit for each value that a chip's tick less the capture's may still have, modulo 16. */
    unsigned mikey_phases, suzy_phases;

    struct sprite_walk walk;
    bool is_drawing;      /* Suzy has had the bus since the CPU */
    uint64_t busy_since;  /* the start of her last burst, or of its first half */
    uint64_t free_since;  /* the end of the last cycle that was not hers */
    unsigned loan_phases; /* Mikey's in which she let go on time, since her last burst */
};

/* What follows a mismatch is judged afresh, so that one fault is reported once. */
static void refuse(struct judge *judge, struct bus_mismatch mismatch)
{
    verdict_add_mismatch(judge->verdict, mismatch);
    judge->cpu_is_awake = false;
    judge->mikey_phases = judge->suzy_phases = judge->loan_phases = EVERY_PHASE;
    judge->walk = (struct sprite_walk){0};
    judge->is_drawing = false;
}

static void expect_ticks(struct judge *judge, const struct bus_cycle *cycle, unsigned ticks)
{
    if (cycle_ticks(cycle) == ticks)
        judge->verdict->judged++;
    else
        refuse(judge, (struct bus_mismatch){*cycle, "ticks", "its length is wrong", ticks});
}

static void judge_read(struct judge *judge, const struct bus_cycle *cycle)
{
    uint16_t before = judge->last.address;
    if (!cycle->paged)
        expect_ticks(judge, cycle, BUS_NORMAL_TICKS);
    else if (bus_leaves_page_open(before, true, false) && (uint16_t)(cycle->address - before) <= 1)
        expect_ticks(judge, cycle, BUS_PAGE_MODE_TICKS);
    else
        refuse(judge, (struct bus_mismatch){*cycle, "page-mode", "page mode should have ended",
                                            BUS_NORMAL_TICKS});
}

static unsigned access_ticks(const struct bus_cycle *cycle, bool is_write, unsigned phase)
{
    uint8_t offset = (uint8_t)cycle->address;
    uint64_t end = cycle->start + BUS_NORMAL_TICKS + phase;
    if (cycle->address >> 8 == MIKEY_PAGE)
        return BUS_NORMAL_TICKS + bus_mikey_wait_ticks(offset, end);
    bool reads_suzy = cycle->address >> 8 == SUZY_PAGE && !is_write;
    return BUS_NORMAL_TICKS + (reads_suzy ? bus_suzy_wait_ticks(offset, end) : 0);
}

/* An access may have to wait for its chip's clock. The first that does shows where that stands. */
static void judge_access(struct judge *judge, const struct bus_cycle *cycle)
{
    unsigned *phases =
        cycle->address >> 8 == SUZY_PAGE ? &judge->suzy_phases : &judge->mikey_phases;
    unsigned fitting = 0, expected = 0;
    for (unsigned phase = 0; phase < TICKS_PER_MICROSECOND; phase++) {
        if (!(*phases >> phase & 1))
            continue;
        expected = access_ticks(cycle, false, phase);
        if (cycle_ticks(cycle) == expected ||
            cycle_ticks(cycle) == access_ticks(cycle, true, phase))
            fitting |= 1U << phase;
    }
    if (!fitting) {
        expect_ticks(judge, cycle, expected);
        return;
    }
    if (fitting == *phases)
        judge->verdict->judged++;
    else
        judge->verdict->unjudged[EXCUSE_PHASE]++;
    *phases = fitting;
}

static void refuse_turn(struct judge *judge, const struct bus_cycle *cycle)
{
    refuse(judge,
           (struct bus_mismatch){*cycle, "turn", "it is out of step with the cycles before it", 0});
}

/* When Suzy could take over the bus, if her clock has an edge at `edge`. */
static uint64_t take_over_tick(const struct judge *judge, uint64_t edge)
{
    uint64_t phase = edge % BUS_SUZY_PERIOD;
    return sprite_take_over_tick(judge->free_since + phase) - phase;
}

static void refuse_gap(struct judge *judge, const struct bus_cycle *cycle)
{
    refuse(judge, (struct bus_mismatch){*cycle, "gap", "the wait before it is wrong", 0});
}

static void judge_sprites(struct judge *judge, const struct bus_cycle *cycle)
{
    for (unsigned phase = 0; phase < TICKS_PER_MICROSECOND; phase++)
        if ((cycle->start + phase) % BUS_SUZY_PERIOD)
            judge->suzy_phases &= ~(1U << phase);
    judge->mikey_phases &= judge->loan_phases;
    judge->loan_phases = EVERY_PHASE;
    judge->is_drawing = true;
    if (judge->last.kind != CYCLE_SPRITES || (uint8_t)cycle->address != 0)
        judge->busy_since = cycle->start;

    uint64_t earliest = judge->free_since ? take_over_tick(judge, cycle->start) : 0;
    enum burst_timing timing = sprite_walk_on(&judge->walk, cycle, earliest);
    if (!judge->suzy_phases || !judge->mikey_phases)
        refuse_turn(judge, cycle);
    else if (timing == BURST_MISTIMED || cycle->start < earliest)
        refuse_gap(judge, cycle);
    else if (timing == BURST_ON_TIME)
        judge->verdict->judged++;
    else
        judge->verdict->unjudged[EXCUSE_SPRITES]++;
}

/* An interrupt may come at any time. The CPU then follows the display, or is granted the bus a tick
 * after an edge of Suzy's clock. Only her finishing wakes it on an edge. */
static bool wakes_on_time(struct judge *judge, const struct bus_cycle *cycle)
{
    uint64_t edge = judge->walk.last.end;
    bool on_time = !judge->is_drawing || cycle->start == judge->free_since ||
                   (cycle->start - edge) % BUS_SUZY_PERIOD == SPRITE_GRANT_TICKS ||
                   sprite_walk_may_end(&judge->walk, cycle->start, take_over_tick(judge, edge));
    sprite_walk_pause(&judge->walk);
    judge->is_drawing = false;
    judge->loan_phases = EVERY_PHASE; /* she may have finished before the loan */
    return on_time;
}

static bool is_of_cpu(const struct bus_cycle *cycle)
{
    return cycle->kind == CYCLE_READ || cycle->kind == CYCLE_WRITE || cycle->kind == CYCLE_ACCESS;
}

/* Whether a request that is made at `made` gets the bus just when `cycle` starts. */
static bool is_granted(const struct judge *judge, const struct bus_cycle *cycle, uint64_t made)
{
    if (!judge->is_drawing)
        return made > judge->last.start && made <= judge->last.end;
    uint64_t idle_since = judge->walk.last.end, phase = idle_since % BUS_SUZY_PERIOD;
    uint64_t release = sprite_release_tick(made + phase) - phase;
    return release >= judge->busy_since &&
           later(release, idle_since) + SPRITE_GRANT_TICKS == cycle->start;
}

/* The phases in which that is true of a request made at `tick` of some microsecond. */
static unsigned phases_of_request(const struct judge *judge, const struct bus_cycle *cycle,
                                  int tick)
{
    enum { LONGEST_WAIT = 48 };
    unsigned phases = 0;
    for (uint64_t made = later(cycle->start, LONGEST_WAIT) - LONGEST_WAIT; made <= cycle->start;
         made++)
        if (is_granted(judge, cycle, made))
            phases |= 1U << ((uint64_t)tick - made) % TICKS_PER_MICROSECOND;
    return phases;
}

/* A line is a whole number of microseconds, so the display and the refresh always ask for the bus
 * at the same tick of one. */
static void judge_dma(struct judge *judge, const struct bus_cycle *cycle)
{
    bool is_fetch = cycle->kind == CYCLE_DISPLAY;
    unsigned ticks = is_fetch ? BUS_FETCH_TICKS : BUS_REFRESH_TICKS, fitting = EVERY_PHASE;
    if (judge->is_drawing ? cycle->start != judge->free_since
                          : judge->cpu_is_awake && is_of_cpu(&judge->last)) {
        fitting =
            phases_of_request(judge, cycle, is_fetch ? -BUS_FIRST_BURST_LEAD : BUS_REFRESH_PERIOD);
        if (is_fetch && !judge->in_picture)
            fitting |= phases_of_request(judge, cycle, BUS_OPENING_BURST_DELAY);
    }
    judge->in_picture = is_fetch || judge->last.kind == CYCLE_DISPLAY;
    *(judge->is_drawing ? &judge->loan_phases : &judge->mikey_phases) &= fitting;
    if (judge->mikey_phases || cycle_ticks(cycle) != ticks)
        expect_ticks(judge, cycle, ticks);
    else
        refuse_turn(judge, cycle);
}

/* The rows count up, so this also tests every address line. */
static void judge_refresh(struct judge *judge, const struct bus_cycle *cycle)
{
    if (!judge->has_refreshed || (uint8_t)cycle->address == judge->next_row)
        judge_dma(judge, cycle);
    else
        refuse(judge, (struct bus_mismatch){
                          *cycle, "row",
                          "it is not of the next row; is an address line loose or swapped?", 0});
    judge->has_refreshed = true;
    judge->next_row = (uint8_t)(cycle->address + 1);
}

static void judge_cycle(struct judge *judge, const struct bus_cycle *cycle)
{
    uint64_t *unjudged = judge->verdict->unjudged;
    if (is_of_cpu(cycle) && !wakes_on_time(judge, cycle)) {
        refuse_gap(judge, cycle);
        return;
    }
    switch (cycle->kind) {
    case CYCLE_READ:
        judge->cpu_is_awake = true;
        judge_read(judge, cycle);
        break;
    case CYCLE_WRITE:
        judge->cpu_is_awake = true;
        expect_ticks(judge, cycle, BUS_NORMAL_TICKS);
        break;
    case CYCLE_ACCESS:
        if (cycle_asks_for_sleep(cycle) || cycle_is_in_rom(cycle)) {
            unjudged[cycle_is_in_rom(cycle) ? EXCUSE_ROM : EXCUSE_SLEEP]++;
            judge->cpu_is_awake = false;
        } else {
            judge_access(judge, cycle);
        }
        break;
    case CYCLE_DISPLAY:
        judge_dma(judge, cycle);
        break;
    case CYCLE_REFRESH:
        judge_refresh(judge, cycle);
        break;
    case CYCLE_SPRITES:
    case CYCLE_IDLE:
        if (judge->cpu_is_awake)
            refuse(judge, (struct bus_mismatch){
                              *cycle, "awake", "the CPU is awake, and should have had the bus", 0});
        else if (cycle->kind == CYCLE_SPRITES)
            judge_sprites(judge, cycle);
        break;
    case CYCLE_UNKNOWN:
        refuse(judge,
               (struct bus_mismatch){*cycle, "shape", "no cycle that we know has its shape", 0});
    }
}

void judge_capture(struct bus_capture *capture, struct bus_verdict *verdict)
{
    struct judge judge = {.verdict = verdict,
                          .mikey_phases = EVERY_PHASE,
                          .suzy_phases = EVERY_PHASE,
                          .loan_phases = EVERY_PHASE};
    for (struct bus_cycle cycle; capture_next(capture, &cycle); judge.last = cycle) {
        if (judge.in_step)
            judge_cycle(&judge, &cycle);
        else if (cycle.kind != CYCLE_IDLE)
            verdict->unjudged[EXCUSE_START]++;
        if (judge.in_step && cycle.kind != CYCLE_IDLE && cycle.kind != CYCLE_SPRITES)
            judge.free_since = cycle.end;
        judge.in_step |= cycle.kind != CYCLE_IDLE && cycle.kind != CYCLE_ACCESS;
    }
}

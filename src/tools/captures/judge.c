#include "tools/captures/judge.h"

#include "core/base/bus_rules.h"
#include "core/lynx/machine.h"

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
};

/* What follows a mismatch is judged afresh, so that one fault is reported once. */
static void refuse(struct judge *judge, struct bus_mismatch mismatch)
{
    verdict_add_mismatch(judge->verdict, mismatch);
    judge->cpu_is_awake = false;
    judge->mikey_phases = judge->suzy_phases = EVERY_PHASE;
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

/* Which cycles Suzy makes, and when, depends on the data. But she keeps to her own clock. */
static void check_sprites(struct judge *judge, const struct bus_cycle *cycle)
{
    for (unsigned phase = 0; phase < TICKS_PER_MICROSECOND; phase++)
        if ((cycle->end + phase) % BUS_SUZY_PERIOD)
            judge->suzy_phases &= ~(1U << phase);
    if (judge->suzy_phases)
        judge->verdict->unjudged[EXCUSE_SPRITES]++;
    else
        refuse_turn(judge, cycle);
}

static bool is_of_cpu(const struct bus_cycle *cycle)
{
    return cycle->kind == CYCLE_READ || cycle->kind == CYCLE_WRITE || cycle->kind == CYCLE_ACCESS;
}

/* The phases in which a request, made at `tick` of some microsecond, fell during the CPU's last
 * cycle. */
static unsigned phases_of_request(const struct judge *judge, int tick)
{
    unsigned phases = 0;
    for (uint64_t made = judge->last.start + 1; made <= judge->last.end; made++)
        phases |= 1U << ((uint64_t)tick - made) % TICKS_PER_MICROSECOND;
    return phases;
}

/* A line is a whole number of microseconds, so the display and the refresh always ask for the bus
 * at the same tick of one. How soon Suzy gives way is not known. */
static void judge_dma(struct judge *judge, const struct bus_cycle *cycle)
{
    bool is_fetch = cycle->kind == CYCLE_DISPLAY;
    unsigned ticks = is_fetch ? BUS_FETCH_TICKS : BUS_REFRESH_TICKS, fitting = EVERY_PHASE;
    if (judge->cpu_is_awake && is_of_cpu(&judge->last)) {
        fitting = phases_of_request(judge, is_fetch ? -BUS_FIRST_BURST_LEAD : BUS_REFRESH_PERIOD);
        if (is_fetch && !judge->in_picture)
            fitting |= phases_of_request(judge, BUS_OPENING_BURST_DELAY);
    }
    judge->in_picture = is_fetch || judge->last.kind == CYCLE_DISPLAY;
    judge->mikey_phases &= fitting;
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
            check_sprites(judge, cycle);
        break;
    case CYCLE_UNKNOWN:
        refuse(judge,
               (struct bus_mismatch){*cycle, "shape", "no cycle that we know has its shape", 0});
    }
}

void judge_capture(struct bus_capture *capture, struct bus_verdict *verdict)
{
    struct judge judge = {
        .verdict = verdict, .mikey_phases = EVERY_PHASE, .suzy_phases = EVERY_PHASE};
    for (struct bus_cycle cycle; capture_next(capture, &cycle); judge.last = cycle) {
        if (judge.in_step)
            judge_cycle(&judge, &cycle);
        else if (cycle.kind != CYCLE_IDLE)
            verdict->unjudged[EXCUSE_START]++;
        judge.in_step |= cycle.kind != CYCLE_IDLE && cycle.kind != CYCLE_ACCESS;
    }
}

#include "tools/captures/capture.h"

#include "core/base/bus_rules.h"
#include "core/lynx/machine.h"
#include "support/os/memory.h"
#include "tools/captures/ticks.h"
#include <stdlib.h>

enum { WINDOW = 8, ROW = PRECHARGE_TICKS, COLUMN = ROW + 1 };

struct bus_capture {
    struct tick_cutter cutter;
    enum reading reading;
    ml_error error;
    struct pin_tick window[WINDOW]; /* a ring of the ticks that have been looked at */
    unsigned first, count;

    struct bus_cycle last;
    bool has_refreshed;
    uint8_t next_refresh;
    /* Meanwhile the address lines rest on any byte, which may look like a page of hardware. */
    bool cpu_may_sleep;
};

/* The tick that is `ahead` of the present one. Past the end, the strobes rest. */
static struct pin_tick look(struct bus_capture *capture, unsigned ahead)
{
    while (capture->count <= ahead && capture->reading == READING_GOES_ON) {
        struct pin_tick *tick = &capture->window[(capture->first + capture->count) % WINDOW];
        capture->reading = tick_cutter_next(&capture->cutter, tick, &capture->error);
        capture->count += capture->reading == READING_GOES_ON;
    }
    return ahead < capture->count ? capture->window[(capture->first + ahead) % WINDOW]
                                  : (struct pin_tick){0};
}

/* False once the end has been seen. */
static bool advance(struct bus_capture *capture)
{
    look(capture, 0);
    if (capture->count) {
        capture->first++;
        capture->count--;
    }
    return capture->reading == READING_GOES_ON;
}

static bool is_waiting(struct pin_tick tick)
{
    return tick.ras && !tick.cas;
}

static bool is_strobing(struct pin_tick tick)
{
    return tick.ras && tick.cas;
}

static void pass_row(struct bus_capture *capture)
{
    while (look(capture, 0).ras)
        advance(capture);
}

/* A refresh is one byte whose row and column are the same. While Suzy draws, so may hers be, but
 * she puts out her row a tick earlier. */
static bool refresh_comes(struct bus_capture *capture)
{
    struct pin_tick before = look(capture, ROW - 1), row = look(capture, ROW),
                    column = look(capture, COLUMN);
    return !before.ras && is_waiting(row) && is_strobing(column) && row.address == column.address &&
           !look(capture, COLUMN + 1).ras &&
           (!capture->cpu_may_sleep || before.address != row.address ||
            row.address == capture->next_refresh);
}

/* From just after the first byte of a cycle that moves one every two ticks. */
static enum cycle_kind read_burst(struct bus_capture *capture, const struct bus_cycle *cycle)
{
    uint64_t bytes = 1;
    for (; is_waiting(look(capture, 0)) && is_strobing(look(capture, 1)); bytes++) {
        advance(capture);
        advance(capture);
    }
    if (look(capture, 0).ras) {
        pass_row(capture);
        return CYCLE_UNKNOWN;
    }
    /* If the first refresh has the row that the lines already hold, it only looks early. */
    if (!capture->has_refreshed)
        capture->next_refresh = (uint8_t)(cycle->address + bytes - 1);
    if (bytes == BUS_FETCH_BYTES && refresh_comes(capture))
        return CYCLE_DISPLAY;
    return look(capture, 0).number - cycle->start == PRECHARGE_TICKS + 2 * bytes ? CYCLE_SPRITES
                                                                                 : CYCLE_UNKNOWN;
}

static enum cycle_kind read_ram_cycle(struct bus_capture *capture, struct bus_cycle *cycle)
{
    cycle->paged = look(capture, 0).ras;
    bool is_refresh = !cycle->paged && refresh_comes(capture);
    while (!look(capture, 0).ras)
        advance(capture);
    unsigned row = cycle->paged ? capture->last.address >> 8 : look(capture, 0).address;
    unsigned wait = 0;
    for (; is_waiting(look(capture, 0)); wait++)
        advance(capture);
    cycle->address = (uint16_t)(row << 8 | look(capture, 0).address);
    if (!look(capture, 0).ras)
        return CYCLE_UNKNOWN;
    while (is_strobing(look(capture, 0)))
        advance(capture);

    bool row_ends = !look(capture, 0).ras;
    if (is_refresh)
        return CYCLE_REFRESH;
    if (!cycle->paged && wait <= 1 && (row_ends || is_strobing(look(capture, 1))))
        return read_burst(capture, cycle);
    if (row_ends)
        return cycle->paged ? CYCLE_UNKNOWN : CYCLE_WRITE;
    advance(capture);
    return CYCLE_READ;
}

bool cycle_asks_for_sleep(const struct bus_cycle *cycle)
{
    return cycle->kind == CYCLE_ACCESS && cycle->address == (MIKEY_PAGE << 8 | MIKEY_CPUSLEEP);
}

bool cycle_is_in_rom(const struct bus_cycle *cycle)
{
    return cycle->kind == CYCLE_ACCESS && cycle->address >= ROM_START &&
           cycle->address < RESERVED_ADDRESS;
}

static bool goes_on_in_rom(struct bus_capture *capture)
{
    const struct bus_cycle *last = &capture->last;
    uint8_t column = look(capture, ROW).address;
    return cycle_is_in_rom(last) && column == look(capture, COLUMN).address &&
           bus_leaves_page_open(last->address, true, false) &&
           (uint8_t)(column - last->address) <= 1;
}

/* An access lasts while the lines hold its low byte. That does not show a second read of one
 * address in the ROM, nor the end of a write to CPUSLEEP, so those get their usual ticks. */
static enum cycle_kind read_access(struct bus_capture *capture, struct bus_cycle *cycle)
{
    uint8_t column = look(capture, COLUMN).address;
    unsigned row = cycle->paged ? capture->last.address >> 8 : look(capture, ROW).address;
    cycle->address = (uint16_t)(row << 8 | column);
    cycle->kind = CYCLE_ACCESS;
    if (cycle->address >= ROM_START || cycle_asks_for_sleep(cycle)) {
        unsigned ticks = cycle->paged ? BUS_PAGE_MODE_TICKS : BUS_NORMAL_TICKS;
        while (ticks-- && !look(capture, ROW).ras)
            advance(capture);
        return CYCLE_ACCESS;
    }
    /* The display puts out its row a tick early. */
    while (advance(capture) && !look(capture, ROW).ras &&
           (look(capture, ROW).address == column || look(capture, COLUMN).ras))
        continue;
    return CYCLE_ACCESS;
}

static enum cycle_kind read_cycle(struct bus_capture *capture, struct bus_cycle *cycle)
{
    for (unsigned ahead = 0; ahead <= ROW; ahead++)
        if (look(capture, ahead).ras)
            return read_ram_cycle(capture, cycle);
    if (!capture->cpu_may_sleep && !look(capture, COLUMN).ras) {
        cycle->paged = goes_on_in_rom(capture);
        if (cycle->paged || look(capture, ROW).address >= SUZY_PAGE)
            return read_access(capture, cycle);
    }
    while (advance(capture) && !look(capture, ROW).ras)
        continue;
    return CYCLE_IDLE;
}

bool capture_next(struct bus_capture *capture, struct bus_cycle *cycle)
{
    *cycle = (struct bus_cycle){.start = look(capture, 0).number};
    cycle->kind = read_cycle(capture, cycle);
    cycle->end = look(capture, 0).number;

    capture->has_refreshed |= cycle->kind == CYCLE_REFRESH;
    if (cycle->kind == CYCLE_REFRESH)
        capture->next_refresh = (uint8_t)(cycle->address + 1);
    else if (cycle->kind == CYCLE_READ || cycle->kind == CYCLE_WRITE)
        capture->cpu_may_sleep = false;
    else if (cycle->kind == CYCLE_SPRITES || cycle_asks_for_sleep(cycle) ||
             (cycle->kind == CYCLE_IDLE && capture->last.kind == CYCLE_REFRESH))
        capture->cpu_may_sleep = true;
    capture->last = *cycle;
    return capture->reading == READING_GOES_ON;
}

const ml_error *capture_error(const struct bus_capture *capture)
{
    return capture->reading == READING_FAILED ? &capture->error : NULL;
}

struct bus_capture *capture_new(struct waveform *waveform)
{
    if (!waveform)
        return NULL;
    struct bus_capture *capture = allocate(1, sizeof *capture);
    tick_cutter_start(&capture->cutter, waveform, &capture->error);
    pass_row(capture);
    return capture;
}

void capture_free(struct bus_capture *capture)
{
    if (capture)
        capture->cutter.waveform->close(capture->cutter.waveform);
    free(capture);
}

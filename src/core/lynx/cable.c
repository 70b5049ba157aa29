/* A ComLynx cable: consoles take turns to run for about one bit, then learn what the others have
 * put on the wire. A frame is announced whole as it starts, and a receiver decides only at its end,
 * so news that comes a bit late changes nothing. */
#include "core/base/error.h"
#include "core/lynx/console.h"
#include <stdlib.h>

enum {
    /* Powers of two, so that turns end at the same ticks however the host slices the run. */
    SHORTEST_TURN = 64,
    LONGEST_TURN = 1024,
    /* Two consoles that ran one program in perfect step could never elect a leader, so each is
     * switched on this long after the one before: about 37 ms, and no whole number of bits. */
    STAGGER_TICKS = 592109,
    /* A clock that is further out than this belongs to a console that was reset, loaded or run. */
    GREATEST_DRIFT = ML_TICKS_PER_SECOND / 100,
};

struct plug {
    ml_lynx *lynx;
    uint64_t lag;        /* how far its clock is behind the first console's, modulo 2^64 */
    uint64_t rewired_at; /* its clock when a console last joined, or jumped in time */
};

struct ml_cable {
    unsigned count;
    struct plug plug[WIRE_DRIVERS];
    uint64_t turn_end;
};

ml_cable *ml_cable_new(void)
{
    return calloc(1, sizeof(ml_cable));
}

static struct uart *uart_of(const struct plug *plug)
{
    return &plug->lynx->machine.mikey.uart;
}

static void hear(const struct plug *plug, unsigned driver, struct wave wave)
{
    uart_hear(uart_of(plug), driver, wave);
    console_reschedule(plug->lynx);
    console_handle_events(plug->lynx);
    console_update_bus(plug->lynx);
}

void ml_cable_free(ml_cable *cable)
{
    for (unsigned i = 0; cable && i < cable->count; i++) {
        ml_lynx *lynx = cable->plug[i].lynx;
        for (unsigned driver = UART_OWN_DRIVER + 1; driver < cable->count; driver++)
            hear(&cable->plug[i], driver, wave_released(ml_lynx_ticks(lynx)));
        lynx->machine.mikey.port.cable_plugged = false;
    }
    free(cable);
}

static void note_rewiring(ml_cable *cable)
{
    for (unsigned i = 0; i < cable->count; i++)
        cable->plug[i].rewired_at = ml_lynx_ticks(cable->plug[i].lynx);
}

bool ml_cable_attach(ml_cable *cable, ml_lynx *lynx, ml_error *error)
{
    if (!cable || !lynx)
        return error_null(error, cable ? "console" : "cable");
    if (lynx->machine.mikey.port.cable_plugged)
        return error_set(error, "the console is on a cable already; free that cable first");
    if (cable->count == WIRE_DRIVERS)
        return error_set(error, "a ComLynx cable joins at most %d consoles", WIRE_DRIVERS);
    lynx->machine.mikey.port.cable_plugged = true;
    cable->plug[cable->count] =
        (struct plug){.lynx = lynx, .lag = (uint64_t)cable->count * STAGGER_TICKS};
    cable->count++;
    note_rewiring(cable);
    return true;
}

static uint64_t local_tick(const struct plug *plug, uint64_t cable_tick)
{
    int64_t tick = (int64_t)(cable_tick - plug->lag);
    return tick < 0 ? 0 : earlier((uint64_t)tick, NEVER);
}

static uint64_t turn_end_after(const ml_cable *cable, uint64_t tick)
{
    uint64_t turn = LONGEST_TURN;
    for (unsigned i = 0; i < cable->count; i++)
        while (turn > SHORTEST_TURN && turn > uart_bit_ticks(uart_of(&cable->plug[i])))
            turn /= 2;
    return (tick | (turn - 1)) + 1;
}

static void follow_jumps_in_time(ml_cable *cable)
{
    uint64_t now = ml_lynx_ticks(cable->plug[0].lynx);
    if (cable->turn_end == 0 || cable->turn_end > now + LONGEST_TURN ||
        cable->turn_end + GREATEST_DRIFT < now)
        cable->turn_end = turn_end_after(cable, now);
    for (struct plug *plug = cable->plug + 1; plug < cable->plug + cable->count; plug++) {
        uint64_t actual = ml_lynx_ticks(plug->lynx), expected = local_tick(plug, now);
        if (later(actual, expected) - earlier(actual, expected) > GREATEST_DRIFT) {
            plug->lag = now - actual;
            note_rewiring(cable);
        }
    }
}

static bool knows(const struct plug *listener, unsigned driver, const struct wave *wave)
{
    const struct wave *known = &uart_of(listener)->wire.wave[driver];
    return known->start == wave->start && known->bit_ticks == wave->bit_ticks &&
           known->bits == wave->bits;
}

static void share_wave(const struct plug *speaker, const struct plug *listener, unsigned driver)
{
    const struct wave *output = &uart_of(speaker)->wire.wave[UART_OWN_DRIVER];
    struct wave wave = {local_tick(listener, output->start + speaker->lag), output->bit_ticks,
                        output->bits, .echo = false};
    if (wave.start > ml_lynx_ticks(listener->lynx) || knows(listener, driver, &wave))
        return;
    /* A frame that ended before the rewiring must not reach those who were not there. */
    if (wave_next_low(output, speaker->rewired_at) == NEVER)
        wave.bits = WAVE_RELEASED;
    if (!knows(listener, driver, &wave))
        hear(listener, driver, wave);
}

static void share_waves(const ml_cable *cable)
{
    for (unsigned from = 0; from < cable->count; from++)
        for (unsigned driver = UART_OWN_DRIVER + 1; driver < cable->count; driver++)
            share_wave(&cable->plug[from], &cable->plug[(from + driver) % cable->count], driver);
}

/* Takes the others through each turn that the first console has finished. Returns false if one of
 * them asks to stop. */
static bool follow_first(ml_cable *cable)
{
    while (cable->turn_end <= ml_lynx_ticks(cable->plug[0].lynx)) {
        for (const struct plug *plug = cable->plug + 1; plug < cable->plug + cable->count; plug++) {
            ml_stop stop = ML_STOP_FRAME;
            while (stop == ML_STOP_FRAME)
                stop = ml_lynx_run(plug->lynx, local_tick(plug, cable->turn_end));
            if (stop == ML_STOP_REQUESTED)
                return false;
        }
        share_waves(cable);
        cable->turn_end = turn_end_after(cable, cable->turn_end);
    }
    return true;
}

ml_stop ml_cable_run(ml_cable *cable, uint64_t until_tick)
{
    if (!cable)
        return ML_STOP_REQUESTED;
    if (cable->count == 0)
        return ML_STOP_TIME;
    follow_jumps_in_time(cable);
    ml_lynx *first = cable->plug[0].lynx;
    ml_stop stop = ML_STOP_TIME;
    do {
        stop = ml_lynx_run(first, earlier(cable->turn_end, until_tick));
        if (stop == ML_STOP_REQUESTED || !follow_first(cable))
            return ML_STOP_REQUESTED;
    } while (stop == ML_STOP_TIME && ml_lynx_ticks(first) < until_tick);
    return stop;
}

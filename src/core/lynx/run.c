/* The run loop: who has the bus, and what is due next.
 *
 * `bus.attention` is the earliest of a display request, an event in Mikey, and the deadline. The
 * CPU runs freely until then, or through a whole line's requests (lynx/bursts.c). Requests and
 * events are dealt with without leaving the CPU's loop. It is left only to take an interrupt, to
 * sleep, to look for a polling loop, or to return to the host. */
#include "core/base/compiler.h"
#include "core/lynx/console.h"

void console_update_bus(ml_lynx *lynx)
{
    const struct mikey *mikey = &lynx->machine.mikey;
    struct cpu_bus *bus = &lynx->bus;
    bool irq_asserted = mikey->interrupts != 0;
    if (irq_asserted && !bus->irq_asserted)
        bus->deadline = 0;
    bus->irq_asserted = irq_asserted;
    lynx->next_event = earlier(bus->deadline, mikey->next_event);
    bus->attention = earlier(lynx->next_event, mikey->display.next_request);
}

void console_reschedule(ml_lynx *lynx)
{
    mikey_follow_uart(&lynx->machine.mikey, lynx->machine.cpu.now);
    console_update_bus(lynx);
}

static void handle_event(ml_lynx *lynx)
{
    struct mikey *mikey = &lynx->machine.mikey;
    uint64_t frames = mikey->display.frames;
    bool uart_due = mikey->uart.next_event == mikey->next_event;
    mikey_handle_event(mikey, lynx->machine.ram);
    if (mikey->display.frames != frames) {
        lynx->frame_completed = true;
        cpu_end_run(&lynx->bus);
        if (lynx->machine.suzy.sprites.working && lynx->alarm.handler)
            lynx->alarm.handler(lynx->alarm.context, ALARM_DRAWING, 0);
    }
    uint8_t byte;
    while (uart_due && uart_take_sent(&mikey->uart, &byte))
        if (lynx->serial.handler)
            lynx->serial.handler(lynx->serial.context, byte);
}

void console_handle_events(ml_lynx *lynx)
{
    while (lynx->machine.mikey.next_event <= lynx->machine.cpu.now)
        handle_event(lynx);
}

ALWAYS_INLINE void serve_display(ml_lynx *lynx)
{
    struct cpu *cpu = &lynx->machine.cpu;
    cpu->now += console_serve_display(lynx, cpu->now);
    cpu->page_open &= lynx->bus.in_call;
}

ALWAYS_INLINE void serve_all_due(ml_lynx *lynx)
{
    struct machine *m = &lynx->machine;
    struct display *display = &m->mikey.display;
    while (earlier(display->next_request, m->mikey.next_event) <= m->cpu.now) {
        if (display->next_request < m->mikey.next_event)
            serve_display(lynx);
        else
            handle_event(lynx);
    }
}

ALWAYS_INLINE void catch_up_fully(ml_lynx *lynx)
{
    serve_all_due(lynx);
    console_update_bus(lynx);
}

void console_catch_up(ml_lynx *lynx)
{
    struct machine *m = &lynx->machine;
    struct display *display = &m->mikey.display;
    uint64_t now = m->cpu.now;
    /* Nine times in ten, one display request is all that is due. */
    if (LIKELY(display->next_request <= now && now < lynx->next_event)) {
        serve_display(lynx);
        lynx->bus.attention =
            earlier(earlier(lynx->next_event, lynx->bus.deadline), display->next_request);
        if (LIKELY(m->cpu.now < lynx->bus.attention))
            return;
    }
    catch_up_fully(lynx);
}

/* Leaves it to the caller to update the bus. */
ALWAYS_INLINE void run_suzy(ml_lynx *lynx, uint64_t until)
{
    struct machine *m = &lynx->machine;
    sleep_run(lynx, earlier(until, m->mikey.next_event));
    if (m->sleep.asleep) {
        console_handle_events(lynx);
        return;
    }
    /* Specified (Epyx's appendix on sleep): the handler runs before the next instruction. */
    m->mikey.interrupt_since = 0;
    lynx->bus.irq_seen = m->mikey.interrupts;
    serve_all_due(lynx);
}

/* Programs draw small sprites by the thousand, so a short sleep does not leave the CPU's loop. */
static void nap(ml_lynx *lynx)
{
    const struct machine *m = &lynx->machine;
    if (lynx->observers || lynx->frame_completed || lynx->stop_requested ||
        m->cpu.now >= lynx->nap_until)
        return;
    run_suzy(lynx, lynx->nap_until);
    if (!(m->sleep.asleep || m->mikey.interrupts || m->nmi_pending || lynx->frame_completed ||
          lynx->stop_requested))
        lynx->bus.deadline = lynx->nap_until;
}

bool console_yield(void *context, bool page_open)
{
    ml_lynx *lynx = context;
    console_end_clock(lynx, page_open);
    if (lynx->machine.cpu.now >= lynx->bus.attention) {
        serve_all_due(lynx);
        if (lynx->machine.sleep.asleep && !page_open)
            nap(lynx);
        console_update_bus(lynx);
    }
    if (lynx->machine.cpu.now >= lynx->bus.deadline)
        return false;
    if (polling_suspects(&lynx->polling, lynx->bus.instruction_address)) {
        lynx->polling.suspicions--;
        lynx->polling.next_look = 0;
        return false;
    }
    console_start_clock(lynx);
    return true;
}

/* Measured: the CPU acts on the IRQ line as it was when its last cycle but one started. */
bool console_cut_in(void *context, bool page_open)
{
    ml_lynx *lynx = context;
    const struct machine *m = &lynx->machine;
    console_lend_bus(lynx, page_open);
    lynx->bus.irq_seen = console_irq_is_low(lynx, lynx->cycle_start);
    lynx->cycle_start = m->cpu.now;
    clock_start(&lynx->bus.clock, m->cpu.now, 0);
    return m->cpu.page_open;
}

static bool accepts_irq(const struct machine *m)
{
    return m->mikey.interrupts && cpu_accepts_interrupt(&m->cpu, false);
}

void console_run_cpu(ml_lynx *lynx)
{
    struct machine *m = &lynx->machine;
    console_start_clock(lynx);
    if (cpu_run(&m->cpu, &lynx->bus))
        console_end_clock(lynx, m->cpu.page_open);
    else if (accepts_irq(m) && !lynx->bus.irq_seen && !m->sleep.asleep)
        m->cpu.poll = CPU_POLL_MASKED; /* it came too late for this instruction */
}

static bool irq_due(const struct machine *m)
{
    return accepts_irq(m) && m->mikey.interrupt_since < m->cpu.now;
}

static void run_cpu(ml_lynx *lynx, uint64_t until)
{
    struct machine *m = &lynx->machine;
    bool nmi = m->nmi_pending && cpu_accepts_interrupt(&m->cpu, true);
    /* While an interrupt is waiting for its turn, go one instruction at a time. */
    bool waiting = m->nmi_pending || (m->mikey.interrupts && !(m->cpu.p & CPU_FLAG_I));
    lynx->bus.deadline = waiting ? 0 : until;
    lynx->bus.irq_asserted = m->mikey.interrupts != 0;
    if (nmi || irq_due(m)) {
        console_update_bus(lynx);
        m->nmi_pending &= !nmi;
        clock_start(&lynx->bus.clock, m->cpu.now, lynx->bus.attention);
        cpu_interrupt(&m->cpu, &lynx->bus, nmi);
        console_end_clock(lynx, false);
        catch_up_fully(lynx);
    } else {
        if (!waiting && m->cpu.now >= lynx->polling.next_look && m->cpu.now < until) {
            console_update_bus(lynx);
            polling_skip(lynx, until);
        }
        lynx->bus.deadline = earlier(lynx->bus.deadline, lynx->polling.next_look);
        lynx->nap_until = lynx->bus.deadline;
        console_update_bus(lynx);
        console_run_cpu(lynx);
    }
}

static void run_call(ml_lynx *lynx, uint64_t until)
{
    lynx->bus.deadline = until;
    catch_up_fully(lynx);
    console_run_cpu(lynx);
}

void console_advance(ml_lynx *lynx, uint64_t until)
{
    struct machine *m = &lynx->machine;
    if (m->cpu.now - lynx->sound_advanced_at >= SOUND_BATCH_TICKS) {
        audio_advance(&m->mikey.audio, m->cpu.now);
        lynx->sound_advanced_at = m->cpu.now;
    }
    until = earlier(until, lynx->sound_advanced_at + SOUND_BATCH_TICKS);
    if (m->sleep.asleep) {
        run_suzy(lynx, until);
        console_update_bus(lynx);
    } else if (lynx->bus.in_call) {
        run_call(lynx, until);
    } else {
        run_cpu(lynx, until);
    }
}

static ml_stop take_stop(ml_lynx *lynx)
{
    ml_stop stop = lynx->stop_requested    ? ML_STOP_REQUESTED
                   : lynx->frame_completed ? ML_STOP_FRAME
                                           : ML_STOP_TIME;
    lynx->stop_requested = lynx->frame_completed = false;
    return stop;
}

ml_stop ml_lynx_run(ml_lynx *lynx, uint64_t until_tick)
{
    if (!lynx)
        return ML_STOP_REQUESTED;
    while (lynx->machine.cpu.now < until_tick && !lynx->stop_requested && !lynx->frame_completed)
        console_advance(lynx, until_tick);
    return take_stop(lynx);
}

ml_stop ml_lynx_run_frame(ml_lynx *lynx)
{
    return ml_lynx_run(lynx, ml_lynx_ticks(lynx) + ML_LONGEST_FRAME_TICKS);
}

ml_stop ml_lynx_step(ml_lynx *lynx)
{
    if (!lynx)
        return ML_STOP_REQUESTED;
    const struct machine *m = &lynx->machine;
    uint64_t limit = m->cpu.now + ML_LONGEST_FRAME_TICKS;
    if (!m->sleep.asleep)
        console_advance(lynx, 0);
    while (m->sleep.asleep && m->cpu.now < limit && !lynx->stop_requested)
        console_advance(lynx, limit);
    return take_stop(lynx);
}

void ml_lynx_stop(ml_lynx *lynx)
{
    if (!lynx)
        return;
    lynx->stop_requested = true;
    cpu_end_run(&lynx->bus);
}

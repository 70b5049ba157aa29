#include "core/mikey/mikey.h"

enum {
    HARDWARE_REVISION = 0x01, /* specified: Epyx 12.2 */
    UNREADABLE = 0xFF,        /* unknown: what write-only and unallocated addresses give */
    UART_INTERRUPT = 1 << BAUD_TIMER,
    AUDIO_COUNTERS = 0xF << FIRST_AUDIO_COUNTER,
};

static void raise_interrupts(struct mikey *mikey, unsigned bits, uint64_t now)
{
    if (!mikey->interrupts)
        mikey->interrupt_since = now;
    mikey->interrupts |= (uint8_t)bits;
}

/* Timer 4's bit belongs to the UART. */
static bool may_interrupt(const struct mikey *mikey, unsigned timer)
{
    return timer != BAUD_TIMER && mikey->timers.counter[timer].control & CTLA_INTERRUPT;
}

static uint64_t next_borrow(const struct mikey *mikey, unsigned timer, uint64_t now)
{
    return timers_borrows(&mikey->timers, timer, now).first;
}

/* A timer whose bit is already pending has nothing to add, so it needs no event. */
static void plan_interrupts(struct mikey *mikey, uint64_t now)
{
    mikey->next_interrupt = NEVER;
    for (unsigned timer = 0; timer < TIMER_COUNT; timer++) {
        if (!may_interrupt(mikey, timer) || mikey->interrupts >> timer & 1)
            continue;
        uint64_t borrow = next_borrow(mikey, timer, now);
        if (borrow < mikey->next_interrupt) {
            mikey->next_interrupt = borrow;
            mikey->next_interrupt_bits = 0;
        }
        if (borrow == mikey->next_interrupt)
            mikey->next_interrupt_bits |= (uint8_t)(1U << timer);
    }
}

/* Timer 2's borrow; or with late lines, the end of the next one in which it holds its backup value,
 * unless that line began a frame. Loading a state asks again, so the answer must stay the same as
 * time passes. */
static uint64_t next_frame_start(const struct mikey *mikey, uint64_t now)
{
    const struct counter *counters = mikey->timers.counter;
    struct pulses frames = timers_borrows(&mikey->timers, FRAME_TIMER, now);
    if (counters[LINE_TIMER].borrows.period != LATE_LINE_TICKS || frames.period == NEVER ||
        (counters[FRAME_TIMER].control & CTLA_CLOCK) != CTLA_LINKED)
        return frames.first;
    uint64_t late = frames.first + LATE_LINE_TICKS;
    uint64_t soonest = mikey->next_line + (mikey->display.line == 0);
    return earlier(late >= soonest + frames.period ? late - frames.period : late, NEVER);
}

static void plan_display(struct mikey *mikey, uint64_t now)
{
    mikey->next_line = next_borrow(mikey, LINE_TIMER, now);
    mikey->next_frame = next_frame_start(mikey, now);
}

static void choose_next_event(struct mikey *mikey)
{
    mikey->next_event = earlier(mikey->next_line, mikey_next_signal(mikey));
}

/* Specified (Epyx 11.7): the UART's interrupt is a level, and sets its bit again if cleared. */
void mikey_follow_uart(struct mikey *mikey, uint64_t now)
{
    if (uart_interrupting(&mikey->uart))
        raise_interrupts(mikey, UART_INTERRUPT, now);
    choose_next_event(mikey);
}

void mikey_power_on(struct mikey *mikey, bool stereo)
{
    mikey->interrupts = 0;
    mikey->interrupt_since = mikey->lag_ends = 0;
    io_port_power_on(&mikey->port);
    timers_power_on(&mikey->timers);
    uart_power_on(&mikey->uart);
    audio_power_on(&mikey->audio, stereo);
    display_power_on(&mikey->display);
    plan_display(mikey, 0);
    plan_interrupts(mikey, 0);
    choose_next_event(mikey);
}

/* Measured for timers 0, 2 and 6: each interrupts in its slot, and a linked one a microsecond after
 * its source. */
static uint64_t first_interrupt_tick(const struct mikey *mikey, unsigned bits, uint64_t borrow)
{
    unsigned delay = UINT8_MAX;
    for (; bits; bits &= bits - 1) {
        unsigned timer = (unsigned)__builtin_ctz(bits);
        bool linked = (mikey->timers.counter[timer].control & CTLA_CLOCK) == CTLA_LINKED;
        delay = (unsigned)earlier(delay, timer + (linked ? TICKS_PER_MICROSECOND : 0));
    }
    return borrow + delay - MIKEY_IRQ_LEAD_TICKS;
}

void mikey_handle_event(struct mikey *mikey, const uint8_t *ram)
{
    uint64_t now = mikey->next_event;
    bool new_line = mikey->next_line == now;
    if (new_line) {
        mikey->next_line = earlier(now + mikey->timers.counter[LINE_TIMER].borrows.period, NEVER);
        mikey->lag_ends = now + TICKS_PER_MICROSECOND;
    }
    if (mikey->next_frame == now) {
        display_start_frame(&mikey->display, ram, now, mikey->next_line);
        mikey->next_frame = next_frame_start(mikey, now);
    } else if (new_line) {
        display_start_line(&mikey->display, ram, now, mikey->next_line);
    }
    if (mikey->next_interrupt == now) {
        unsigned bits = mikey->next_interrupt_bits;
        raise_interrupts(mikey, bits, first_interrupt_tick(mikey, bits, now));
        plan_interrupts(mikey, now);
    }
    if (mikey->uart.next_event == now) {
        uart_advance(&mikey->uart, now);
        mikey_follow_uart(mikey, now);
    }
    choose_next_event(mikey);
}

/* Passes on the borrows that a software clock caused, and plans anew. */
static void follow_timers(struct mikey *mikey, const uint8_t *ram, unsigned affected,
                          unsigned borrowed, uint64_t now)
{
    if (borrowed >> FRAME_TIMER & 1)
        display_start_frame(&mikey->display, ram, now, next_borrow(mikey, LINE_TIMER, now));
    else if (borrowed >> LINE_TIMER & 1)
        display_start_line(&mikey->display, ram, now, next_borrow(mikey, LINE_TIMER, now));
    if ((affected | borrowed) & (1U << LINE_TIMER | 1U << FRAME_TIMER))
        plan_display(mikey, now);
    for (unsigned timer = 0; borrowed >> timer && timer < TIMER_COUNT; timer++)
        if (borrowed >> timer & 1 && may_interrupt(mikey, timer))
            raise_interrupts(mikey, 1U << timer, now);
    plan_interrupts(mikey, now);
    mikey_follow_uart(mikey, now);
}

static void write_timer(struct mikey *mikey, const uint8_t *ram, uint8_t offset, uint8_t value,
                        uint64_t now)
{
    unsigned timer = offset / 4U, affected = timers_affected(&mikey->timers, timer);
    if (affected & AUDIO_COUNTERS)
        audio_advance(&mikey->audio, now);
    if (affected >> BAUD_TIMER & 1)
        uart_advance(&mikey->uart, now);

    unsigned borrowed = timers_write(&mikey->timers, timer, offset % 4U, value, now);

    if (affected & AUDIO_COUNTERS)
        audio_retime(&mikey->audio, &mikey->timers, borrowed, now);
    if (affected >> BAUD_TIMER & 1)
        uart_retime(&mikey->uart, &mikey->timers, borrowed >> BAUD_TIMER & 1, now);
    follow_timers(mikey, ram, affected, borrowed, now);
}

static void write_audio(struct mikey *mikey, const uint8_t *ram, uint8_t offset, uint8_t value,
                        uint64_t now)
{
    unsigned borrowed = audio_write(&mikey->audio, &mikey->timers, offset, value, now);
    /* Audio reaches the timers only through timer 1's link. */
    if ((mikey->timers.counter[1].control & CTLA_CLOCK) == CTLA_LINKED)
        follow_timers(mikey, ram, 0, borrowed, now);
}

static void write_interrupts(struct mikey *mikey, uint8_t offset, uint8_t value, uint64_t now)
{
    if (offset == MIKEY_INTSET)
        raise_interrupts(mikey, value, now);
    else
        mikey->interrupts &= (uint8_t)~value;
    plan_interrupts(mikey, now);
    mikey_follow_uart(mikey, now);
}

static bool is_audio(uint8_t offset)
{
    return offset >= MIKEY_AUDIO_FIRST && offset <= MIKEY_MSTEREO;
}

static bool is_palette(uint8_t offset)
{
    return offset >= MIKEY_PALETTE_FIRST && offset < MIKEY_PALETTE_END;
}

uint8_t mikey_peek(const struct mikey *mikey, uint8_t offset, uint64_t now)
{
    if (offset < MIKEY_AUDIO_FIRST)
        return timers_read(&mikey->timers, offset / 4U, offset % 4U, now);
    if (is_audio(offset))
        return audio_peek(&mikey->audio, &mikey->timers, offset, now);
    if (is_palette(offset))
        return display_read_palette(&mikey->display, offset - MIKEY_PALETTE_FIRST);
    switch (offset) {
    case MIKEY_INTRST:
    case MIKEY_INTSET:
        return mikey->interrupts;
    case MIKEY_MAGRDY0:
    case MIKEY_MAGRDY1:
    case MIKEY_AUDIN:
        return 0;
    case MIKEY_HREV:
        return HARDWARE_REVISION;
    case MIKEY_SERCTL:
    case MIKEY_SERDAT:
        return uart_peek(&mikey->uart, offset);
    default:
        return UNREADABLE;
    }
}

uint64_t mikey_steady_until(const struct mikey *mikey, uint8_t offset, uint64_t now)
{
    if (offset < MIKEY_AUDIO_FIRST && offset % 4U == TIMER_CNT)
        return pulses_after(mikey->timers.counter[offset / 4U].clocks, now).first;
    return offset == MIKEY_INTSET || offset == MIKEY_INTRST || offset == MIKEY_SERCTL ? NEVER : 0;
}

/* Measured: the frame timer counts a line a microsecond after the line timer has ended it. */
static uint8_t read_count(struct mikey *mikey, unsigned timer, uint64_t now)
{
    enum { LINKED_LOOP = CTLA_RELOAD | CTLA_COUNT | CTLA_LINKED };
    const struct counter *counter = &mikey->timers.counter[timer];
    uint8_t count = timers_read_count(&mikey->timers, timer, now);
    if (timer != FRAME_TIMER || now >= mikey->lag_ends ||
        (counter->control & LINKED_LOOP) != LINKED_LOOP)
        return count;
    return count == counter->backup ? 0 : count + 1;
}

uint8_t mikey_read(struct mikey *mikey, uint8_t offset, uint64_t now)
{
    if (offset < MIKEY_AUDIO_FIRST && offset % 4U == TIMER_CNT)
        return read_count(mikey, offset / 4U, now);
    if (is_audio(offset))
        return audio_read(&mikey->audio, &mikey->timers, offset, now);
    if (offset != MIKEY_SERCTL && offset != MIKEY_SERDAT)
        return mikey_peek(mikey, offset, now);
    uint8_t value = uart_read(&mikey->uart, offset);
    mikey_follow_uart(mikey, now);
    return value;
}

static void write_single_register(struct mikey *mikey, uint8_t offset, uint8_t value, uint64_t now)
{
    struct display *display = &mikey->display;
    switch (offset) {
    case MIKEY_INTRST:
    case MIKEY_INTSET:
        write_interrupts(mikey, offset, value, now);
        break;
    case MIKEY_SYSCTL1:
        mikey->port.sysctl1 = value;
        break;
    case MIKEY_IODIR:
        mikey->port.direction = value;
        break;
    case MIKEY_IODAT:
        mikey->port.data = value;
        break;
    case MIKEY_SERCTL:
    case MIKEY_SERDAT:
    case MIKEY_MTEST0:
        uart_write(&mikey->uart, &mikey->timers, offset, value, now);
        mikey_follow_uart(mikey, now);
        break;
    case MIKEY_DISPCTL:
        display_write_control(display, value);
        break;
    case MIKEY_DISPADRL:
        display->dispadr = (uint16_t)((display->dispadr & 0xFF00) | value);
        break;
    case MIKEY_DISPADRH:
        display->dispadr = (uint16_t)((display->dispadr & 0x00FF) | value << 8);
        break;
    default:
        break;
    }
}

void mikey_write(struct mikey *mikey, const uint8_t *ram, uint8_t offset, uint8_t value,
                 uint64_t now)
{
    if (offset < MIKEY_AUDIO_FIRST)
        write_timer(mikey, ram, offset, value, now);
    else if (is_audio(offset))
        write_audio(mikey, ram, offset, value, now);
    else if (is_palette(offset))
        display_write_palette(&mikey->display, offset - MIKEY_PALETTE_FIRST, value, now);
    else
        write_single_register(mikey, offset, value, now);
}

void mikey_archive(struct mikey *mikey, struct archive *archive, uint64_t now)
{
    archive_u8(archive, &mikey->interrupts);
    archive_tick(archive, &mikey->interrupt_since);
    mikey->lag_ends = 0;
    plan_display(mikey, now);
    plan_interrupts(mikey, now);
    choose_next_event(mikey);
}

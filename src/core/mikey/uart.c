#include "core/mikey/uart.h"

enum {
    SERCTL = 0x8C,
    SERDAT = 0x8D,
    MTEST0_UART_TURBO = 0x10,
    TURBO_CLOCK_TICKS = TICKS_PER_MICROSECOND / CLOCKS_PER_BIT,
    RECEIVE_ERRORS = SERCTL_PARERR | SERCTL_OVERRUN | SERCTL_FRAMERR,
    TOP_BIT = 0x8000,
    /* Unknown: where the division by eight starts. From 0, the first frame that lynx-tests uart
     * times would be longer than on a console. */
    FIRST_PULSE = 2,
};

static const struct sender idle_sender = {WAVE_RELEASED, 0};

void uart_power_on(struct uart *uart)
{
    *uart = (struct uart){.next_event = NEVER,
                          .clock = {.counted = FIRST_PULSE, .pulses = {NEVER, NEVER}},
                          .next_edge = NEVER,
                          .transmitter = idle_sender,
                          .device = idle_sender};
    wire_power_on(&uart->wire);
    receiver_power_on(&uart->receiver);
}

uint64_t uart_bit_ticks(const struct uart *uart)
{
    return pulses_at((struct pulses){0, uart->clock.pulses.period}, CLOCKS_PER_BIT);
}

static void listen_until(struct uart *uart, uint64_t pulse)
{
    receiver_listen(&uart->receiver, &uart->wire, &uart->clock, uart->control, pulse);
}

static void load(struct sender *sender, uint8_t control, uint8_t byte)
{
    unsigned ninth = frame_ninth_bit(control, byte), ones = WAVE_RELEASED << FRAME_STOP_BIT;
    sender->frame = (uint16_t)(ones | ninth << FRAME_NINTH_BIT | (unsigned)byte << 1);
    sender->bits_left = FRAME_BITS;
}

/* Returns whether this ended a frame. */
static bool shift_out(struct sender *sender)
{
    sender->frame = sender->frame >> 1 | TOP_BIT;
    return sender->bits_left && --sender->bits_left == 0;
}

/* Measured (lynx-tests uart): a byte leaves the holding register at the second bit edge after it
 * was written, or as soon as the frame before it ends. Returns whether the output has changed. */
static bool step_transmitter(struct uart *uart)
{
    if (shift_out(&uart->transmitter)) {
        uart->sent = uart->sending;
        uart->has_sent = true;
    }
    bool was_breaking = uart->breaking;
    uart->breaking = uart->control & SERCTL_TXBRK;
    bool starts = uart->holding_noticed && !uart->breaking && !uart->transmitter.bits_left;
    if (starts) {
        uart->sending = uart->holding;
        uart->holding_full = false;
        load(&uart->transmitter, uart->control, uart->holding);
    }
    uart->holding_noticed = uart->holding_full && !uart->breaking;
    return starts || uart->breaking != was_breaking;
}

static bool is_transmitter_empty(const struct uart *uart)
{
    return !uart->holding_full && !uart->transmitter.bits_left;
}

/* The device starts no frame while the console has something to say. */
static bool step_device(struct uart *uart)
{
    shift_out(&uart->device);
    if (uart->device.bits_left || !uart->queue_count || !is_transmitter_empty(uart) ||
        uart->breaking)
        return false;
    load(&uart->device, uart->control, uart->queue[uart->queue_start]);
    uart->queue_start = (uart->queue_start + 1U) % UART_DEVICE_QUEUE;
    uart->queue_count--;
    return true;
}

static bool senders_have_work(const struct uart *uart)
{
    bool wants_break = uart->control & SERCTL_TXBRK;
    return uart->transmitter.bits_left || uart->device.bits_left || uart->breaking != wants_break ||
           (!wants_break && (uart->holding_full || uart->queue_count));
}

/* Puts the senders' bits on the wire, of which the present one began at `start`. */
static void drive(struct uart *uart, uint64_t start)
{
    uint16_t bits = uart->breaking ? 0 : uart->transmitter.frame & uart->device.frame;
    struct wave wave = {start, uart_bit_ticks(uart), bits, .echo = !uart->device.bits_left};
    wire_drive(&uart->wire, UART_OWN_DRIVER, wave);
}

static void pass_edge(struct uart *uart)
{
    uint64_t edge = uart->next_edge;
    bool changed = step_transmitter(uart);
    if (step_device(uart) || changed) {
        listen_until(uart, edge - 1);
        drive(uart, baud_tick(&uart->clock, edge));
    }
    uart->next_edge = senders_have_work(uart) ? edge + CLOCKS_PER_BIT : NEVER;
}

static uint64_t next_outcome(const struct uart *uart)
{
    return receiver_next_outcome(&uart->receiver, &uart->wire, &uart->clock);
}

static void plan(struct uart *uart)
{
    uart->next_event = baud_tick(&uart->clock, earlier(uart->next_edge, next_outcome(uart)));
}

static void run_until(struct uart *uart, uint64_t now)
{
    uint64_t present = baud_count(&uart->clock, now);
    while (uart->next_edge <= present)
        pass_edge(uart);
    if (next_outcome(uart) <= present)
        listen_until(uart, present);
    plan(uart);
}

void uart_advance(struct uart *uart, uint64_t now)
{
    if (uart->next_event <= now)
        run_until(uart, now);
}

/* Measured (lynx-tests uart): the division by eight runs freely; a write does not restart it. */
static void wake_senders(struct uart *uart, uint64_t now)
{
    if (uart->next_edge != NEVER || !senders_have_work(uart))
        return;
    uart->next_edge = (baud_count(&uart->clock, now) / CLOCKS_PER_BIT + 1) * CLOCKS_PER_BIT;
    plan(uart);
}

static struct pulses clock_source(const struct uart *uart, const struct timers *timers,
                                  uint64_t now)
{
    if (uart->turbo)
        return pulses_after((struct pulses){0, TURBO_CLOCK_TICKS}, now);
    return timers_borrows(timers, BAUD_TIMER, now);
}

/* The rest of a frame goes out at the new rate. Its present bit is dated back, so as to end at the
 * next edge. */
static void redrive(struct uart *uart, uint64_t now)
{
    if (uart->wire.wave[UART_OWN_DRIVER].bits == WAVE_RELEASED)
        return;
    uint64_t edge = baud_tick(&uart->clock, uart->next_edge), bit_ticks = uart_bit_ticks(uart);
    drive(uart, edge < NEVER && edge >= bit_ticks ? earlier(edge - bit_ticks, now) : now);
}

void uart_retime(struct uart *uart, const struct timers *timers, bool borrowed, uint64_t now)
{
    uint64_t present = baud_count(&uart->clock, now);
    listen_until(uart, present);
    uart->clock = (struct baud_clock){.since = now,
                                      .counted = present + (borrowed && !uart->turbo),
                                      .pulses = clock_source(uart, timers, now)};
    redrive(uart, now);
    plan(uart);
}

uint8_t uart_peek(const struct uart *uart, uint8_t offset)
{
    if (offset == SERDAT)
        return uart->receiver.data;
    return (uint8_t)(uart->receiver.status | (uart->holding_full ? 0 : SERCTL_TXRDY) |
                     (is_transmitter_empty(uart) ? SERCTL_TXEMPTY : 0));
}

uint8_t uart_read(struct uart *uart, uint8_t offset)
{
    if (offset == SERCTL)
        return uart_peek(uart, offset);
    uint8_t data = receiver_read(&uart->receiver, uart->control);
    plan(uart);
    return data;
}

void uart_write(struct uart *uart, const struct timers *timers, uint8_t offset, uint8_t value,
                uint64_t now)
{
    if (offset == SERDAT) {
        uart->holding = value;
        uart->holding_full = true;
    } else if (offset == SERCTL) {
        uart->control = value;
        if (value & SERCTL_RESETERR)
            uart->receiver.status &= (uint8_t)~RECEIVE_ERRORS;
    } else {
        uart->turbo = value & MTEST0_UART_TURBO;
        uart_retime(uart, timers, false, now);
    }
    wake_senders(uart, now);
}

bool uart_interrupting(const struct uart *uart)
{
    return (uart->control & SERCTL_TXINTEN && !uart->holding_full) ||
           (uart->control & SERCTL_RXINTEN && uart->receiver.status & SERCTL_RXRDY);
}

bool uart_take_sent(struct uart *uart, uint8_t *byte)
{
    bool has_sent = uart->has_sent;
    uart->has_sent = false;
    *byte = uart->sent;
    return has_sent;
}

size_t uart_queue(struct uart *uart, const uint8_t *bytes, size_t count, uint64_t now)
{
    size_t taken = 0;
    for (; taken < count && uart->queue_count < UART_DEVICE_QUEUE; taken++)
        uart->queue[(uart->queue_start + uart->queue_count++) % UART_DEVICE_QUEUE] = bytes[taken];
    wake_senders(uart, now);
    return taken;
}

void uart_hear(struct uart *uart, unsigned driver, struct wave wave)
{
    if (wave.start > 0)
        listen_until(uart, baud_count(&uart->clock, wave.start - 1));
    wire_drive(&uart->wire, driver, wave);
    plan(uart);
}

static void archive_sender(struct sender *sender, struct archive *archive)
{
    archive_u16(archive, &sender->frame);
    sender->bits_left = (uint8_t)archive_choice(archive, sender->bits_left, FRAME_BITS + 1);
}

void uart_archive(struct uart *uart, struct archive *archive, uint64_t now)
{
    archive_u8(archive, &uart->control);
    archive_bool(archive, &uart->turbo);
    archive_tick(archive, &uart->clock.since);
    archive_tick(archive, &uart->clock.counted);
    archive_tick(archive, &uart->clock.pulses.first);
    archive_tick(archive, &uart->clock.pulses.period);
    archive_tick(archive, &uart->next_edge);
    archive_u8(archive, &uart->holding);
    archive_u8(archive, &uart->sending);
    archive_bool(archive, &uart->holding_full);
    archive_bool(archive, &uart->holding_noticed);
    archive_bool(archive, &uart->breaking);
    archive_sender(&uart->transmitter, archive);
    archive_sender(&uart->device, archive);
    archive_u16(archive, &uart->queue_start);
    archive_u16(archive, &uart->queue_count);
    archive_bytes(archive, uart->queue, sizeof uart->queue);
    wire_archive(&uart->wire, archive);
    receiver_archive(&uart->receiver, archive);
    archive_require(archive, uart->queue_start < UART_DEVICE_QUEUE &&
                                 uart->queue_count <= UART_DEVICE_QUEUE);
    archive_require(archive, uart->clock.pulses.period >= TURBO_CLOCK_TICKS);
    if (archive->damaged)
        return;
    plan(uart);
    /* Nothing may be overdue, and the count of pulses must have room to grow. */
    archive_require(archive, uart->clock.since <= now && now < uart->next_event &&
                                 baud_count(&uart->clock, now) < NEVER / 2);
}

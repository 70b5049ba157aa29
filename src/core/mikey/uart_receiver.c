#include "core/mikey/uart_receiver.h"

enum {
    BREAK_BITS = 24, /* specified: Epyx 11.4 */
    /* Inferred: each bit is sampled once, in its middle. */
    CLOCKS_TO_MIDDLE = CLOCKS_PER_BIT / 2,
    /* Measured (lynx-tests uart2, uart3): a program that reads upon TXEMPTY finds both of two
     * unread echoes at 9,600 baud, but only the second, and an overrun, at 62,500. Gearlynx's
     * author saw the change at frames of about 800 us. Inferred: the second waits in the shifter
     * until one clock after its stop bit, which puts the change just there. */
    CLOCKS_TO_OVERRUN = CLOCKS_TO_MIDDLE + 1,
};

void receiver_power_on(struct receiver *receiver)
{
    *receiver = (struct receiver){.next_sample = 1, .waiting_until = NEVER};
}

static void present(struct receiver *receiver, unsigned frame, uint8_t control)
{
    bool ninth = frame >> FRAME_NINTH_BIT & 1;
    receiver->data = (uint8_t)(frame >> 1);
    unsigned status = (receiver->status & ~(unsigned)SERCTL_PARBIT) | SERCTL_RXRDY;
    if (ninth)
        status |= SERCTL_PARBIT;
    /* Inferred (lynx-tests uart4): without PAREN, a ninth bit that equals PAREVEN is no error. */
    if (ninth != frame_ninth_bit(control, receiver->data))
        status |= SERCTL_PARERR;
    /* Specified (Epyx 11.4, 11.6): zeros without a stop bit begin a break, and are no error. */
    if (frame && !(frame >> FRAME_STOP_BIT & 1))
        status |= SERCTL_FRAMERR;
    receiver->status = (uint8_t)status;
}

static void present_waiting(struct receiver *receiver, uint8_t control)
{
    present(receiver, receiver->waiting, control);
    receiver->has_waiting = false;
    receiver->waiting_until = NEVER;
}

static void overrun(struct receiver *receiver, uint8_t control)
{
    present_waiting(receiver, control);
    receiver->status |= SERCTL_OVERRUN;
}

static void hunt_after(struct receiver *receiver, uint64_t pulse)
{
    receiver->phase = RECEIVER_HUNTING;
    receiver->next_sample = pulse + 1;
}

/* Inferred (lynx-tests uart4, which counts a frame more than uart3): a frame that is not just an
 * echo waits until the next one ends. The cause of the difference is unknown. */
static void end_frame(struct receiver *receiver, uint8_t control, uint64_t pulse)
{
    if (receiver->has_waiting)
        overrun(receiver, control);
    if (receiver->status & SERCTL_RXRDY) {
        receiver->has_waiting = true;
        receiver->waiting = receiver->shifter;
        receiver->waiting_until = receiver->shared ? NEVER : pulse + CLOCKS_TO_OVERRUN;
    } else {
        present(receiver, receiver->shifter, control);
    }
    if (receiver->shifter == 0)
        receiver->phase = RECEIVER_IN_BREAK;
    else
        hunt_after(receiver, pulse);
}

static void sample_frame(struct receiver *receiver, enum wire_level level, uint8_t control,
                         uint64_t pulse)
{
    if (receiver->bits_seen == 0 && level == WIRE_HIGH) {
        hunt_after(receiver, pulse);
        return;
    }
    receiver->shifter |= (uint16_t)((level == WIRE_HIGH) << receiver->bits_seen);
    receiver->shared |= level == WIRE_LOW_BY_OTHERS;
    if (++receiver->bits_seen == FRAME_BITS)
        end_frame(receiver, control, pulse);
}

static void sample_break(struct receiver *receiver, bool high, uint64_t pulse)
{
    if (high) {
        receiver->status &= (uint8_t)~SERCTL_RXBRK;
        hunt_after(receiver, pulse);
    } else if (receiver->bits_seen < BREAK_BITS && ++receiver->bits_seen == BREAK_BITS) {
        receiver->status |= SERCTL_RXBRK;
    }
}

/* The first pulse that may find a start bit, or NEVER. */
static uint64_t next_start(const struct receiver *receiver, const struct wire *wire,
                           const struct baud_clock *clock)
{
    uint64_t from = baud_tick(clock, receiver->next_sample), low = wire_next_low(wire, from);
    if (low == NEVER)
        return NEVER;
    return low == from ? later(receiver->next_sample, clock->counted)
                       : baud_count(clock, low - 1) + 1;
}

static void begin_frame(struct receiver *receiver, uint64_t start)
{
    receiver->phase = RECEIVER_IN_FRAME;
    receiver->next_sample = start + CLOCKS_TO_MIDDLE;
    receiver->bits_seen = 0;
    receiver->shifter = 0;
    receiver->shared = false;
}

static void sample(struct receiver *receiver, enum wire_level level, uint8_t control)
{
    uint64_t pulse = receiver->next_sample;
    receiver->next_sample += CLOCKS_PER_BIT;
    if (receiver->phase == RECEIVER_IN_FRAME)
        sample_frame(receiver, level, control, pulse);
    else
        sample_break(receiver, level == WIRE_HIGH, pulse);
}

void receiver_listen(struct receiver *receiver, const struct wire *wire,
                     const struct baud_clock *clock, uint8_t control, uint64_t last)
{
    while (receiver->next_sample <= last) {
        if (receiver->phase != RECEIVER_HUNTING) {
            sample(receiver, wire_level_at(wire, baud_tick(clock, receiver->next_sample)), control);
            continue;
        }
        uint64_t start = next_start(receiver, wire, clock);
        if (start > last)
            break;
        begin_frame(receiver, start);
    }
    if (receiver->waiting_until <= last)
        overrun(receiver, control);
}

uint64_t receiver_next_outcome(const struct receiver *receiver, const struct wire *wire,
                               const struct baud_clock *clock)
{
    uint64_t outcome = receiver->next_sample;
    if (receiver->phase == RECEIVER_HUNTING)
        outcome = next_start(receiver, wire, clock) + CLOCKS_TO_MIDDLE +
                  (uint64_t)FRAME_STOP_BIT * CLOCKS_PER_BIT;
    else if (receiver->phase == RECEIVER_IN_FRAME)
        outcome += (uint64_t)(FRAME_STOP_BIT - receiver->bits_seen) * CLOCKS_PER_BIT;
    return earlier(outcome, receiver->waiting_until);
}

uint8_t receiver_read(struct receiver *receiver, uint8_t control)
{
    uint8_t data = receiver->data;
    receiver->status &= (uint8_t)~SERCTL_RXRDY;
    if (receiver->has_waiting)
        present_waiting(receiver, control);
    return data;
}

void receiver_archive(struct receiver *receiver, struct archive *archive)
{
    receiver->phase = archive_choice(archive, receiver->phase, RECEIVER_PHASES);
    archive_tick(archive, &receiver->next_sample);
    unsigned most_bits = receiver->phase == RECEIVER_IN_FRAME ? FRAME_STOP_BIT : BREAK_BITS;
    receiver->bits_seen = (uint8_t)archive_choice(archive, receiver->bits_seen, most_bits + 1);
    archive_u16(archive, &receiver->shifter);
    archive_bool(archive, &receiver->shared);
    archive_bool(archive, &receiver->has_waiting);
    archive_u16(archive, &receiver->waiting);
    archive_tick(archive, &receiver->waiting_until);
    archive_u8(archive, &receiver->data);
    archive_u8(archive, &receiver->status);
    archive_require(archive, !(receiver->status & (SERCTL_TXRDY | SERCTL_TXEMPTY)));
}

/* The UART's receiver. It samples the wire only when the outcome is due, so a cable may tell it of
 * a frame that began a little while ago. */
#ifndef MIKEY_UART_RECEIVER_H
#define MIKEY_UART_RECEIVER_H

#include "core/mikey/uart_frame.h"
#include "core/mikey/uart_wire.h"

enum receiver_phase { RECEIVER_HUNTING, RECEIVER_IN_FRAME, RECEIVER_IN_BREAK, RECEIVER_PHASES };

struct receiver {
    enum receiver_phase phase;
    uint64_t next_sample; /* a pulse of the clock */
    uint8_t bits_seen;
    uint16_t shifter;
    bool shared; /* another driver had a part in this frame */

    bool has_waiting;
    uint16_t waiting;       /* a frame that found SERDAT full */
    uint64_t waiting_until; /* the pulse at which it overruns, or NEVER */

    uint8_t data, status; /* SERDAT, and the receiver's bits of SERCTL */
};

void receiver_power_on(struct receiver *receiver);
/* Takes every sample up to and including pulse number `last`. */
void receiver_listen(struct receiver *receiver, const struct wire *wire,
                     const struct baud_clock *clock, uint8_t control, uint64_t last);
/* The first pulse at which SERCTL may change, or NEVER. */
uint64_t receiver_next_outcome(const struct receiver *receiver, const struct wire *wire,
                               const struct baud_clock *clock);
uint8_t receiver_read(struct receiver *receiver, uint8_t control);
void receiver_archive(struct receiver *receiver, struct archive *archive);

#endif

/* The H and V counters of an NTSC console, and all that they time: the interrupts, DRAM refresh and
 * HDMA. Times are in master clocks, and follow Anomie's SNES timing document. */
#ifndef SNES_BENCH_BEAM_H
#define SNES_BENCH_BEAM_H

#include <stdbool.h>
#include <stdint.h>

enum {
    SNES_CLOCKS_PER_SECOND = 21477273,
    SNES_LINE_CLOCKS = 1364,
    SNES_FRAME_LINES = 262,
    SNES_FRAME_CLOCKS = SNES_LINE_CLOCKS * SNES_FRAME_LINES,
    SNES_REFRESH_CLOCKS = 40,
};

/* What must be done before the CPU's next cycle. */
enum {
    SNES_DUE_REFRESH = 1,
    SNES_DUE_HDMA_FRAME = 2,
    SNES_DUE_HDMA_LINE = 4,
    SNES_DUE_JOYPADS = 8
};

struct snes_beam {
    uint64_t clock;
    unsigned h, v;
    unsigned line_clocks;
    unsigned next_event; /* the first H at which anything may happen */
    bool odd_field, overscan, interlace;
    unsigned due;

    uint8_t enables;   /* NMITIMEN */
    uint16_t times[2]; /* HTIME and VTIME */
    bool nmi_flag, irq_flag;
    bool nmi_edge; /* for the CPU to take */

    uint16_t latched[2]; /* OPHCT and OPVCT */
    bool reads_high[2], has_latched;
};

void snes_beam_power_on(struct snes_beam *beam);
void snes_beam_pass_events(struct snes_beam *beam, unsigned clocks);

static inline void snes_beam_advance(struct snes_beam *beam, unsigned clocks)
{
    if (beam->h + clocks >= beam->next_event) {
        snes_beam_pass_events(beam, clocks);
    } else {
        beam->h += clocks;
        beam->clock += clocks;
    }
}

bool snes_beam_in_vblank(const struct snes_beam *beam);
/* Whether any NMI, or any IRQ, is yet to come. */
bool snes_beam_gives_nmi(const struct snes_beam *beam);
bool snes_beam_gives_irq(const struct snes_beam *beam);
void snes_beam_latch(struct snes_beam *beam);
/* `floating` fills the bits that the register does not drive. */
uint8_t snes_beam_read(struct snes_beam *beam, uint16_t address, uint8_t floating);
void snes_beam_write(struct snes_beam *beam, uint16_t address, uint8_t value);

#endif

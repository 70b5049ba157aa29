#include "tools/snes-bench/pads.h"

#include "tools/snes-bench/registers.h"
#include <string.h>

const struct input_button snes_buttons[] = {
    {"a", 0x0080},
    {"b", 0x8000},
    {"x", 0x0040},
    {"y", 0x4000},
    {"l", 0x0020},
    {"r", 0x0010},
    {"up", 0x0800},
    {"down", 0x0400},
    {"left", 0x0200},
    {"right", 0x0100},
    {"start", 0x1000},
    {"select", 0x2000},
    {0},
};

/* After its 16 bits a controller gives ones, by which programs tell that it is plugged in. */
void snes_pads_auto_read(struct snes_pads *pads)
{
    memcpy(pads->joy, pads->held, sizeof pads->joy);
    memset(pads->shifters, UINT8_MAX, sizeof pads->shifters);
}

void snes_pads_latch(struct snes_pads *pads, uint8_t value)
{
    if (pads->is_latching)
        memcpy(pads->shifters, pads->held, sizeof pads->shifters);
    pads->is_latching = value & 1;
}

uint8_t snes_pads_read(struct snes_pads *pads, uint16_t address, uint8_t floating)
{
    if (address >= SNES_JOY1L) {
        unsigned pad = (address - (unsigned)SNES_JOY1L) / 2;
        return (uint8_t)(pad < SNES_PADS ? pads->joy[pad] >> 8 * (address & 1) : 0);
    }
    unsigned pad = address & 1, bits = (pads->is_latching ? pads->held : pads->shifters)[pad];
    pads->shifters[pad] = (uint16_t)(bits << 1 | 1);
    return (uint8_t)(bits >> 15 | (pad ? (floating & 0xE0U) | 0x1C : floating & 0xFCU));
}

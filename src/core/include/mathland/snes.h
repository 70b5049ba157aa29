/* The math units of the Super NES: the 5A22's multiplier and divider, and the PPU's multiplier.
 *
 * Hand it the CPU's accesses to the registers below, each with the number of the CPU cycle that
 * makes it. Count cycles, whether they take 6, 8 or 12 master clocks. The count must not go
 * backwards, except over a reset or a load. The units need no clocking between accesses.
 *
 * A NULL pointer does no harm: a read gives $FF, a load fails, a save gives bytes that no load
 * accepts, and the rest do nothing. */
#ifndef MATHLAND_SNES_H
#define MATHLAND_SNES_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    /* WRMPYA x WRMPYB = RDMPY. WRDIV / WRDIVB = RDDIV, with the remainder in RDMPY. */
    ML_SNES_WRMPYA = 0x4202,
    ML_SNES_WRMPYB = 0x4203, /* a write starts a multiply */
    ML_SNES_WRDIVL = 0x4204,
    ML_SNES_WRDIVH = 0x4205,
    ML_SNES_WRDIVB = 0x4206, /* a write starts a divide */
    ML_SNES_RDDIVL = 0x4214,
    ML_SNES_RDDIVH = 0x4215,
    ML_SNES_RDMPYL = 0x4216,
    ML_SNES_RDMPYH = 0x4217,

    /* M7A x the last byte written to M7B = MPY, signed. All but M7SEL are written twice, low byte
     * first, through one shared latch, so the unit must see the writes to every one of them. */
    ML_SNES_M7HOFS = 0x210D,
    ML_SNES_M7VOFS = 0x210E,
    ML_SNES_M7SEL = 0x211A,
    ML_SNES_M7A = 0x211B,
    ML_SNES_M7B = 0x211C,
    ML_SNES_M7C = 0x211D,
    ML_SNES_M7D = 0x211E,
    ML_SNES_M7X = 0x211F,
    ML_SNES_M7Y = 0x2120,
    ML_SNES_MPYL = 0x2134,
    ML_SNES_MPYM = 0x2135,
    ML_SNES_MPYH = 0x2136,
};

typedef struct ml_snes_math ml_snes_math;

/* Units that have just been switched on, or NULL if memory has run out. */
ml_snes_math *ml_snes_math_new(void);
void ml_snes_math_free(ml_snes_math *math);
/* Switches off and on. The hazard handler stays. */
void ml_snes_math_reset(ml_snes_math *math);

/* A read samples before its cycle's step. An address that holds no result reads as $FF. */
uint8_t ml_snes_math_read(ml_snes_math *math, uint16_t address, uint64_t cycle);
/* A write lands after its cycle's step. One to any other address is ignored. */
void ml_snes_math_write(ml_snes_math *math, uint16_t address, uint8_t value, uint64_t cycle);
/* What a read would give. Looking changes nothing, and is no hazard. */
uint8_t ml_snes_math_peek(const ml_snes_math *math, uint16_t address, uint64_t cycle);
/* The first cycle in which the 5A22's latest operation is no longer busy. */
uint64_t ml_snes_math_done_at(const ml_snes_math *math);
/* A DRAM refresh has held the CPU up just before `cycle`. The 5A22's unit works on through it. */
void ml_snes_math_refresh(ml_snes_math *math, uint64_t cycle);

/* Says that Mode 7 is being drawn, and where; MPY then shows the renderer's product. `half_dot` is
 * twice the screen's X, from -6 to 673. `line` is the screen's Y, less the mosaic's offset. */
void ml_snes_math_draw_mode7(ml_snes_math *math, int half_dot, unsigned line);
/* For vertical blank, forced blank and the other modes. */
void ml_snes_math_end_mode7(ml_snes_math *math);

/* Hazards: accesses that do not do what the program presumably meant. */

typedef enum ml_snes_hazard_kind {
    ML_SNES_EARLY_READ,
    ML_SNES_RESTART,
    ML_SNES_MODE7_READ,
} ml_snes_hazard_kind;

typedef struct ml_snes_hazard {
    ml_snes_hazard_kind kind;
    const char *name, *effect, *remedy; /* constant strings */
    uint16_t address;
    uint64_t cycle;
    unsigned cycles_early; /* 0 for ML_SNES_MODE7_READ */
} ml_snes_hazard;

typedef void ml_snes_hazard_handler(void *context, const ml_snes_hazard *hazard);

void ml_snes_math_on_hazard(ml_snes_math *math, ml_snes_hazard_handler *handler, void *context);

/* For the host's save states. The bytes are the same on every machine. */

enum { ML_SNES_STATE_SIZE = 64 };

void ml_snes_math_save(const ml_snes_math *math, uint8_t state[ML_SNES_STATE_SIZE]);
/* Refuses bytes that are not a state, and then changes nothing. */
bool ml_snes_math_load(ml_snes_math *math, const uint8_t state[ML_SNES_STATE_SIZE]);

#ifdef __cplusplus
}
#endif

#endif

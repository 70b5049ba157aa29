/* The multiply and accumulate unit of the Hitachi SH-3, for use in another emulator or a tool.
 *
 * It executes MUL.L, MULS.W, MULU.W, DMULS.L, DMULU.L, MAC.L, MAC.W, CLRMAC, SETS, CLRS and the
 * eight LDS and STS forms for MACH and MACL. The registers and the memory are the host's, so the
 * unit has no state that a host would need to save. */
#ifndef MATHLAND_SH3_H
#define MATHLAND_SH3_H

#include <mathland/assumption.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { ML_SH3_SR_S = 1 << 1 };

typedef struct ml_sh3_host {
    uint32_t *r; /* R0 to R15 of the current bank */
    uint32_t *mach, *macl;
    uint32_t *sr; /* only ML_SH3_SR_S is used */

    /* `size` is 2 or 4, and the address is a multiple of it. Byte order is the host's business, as
     * are the MMU and user mode's limits: returning false abandons the instruction. */
    bool (*read)(void *context, uint32_t address, unsigned size, uint32_t *value);
    bool (*write)(void *context, uint32_t address, unsigned size, uint32_t value);
    void *context;
} ml_sh3_host;

/* With any but the first, no register has changed, so the instruction can be run again. */
typedef enum ml_sh3_status {
    ML_SH3_DONE,
    ML_SH3_OTHER_OPCODE,
    ML_SH3_READ_ADDRESS_ERROR, /* a misaligned operand */
    ML_SH3_WRITE_ADDRESS_ERROR,
    ML_SH3_MEMORY_FAULT, /* a callback returned false, or is NULL */
    ML_SH3_NO_UNIT,      /* the unit is NULL */
} ml_sh3_status;

typedef struct ml_sh3_outcome {
    ml_sh3_status status;
    uint32_t address;  /* of the error or fault, for TEA */
    unsigned issue;    /* cycles from this instruction's start to the next one's */
    unsigned latency;  /* cycles from its start until an STS can take its result */
    bool needs_result; /* it is an STS, which waits out the latency of the one before */
    bool saturated;
    unsigned rests_on; /* bit N: another value of assumption N would give another result */
} ml_sh3_outcome;

typedef struct ml_sh3_mac ml_sh3_mac;

/* Copies `host`, whose registers must outlive the unit. NULL if memory has run out, or if
 * `host` or one of its registers is NULL. */
ml_sh3_mac *ml_sh3_mac_new(const ml_sh3_host *host);
void ml_sh3_mac_free(ml_sh3_mac *mac);
ml_sh3_outcome ml_sh3_mac_execute(ml_sh3_mac *mac, uint16_t opcode);

/* Assumptions: where the sources disagree, there is a name, a default and rivals. */

/* The assumptions, from index 0 until NULL. Later versions only add to the end. */
const ml_assumption *ml_sh3_mac_assumption(unsigned index);
/* Selects NAME=VALUE. On failure nothing changes, and `message` (which may be NULL) says why. */
bool ml_sh3_mac_assume(ml_sh3_mac *mac, const char *setting, char *message, size_t size);

#ifdef __cplusplus
}
#endif

#endif

#include "tools/snes-bench/padding.h"

#include "core/base/compiler.h"

void snes_wait_begin(struct snes_wait *wait)
{
    wait->is_open = true;
    wait->count = 0;
}

void snes_wait_add(struct snes_wait *wait, const struct snes_bench *bench)
{
    wait->is_open &= wait->count < SNES_WAIT_INSTRUCTIONS;
    if (!wait->is_open)
        return;
    struct snes_waited *added = &wait->instructions[wait->count++];
    *added = (struct snes_waited){.place = bench->place, .cycle = bench->thread->cycles};
    snes_bench_peek(bench, bench->place, &added->opcode);
    snes_bench_peek(bench, (bench->place + 1) & CPU816_ADDRESS_MASK, &added->operand);
}

/* The second of each pair undoes the first, if only padding lies between them. */
static const uint8_t pairs[][2] = {
    {OP816_xba_IMPLIED, OP816_xba_IMPLIED}, {OP816_pha_IMPLIED, OP816_pla_IMPLIED},
    {OP816_phb_IMPLIED, OP816_plb_IMPLIED}, {OP816_phd_IMPLIED, OP816_pld_IMPLIED},
    {OP816_php_IMPLIED, OP816_plp_IMPLIED}, {OP816_phx_IMPLIED, OP816_plx_IMPLIED},
    {OP816_phy_IMPLIED, OP816_ply_IMPLIED}, {OP816_jsr_TARGET, OP816_rts_IMPLIED},
    {OP816_jsl_LONG, OP816_rtl_IMPLIED},
};

static bool counts_down(uint8_t opcode)
{
    return opcode == OP816_dex_IMPLIED || opcode == OP816_dey_IMPLIED ||
           opcode == OP816_dec_ACCUMULATOR;
}

/* How many instructions from `first` on make one piece of padding, other than a pair; or 0. The one
 * at `end` may be looked at, but is none. */
static size_t plain_padding(const struct snes_waited *first, const struct snes_waited *end)
{
    uint32_t step = first[1].place - first->place;
    switch (first->opcode) {
    case OP816_nop_IMPLIED:
    case OP816_wdm_SIGNATURE:
        return 1;
    case OP816_rep_IMMEDIATE_BYTE:
    case OP816_sep_IMMEDIATE_BYTE:
        return first->operand == 0;
    case OP816_bra_RELATIVE: /* to the next instruction */
        return step == 2;
    case OP816_brl_RELATIVE_LONG:
    case OP816_jmp_TARGET:
        return step == 3;
    default: {
        const struct snes_waited *round = first;
        while (round + 2 <= end && round->place == first->place && counts_down(round->opcode) &&
               (round[1].opcode == OP816_bne_RELATIVE || round[1].opcode == OP816_bpl_RELATIVE))
            round += 2;
        return round - first > 2 ? (size_t)(round - first) : 0; /* an empty loop */
    }
    }
}

static bool is_pair(uint8_t opener, uint8_t closer)
{
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (pairs[i][0] == opener && pairs[i][1] == closer)
            return true;
    return false;
}

/* Whether the read that ends a wait makes this instruction, if it comes last, useless. */
static bool is_outdone(uint8_t opcode, uint8_t read)
{
    return (read == OP816_lda_DIRECT || read == OP816_lda_ABSOLUTE || read == OP816_lda_LONG) &&
           (opcode == OP816_lda_DIRECT || opcode == OP816_bit_DIRECT ||
            opcode == OP816_lda_IMMEDIATE_M);
}

size_t snes_wait_end(struct snes_wait *wait, uint32_t places[SNES_WAIT_INSTRUCTIONS],
                     unsigned *cycles)
{
    const struct snes_waited *all = wait->instructions;
    size_t length = wait->is_open && wait->count > 0 ? wait->count - 1 : 0;
    wait->is_open = false;

    bool pads[SNES_WAIT_INSTRUCTIONS] = {false};
    size_t work[SNES_WAIT_INSTRUCTIONS], work_count = 0; /* those that are not known to pad */
    for (size_t i = 0; i < length;) {
        size_t run = plain_padding(all + i, all + length);
        if (run > 0) {
            while (run-- > 0)
                pads[i++] = true;
        } else if (work_count > 0 && is_pair(all[work[work_count - 1]].opcode, all[i].opcode)) {
            pads[work[--work_count]] = true;
            pads[i++] = true;
        } else {
            work[work_count++] = i++;
        }
    }

    while (work_count > 0 && is_outdone(all[work[work_count - 1]].opcode, all[length].opcode))
        pads[work[--work_count]] = true;

    size_t count = 0;
    *cycles = 0;
    for (size_t i = 0; i < length; i++) {
        if (pads[i]) {
            places[count++] = all[i].place;
            *cycles += (unsigned)(all[i + 1].cycle - all[i].cycle);
        }
    }
    return count;
}

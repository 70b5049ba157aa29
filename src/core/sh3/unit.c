#include "unit.h"

#include "core/base/assumption.h"
#include "instructions.h"
#include <stdlib.h>

enum { WORD = 2, LONG = 4 };

#define MAC_L_LARGEST  INT64_C(0x00007FFFFFFFFFFF)
#define MAC_L_SMALLEST (-MAC_L_LARGEST - 1)
#define MAC_L_MASK     UINT64_C(0x0000FFFFFFFFFFFF)

/* One instruction under way. */
struct execution {
    const ml_sh3_host *host;
    const unsigned *assumed;
    uint32_t *rn, *rm;
    ml_sh3_outcome outcome;
};

ml_sh3_mac *ml_sh3_mac_new(const ml_sh3_host *host)
{
    if (!host || !host->r || !host->mach || !host->macl || !host->sr)
        return NULL;
    ml_sh3_mac *mac = calloc(1, sizeof *mac);
    if (mac)
        mac->host = *host;
    return mac;
}

void ml_sh3_mac_free(ml_sh3_mac *mac)
{
    free(mac);
}

static const ml_assumption assumptions[SH3_ASSUMPTION_COUNT] = {
    [SH3_MAC_W_OVERFLOW] = {"mac-w-overflow", "what MAC.W does to MACH when it saturates",
                            ASSUMPTION_VALUES("set-bit", "keep", "one")},
    [SH3_MAC_L_TOP] = {"mac-l-top", "what a saturating MAC.L does with the top 16 bits",
                       ASSUMPTION_VALUES("sign", "keep", "product")},
};

const ml_assumption *ml_sh3_mac_assumption(unsigned index)
{
    return index < SH3_ASSUMPTION_COUNT ? &assumptions[index] : NULL;
}

bool ml_sh3_mac_assume(ml_sh3_mac *mac, const char *setting, char *message, size_t size)
{
    struct assumption_choice choice;
    if (!mac)
        return assumption_refuse("the unit is NULL", message, size);
    if (!assumption_parse(assumptions, SH3_ASSUMPTION_COUNT, setting, &choice, message, size))
        return false;
    mac->assumed[choice.index] = choice.value;
    return true;
}

static uint64_t get_mac(const ml_sh3_host *host)
{
    return (uint64_t)*host->mach << 32 | *host->macl;
}

static void set_mac(const ml_sh3_host *host, uint64_t value)
{
    *host->mach = (uint32_t)(value >> 32);
    *host->macl = (uint32_t)value;
}

static int64_t as_signed(uint32_t value, unsigned size)
{
    return size == WORD ? (int16_t)value : (int32_t)value;
}

static bool abandon(struct execution *x, ml_sh3_status status, uint32_t address)
{
    x->outcome = (ml_sh3_outcome){.status = status, .address = address};
    return false;
}

static bool load(struct execution *x, uint32_t address, unsigned size, uint32_t *value)
{
    if (address % size)
        return abandon(x, ML_SH3_READ_ADDRESS_ERROR, address);
    return (x->host->read && x->host->read(x->host->context, address, size, value)) ||
           abandon(x, ML_SH3_MEMORY_FAULT, address);
}

static bool store(struct execution *x, uint32_t address, uint32_t value)
{
    if (address % LONG)
        return abandon(x, ML_SH3_WRITE_ADDRESS_ERROR, address);
    return (x->host->write && x->host->write(x->host->context, address, LONG, value)) ||
           abandon(x, ML_SH3_MEMORY_FAULT, address);
}

/* The exact sum, clamped. `product` is small enough that the limits can take it. */
static int64_t add_clamped(int64_t sum, int64_t product, int64_t smallest, int64_t largest,
                           bool *clamped)
{
    *clamped = sum > largest - product || sum < smallest - product;
    if (!*clamped)
        return sum + product;
    return sum > largest - product ? largest : smallest;
}

/* Measured on an SH-4: all 64 bits take part, and the 48-bit result is sign-extended. The code in
 * Renesas's manual instead passes the top 16 bits through untouched. Ymir, Mednafen and MAME
 * clamp an SH-2 towards the sign of the product, not of the sum, which fits the SH-4 as well. */
static void saturate_long(struct execution *x, int64_t product)
{
    uint64_t before = get_mac(x->host), results[SH3_TOP_VALUES];
    int64_t low_bits = (int64_t)(before << 16) >> 16;
    bool clamped[SH3_TOP_VALUES];
    results[SH3_TOP_IS_SIGN] = (uint64_t)add_clamped((int64_t)before, product, MAC_L_SMALLEST,
                                                     MAC_L_LARGEST, &clamped[SH3_TOP_IS_SIGN]);
    int64_t kept =
        add_clamped(low_bits, product, MAC_L_SMALLEST, MAC_L_LARGEST, &clamped[SH3_TOP_IS_KEPT]);
    results[SH3_TOP_IS_KEPT] = (before & ~MAC_L_MASK) | ((uint64_t)kept & MAC_L_MASK);
    clamped[SH3_TOP_FOLLOWS_PRODUCT] = clamped[SH3_TOP_IS_SIGN];
    results[SH3_TOP_FOLLOWS_PRODUCT] =
        clamped[SH3_TOP_IS_SIGN] ? (uint64_t)(product < 0 ? MAC_L_SMALLEST : MAC_L_LARGEST)
                                 : results[SH3_TOP_IS_SIGN];

    unsigned assumed = x->assumed[SH3_MAC_L_TOP];
    set_mac(x->host, results[assumed]);
    x->outcome.saturated = clamped[assumed];
    if (results[SH3_TOP_IS_SIGN] != results[SH3_TOP_IS_KEPT] ||
        results[SH3_TOP_IS_SIGN] != results[SH3_TOP_FOLLOWS_PRODUCT])
        x->outcome.rests_on = 1U << SH3_MAC_L_TOP;
}

/* Specified: only MACL takes part, and an overflow sets bit 0 of MACH. MAME leaves MACH alone. An
 * SH-4 is measured to make it 1, but nobody has measured an SH-3. */
static void saturate_word(struct execution *x, int64_t product)
{
    uint32_t *mach = x->host->mach, *macl = x->host->macl;
    *macl = (uint32_t)add_clamped(as_signed(*macl, LONG), product, INT32_MIN, INT32_MAX,
                                  &x->outcome.saturated);
    if (!x->outcome.saturated || *mach == 1)
        return;
    x->outcome.rests_on = 1U << SH3_MAC_W_OVERFLOW;
    if (x->assumed[SH3_MAC_W_OVERFLOW] == SH3_OVERFLOW_SETS_BIT)
        *mach |= 1;
    else if (x->assumed[SH3_MAC_W_OVERFLOW] == SH3_OVERFLOW_WRITES_ONE)
        *mach = 1;
}

/* Rn is read and advanced before Rm, so one register for both multiplies neighbours. */
static void multiply_accumulate(struct execution *x, unsigned size)
{
    uint32_t first, second, second_address = *x->rm + (x->rm == x->rn ? size : 0);
    if (!load(x, *x->rn, size, &first) || !load(x, second_address, size, &second))
        return;
    *x->rn += size;
    *x->rm += size;
    int64_t product = as_signed(first, size) * as_signed(second, size);
    if (!(*x->host->sr & ML_SH3_SR_S))
        set_mac(x->host, get_mac(x->host) + (uint64_t)product);
    else if (size == LONG)
        saturate_long(x, product);
    else
        saturate_word(x, product);
}

static void pop(struct execution *x, uint32_t *half)
{
    uint32_t value;
    if (load(x, *x->rn, LONG, &value)) {
        *half = value;
        *x->rn += LONG;
    }
}

static void push(struct execution *x, uint32_t half)
{
    if (store(x, *x->rn - LONG, half))
        *x->rn -= LONG;
}

/* `half` is the part of MAC that an LDS or STS names. */
static void perform(struct execution *x, enum sh3_operation operation, uint32_t *half)
{
    const ml_sh3_host *host = x->host;
    uint32_t n = *x->rn, m = *x->rm;
    switch (operation) {
    case SH3_MUL_L:
        *host->macl = n * m;
        break;
    case SH3_MULS_W:
        *host->macl = (uint32_t)(as_signed(n, WORD) * as_signed(m, WORD));
        break;
    case SH3_MULU_W:
        *host->macl = (n & UINT16_MAX) * (m & UINT16_MAX);
        break;
    case SH3_DMULS_L:
        set_mac(host, (uint64_t)(as_signed(n, LONG) * as_signed(m, LONG)));
        break;
    case SH3_DMULU_L:
        set_mac(host, (uint64_t)n * m);
        break;
    case SH3_MAC_L:
        multiply_accumulate(x, LONG);
        break;
    case SH3_MAC_W:
        multiply_accumulate(x, WORD);
        break;
    case SH3_CLRMAC:
        set_mac(host, 0);
        break;
    case SH3_SETS:
        *host->sr |= ML_SH3_SR_S;
        break;
    case SH3_CLRS:
        *host->sr &= ~(uint32_t)ML_SH3_SR_S;
        break;
    case SH3_LDS:
        *half = n;
        break;
    case SH3_LDS_L:
        pop(x, half);
        break;
    case SH3_STS:
        *x->rn = *half;
        break;
    case SH3_STS_L:
        push(x, *half);
        break;
    }
}

ml_sh3_outcome ml_sh3_mac_execute(ml_sh3_mac *mac, uint16_t opcode)
{
    const struct sh3_instruction *instruction = sh3_decode(opcode);
    if (!mac)
        return (ml_sh3_outcome){.status = ML_SH3_NO_UNIT};
    if (!instruction)
        return (ml_sh3_outcome){.status = ML_SH3_OTHER_OPCODE};
    enum sh3_operation operation = instruction->operation;
    struct execution x = {
        .host = &mac->host,
        .assumed = mac->assumed,
        .rn = &mac->host.r[sh3_field(opcode, SH3_N_SHIFT)],
        .rm = &mac->host.r[sh3_field(opcode, SH3_M_SHIFT)],
        .outcome = {.issue = instruction->issue,
                    .latency = instruction->latency,
                    .needs_result = operation == SH3_STS || operation == SH3_STS_L},
    };
    perform(&x, operation, opcode & SH3_SELECTS_MACL ? mac->host.macl : mac->host.mach);
    return x.outcome;
}

#include "tools/logs/read/operands.h"

#include "core/suzy/math.h"

#define BYTES(lowest, count) (((UINT64_C(1) << (count)) - 1) << (lowest) % MATH_MIRROR)
#define AB                   BYTES(ML_MATHB, 2)
#define CD                   BYTES(ML_MATHD, 2)
#define NP                   BYTES(ML_MATHP, 2)
#define EFGH                 BYTES(ML_MATHH, 4)
#define JKLM                 BYTES(ML_MATHM, 4)

enum { RESULT_FLAGS = ML_SPRSYS_MATHBIT | ML_SPRSYS_LAST_CARRY };

static bool lacks(struct operands *operands, uint64_t bytes, const char *whole, const char *part)
{
    if (bytes & ~operands->set)
        operands->unwritten = bytes & operands->set ? part : whole;
    return bytes & (~operands->set | operands->spoilt);
}

#define LACKS(operands, name) lacks(operands, name, #name, "part of " #name)

static void store(struct operands *operands, uint64_t bytes, bool spoilt)
{
    operands->set |= bytes;
    operands->spoilt = spoilt ? operands->spoilt | bytes : operands->spoilt & ~bytes;
}

static void multiply(struct operands *operands)
{
    bool spoilt = LACKS(operands, CD) || LACKS(operands, AB);
    store(operands, EFGH, spoilt);
    operands->spoilt_flags &= ML_SPRSYS_MATHBIT;
    if (operands->modes & ML_SPRSYS_ACCUMULATE) {
        spoilt = spoilt || LACKS(operands, JKLM);
        store(operands, JKLM, spoilt);
        operands->spoilt_flags |= spoilt ? RESULT_FLAGS : 0;
    } else if (operands->modes & ML_SPRSYS_SIGNED && spoilt) {
        operands->spoilt_flags |= ML_SPRSYS_LAST_CARRY;
    }
}

static void divide(struct operands *operands)
{
    bool lacks_divisor = LACKS(operands, NP), spoilt = lacks_divisor || LACKS(operands, EFGH);
    store(operands, AB | CD | JKLM, spoilt);
    operands->spoilt_flags = lacks_divisor ? ML_SPRSYS_BUSY | RESULT_FLAGS
                             : spoilt      ? ML_SPRSYS_LAST_CARRY
                                           : 0;
}

static void follow_write(struct operands *operands, unsigned address)
{
    store(operands, BYTES(address, address & 1 ? 1 : 2), false);
    if (address == ML_MATHA)
        multiply(operands);
    else if (address == ML_MATHE)
        divide(operands);
    else if (address == ML_MATHM)
        operands->spoilt_flags &= (uint8_t)~ML_SPRSYS_MATHBIT;
}

static const char *follow_read(const struct operands *operands, uint64_t byte)
{
    if (byte & operands->set)
        return byte & operands->spoilt ? operands->unwritten : NULL;
    /* An operation was made ready, and its result is read, but nothing started it. */
    if (byte & EFGH && operands->set & (AB | CD))
        return operands->set & AB ? "A, which starts a multiply," : "AB";
    if (byte & (AB | CD | JKLM) && operands->set & NP && !(operands->set & (AB | CD)))
        return operands->set & EFGH ? "E, which starts a divide," : "EFGH";
    return NULL;
}

const char *operands_follow(struct operands *operands, const struct log_step *step)
{
    unsigned address = step->place.address;
    if (step->kind == STEP_WRITE && address == ML_SPRSYS)
        operands->modes = (uint8_t)step->value;
    if (step->kind == STEP_READ && address == ML_SPRSYS && step->mask & operands->spoilt_flags)
        return operands->unwritten;
    if ((uint8_t)address >= MATH_END)
        return NULL;
    const char *unwritten = NULL;
    for (unsigned i = 0; i < step->place.bits / 8 && !unwritten; i++) {
        if (step->kind == STEP_WRITE)
            follow_write(operands, address + i);
        else if (step->mask >> 8 * i & 0xFF)
            unwritten = follow_read(operands, BYTES(address + i, 1));
    }
    return unwritten;
}
